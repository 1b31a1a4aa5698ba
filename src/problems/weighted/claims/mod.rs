//! The statements of Gupta, Kumar and Panigrahi, "Efficient Algorithms and Hardness Results for the Weighted k-Server
//! Problem".

mod gaps;
mod hardness;
mod online;
mod programs;
mod ratios;
mod rounding;
mod solutions;

pub(super) use self::solutions::any_solution;
use super::WeightedServer;
use crate::problems::shared::exact_optimum;
use crate::twins::Claim;
use crate::{Error, Instance, Num, Result};

type Input = Instance<WeightedServer>;

pub(super) fn all() -> Vec<Claim<WeightedServer>> {
    [
        programs::claims(),
        gaps::claims(),
        hardness::claims(),
        rounding::claims(),
        online::claims(),
        ratios::claims(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// With no `start`, it is free.
fn setting(points: u32, weights: &[u32], start: &[u32]) -> WeightedServer {
    let weights = Vec::from_iter(weights.iter().map(|&weight| weight.into()));
    WeightedServer::new(points, &weights, (!start.is_empty()).then_some(start))
        .expect("the catalogue's own settings are valid")
}

fn augmented_optimum(input: &Input, augment: Num) -> Result<Num> {
    exact_optimum(&input.problem.clone().augmented(augment).for_all_augmented(), &input.requests)
}

/// The value that two bounds meet in.
fn exactly((lower, upper): (Num, Num)) -> Result<Num> {
    if lower == upper {
        Ok(lower)
    } else {
        Err(Error::Limit("the LP's value is known only between bounds".into()))
    }
}
