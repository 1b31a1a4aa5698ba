//! `advsearch learn`.

use std::path::PathBuf;
use std::time::Duration;

use super::flags::{ExecArgs, SourceArgs};
use super::terminal::Terminal;
use crate::Result;
use crate::catalogue::Catalogue;
use crate::files::duration;
use crate::jobs::{self, LearnJob};
use crate::report::Report;

#[derive(clap::Args)]
pub struct Args {
    /// `paging` with --exec, or a built-in policy, such as paging/clock
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    exec: ExecArgs,
    /// Save the machine here, for paging/learned from=FILE
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Draw the machine here, for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// How long to learn [default: 90s]
    #[arg(long, value_parser = duration::parse)]
    time: Option<Duration>,
    /// The most states [default: 30000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,
    /// The seed of the tests
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub fn run(catalogue: &Catalogue, args: Args) -> Result<Report> {
    let job = LearnJob {
        target: args.target,
        source: args.source.parse()?,
        program: args.exec.program(),
        seed: args.seed,
        time: args.time,
        max_states: args.max_states.map(|states| states as usize),
        out: args.out,
        dot: args.dot,
    };
    jobs::learn(catalogue, &job, &Terminal).map(Report::from)
}
