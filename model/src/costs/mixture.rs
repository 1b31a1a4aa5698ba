//! The exact distribution over an algorithm's states: all that an oblivious adversary can know.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use crate::{Dice, Error, Key, Num, Problem, Result, Run, abilities};

/// The most that one step may handle, in bytes of keys, before an exact answer is given up.
const MAX_STEP_WORK: usize = 1 << 23;

/// Runs with their probabilities, which sum to one. A deterministic algorithm has a single run.
pub struct Mixture<P: Problem> {
    runs: Vec<(Num, Run<P>)>,
    work: u64,
}

impl<P: Problem> From<Run<P>> for Mixture<P> {
    fn from(run: Run<P>) -> Self {
        Mixture { runs: vec![(Num::ONE, run)], work: 0 }
    }
}

impl<P: Problem> Mixture<P> {
    /// Each state that the algorithm may be in, after its probability.
    pub fn runs(&self) -> &[(Num, Run<P>)] {
        &self.runs
    }

    /// The same, by value.
    pub fn into_runs(self) -> Vec<(Num, Run<P>)> {
        self.runs
    }

    /// See [`Run::announce`].
    #[doc(hidden)]
    pub fn announce(&mut self, requests: &[P::Request]) {
        if let [(_, run)] = self.runs.as_mut_slice() {
            run.announce(requests);
        }
    }

    /// Serves `request` in every state, and returns the expected cost.
    #[inline]
    pub fn serve(&mut self, problem: &P, request: &P::Request) -> Result<Num> {
        match self.runs.as_mut_slice() {
            [(_, run)] if !run.algorithm().is_randomized() => {
                Ok(run.serve(problem, request, &mut Dice::scripted())?.1)
            }
            _ => self.branch(problem, request),
        }
    }

    /// Serves `requests` in order, and returns the expected cost of them all.
    pub fn serve_all(&mut self, problem: &P, requests: &[P::Request]) -> Result<Num> {
        self.serve_within(problem, requests, u64::MAX)
    }

    /// The same, giving up once the work on random branches passes `budget`, roughly in bytes handled.
    pub(crate) fn serve_within(&mut self, problem: &P, requests: &[P::Request], budget: u64) -> Result<Num> {
        let (mut total, mut unrolled) = (Num::ZERO, Dice::scripted());
        self.announce(requests);
        for (index, request) in requests.iter().enumerate() {
            let failed = |error: Error| error.at(format!("request {}", index + 1));
            // This is `serve`, without the copies of a cost that would slow a long trace.
            match self.runs.as_mut_slice() {
                [(_, run)] if !run.algorithm().is_randomized() => {
                    run.pay(problem, request, &mut unrolled, &mut total).map_err(failed)?
                }
                _ => total += self.branch(problem, request).map_err(failed)?,
            }
            if self.work > budget {
                return Err(too_large());
            }
        }
        Ok(total)
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    #[inline(never)]
    fn branch(&mut self, problem: &P, request: &P::Request) -> Result<Num> {
        let mut merged: IndexMap<Vec<u8>, (Num, Run<P>), FxBuildHasher> = IndexMap::default();
        let mut expected = Num::ZERO;
        let mut work = 0;
        for (weight, run) in &self.runs {
            for outcome in run.outcomes(problem, request)? {
                let probability = weight * outcome.probability;
                let identity = outcome.run.identity(problem)?;
                work += 32 + identity.len() + 16 * probability.words().pow(2);
                if work > MAX_STEP_WORK {
                    return Err(too_large());
                }
                expected += &probability * outcome.cost;
                match merged.entry(identity) {
                    Entry::Occupied(mut known) => known.get_mut().0 += probability,
                    Entry::Vacant(new) => drop(new.insert((probability, outcome.run))),
                }
            }
        }
        self.work += work as u64;
        self.runs = merged.into_values().collect();
        Ok(expected)
    }

    /// The expected value of `measure` over the states.
    pub fn expect(&self, mut measure: impl FnMut(&Run<P>) -> Result<Num>) -> Result<Num> {
        let mut total = Num::ZERO;
        for (probability, run) in &self.runs {
            total += probability * measure(run)?;
        }
        Ok(total)
    }

    /// Whether the referee has only the algorithm's word for its configuration.
    #[doc(hidden)]
    pub fn is_opaque(&self, problem: &P) -> bool {
        self.runs.iter().any(|(_, run)| abilities::is_opaque(problem, run.config()))
    }

    /// A copy, if the algorithm can make one.
    pub fn fork(&self) -> Result<Mixture<P>> {
        let mut runs = Vec::with_capacity(self.runs.len());
        for (probability, run) in &self.runs {
            runs.push((probability.clone(), run.fork()?));
        }
        Ok(Mixture { runs, work: self.work })
    }

    /// Writes the distribution.
    pub fn key(&self, problem: &P, key: &mut Key) {
        match self.runs.as_slice() {
            [(_, run)] => run.key(problem, key),
            runs => key.set(runs, |key, (probability, run)| {
                key.number(probability);
                run.key(problem, key);
            }),
        }
    }
}

fn too_large() -> Error {
    Error::Limit("the distribution over the algorithm's states is too large to follow exactly".into())
}
