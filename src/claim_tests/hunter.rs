//! The two ways to hunt for an input that breaks a claim's bound. They give the same result.

use advsearch_adversaries::Journal;
use advsearch_adversaries::erased::hunt_with;
use advsearch_model::erased::{self, AnyProblem};

use crate::{Bound, Contender, Costs, Hunt, Instance, Problem, Result, Search, Verdict, Watch};

pub struct Hunted {
    pub verdict: Verdict,
    pub scope: String,
    pub evals: u64,
    pub worst: Option<(Instance<AnyProblem>, Costs)>,
}

pub type Hunter<P> = fn(&P, &Contender<P>, &Bound, &Search, &Watch) -> Result<Hunted>;

/// With the engine that is compiled for `P`.
#[cfg(feature = "jobs")]
pub fn own<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    bound: &Bound,
    search: &Search,
    watch: &Watch,
) -> Result<Hunted> {
    let found = crate::hunt(&Instance::finite(problem, Vec::new()), contender, Some(bound), search, watch);
    let Hunt { verdict, scope, evals, worst, .. } = found.map_err(|failure| failure.error)?;
    Ok(Hunted {
        verdict,
        scope,
        evals,
        worst: worst.map(|worst| (erased::instance(&worst.instance), worst.costs)),
    })
}

/// With the engine that is compiled once.
pub fn shared<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    bound: &Bound,
    search: &Search,
    watch: &Watch,
) -> Result<Hunted> {
    let start = Instance::finite(&AnyProblem::new(problem), Vec::new());
    let found =
        hunt_with(&start, &erased::contender(contender), Some(bound), search, watch, Journal::default());
    let Hunt { verdict, scope, evals, worst, .. } = found.map_err(|failure| failure.error)?;
    Ok(Hunted { verdict, scope, evals, worst: worst.map(|worst| (worst.instance, worst.costs)) })
}
