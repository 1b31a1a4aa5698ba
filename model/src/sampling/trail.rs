//! Compares whole runs of a black box, to find chance in it, or answers that depend on the rest of a batch.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHasher;

use super::cycle_run::LONG_RUN;
use crate::{Contender, Dice, Error, Num, Problem, Result};

/// At a mixed pace, so many requests go in a batch, and then so many one by one.
const MIXED: (usize, usize) = (997, 8);
/// How many more runs must follow their pace for that to be no luck.
const PACED_RUNS: u32 = 32;

/// How a run's requests are sent to a program that takes batches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Pace {
    /// In long batches.
    Batches,
    /// In short batches, with a few single requests between them.
    Mixed,
    /// With no batches.
    OneByOne,
}

impl Pace {
    /// The slowest pace that takes little time for so many requests.
    pub fn affordable(requests: usize) -> Pace {
        if requests <= LONG_RUN { Pace::OneByOne } else { Pace::Mixed }
    }

    /// How many requests to announce once so many have been served.
    fn batch_at(self, served: usize) -> usize {
        match self {
            Pace::Batches if served == 0 => usize::MAX,
            Pace::Mixed if served.is_multiple_of(MIXED.0 + MIXED.1) => MIXED.0,
            _ => 0,
        }
    }
}

/// What one run paid, in a form that can be compared with another run's.
#[doc(hidden)]
pub struct Trail {
    /// The cost of all its steps.
    pub total: Num,
    /// A hash of the cost of each, and of each for a rival that is a black box.
    steps: u64,
    takes_batches: bool,
}

impl Trail {
    /// The trail that the runs with all `seeds` share, if they do. The second goes at `pace`, and the others in batches.
    ///
    /// It is a fault if the pace is what makes them differ.
    pub fn agreed<P: Problem>(
        problem: &P,
        contender: &Contender<P>,
        requests: &[P::Request],
        seeds: Range<u64>,
        pace: Pace,
    ) -> Result<Option<Trail>> {
        Trail::agreed_by(&|seed, pace| Trail::paced(problem, contender, requests, seed, pace), seeds, pace)
    }

    fn agreed_by(
        run: &dyn Fn(u64, Pace) -> Result<Trail>,
        seeds: Range<u64>,
        pace: Pace,
    ) -> Result<Option<Trail>> {
        let first = run(seeds.start, Pace::Batches)?;
        for seed in seeds.clone().skip(1) {
            let is_second = seed == seeds.start + 1;
            if run(seed, if is_second { pace } else { Pace::Batches })?.steps != first.steps {
                if is_second && first.takes_batches {
                    first.refuse_looking_ahead(&|pace| run(seeds.start, pace), pace)?;
                }
                return Ok(None);
            }
        }
        Ok(Some(first))
    }

    /// Fails if `run`, which has one seed, always leaves this trail in batches, and always one other at `pace`.
    fn refuse_looking_ahead(&self, run: &dyn Fn(Pace) -> Result<Trail>, pace: Pace) -> Result<()> {
        let slow = run(pace)?;
        if slow.steps == self.steps {
            return Ok(());
        }
        for number in 0..PACED_RUNS {
            // This order has no period, so a program that counts its runs cannot fall in with it.
            let (pace, expected) =
                if number.count_ones().is_multiple_of(2) { (Pace::Batches, self) } else { (pace, &slow) };
            if run(pace)?.steps != expected.steps {
                return Ok(());
            }
        }
        Err(Error::Fault(
            "the program's answers depend on how the requests are cut into batches; it must answer each \
             request as if it had not seen the rest"
                .into(),
        ))
    }

    fn paced<P: Problem>(
        problem: &P,
        contender: &Contender<P>,
        requests: &[P::Request],
        seed: u64,
        pace: Pace,
    ) -> Result<Trail> {
        let (mut run, mut dice) = (contender.start_on(problem, requests)?, Dice::seeded(seed));
        let (mut total, mut steps) = (Num::ZERO, FxHasher::default());
        for (served, request) in requests.iter().enumerate() {
            if let batch @ 1.. = pace.batch_at(served) {
                run.announce(&requests[served..][..batch.min(requests.len() - served)]);
            }
            let step = run.serve(problem, request, &mut dice);
            let (_, cost) = step.map_err(|error| error.at(format!("request {}", served + 1)))?;
            cost.hash(&mut steps);
            total += cost;
        }
        let mut takes_batches = run.takes_batches();
        if let Some((rival, view)) = contender.black_box_rival(problem) {
            let rivals =
                Trail::paced(&view, rival, requests, seed, pace).map_err(|error| error.at("the rival"))?;
            rivals.steps.hash(&mut steps);
            takes_batches |= rivals.takes_batches;
        }
        Ok(Trail { total, steps: steps.finish(), takes_batches })
    }
}
