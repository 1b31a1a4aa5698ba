//! A claim of any problem.

use advsearch_model::erased::typed_instance;

use super::input::{Input, erase, typed};
use crate::claim_tests::hunter::{self, Hunter};
use crate::claim_tests::{Effort, twinned};
use crate::entry::Catalogued;
use crate::judge::Ruling;
use crate::twins::{Claim, Gauge, Inequality};
use crate::{Expected, Finding, Result, Watch};

/// What running a claim has found.
pub struct Tried {
    pub ruling: Ruling,
    /// The input that is to blame for a refutation.
    pub witness: Option<Input>,
    pub inequalities: Vec<Inequality>,
}

pub trait Statement: Send + Sync {
    fn id(&self) -> &'static str;
    /// The claim in a sentence.
    fn words(&self) -> &'static str;
    fn expected(&self) -> Expected;
    /// Runs the claim or its twin, whichever should come out as `expected`.
    fn run(&self, expected: Expected, effort: Effort, watch: &Watch) -> Result<Tried>;
    /// What one saved input refutes, and how: the claim, or else what a release refuted under its id.
    fn broken_by(&self, input: &Input) -> Result<Option<(&'static str, String)>>;
}

impl<P: Catalogued> Statement for Claim<P> {
    fn id(&self) -> &'static str {
        self.id
    }

    fn words(&self) -> &'static str {
        self.statement
    }

    fn expected(&self) -> Expected {
        self.expected
    }

    fn run(&self, expected: Expected, effort: Effort, watch: &Watch) -> Result<Tried> {
        let hunter = const {
            if P::FOR_COMMANDS.shares_engines { hunter::shared::<P> as Hunter<P> } else { hunter::own }
        };
        let twinned::Found { verdict, scope, witness, inequalities } =
            twinned::run(&self.pairs, expected, hunter, effort, watch)?;
        let witness = witness.map(|input| erase(typed_instance::<P>(&input)));
        Ok(Tried { ruling: Ruling::new(verdict, scope), witness, inequalities })
    }

    fn broken_by(&self, input: &Input) -> Result<Option<(&'static str, String)>> {
        let input = typed(input).instance();
        if let Finding::Violated(how) = twinned::replay(&self.pairs, self.expected, &input)? {
            return Ok(Some((self.id, how)));
        }
        if let Some((words, judge)) = &self.former
            && let Finding::Violated(how) = judge(&input, &Gauge::default())?
        {
            return Ok(Some((words, how)));
        }
        Ok(None)
    }
}

/// The claims of `P`'s entry.
pub fn of<P: Catalogued>() -> Vec<Box<dyn Statement>> {
    let claims = const {
        match P::FOR_COMMANDS.twinned_claims {
            Some(claims) => claims,
            None => || P::claims().into_iter().map(Claim::from).collect(),
        }
    };
    claims().into_iter().map(|claim| Box::new(claim) as _).collect()
}
