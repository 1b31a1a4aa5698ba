//! The hunt for the worst input: what to ask for, and what comes back.

mod hunter;
mod methods;

use std::time::Duration;

use advsearch_model::{Bound, Contender, Costs, Domain, Error, Instance, Problem, Verdict, Watch};

use self::hunter::Hunter;
use crate::first_setting;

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
    /// When to stop searching. Shrinking may then take a quarter as long again, or a second.
    pub time: Option<Duration>,
    /// The most requests in a finite input, an opening or a cycle. The default is the problem's hint.
    pub length: Option<usize>,
}

impl Search {
    /// A guided search of so many inputs.
    pub fn of(evals: u64) -> Search {
        Search { method: Method::Guided, seed: 0, evals, time: None, length: None }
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
    let mut contender = contender.clone();
    if contender.is_online() && !contender.domain().knobs().is_empty() {
        let (plain, domain) = (contender.clone(), Domain::default());
        contender = contender.within(domain.assuming(move |problem| plain.start(problem).is_ok()));
    }
    let problem = first_setting(contender.domain(), &start.problem)
        .or_else(|error| contender.start_on(&start.problem, &[]).and(Err(error)))?;
    let start = &Instance { problem, ..start.clone() };
    let mut hunter = Hunter::new(&start.problem, &contender, claim, search, watch)?;
    if start.size() > 0 {
        hunter.try_all(vec![start.clone()])?;
    }
    match search.method {
        Method::Guided => hunter.guided()?,
        Method::Exhaustive => hunter.exhaustive(u64::MAX)?,
        Method::Cruel => hunter.cruel()?,
    }
    Ok(hunter.finish())
}
