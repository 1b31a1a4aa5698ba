//! What an algorithm is measured against: the optimum, or the rival that it has been given.

use crate::{
    Contender, Instance, Num, Problem, Result, abilities, algorithm_rate, expected_cost, offline_rate,
    optimum_bounds,
};

/// Bounds on what the optimum pays for `requests`, or what the rival of `contender` does.
#[doc(hidden)]
pub fn yardstick_cost<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    requests: &[P::Request],
    budget: u64,
) -> Result<(Num, Num)> {
    let Some(rival) = contender.rival() else { return optimum_bounds(problem, requests, budget) };
    let cost = expected_cost(&abilities::offline_view(problem), rival, requests, budget)?;
    Ok((cost.clone(), cost))
}

/// The same for a turn of the cycle, in the long run.
pub(crate) fn yardstick_rate<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    budget: u64,
) -> Result<(Num, Num)> {
    let Some(rival) = contender.rival() else { return offline_rate(instance, budget) };
    let seen = Instance { problem: abilities::offline_view(&instance.problem), ..instance.clone() };
    let rate = algorithm_rate(&seen, rival, budget)?;
    Ok((rate.clone(), rate))
}
