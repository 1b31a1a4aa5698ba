//! The engines for [`AnyProblem`], so that they are compiled here, once.

use advsearch_model::erased::{self, AnyProblem};
use advsearch_model::{Arena, Bound, Contender, Domain, Instance, Problem, Question, Result, Watch};
use advsearch_proofs::Goal;

use crate::{Answer, Failure, Hunt, Journal, Limits, Proof, Search};

/// `goal` about [`AnyProblem`].
pub fn goal<P: Problem>(goal: &Goal<P>) -> Goal<AnyProblem> {
    match goal {
        Goal::Answer(question) => Goal::Answer(erased::question(question)),
        Goal::BestRandomized => Goal::BestRandomized,
    }
}

/// [`solve`](crate::solve) or [`best_randomized`](crate::best_randomized), as `goal` asks.
pub fn solve(
    problem: &AnyProblem,
    goal: &Goal<AnyProblem>,
    limits: &Limits,
    watch: &Watch,
) -> Result<Answer<AnyProblem>> {
    match goal {
        Goal::Answer(question) => crate::solve(problem, question, limits, watch),
        Goal::BestRandomized => crate::best_randomized(problem, limits, watch),
    }
}

/// [`prove_bound`](crate::prove_bound).
pub fn prove_bound(
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    bound: &Bound,
    limits: &Limits,
    watch: &Watch,
) -> Result<Proof<AnyProblem>> {
    crate::prove_bound(problem, contender, bound, limits, watch)
}

/// [`check_contract`](crate::check_contract), on the positions of `question` with no symmetry.
pub fn check_contract(problem: &AnyProblem, question: &Question<AnyProblem>) -> Result<()> {
    check_contract_in(&Arena::new(problem, question, false)?)
}

/// The same on the positions of `arena`, with the symmetry that it uses.
pub fn check_contract_in(arena: &Arena<AnyProblem>) -> Result<()> {
    crate::check_contract(arena)
}

/// [`check_long_runs`](crate::check_long_runs).
pub fn check_long_runs(
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    max_states: usize,
) -> Result<()> {
    crate::check_long_runs(problem, contender, max_states)
}

/// [`hunt_with`](crate::hunt_with).
pub fn hunt_with(
    start: &Instance<AnyProblem>,
    contender: &Contender<AnyProblem>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
    journal: Journal<AnyProblem>,
) -> Result<Hunt<AnyProblem>, Failure<AnyProblem>> {
    crate::hunt_with(start, contender, claim, search, watch, journal)
}

/// [`shrink_within`](crate::shrink_within).
pub fn shrink_within(
    input: Instance<AnyProblem>,
    domain: &Domain<AnyProblem>,
    keeps: &mut dyn FnMut(&Instance<AnyProblem>) -> Option<bool>,
) -> Instance<AnyProblem> {
    crate::shrink_within(input, domain, keeps)
}
