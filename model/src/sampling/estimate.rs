//! An expected cost, as estimated from single runs.

use crate::{Basis, Contender, Dice, Num, Problem, Result, with_epilogue};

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
    run.announce(&requests);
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
