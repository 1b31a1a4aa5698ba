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

/// Student's t at 97.5% for some numbers of runs, rounded up. More runs would only lower it.
const STUDENT: [(usize, f64); 13] = [
    (2, 12.707),
    (3, 4.303),
    (4, 3.183),
    (5, 2.777),
    (6, 2.571),
    (7, 2.447),
    (8, 2.365),
    (9, 2.307),
    (10, 2.263),
    (12, 2.201),
    (15, 2.145),
    (20, 2.094),
    (30, 2.046),
];

/// An expected cost as estimated from runs. No verdict rests on one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The mean of the runs.
    pub mean: f64,
    /// Half the width of the 95% confidence interval.
    pub margin: f64,
}

impl Estimate {
    /// The fewest runs for which the interval is honest whatever the shape of the costs.
    pub const MIN_RUNS: usize = 30;

    /// The estimate from independent `costs`. With fewer than [`MIN_RUNS`](Self::MIN_RUNS) the interval assumes that they
    /// are about normal, and with one it has no bounds.
    pub fn of(costs: &[Num]) -> Estimate {
        let mean = costs.iter().sum::<Num>().to_f64() / costs.len() as f64;
        match STUDENT.iter().rfind(|(least, _)| *least <= costs.len()) {
            Some((_, t)) => Estimate { mean, margin: t * standard_error(costs) },
            None => Estimate { mean, margin: f64::INFINITY },
        }
    }

    /// The exact mean of `costs`, and its basis.
    #[doc(hidden)]
    pub fn basis(costs: &[Num]) -> (Num, Basis) {
        let mean = costs.iter().sum::<Num>() / Num::from(costs.len());
        // In shares of the mean, rounding does not depend on the units of cost.
        let shares =
            Vec::from_iter(costs.iter().map(|cost| if mean.is_zero() { Num::ZERO } else { cost / &mean }));
        // A search takes the highest of many estimates, so the interval of a full sample is doubled.
        let share = 2.0 * STUDENT[STUDENT.len() - 1].1 * standard_error(&shares);
        let margin = if costs.len() > 1 { Num::round(share, 10_000) * &mean } else { mean.clone() };
        (mean, Basis::Sampled { runs: costs.len() as u64, margin })
    }
}

/// That of the mean of two or more `costs`.
fn standard_error(costs: &[Num]) -> f64 {
    let runs = costs.len() as f64;
    let mean = costs.iter().sum::<Num>().to_f64() / runs;
    let variance = costs.iter().map(|cost| (cost.to_f64() - mean).powi(2)).sum::<f64>() / (runs - 1.0);
    (variance / runs).sqrt()
}
