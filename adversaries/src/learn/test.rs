//! One test of a hypothesis, and the random walks that make most of them.

use std::ops::Range;

use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::learner::Learner;
use super::machine::{Alphabet, Machine};
use super::tree::Word;

/// The most requests of a walk, for each page. A scan follows.
const WALK: usize = 8;

/// A word with its answers: those that are expected, and then the cache's. It tests every later hypothesis for nothing.
pub(super) struct Test {
    pub word: Word,
    pub hits: Vec<bool>,
    /// The places whose steps it counts as a visit to.
    pub visiting: Range<usize>,
}

impl Test {
    /// One that expects the answers of `machine`.
    pub fn new(machine: &Machine, word: Word, visiting: Range<usize>) -> Test {
        Test { hits: machine.run(&word).map(|(_, hit)| hit).collect(), word, visiting }
    }

    /// A walk from `step`. Its pages are first used `in_order`, or else at random.
    pub fn walk(learner: &Learner, step: usize, in_order: bool, rng: &mut impl Rng) -> Test {
        let ((mut word, visiting), machine) = (walk(learner, step, rng), &learner.hypothesis);
        if machine.alphabet == Alphabet::Recency {
            let own = word[visiting.start];
            rename(&mut word, &mut |used| {
                if in_order { used } else { rng.random_range(used..machine.pages) }
            });
            word[visiting.start] = own;
        }
        Test::new(machine, word, visiting)
    }

    /// Adds its visits to the steps of `machine`, and says whether that gives its answers.
    pub fn count(&self, machine: &Machine, visits: &mut [u32]) -> bool {
        machine.run(&self.word).enumerate().all(|(place, (step, hit))| {
            visits[step] += u32::from(self.visiting.contains(&place));
            hit == self.hits[place]
        })
    }
}

/// Has `pick` choose each page that is requested for the first time. It is told the first symbol that is such a page.
pub(super) fn rename(word: &mut [u8], pick: &mut dyn FnMut(usize) -> usize) {
    let mut used = 0;
    for symbol in word {
        if usize::from(*symbol) >= used {
            *symbol = pick(used) as u8;
            used += 1;
        }
    }
}

/// The word that takes `step`, then random requests of which a random share are meant to miss, and then a scan.
/// Every other one is short, and ends in a word that has told two similar states apart, as in the Wp-method.
///
/// With it come the places of that step, and of each later one that enough requests follow.
fn walk(learner: &Learner, step: usize, rng: &mut impl Rng) -> (Word, Range<usize>) {
    let (machine @ Machine { pages, .. }, misses) = (&learner.hypothesis, rng.random_range(0.05..0.85));
    let mut word = [&learner.access[step / pages][..], &[(step % pages) as u8]].concat();
    let (first, mut state) = (word.len() - 1, machine.steps[step].0);
    let separator = learner.separators.choose(rng).filter(|_| rng.random());
    let length = if separator.is_some() { 0..=2 } else { *pages..=WALK * pages };
    for _ in 0..rng.random_range(length) {
        let is_hit = !rng.random_bool(misses);
        let symbol = (0..*pages).filter(|&symbol| machine.step(state, symbol).1 == is_hit).choose(rng);
        let symbol = symbol.unwrap_or_else(|| rng.random_range(0..*pages));
        word.push(symbol as u8);
        state = machine.step(state, symbol).0;
    }
    let visiting = first..word.len().saturating_sub(*pages).max(first + 1);
    word.extend(separator.into_iter().flatten());
    word.extend(
        (0..*pages).map(|page| if machine.alphabet == Alphabet::Recency { pages - 1 } else { page } as u8),
    );
    (word, visiting)
}
