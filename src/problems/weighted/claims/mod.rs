//! The statements of Gupta, Kumar and Panigrahi, "Efficient Algorithms and Hardness Results for the Weighted k-Server
//! Problem".

mod gaps;
mod online;
mod programs;
mod rounding;

pub(super) use self::rounding::any_solution;
use super::WeightedServer;
use crate::{Claim, Error, Finding, Num, Result};

pub(super) fn all() -> Vec<Claim<WeightedServer>> {
    [programs::claims(), gaps::claims(), rounding::claims(), online::claims()].into_iter().flatten().collect()
}

/// With no `start`, it is free.
fn setting(points: u32, weights: &[u32], start: &[u32]) -> WeightedServer {
    let weights = Vec::from_iter(weights.iter().map(|&weight| weight.into()));
    WeightedServer::new(points, &weights, (!start.is_empty()).then_some(start))
        .expect("the catalogue's own settings are valid")
}

/// Whether `cost` is at most `factor` times a value of which only bounds are known. Between them it is no evidence.
fn at_most(cost: &Num, factor: &Num, (lower, upper): &(Num, Num)) -> Finding {
    match *cost > factor * lower && *cost <= factor * upper {
        true => Finding::Vacuous,
        false => Finding::require(*cost <= factor * upper, || {
            format!("the cost is {cost}, and {factor} times the LP's {upper} is less")
        }),
    }
}

/// The value that two bounds meet in.
fn exactly((lower, upper): (Num, Num)) -> Result<Num> {
    if lower == upper {
        Ok(lower)
    } else {
        Err(Error::Limit("the LP's value is known only between bounds".into()))
    }
}
