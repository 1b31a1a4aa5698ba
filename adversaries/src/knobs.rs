//! Random changes to knobs, which are the parameters that a domain leaves a search free to vary.

use advsearch_model::{Domain, Error, Problem, Result};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::candidate_rng;

/// How many tries it may take to find parameters that meet a hypothesis.
const TRIES: u64 = 2000;

/// Turns a few knobs. A turn that leaves the hypothesis is taken back.
pub(crate) fn turn<P: Problem>(domain: &Domain<P>, problem: &mut P, turns: usize, rng: &mut impl Rng) {
    for _ in 0..turns {
        let (Some(knob), Some(other)) = (domain.knobs().choose(rng), domain.knobs().choose(rng)) else {
            return;
        };
        let (now, beside) = (knob.get(problem), other.get(problem));
        // Bad cases tend to lie at the ends of a range, and where two numbers nearly meet.
        let value = match rng.random_range(0..9) {
            0 => now.saturating_add(1),
            1 => now.saturating_sub(1),
            2 => now.saturating_mul(2),
            3 => now / 2,
            4 | 5 => beside.saturating_add(rng.random_range(0..3)).saturating_sub(1),
            6 => *if rng.random() { knob.range.start() } else { knob.range.end() },
            7 => knob.range.start() + rng.random_range(0..4),
            _ => rng.random_range(knob.range.clone()),
        };
        let mut turned = problem.clone();
        knob.set(&mut turned, value);
        if domain.admits(&turned) {
            *problem = turned;
        }
    }
}

/// Random parameters within `domain`, reached from `problem`, which is within it.
pub fn random_setting<P: Problem>(domain: &Domain<P>, problem: &P, rng: &mut impl Rng) -> P {
    let mut problem = problem.clone();
    if !domain.knobs().is_empty() {
        turn(domain, &mut problem, rng.random_range(0..=3 * domain.knobs().len()), rng);
    }
    problem
}

/// `problem` if it is within `domain`, or else parameters that are and that differ only in knobs.
pub fn first_setting<P: Problem>(domain: &Domain<P>, problem: &P) -> Result<P> {
    let drawn = (0..TRIES).map(|index| {
        let (mut problem, rng) = (problem.clone(), &mut candidate_rng(0, index));
        for knob in domain.knobs().iter().filter(|_| index > 0) {
            if rng.random() {
                knob.set(&mut problem, knob.range.start() + rng.random_range(0..=index.ilog2()));
            }
        }
        problem
    });
    let found = drawn.into_iter().find(|problem| domain.admits(problem));
    found.ok_or_else(|| Error::input("no setting of the parameters was found that meets the hypothesis"))
}
