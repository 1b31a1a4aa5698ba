//! One input's cost to an algorithm and to the optimum, exactly or, failing that, by sampling.

use crate::referee::with_epilogue;
use crate::{Contender, Dice, Instance, Mixture, Num, Problem, Ratio, Result, cycle, optimum_bounds};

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
        return cycle::long_run_costs(instance, contender, budget);
    }
    let alg = expected_cost(&instance.problem, contender, &instance.requests, budget)?;
    Ok(Costs::finite(alg, optimum_bounds(&instance.problem, &instance.requests, budget)?))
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

/// The cost of one run, with the dice that `seed` gives.
pub fn sampled_cost<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    requests: &[P::Request],
    seed: u64,
) -> Result<Num> {
    let requests = with_epilogue(problem, requests);
    let mut run = contender.start_on(problem, &requests)?;
    let mut dice = Dice::seeded(seed);
    requests.iter().map(|request| Ok(run.serve(problem, request, &mut dice)?.1)).sum()
}

/// An expected cost as estimated from runs. No verdict rests on one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The mean of the runs.
    pub mean: f64,
    /// Half the width of the 95% confidence interval.
    pub margin: f64,
}

impl Estimate {
    /// The fewest runs for which the interval is honest.
    pub const MIN_RUNS: usize = 30;

    /// The estimate from independent `costs`, of which there are at least [`MIN_RUNS`](Self::MIN_RUNS).
    pub fn of(costs: &[Num]) -> Estimate {
        /// Student's t at 97.5% with 29 degrees of freedom, which more runs would only lower.
        const T: f64 = 2.046;
        let runs = costs.len() as f64;
        let mean = costs.iter().sum::<Num>().to_f64() / runs;
        let variance = costs.iter().map(|cost| (cost.to_f64() - mean).powi(2)).sum::<f64>() / (runs - 1.0);
        Estimate { mean, margin: T * (variance / runs).sqrt() }
    }

    /// The exact mean of `costs`, and its basis.
    #[doc(hidden)]
    pub fn basis(costs: &[Num]) -> (Num, Basis) {
        let mean = costs.iter().sum::<Num>() / Num::from(costs.len());
        // In shares of the mean, rounding does not depend on the units of cost.
        let shares =
            Vec::from_iter(costs.iter().map(|cost| if mean.is_zero() { Num::ZERO } else { cost / &mean }));
        // A search takes the highest of many estimates, so the usual interval is doubled.
        let margin = Num::round(2.0 * Estimate::of(&shares).margin, 10_000) * &mean;
        (mean, Basis::Sampled { runs: costs.len() as u64, margin })
    }
}
