//! Tests a hypothesis against the cache, with random walks from each of its steps, and then with long runs.

use rand::Rng;
use rand::seq::IteratorRandom;

use super::learner::Learner;
use super::teacher::{Asked, Effort};
use super::tree::Word;
use crate::candidate_rng;
use crate::stretches::stretches;

/// The walks that a hypothesis must pass take so many requests for each of its steps, and at least so many in all.
const WALKED: (u64, u64) = (100, 20_000);
/// A walk is at most so many times as long as there are pages.
const WALK: usize = 12;
/// The long runs, for what hides behind a counter. The last takes one of 16 bits round.
const LONG_RUNS: [usize; 10] = [256, 256, 256, 256, 1024, 1024, 1024, 4096, 4096, 72_000];

/// What a machine has passed since it last changed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Passed {
    /// All of the tests.
    pub effort: Effort,
    /// The most requests in one.
    pub longest: usize,
}

pub(super) struct Exam {
    pub seed: u64,
    /// How many tests have been drawn.
    pub drawn: u64,
}

impl Exam {
    /// Refines the hypothesis until it passes all tests in a row. `progress` is told of each new one's states.
    pub fn sit(&mut self, learner: &mut Learner, progress: &dyn Fn(usize)) -> Asked<Passed> {
        loop {
            learner.settle()?;
            progress(learner.hypothesis.states());
            if let Some(passed) = self.attempt(learner)? {
                return Ok(passed);
            }
        }
    }

    /// Stops at the first test that fails, which the learner has then taken in.
    fn attempt(&mut self, learner: &mut Learner) -> Asked<Option<Passed>> {
        let (before, steps) = (learner.teacher.effort, learner.hypothesis.steps.len() as u64);
        let (wanted, mut longest) = (WALKED.1.max(WALKED.0 * steps), 0);
        let mut long_runs = LONG_RUNS.into_iter();
        loop {
            let so_far = learner.teacher.effort.since(before);
            let rng = &mut candidate_rng(self.seed, self.drawn);
            let word = if so_far.requests < wanted || so_far.queries < steps {
                // Going down from the newest step tries first what is least known.
                walk(learner, (steps - 1 - self.drawn % steps) as usize, rng)
            } else if let Some(length) = long_runs.next() {
                let pages = learner.hypothesis.pages;
                learner.teacher.word(stretches(pages, pages, length, rng))
            } else {
                return Ok(Some(Passed { effort: so_far, longest }));
            };
            (self.drawn, longest) = (self.drawn + 1, longest.max(word.len()));
            if !passes(learner, &word)? {
                return Ok(None);
            }
        }
    }
}

/// Whether the cache answers `word` as the hypothesis does. If not, the learner takes the answers in.
pub(super) fn passes(learner: &mut Learner, word: &[u8]) -> Asked<bool> {
    let (hits, mut state) = (learner.teacher.ask(word)?, 0);
    let is_wrong = |(&symbol, &hit): (&u8, &bool)| {
        let expected;
        (state, expected) = learner.hypothesis.step(state, symbol.into());
        hit != expected
    };
    let Some(wrong) = word.iter().zip(&hits).position(is_wrong) else { return Ok(true) };
    learner.refine(&word[..=wrong], &hits).map(|()| false)
}

/// The word that takes `step`, and then random requests, of which a random share are meant to miss.
fn walk(learner: &Learner, step: usize, rng: &mut impl Rng) -> Word {
    let (machine, misses) = (&learner.hypothesis, rng.random_range(0.1..0.9));
    let mut word = [&learner.access[step / machine.pages][..], &[(step % machine.pages) as u8]].concat();
    let mut state = machine.steps[step].0;
    for _ in 0..rng.random_range(machine.pages..=WALK * machine.pages) {
        let is_hit = !rng.random_bool(misses);
        let symbol = (0..machine.pages).filter(|&symbol| machine.step(state, symbol).1 == is_hit).choose(rng);
        let symbol = symbol.unwrap_or_else(|| rng.random_range(0..machine.pages));
        word.push(symbol as u8);
        state = machine.step(state, symbol).0;
    }
    word
}
