//! What every kind of test takes and gives.

use advsearch_model::erased::{self, AnyProblem};
use advsearch_model::parallel;
use advsearch_proofs::twins::Inequality;

use super::settings::{Written, settings};
use crate::format::Format;
use crate::judge::Examiner;
use crate::{Bound, Contender, Finding, Instance, Result, Verdict, Watch};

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

/// How much more than a verdict is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Nothing, so the first violation ends the test.
    Verdict,
    /// A small witness.
    Witness,
    /// That, and the exact ratio behind each bound that is proved.
    #[cfg_attr(not(feature = "jobs"), allow(dead_code))]
    Closeness,
}

/// What every kind of test needs, apart from its statement.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub effort: Effort,
    pub detail: Detail,
    pub watch: &'a Watch,
    /// Writes the parameters of a problem.
    pub write: fn(&AnyProblem) -> Written,
}

impl<'a> Trial<'a> {
    pub fn of<P: Format>(effort: Effort, detail: Detail, watch: &'a Watch) -> Self {
        Trial { effort, detail, watch, write: |problem| problem.typed::<P>().write() }
    }

    pub(super) fn written(&self, problems: &[AnyProblem]) -> Vec<Written> {
        problems.iter().map(self.write).collect()
    }

    pub(super) fn refuted(&self, witness: Instance<AnyProblem>, how: &str) -> Found {
        let scope = format!("{}: {how}", settings(&[(self.write)(&witness.problem)]));
        Found { witness: Some(witness), ..Found::new(Verdict::Refuted, scope) }
    }

    /// Does `count` jobs: all at once, or if only a verdict is wanted, up to the first that `refutes`.
    pub(super) fn each<T: Send>(
        &self,
        count: usize,
        job: &(dyn Fn(usize) -> Result<T> + Sync),
        refutes: fn(&T) -> bool,
    ) -> Vec<Result<T>> {
        if self.detail != Detail::Verdict {
            return parallel::map_long(count, job);
        }
        let mut results = Vec::new();
        while results.len() < count && !matches!(results.last(), Some(Ok(last)) if refutes(last)) {
            results.push(job(results.len()));
        }
        results
    }
}

/// A [`Checked`] of any problem, with how its inequalities fared.
pub struct Found {
    pub verdict: Verdict,
    pub scope: String,
    pub witness: Option<Instance<AnyProblem>>,
    #[cfg_attr(not(feature = "jobs"), allow(dead_code))]
    pub inequalities: Vec<Inequality>,
}

impl Found {
    pub(super) fn new(verdict: Verdict, scope: String) -> Found {
        Found { verdict, scope, witness: None, inequalities: Vec::new() }
    }

    pub(super) fn no_evidence() -> Found {
        Found::new(Verdict::Inconclusive, "no input met the hypothesis".into())
    }

    pub(super) fn typed<P: Format>(self) -> Checked<P> {
        let Found { verdict, scope, witness, .. } = self;
        Checked { verdict, scope, witness: witness.as_ref().map(erased::typed_instance) }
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
