//! Tests a hypothesis against the cache, with random walks over each of its steps, and then with long runs.

use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::learner::Learner;
use super::machine::Alphabet;
use super::teacher::{Asked, Effort};
use super::test::{Test, rename};
use super::tree::Word;
use crate::candidate_rng;
use crate::stretches::stretches;

/// How often the walks must take each step.
const VISITS: u32 = 24;
/// A small machine can afford more: they have so many requests for each step, up to so many in all.
const LEAST_WALKED: (u64, u64) = (1000, 400_000);
/// The long runs, for what hides behind a counter. The last takes one of 16 bits round.
const LONG_RUNS: [usize; 10] = [256, 256, 256, 256, 1024, 1024, 1024, 4096, 4096, 72_000];
/// A test stops at its first wrong answer, and so is asked in pieces. Each has this share of what has passed so far.
const PIECE: u64 = 256;
/// Later, tests are asked side by side: one more for so many requests that have passed, up to so many.
const GROUP: (u64, u64) = (10_000, 64);

/// The tests that a machine agrees with, and was not built from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Passed {
    /// All of them.
    pub effort: Effort,
    /// The most requests in one.
    pub longest: usize,
    /// How often they take the step that they take least.
    pub visits: u32,
}

/// What some tests have shown.
pub(super) enum Mark {
    Passed,
    /// The hypothesis was wrong, and has been changed.
    Refined,
    /// The cache answers these two words differently, though one only renames the other.
    Unlike([Word; 2]),
}

#[derive(Default)]
pub(super) struct Exam {
    seed: u64,
    attempts: u64,
    tests: Vec<Test>,
    /// How often they take each step. Between two counts, that is by the hypothesis of their time.
    visits: Vec<u32>,
    /// How many requests they have, and how many of the long runs are among them.
    requests: u64,
    long_runs: usize,
}

impl Exam {
    pub fn new(seed: u64) -> Exam {
        Exam { seed, ..Exam::default() }
    }

    /// The same with no tests, for another learner.
    pub fn afresh(&self) -> Exam {
        Exam::new(self.seed)
    }

    pub fn passed(&self) -> Passed {
        let effort = Effort { queries: self.tests.len() as u64, requests: self.requests };
        Passed {
            effort,
            longest: self.tests.iter().map(|test| test.word.len()).max().unwrap_or(0),
            visits: self.visits.iter().copied().min().unwrap_or(0),
        }
    }

    /// Tests the hypothesis up to the first test that it fails.
    pub fn attempt(&mut self, learner: &mut Learner) -> Asked<Mark> {
        let rng = &mut candidate_rng(self.seed, self.attempts);
        self.attempts += 1;
        self.visits.resize(learner.hypothesis.steps.len(), 0);
        // The second time, the walks only make up for what the exact count finds wanting.
        for stage in [Exam::walk_everywhere, Exam::recount, Exam::walk_everywhere, Exam::run_long] {
            match stage(self, learner, rng)? {
                Mark::Passed => {}
                failed => return Ok(failed),
            }
        }
        Ok(Mark::Passed)
    }

    /// Walks from each step that has had too few visits, from those with the fewest on.
    fn walk_everywhere(&mut self, learner: &mut Learner, rng: &mut Pcg64Mcg) -> Asked<Mark> {
        let mut steps = Vec::from_iter(0..self.visits.len());
        steps.shuffle(rng);
        let (mut round, least) = (0, LEAST_WALKED.1.min(LEAST_WALKED.0 * steps.len() as u64));
        while round < VISITS || self.requests < least {
            round += 1;
            let mut due = steps.iter().copied().peekable();
            while due.peek().is_some() {
                let (size, mut tests) = ((self.requests / GROUP.0 + 1).min(GROUP.1) as usize, Vec::new());
                while tests.len() < size
                    && let Some(step) = due.find(|&step| self.visits[step] < round)
                {
                    // The first round finds most faults, and with names in order none has to be asked again.
                    tests.push(Test::walk(learner, step, round == 1, rng));
                }
                match self.take(learner, tests)? {
                    Mark::Passed => {}
                    failed => return Ok(failed),
                }
            }
        }
        Ok(Mark::Passed)
    }

    /// Holds the hypothesis against the tests that earlier ones have passed, and counts their visits by it.
    fn recount(&mut self, learner: &mut Learner, _: &mut Pcg64Mcg) -> Asked<Mark> {
        let mut visits = vec![0; self.visits.len()];
        for index in 0..self.tests.len() {
            if !self.tests[index].count(&learner.hypothesis, &mut visits) {
                let failed = self.tests.swap_remove(index);
                self.requests -= failed.word.len() as u64;
                return take_in(learner, &failed);
            }
        }
        self.visits = visits;
        Ok(Mark::Passed)
    }

    fn run_long(&mut self, learner: &mut Learner, rng: &mut Pcg64Mcg) -> Asked<Mark> {
        while let Some(&length) = LONG_RUNS.get(self.long_runs) {
            let pages = learner.hypothesis.pages;
            let word = learner.teacher.word(stretches(pages, pages, length, rng));
            match self.take(learner, vec![Test::new(&learner.hypothesis, word, 0..0)])? {
                Mark::Passed => self.long_runs += 1,
                failed => return Ok(failed),
            }
        }
        Ok(Mark::Passed)
    }

    /// Sets some tests, and keeps all but the first that is failed. Any other such is met again by a recount.
    fn take(&mut self, learner: &mut Learner, mut tests: Vec<Test>) -> Asked<Mark> {
        let answers = match &tests[..] {
            [only] => vec![ask_while_right(learner, only, (self.requests / PIECE) as usize + 1)?],
            _ => learner.teacher.ask_all(&Vec::from_iter(tests.iter().map(|test| &test.word[..])))?,
        };
        let failed = tests.iter().zip(&answers).position(|(test, hits)| test.hits != *hits);
        tests.iter_mut().zip(answers).for_each(|(test, hits)| test.hits = hits);
        let failed = failed.map(|place| tests.remove(place));
        for test in tests {
            test.count(&learner.hypothesis, &mut self.visits);
            self.requests += test.word.len() as u64;
            self.tests.push(test);
        }
        failed.map_or(Ok(Mark::Passed), |test| take_in(learner, &test))
    }
}

/// Tests the hypothesis on `word`, one request at a time.
pub(super) fn confirm(learner: &mut Learner, word: Word) -> Asked<Mark> {
    let test = Test::new(&learner.hypothesis, word, 0..0);
    match ask_while_right(learner, &test, 1)? {
        hits if hits == test.hits => Ok(Mark::Passed),
        hits => take_in(learner, &Test { hits, ..test }),
    }
}

/// The cache's answers to `test`, asked in pieces of so many requests until one has an answer that is not expected.
fn ask_while_right(learner: &mut Learner, test: &Test, piece: usize) -> Asked<Vec<bool>> {
    let (mut query, mut hits) = (learner.teacher.begin()?, Vec::new());
    for (symbols, expected) in test.word.chunks(piece).zip(test.hits.chunks(piece)) {
        hits.extend(query.ask(symbols)?);
        if !hits.ends_with(expected) {
            break;
        }
    }
    Ok(hits)
}

/// Has the learner take in a test that was failed. Where it takes names to make no difference, that is checked first.
fn take_in(learner: &mut Learner, failed: &Test) -> Asked<Mark> {
    let answers = learner.hypothesis.run(&failed.word).zip(&failed.hits);
    let right = answers.take_while(|((_, expected), hit)| expected == *hit).count();
    let (word, hits) = (&failed.word[..=right], &failed.hits[..=right]);
    let mut in_order = word.to_vec();
    if learner.hypothesis.alphabet == Alphabet::Recency {
        rename(&mut in_order, &mut |used| used);
    }
    if in_order != word {
        let others = learner.teacher.ask(&in_order)?;
        if let Some(last) = hits.iter().zip(&others).position(|(hit, other)| hit != other) {
            return Ok(Mark::Unlike([in_order[..=last].to_vec(), word[..=last].to_vec()]));
        }
    }
    learner.refine(word, hits).map(|()| Mark::Refined)
}
