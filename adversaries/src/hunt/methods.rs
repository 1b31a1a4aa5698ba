//! Where a hunt's candidates come from: enumeration, the cruel adversary, and guided mutation.

use advsearch_model::{Instance, Problem};
use rand::Rng;

use super::Failure;
use super::hunter::Hunter;
use crate::knobs::turn;
use crate::{Mutator, Sequences, candidate_rng, cruel, random_setting};

/// Candidates are made in batches of a fixed size, so that threads cannot change what the search sees.
const BATCH: usize = 128;
/// The most inputs that a guided search spends on enumeration.
const SHORT_INPUTS: u64 = 2000;
/// How far the cruel adversary goes when it is given no length.
const CRUEL_LENGTH: usize = 10_000;

impl<P: Problem> Hunter<'_, P> {
    /// Tries inputs in order of size, about `most` of them: each sequence, and each split into opening and cycle.
    pub(super) fn exhaustive(&mut self, most: u64) -> Result<(), Failure<P>> {
        let mut sequences = Sequences::new(self.problem, self.symmetric, self.length);
        let left_out = self.left_out();
        while sequences.finished_length() < self.length && self.evals < most {
            let mut batch = Vec::new();
            while batch.len() < BATCH
                && sequences.finished_length() < self.length
                && let Some(sequence) = sequences.next()
            {
                for at in 0..if self.cycles { sequence.len() } else { 0 } {
                    batch.push(Instance::endless(
                        self.problem,
                        sequence[..at].to_vec(),
                        sequence[at..].to_vec(),
                    ));
                }
                batch.push(Instance::finite(self.problem, sequence));
            }
            if !self.try_all(batch)? {
                self.cut_short = self.stop();
                break;
            }
            if self.left_out() == left_out && sequences.finished_length() > 0 {
                self.exhausted = Some(sequences.describe(sequences.finished_length()));
            }
        }
        Ok(())
    }

    /// Tries the cruel adversary from the start, once for an endless input and once for a finite one.
    pub(super) fn cruel(&mut self) -> Result<(), Failure<P>> {
        let menu = self.problem.requests().menu();
        let far = self.search.length.unwrap_or(self.length.max(CRUEL_LENGTH));
        for (close, length) in [(true, far), (false, self.length)] {
            if close && !self.cycles {
                continue;
            }
            let start = Instance::finite(self.problem, Vec::new());
            let input = cruel(start, self.contender, &menu, length, close, &|| self.stop().is_some())?;
            if !self.try_all(vec![input])? {
                self.cut_short = self.stop();
            }
        }
        Ok(())
    }

    pub(super) fn guided(&mut self) -> Result<(), Failure<P>> {
        // A randomized algorithm's distribution may never repeat, and grows dearer with every request.
        if self.contender.start(self.problem).is_ok_and(|run| !run.algorithm().is_randomized()) {
            self.cruel()?;
        }
        self.exhaustive(SHORT_INPUTS.min(self.search.evals / 10))?;
        let mutator = Mutator::new(self.problem, self.length);
        while self.stop().is_none() {
            self.try_batch(BATCH, |hunter, index| {
                hunter
                    .offspring(&mutator, &mut candidate_rng(hunter.search.seed, hunter.evals + index as u64))
            })?;
        }
        Ok(())
    }

    fn offspring(&self, mutator: &Mutator<P>, rng: &mut impl Rng) -> Instance<P> {
        let domain = self.contender.domain();
        let finite_counts = self.strict || self.claim.as_ref().is_some_and(|claim| claim.additive.is_some());
        let endless = self.cycles && rng.random_bool(if finite_counts { 0.4 } else { 0.97 });
        let parents = self.archive.parent(endless, rng).zip(self.archive.parent(endless, rng));
        let Some((parent, donor)) = parents.filter(|_| rng.random_bool(0.9)) else {
            let cycle = if endless { mutator.sequence(rng) } else { Vec::new() };
            let opening = if endless && rng.random() { Vec::new() } else { mutator.sequence(rng) };
            return Instance::endless(&random_setting(domain, self.problem, rng), opening, cycle);
        };
        let mut child = parent.clone();
        if !domain.knobs().is_empty() && rng.random_bool(0.4) {
            turn(domain, &mut child.problem, rng.random_range(1..=3), rng);
            if rng.random_bool(0.7) {
                return child;
            }
        }
        mutator.mutate(&mut child, donor, rng);
        if self.contender.is_online() && rng.random_bool(0.05) {
            let mut opening = child.unrolled(1);
            opening.truncate(rng.random_range(0..=opening.len().min(self.length)));
            let room = if endless { 2 * self.length } else { self.length - opening.len() };
            let opening = Instance::finite(&child.problem, opening);
            // A failure here is met again, and reported, when the child itself is measured.
            if let Ok(mut continued) =
                cruel(opening, self.contender, mutator.alphabet(rng), room, endless, &|| {
                    self.stop().is_some()
                })
            {
                continued.requests.truncate(self.length);
                continued.cycle.truncate(self.length);
                return continued;
            }
        }
        child
    }
}
