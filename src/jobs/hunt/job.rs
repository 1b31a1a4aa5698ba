//! The settings of a hunt.

use std::path::PathBuf;
use std::time::Duration;

use crate::exec::Program;
use crate::jobs::source::Source;
use crate::{Method, Search, Shard};

const DEFAULT_EVALS: u64 = 200_000;
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// The settings of a [`hunt`](super::hunt()).
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct HuntJob {
    /// `PROBLEM/ALGORITHM`, or with a `program`, the problem alone.
    pub target: String,
    /// The parameters, and perhaps the first input to try.
    pub source: Source,
    /// An algorithm of your own.
    pub program: Option<Program>,
    /// An algorithm to measure it against, which has the optimum's resources and takes its place.
    pub against: Option<String>,
    /// Or else a program of your own in that place.
    pub against_program: Option<Program>,
    /// The bound to test, such as `k` or `k*opt + 4`. The default is the catalogue's, if it has one.
    pub claim: Option<String>,
    /// How long to search. With neither this nor `evals`, a hunt ends after 10 seconds or 200,000 inputs.
    pub time: Option<Duration>,
    /// How many inputs to try, in all shards together.
    pub evals: Option<u64>,
    /// The seed of all random choices.
    pub seed: u64,
    /// A construction to begin with.
    pub start: Option<String>,
    /// How to find inputs.
    pub method: Finder,
    /// The most requests in an input, an opening or a cycle.
    pub length: Option<usize>,
    /// Whether to stop at the first input that refutes the claim.
    pub fail_fast: bool,
    /// The part to do. [`merge`](crate::jobs::merge()) joins the parts' JSON reports.
    pub shard: Option<Shard>,
    /// Where to save progress, and to resume from.
    pub checkpoint: Option<PathBuf>,
    /// Where to save the worst input. After an interrupt or a failed save it goes to `advsearch-witness.json`.
    pub out: Option<PathBuf>,
    /// Where to save it as a plain trace.
    pub trace: Option<PathBuf>,
    /// Whether the HTML report gets its steps.
    pub illustrate: bool,
    /// Whether no file is ever written unasked.
    #[doc(hidden)]
    pub saves_only_if_asked: bool,
}

/// How a hunt finds its inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Finder {
    /// Short inputs and the cruel adversary, and then mutations of the worst so far
    #[default]
    Guided,
    /// Every input up to --length
    Exhaustive,
    /// Always the request that is dearest right now
    Cruel,
    /// Z3, over all real sizes or costs, up to --length
    Smt,
}

impl Finder {
    /// Its name in checkpoints and shards.
    pub(super) fn name(self) -> &'static str {
        match self {
            Finder::Guided => "guided",
            Finder::Exhaustive => "exhaustive",
            Finder::Cruel => "cruel",
            Finder::Smt => "smt",
        }
    }
}

impl HuntJob {
    /// A guided hunt with the default limits.
    pub fn new(target: &str, source: Source) -> HuntJob {
        HuntJob { target: target.into(), source, ..HuntJob::default() }
    }

    pub(super) fn search(&self) -> Search {
        let (evals, time) = match (self.evals, self.time) {
            (None, None) => (DEFAULT_EVALS, Some(DEFAULT_TIME)),
            (evals, time) => (evals.unwrap_or(u64::MAX), time),
        };
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let mut search = Search::of(shard.share(evals).max(1));
        search.shard = shard;
        search.time = time;
        search.seed = self.seed;
        search.length = self.length;
        search.until_refuted = self.fail_fast;
        search.method = match self.method {
            Finder::Guided | Finder::Smt => Method::Guided,
            Finder::Exhaustive => Method::Exhaustive,
            Finder::Cruel => Method::Cruel,
        };
        search
    }
}
