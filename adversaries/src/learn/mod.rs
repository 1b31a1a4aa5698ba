//! Learns a cache's state machine from its hits and misses.

mod exam;
mod learner;
mod machine;
mod plan;
mod teacher;
mod test;
mod tree;

use advsearch_model::erased::AnyProblem;
use advsearch_model::{Contender, Error, Instance, Pace, Trail, Watch, counted};
use rand::seq::SliceRandom;

pub use self::exam::Passed;
use self::exam::{Exam, Mark};
use self::learner::Learner;
pub use self::machine::{Alphabet, Machine, Naming};
pub use self::teacher::Effort;
use self::teacher::{Asked, Teacher};
use self::tree::Word;
use crate::stretches::stretches;
use crate::{Failure, candidate_rng};

/// How many inputs the first tests take, and how many requests each has for every page.
const TRIALS: (u64, usize) = (4, 16);
/// How many runs of each must agree.
const ALIKE_RUNS: u64 = 3;
/// The tree numbers its nodes in 31 bits.
const MAX_BYTES: usize = 1 << 31;

/// A cache that is being learned.
pub struct Lesson {
    learner: Learner,
    exam: Exam,
    /// Two inputs that differ only by a renaming, and that the cache answers differently.
    pub unlike: Option<[Instance<AnyProblem>; 2]>,
    /// The requests of the tests before learning, and of those since the machine last changed.
    tests: (u64, u64),
}

impl Lesson {
    /// Tests that the cache is deterministic, and whether it treats names alike. The limits are on states and bytes.
    pub fn begin(
        problem: &AnyProblem,
        contender: &Contender<AnyProblem>,
        seed: u64,
        (max_states, memory): (usize, usize),
    ) -> Asked<Lesson> {
        let (mut teacher, mut unlike) = (Teacher::new(problem, contender)?, None);
        if contender.start(problem)?.algorithm().is_randomized() {
            return Err(Error::Limit(
                "the policy is randomized, and only a deterministic one has a machine".into(),
            )
            .into());
        }
        let pages = teacher.pages.len();
        let mut trials = Vec::new();
        for number in 0..TRIALS.0 {
            let rng = &mut candidate_rng(seed, u64::MAX - number);
            let mut renaming = Vec::from_iter((0..pages).map(|page| page as u8));
            renaming.shuffle(rng);
            let word = teacher.word(stretches(pages, pages, TRIALS.1 * pages, rng));
            refuse_chance(&mut teacher, &word)?;
            trials.push([word.clone(), word.iter().map(|&page| renaming[usize::from(page)]).collect()]);
        }
        for words in trials {
            let [plain, renamed] = [teacher.ask(&words[0])?, teacher.ask(&words[1])?];
            if let Some(last) = plain.iter().zip(&renamed).position(|(plain, renamed)| plain != renamed) {
                unlike = Some(confirm_unlike(&mut teacher, words.map(|word| word[..=last].to_vec()))?);
                break;
            }
        }
        teacher.alphabet = if unlike.is_some() { Alphabet::Pages } else { Alphabet::Recency };
        let (tests, limits) = ((teacher.effort.requests, 0), (max_states, memory.min(MAX_BYTES)));
        Ok(Lesson { learner: Learner::new(teacher, limits), exam: Exam::new(seed), unlike, tests })
    }

    /// The least machine that gives every answer so far, once it has passed the tests, and what those were.
    pub fn machine(&mut self, watch: &Watch) -> Asked<(Machine, Passed)> {
        loop {
            self.learner.settle()?;
            watch.say(format!("learning, at {}", counted(self.states() as u64, "state")));
            let changed = self.effort().requests;
            let mark = self.exam.attempt(&mut self.learner)?;
            if self.heed(mark)? {
                self.tests.1 = self.effort().requests - changed;
                return Ok((self.learner.hypothesis.in_order(), self.exam.passed()));
            }
        }
    }

    /// Whether the cache answers a finite input as the machine does, one request at a time. If not, the next
    /// [`machine`](Self::machine) is a better one.
    pub fn confirms(&mut self, input: &Instance<AnyProblem>) -> Asked<bool> {
        let teacher = &self.learner.teacher;
        let pages =
            input.requests.iter().filter_map(|request| teacher.pages.iter().position(|page| page == request));
        let word = teacher.word(pages);
        let mark = exam::confirm(&mut self.learner, word)?;
        let is_confirmed = self.heed(mark)?;
        self.tests.1 = if is_confirmed { self.tests.1 + input.size() as u64 } else { 0 };
        Ok(is_confirmed)
    }

    /// Whether `mark` is a pass. Where names have turned out to matter, it begins again over the pages.
    fn heed(&mut self, mark: Mark) -> Asked<bool> {
        match mark {
            Mark::Passed => return Ok(true),
            Mark::Refined => {}
            Mark::Unlike(words) => {
                self.unlike = Some(confirm_unlike(&mut self.learner.teacher, words)?);
                let teacher = Teacher { alphabet: Alphabet::Pages, ..self.learner.teacher.clone() };
                self.learner = Learner::new(teacher, self.learner.limits);
                self.exam = self.exam.afresh();
            }
        }
        Ok(false)
    }

    /// How many states the cache is known to have at least.
    pub fn states(&self) -> usize {
        self.learner.access.len()
    }

    /// How many of the requests were tests: before learning, or of the machine as it is now.
    pub fn test_requests(&self) -> u64 {
        self.tests.0 + self.tests.1
    }

    /// All that the cache has been asked.
    pub fn effort(&self) -> Effort {
        self.learner.teacher.effort
    }
}

/// The inputs for two words that were answered differently, unless that was by chance.
fn confirm_unlike(teacher: &mut Teacher, words: [Word; 2]) -> Asked<[Instance<AnyProblem>; 2]> {
    words.iter().try_for_each(|word| refuse_chance(teacher, word))?;
    match teacher.ask(&words[0])? == teacher.ask(&words[1])? {
        true => Err(not_deterministic().into()),
        false => Ok(words.map(|word| teacher.input(&word))),
    }
}

/// Fails unless several runs of `word` agree.
fn refuse_chance(teacher: &mut Teacher, word: &[u8]) -> Asked<()> {
    let input = teacher.input(word);
    teacher.effort.queries += ALIKE_RUNS;
    teacher.effort.requests += ALIKE_RUNS * word.len() as u64;
    match Trail::agreed(&teacher.problem, &teacher.contender, &input.requests, 0..ALIKE_RUNS, Pace::OneByOne)
    {
        Ok(Some(_)) => Ok(()),
        Ok(None) => Err(not_deterministic().into()),
        Err(limit @ Error::Limit(_)) => Err(limit.into()),
        Err(error) => Err(Failure { error, input: Some(Box::new(input)) }),
    }
}

fn not_deterministic() -> Error {
    Error::Limit(
        "the cache is not deterministic: it answers the same input in different ways, and no machine does; `hunt` \
         samples such a one"
            .into(),
    )
}
