//! The lower bound for randomized paging, and the estimate of H_k.

use crate::problems::paging::constructions::harmonic;
use crate::problems::paging::{Paging, clock, fifo, fwf, lifo, lru, marking, random, sieve};
use crate::problems::shared::{exact_costs, hair};
use crate::twins::{Claim, Twins};
use crate::{Contender, Error, Finding, Instance, Num};

pub(super) fn claims() -> Vec<Claim<Paging>> {
    vec![
        Claim::holds(
            "basics/theorem-6.17",
            "On k+1 pages, an oblivious adversary makes any algorithm pay H_k a phase, while the optimum pays 1",
            forces_harmonic(),
        ),
        Claim::refuted("basics/harmonic-bound", "As printed: H_k < 1 + ln k", below_logarithm()),
        Claim::holds("basics/harmonic-bound-repaired", "H_k < 1 + ln k for k > 1", below_logarithm()),
    ]
}

const PHASES: usize = 12;

/// The first k+1 requests cost both sides at most k+1, and the algorithm just that.
fn forces_harmonic() -> Twins<Paging> {
    let algorithms = [marking(), random(), lru(), fifo(), lifo(), fwf(), clock(), sieve()];
    let pairs = (1..=5).flat_map(|k| algorithms.iter().map(move |algorithm| (k, algorithm.clone())));
    Twins::cases(pairs, [Num::ZERO, hair()], |extra, (k, algorithm): &(usize, Contender<Paging>), gauge| {
        let owed = Num::from(k + 1) + Num::from(PHASES) * (Num::harmonic(*k) + extra);
        let input = harmonic(&Paging::new(*k), algorithm, PHASES)?;
        let costs = exact_costs(&input, algorithm)?;
        let paid = gauge.at_least("the algorithm's cost", &costs.alg, &owed);
        Ok((input, paid.and(gauge.at_most("the optimum", &costs.opt_upper, &(k + 1 + PHASES).into()))))
    })
}

/// It is checked from k = 2, and as printed from k = 1: as exp(H_k - 1) < k, with the exponential enclosed in rationals.
fn below_logarithm() -> Twins<Paging> {
    Twins::cases(1..=40, [2, 1], |&from: &usize, &k: &usize, gauge| {
        let input = Instance::finite(&Paging::new(k), Vec::new());
        if k < from {
            return Ok((input, Finding::Vacuous));
        }
        let (lower, upper) = exponential(&(Num::harmonic(k) - Num::ONE));
        if lower < k.into() && upper >= k.into() {
            return Err(Error::Limit(format!("the enclosure of the exponential is too wide at k = {k}")));
        }
        gauge.note("exp(H_k - 1)", &Num::round(upper.to_f64(), 10_000), &k.into());
        Ok((input, Finding::require(upper < k.into(), || format!("H_{k} is at least 1 + ln {k}"))))
    })
}

/// Bounds on exp(x) for x from 0 to 10. Past the 20th term each is at most half the last, so twice it covers the tail.
fn exponential(x: &Num) -> (Num, Num) {
    let (mut sum, mut term) = (Num::ZERO, Num::ONE);
    for index in 1..=20 {
        sum += &term;
        term = term * x / Num::from(index);
    }
    (sum.clone(), sum + Num::from(2) * term)
}
