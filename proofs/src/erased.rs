//! The checkers of whole state spaces for [`AnyProblem`], so that they are compiled here, once.

use advsearch_model::erased::{AnyProblem, AnyValue, typed_run};
use advsearch_model::{Contender, Problem, Question, Result, Run};

use crate::certificate::{Certificate, Grid, Rejection, Upper, greedy_player};
use crate::twins::Gauge;
use crate::{Everywhere, Potential};

/// `potential` for [`AnyProblem`], which must then hold a `P`.
pub fn potential<P: Problem>(potential: &Potential<P>) -> Potential<AnyProblem> {
    let typed = potential.clone();
    let value = move |problem: &AnyProblem, run: &Run<AnyProblem>, offline: &AnyValue| {
        typed.value(problem.typed(), &typed_run(run)?, offline.typed())
    };
    Potential::new(potential.ratio.clone(), value)
}

/// [`Certificate::verify_with`].
pub fn verify(
    certificate: &Certificate<AnyProblem>,
    problem: &AnyProblem,
    question: &Question<AnyProblem>,
    grid: Option<&Grid>,
) -> Result<(), Rejection> {
    certificate.verify_with(problem, question, grid)
}

/// [`Potential::check_everywhere`].
pub fn check_everywhere(
    potential: &Potential<AnyProblem>,
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    max_states: usize,
    gauge: &Gauge,
) -> Result<Everywhere<AnyProblem>> {
    potential.gauge_everywhere(problem, contender, max_states, Some(gauge))
}

/// The algorithm that the upper bound on a best ratio is about.
pub fn player(
    problem: &AnyProblem,
    symmetric: bool,
    upper: &Upper,
) -> Result<Contender<AnyProblem>, Rejection> {
    match &upper.rule {
        Some(rule) => rule.player(problem),
        None => greedy_player(problem, symmetric, &upper.potential),
    }
}

/// A fault unless some online algorithm pays as little as `contender`, which has a key, reports.
pub fn check_reports(problem: &AnyProblem, contender: &Contender<AnyProblem>) -> Result<()> {
    crate::certificate::reports::find_shadow(problem, contender, true)
}
