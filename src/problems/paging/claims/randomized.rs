//! The lower bound for randomized paging, and the estimate of H_k.

use crate::problems::paging::constructions::{harmonic, laps};
use crate::problems::paging::{Paging, clock, fifo, fwf, lifo, lru, marking, random, sieve};
use crate::problems::shared::judge_costs;
use crate::{Claim, Contender, Error, Finding, Instance, Num, Result, Test};

pub(super) fn claims() -> Vec<Claim<Paging>> {
    vec![
        Claim::holds(
            "basics/theorem-6.17",
            "On k+1 pages, an oblivious adversary makes any algorithm pay H_k a phase, while the optimum pays 1",
            forces_harmonic(|problem, algorithm| harmonic(problem, algorithm, PHASES)),
            forces_harmonic(|problem, _| Ok(laps(problem, PHASES + 1))),
        ),
        Claim::refuted(
            "basics/harmonic-bound",
            "As printed: H_k < 1 + ln k",
            below_logarithm(1),
            below_logarithm(2),
        ),
        Claim::holds(
            "basics/harmonic-bound-repaired",
            "H_k < 1 + ln k for k > 1",
            below_logarithm(2),
            below_logarithm(1),
        ),
    ]
}

const PHASES: usize = 12;

/// The first k+1 requests cost both sides at most k+1, and the algorithm just that.
fn forces_harmonic(adversary: fn(&Paging, &Contender<Paging>) -> Result<Instance<Paging>>) -> Test<Paging> {
    let algorithms = [marking(), random(), lru(), fifo(), lifo(), fwf(), clock(), sieve()];
    let pairs = (1..=5).flat_map(|k| algorithms.iter().map(move |algorithm| (k, algorithm.clone())));
    Test::cases(pairs, move |(k, algorithm): &(usize, Contender<Paging>)| {
        let owed = Num::from(k + 1) + Num::from(PHASES) * Num::harmonic(*k);
        let input = adversary(&Paging::new(*k), algorithm)?;
        judge_costs(input, algorithm, |costs| costs.alg >= owed && costs.opt_upper <= (k + 1 + PHASES).into())
    })
}

/// The inequality is checked as exp(H_k - 1) < k, with the exponential enclosed in rationals.
fn below_logarithm(from: usize) -> Test<Paging> {
    Test::cases(from..=40, |&k| {
        let (lower, upper) = exponential(&(Num::harmonic(k) - Num::ONE));
        if lower < k.into() && upper >= k.into() {
            return Err(Error::Limit(format!("the enclosure of the exponential is too wide at k = {k}")));
        }
        let finding = Finding::require(upper < k.into(), || format!("H_{k} is at least 1 + ln {k}"));
        Ok((Instance::finite(&Paging::new(k), Vec::new()), finding))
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
