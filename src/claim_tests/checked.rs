//! What every kind of test takes and gives.

use advsearch_model::erased::{self, AnyProblem};

use super::settings::settings;
use crate::format::Format;
use crate::judge::Examiner;
use crate::{Bound, Contender, Finding, Instance, Result, Verdict};

/// How hard to try.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The seed of all random choices.
    pub seed: u64,
    /// About how many inputs to try at each setting of the parameters.
    pub evals: u64,
}

/// What running a test found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked<P: Format> {
    /// The verdict.
    pub verdict: Verdict,
    /// What the verdict covers, or how the statement fails.
    pub scope: String,
    /// The input that refutes the statement.
    pub witness: Option<Instance<P>>,
}

impl<P: Format> Checked<P> {
    pub(super) fn new(verdict: Verdict, scope: String) -> Self {
        Checked { verdict, scope, witness: None }
    }

    pub(super) fn refuted(witness: Instance<P>, how: &str) -> Self {
        let scope = format!("{}: {how}", settings(&[witness.problem.write()]));
        Checked { verdict: Verdict::Refuted, scope, witness: Some(witness) }
    }
}

/// What one input says about `bound`.
pub(super) fn finding<P: Format>(
    input: &Instance<P>,
    contender: &Contender<P>,
    bound: &Bound,
) -> Result<Finding> {
    erased_finding(&erased::instance(input), &erased::contender(contender), bound)
}

/// The same for any problem.
pub(super) fn erased_finding(
    input: &Instance<AnyProblem>,
    contender: &Contender<AnyProblem>,
    bound: &Bound,
) -> Result<Finding> {
    let claim = bound.read_as(contender.is_judged_strictly(&input.problem));
    Examiner::new(contender, Some(&claim), crate::BUDGET).examine(input)?.finding(&claim)
}
