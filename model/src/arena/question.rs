//! The questions that have an exact answer over all request sequences.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::{Contender, Error, Num, Problem, Result};

/// What the adversary of a randomized algorithm sees, and what it pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adversary {
    /// It fixes the input beforehand, and pays the optimum.
    Oblivious,
    /// It sees the algorithm's earlier moves, and serves each request as it makes it.
    AdaptiveOnline,
    /// It sees the algorithm's earlier moves, and pays the optimum of the input that comes about.
    AdaptiveOffline,
}

const ADVERSARIES: [(Adversary, &str); 3] = [
    (Adversary::Oblivious, "oblivious"),
    (Adversary::AdaptiveOnline, "adaptive-online"),
    (Adversary::AdaptiveOffline, "adaptive-offline"),
];

impl fmt::Display for Adversary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(ADVERSARIES[*self as usize].1)
    }
}

impl FromStr for Adversary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Adversary> {
        let found = ADVERSARIES.iter().find(|(_, name)| *name == text);
        found.map(|found| found.0).ok_or_else(|| Error::unknown("adversary", text, ADVERSARIES.map(|a| a.1)))
    }
}

/// One way for a random input to go on: its chance, the index of the request, and the node that follows.
/// With no request, the input ends and a new one begins.
pub type Link = (Num, Option<usize>, usize);

/// A distribution over inputs: a Markov chain, as the links from each node. It starts at node 0.
pub type Chain = Arc<[Vec<Link>]>;

/// Who plays against whom.
#[derive(Clone)]
#[non_exhaustive]
pub enum Question<P: Problem> {
    /// An algorithm's competitive ratio.
    Ratio(Contender<P>, Adversary),
    /// The first algorithm's ratio to the second, which has the optimum's resources.
    Relative(Contender<P>, Contender<P>),
    /// The best ratio of any deterministic algorithm.
    Best,
    /// The best ratio of any algorithm on a random input.
    BestOn(Chain),
}
