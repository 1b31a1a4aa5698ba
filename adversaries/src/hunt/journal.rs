//! The state of a hunt between two batches, from which it can go on as if it had never stopped.

use advsearch_model::{Instance, Problem, Ratio, Result};
use serde::{Deserialize, Serialize};

use super::ladder::Ladder;

/// How far a hunt has come. Only its serialised form is public.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tally {
    pub(super) evals: u64,
    /// Inputs that were evidence for the claim.
    pub(super) passed: u64,
    /// Inputs whose costs could not be found within the budget.
    pub(super) skipped: u64,
    /// Inputs whose bounds on the optimum lie on both sides of the claim.
    pub(super) undecided: u64,
    /// Batches that are done, random candidates that were drawn, and sequences that were listed.
    pub(super) rounds: u64,
    pub(super) drawn: u64,
    pub(super) listed: u64,
    /// The length up to which every sequence was judged, and whether a longer one could not be.
    pub(super) exhausted: usize,
    pub(super) has_gaps: bool,
    /// Whether the algorithm is random in a way that can only be sampled.
    pub(super) sampled: bool,
    /// At a large size, the attacks that it has found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) ladder: Option<Ladder>,
}

/// All that a hunt needs to go on.
#[derive(Clone, Debug)]
pub struct Progress<P: Problem> {
    /// Its counts.
    pub tally: Tally,
    /// The inputs that it breeds from, with their scores.
    pub archive: Vec<(Ratio, Instance<P>)>,
    /// The worst input so far. It is measured again on resuming.
    pub worst: Option<Instance<P>>,
}

pub(super) type Save<'a, P> = &'a (dyn Fn(&Progress<P>) -> Result<()> + Sync);

/// Where a hunt resumes from, and how it saves its progress.
pub struct Journal<'a, P: Problem> {
    /// What an earlier hunt with the same settings saved.
    pub resume: Option<Progress<P>>,
    /// Called before a worse input is announced, every few seconds, and at the end.
    pub save: Option<Save<'a, P>>,
}

impl<P: Problem> Default for Journal<'_, P> {
    fn default() -> Self {
        Journal { resume: None, save: None }
    }
}
