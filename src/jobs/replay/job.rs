//! The settings of a replay.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::exec::Program;
use crate::jobs::source::Source;
use crate::{BUDGET, Estimate};

/// The settings of a [`replay`](super::replay()).
#[derive(Clone)]
#[non_exhaustive]
pub struct ReplayJob {
    /// `PROBLEM/ALGORITHM`, or several, as in `paging/lru,arc`.
    pub target: String,
    /// The input. The problem's size may be a list, as in `k=4,8`.
    pub source: Source,
    /// An algorithm of your own, beside those in `target`.
    pub program: Option<Program>,
    /// A bound to test on this input, such as `k*opt + 4`.
    pub claim: Option<String>,
    /// After how many turns a cycle ends. Without it, costs are for one turn.
    pub turns: Option<usize>,
    /// How many runs to sample, where an expectation is too large to find exactly.
    pub runs: u32,
    /// The seed of sampled runs.
    pub seed: u64,
    /// The most steps of work on an optimum or an expectation.
    pub budget: u64,
    /// Whether to list each move.
    pub steps: bool,
    /// Whether to find the stretch where the algorithm loses most, and shrink it to a witness.
    pub worst_stretch: bool,
    /// How many requests that stretch has.
    pub window: Option<NonZeroUsize>,
    /// Where to save that witness.
    pub out: Option<PathBuf>,
    /// Where to save that witness, or else the input, as a plain trace.
    pub trace: Option<PathBuf>,
    /// Whether the HTML report gets the steps.
    pub illustrate: bool,
}

impl ReplayJob {
    pub(crate) const RUNS: RangeInclusive<i64> = 1..=10_000_000;

    /// For the costs alone.
    pub fn new(target: &str, source: Source) -> ReplayJob {
        ReplayJob {
            target: target.into(),
            source,
            program: None,
            claim: None,
            turns: None,
            runs: Estimate::MIN_RUNS as u32,
            seed: 0,
            budget: BUDGET,
            steps: false,
            worst_stretch: false,
            window: None,
            out: None,
            trace: None,
            illustrate: false,
        }
    }
}
