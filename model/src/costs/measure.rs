//! One input's cost to an algorithm and to the optimum.

use super::yardstick::yardstick_rate;
use crate::rules::referee::with_epilogue;
use crate::{Contender, Instance, Mixture, Num, Problem, Ratio, Result, algorithm_rate, yardstick_cost};

/// The costs of one input. Those of a randomized algorithm are expected, against an oblivious adversary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Costs {
    /// The algorithm's cost.
    pub alg: Num,
    /// The optimum costs at least this.
    pub opt_lower: Num,
    /// A schedule that the referee has replayed costs this.
    pub opt_upper: Num,
    /// Whether the input is endless, and these are long-run costs for one turn of its cycle.
    pub per_turn: bool,
    /// How the algorithm's cost is known.
    pub basis: Basis,
}

/// How an algorithm's cost is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Exactly. For a cycle, it is shown to last for ever.
    Exact,
    /// As seen on a cycle, with nothing to show that it lasts.
    Observed {
        /// How many turns were watched.
        turns: usize,
        /// What the algorithm and a replayed schedule paid for the opening and all those turns, if that was needed.
        whole: Option<Box<[Num; 2]>>,
    },
    /// As the mean of some runs. Nothing is refuted by it.
    Sampled {
        /// How many.
        runs: u64,
        /// Twice the half-width of the 95% confidence interval.
        margin: Num,
    },
}

impl Costs {
    /// The exact costs of a finite input, with the optimum's lower and upper bound.
    pub fn finite(alg: Num, (opt_lower, opt_upper): (Num, Num)) -> Costs {
        Costs { alg, opt_lower, opt_upper, per_turn: false, basis: Basis::Exact }
    }

    /// The ratio that the input is sure to force.
    pub fn ratio(&self) -> Ratio {
        Ratio::of(&self.alg, &self.opt_upper)
    }
}

/// Runs `contender` and the optimum on `instance`, each within about `budget` steps.
pub fn measure<P: Problem>(instance: &Instance<P>, contender: &Contender<P>, budget: u64) -> Result<Costs> {
    if instance.is_endless() {
        let alg = algorithm_rate(instance, contender, budget)?;
        let (opt_lower, opt_upper) = yardstick_rate(instance, contender, budget)?;
        return Ok(Costs { alg, opt_lower, opt_upper, per_turn: true, basis: Basis::Exact });
    }
    let alg = expected_cost(&instance.problem, contender, &instance.requests, budget)?;
    Ok(Costs::finite(alg, yardstick_cost(&instance.problem, contender, &instance.requests, budget)?))
}

/// The exact expected cost of `requests`. `budget` limits only the work on random branches.
pub fn expected_cost<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    requests: &[P::Request],
    budget: u64,
) -> Result<Num> {
    let requests = with_epilogue(problem, requests);
    Mixture::from(contender.start_on(problem, &requests)?).serve_within(problem, &requests, budget)
}
