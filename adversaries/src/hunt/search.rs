//! The settings of a hunt.

use std::time::Duration;

use advsearch_model::{Error, Problem, Result, abilities};

/// The longest input that a search takes on, and the largest size for one that is by attacks.
const MAX_LENGTH: usize = 1_000_000;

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
    /// How long its usual inputs of `problem` may be, or why that cannot be searched.
    pub(crate) fn longest_input<P: Problem>(&self, problem: &P) -> Result<usize> {
        let longest = abilities::search_hints(problem).length.max(self.length.unwrap_or(0));
        let size = abilities::sizes(problem).into_iter().max().filter(|_| self.may_climb());
        if size.map_or(longest, |size| size.min(longest)) > MAX_LENGTH {
            return Err(Error::input(format!(
                "these parameters need inputs of {longest} requests, and a search goes up to {MAX_LENGTH}"
            )));
        }
        if problem.requests().menu().is_empty() {
            return Err(Error::input("the problem has no requests to search with"));
        }
        Ok(longest)
    }

    /// Whether it may use attacks, which are as long as the size needs.
    pub(super) fn may_climb(&self) -> bool {
        self.method == Method::Guided && self.length.is_none()
    }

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
