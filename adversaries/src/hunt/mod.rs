//! The hunt for the worst input: what to ask for, and what comes back.

mod conclusion;
mod hunter;
mod inspection;
mod journal;
mod methods;

use std::time::{Duration, Instant};

use advsearch_model::{Bound, Contender, Costs, Domain, Error, Halt, Instance, Problem, Verdict, Watch};

use self::hunter::Hunter;
pub use self::journal::{Journal, Progress, Tally};
use crate::first_setting;

/// How long after its time is up a search may go on with the inputs that it has begun.
const SEARCH_OVERTIME: Duration = Duration::from_millis(500);

/// How a hunt finds its inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Short inputs and the cruel adversary first, and then mutations of the worst inputs so far.
    #[default]
    Guided,
    /// Every input up to the length, shortest first.
    Exhaustive,
    /// The cruel adversary alone.
    Cruel,
}

/// The settings of a hunt. The same `seed` and `evals` give the same result at any thread count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// How inputs are found.
    pub method: Method,
    /// The seed of all random choices.
    pub seed: u64,
    /// The most inputs to try, not counting those of shrinking.
    pub evals: u64,
    /// When to stop searching. Confirming and shrinking what was found end within two seconds more.
    pub time: Option<Duration>,
    /// The most requests in a finite input, an opening or a cycle. The default is the problem's hint.
    pub length: Option<usize>,
    /// Which part of the inputs to try.
    pub shard: Shard,
    /// Whether to stop at the first input that refutes the claim, and not go on to look for a worse one.
    pub until_refuted: bool,
}

/// One of several parts of a job that together do all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// The whole job.
    pub const WHOLE: Shard = Shard { index: 1, count: 1 };

    /// Part `index` of `count`, counted from 1, if there is such a part.
    pub fn new(index: u64, count: u64) -> Option<Shard> {
        (1..=count).contains(&index).then_some(Shard { index, count })
    }

    /// Which part it is, counted from 1.
    pub fn index(self) -> u64 {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> u64 {
        self.count
    }

    /// Whether the item with this number, counted from 0, is in this part.
    pub fn has(self, item: u64) -> bool {
        item % self.count + 1 == self.index
    }

    /// How many of so many items are.
    pub fn share(self, items: u64) -> u64 {
        items / self.count + u64::from(self.index <= items % self.count)
    }
}

impl Search {
    /// A guided search of so many inputs.
    pub fn of(evals: u64) -> Search {
        Search {
            method: Method::Guided,
            seed: 0,
            evals,
            time: None,
            length: None,
            shard: Shard::WHOLE,
            until_refuted: false,
        }
    }
}

/// Why a hunt ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The method had no more inputs, or no ratio could be worse.
    Finished,
    /// It tried as many inputs as it was allowed.
    Evals,
    /// Its time ran out.
    Time,
    /// The caller interrupted it.
    Interrupted,
}

/// A concrete input, with the costs that the referee found for it.
#[derive(Clone, Debug)]
pub struct Witness<P: Problem> {
    /// The input.
    pub instance: Instance<P>,
    /// What it costs.
    pub costs: Costs,
}

/// The result of a hunt.
#[derive(Clone, Debug)]
pub struct Hunt<P: Problem> {
    /// What the hunt says about the claim, or without one, about the ratio that it reached. Never `Proved`.
    pub verdict: Verdict,
    /// What the verdict rests on.
    pub scope: String,
    /// The worst input, shrunk. One that breaks the claim comes before any that does not.
    pub worst: Option<Witness<P>>,
    /// How many inputs the search tried.
    pub evals: u64,
    /// Why it ended.
    pub stop: Stop,
    /// The length up to which it tried every input of its shard, and the words for all those inputs.
    pub exhausted: Option<(usize, String)>,
}

/// A hunt that could not go on, usually because the algorithm made an illegal move.
#[derive(Clone, Debug)]
pub struct Failure<P: Problem> {
    /// What went wrong.
    pub error: Error,
    /// The input on which it did, shrunk.
    pub input: Option<Box<Instance<P>>>,
}

impl<P: Problem> From<Error> for Failure<P> {
    fn from(error: Error) -> Self {
        Failure { error, input: None }
    }
}

/// Searches for the input that is worst for `contender`, and judges `claim` by what it finds.
///
/// The parameters are those of `start`, but for what the [`Domain`] varies. Its requests, if it has any, are the first input tried.
pub fn hunt<P: Problem>(
    start: &Instance<P>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
) -> Result<Hunt<P>, Failure<P>> {
    hunt_with(start, contender, claim, search, watch, Journal::default())
}

/// The same as [`hunt`], with a journal to resume from and to save to.
pub fn hunt_with<P: Problem>(
    start: &Instance<P>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
    mut journal: Journal<P>,
) -> Result<Hunt<P>, Failure<P>> {
    let mut contender = contender.clone();
    if contender.is_online() && !contender.domain().knobs().is_empty() {
        let (plain, domain) = (contender.clone(), Domain::default());
        contender = contender.within(domain.assuming(move |problem| plain.start(problem).is_ok()));
    }
    let problem = first_setting(contender.domain(), &start.problem)
        .or_else(|error| contender.start_on(&start.problem, &[]).and(Err(error)))?;
    let start = &Instance { problem, ..start.clone() };
    let (started, mut sampled) = (Instant::now(), false);
    loop {
        let mut hunter =
            Hunter::new(&start.problem, &contender, claim, search, (watch, started), journal.save)?;
        watch.until(hunter.deadline(SEARCH_OVERTIME), || {
            let begun = match journal.resume.take() {
                Some(progress) => Ok(hunter.resume(progress)?),
                None => hunter.begin(start, sampled),
            };
            match begun.and_then(|()| hunter.run()) {
                Err(Failure { error: Error::Limit(_), .. }) if Halt::check().is_err() => {
                    hunter.cut_short = hunter.stop();
                    Ok(())
                }
                ran => ran,
            }
        })?;
        // Chance that shows only on a bad input makes all the costs so far those of single runs.
        match hunter.finish()? {
            Some(found) => return Ok(found),
            None => sampled = true,
        }
    }
}
