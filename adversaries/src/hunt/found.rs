//! What comes back from a hunt.

use advsearch_model::{Costs, Error, Instance, Problem, Verdict};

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
