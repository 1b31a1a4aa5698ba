//! `advsearch diff`.

use std::path::PathBuf;
use std::time::Duration;

use super::flags::{ExecArgs, PageArgs, RivalExecArgs, SourceArgs, TraceArgs};
use super::terminal::Terminal;
use crate::Result;
use crate::catalogue::Catalogue;
use crate::files::{check_distinct, duration};
use crate::jobs::{self, DiffJob};
use crate::report::Report;

#[derive(clap::Args)]
pub struct Args {
    /// The first algorithm, such as paging/lru; with --exec, the problem alone
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    #[command(flatten)]
    source: SourceArgs,
    /// The other algorithm, which has the same resources
    #[arg(long, value_name = "ALG")]
    against: Option<String>,
    #[command(flatten)]
    exec: ExecArgs,
    #[command(flatten)]
    rival: RivalExecArgs,

    /// How long to search [default: 10s, or no limit with --evals]
    #[arg(long, value_parser = duration::parse)]
    time: Option<Duration>,
    /// How many inputs to try [default: 20000, or no limit with --time]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evals: Option<u64>,
    /// The seed of the long inputs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The most requests in an input of the search [default: 144000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    length: Option<u32>,
    /// The most states of a proof [default: 500000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,

    /// Save the input on which they differ here
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    trace: TraceArgs,
    #[command(flatten)]
    page: PageArgs,
}

pub fn run(catalogue: &Catalogue, args: Args) -> Result<Report> {
    check_distinct(&[("--out", &args.out), ("--trace", &args.trace.trace), ("--html", &args.page.html)])?;
    let source = args.source.parse()?;
    let html = args.page.open(source.file.as_deref())?;
    let job = DiffJob {
        target: args.target,
        source,
        program: args.exec.program(),
        against: args.against,
        against_program: args.rival.program(&args.exec),
        time: args.time,
        evals: args.evals,
        seed: args.seed,
        length: args.length.map(|length| length as usize),
        max_states: args.max_states.map(|states| states as usize),
        out: args.out,
        trace: args.trace.trace,
        illustrate: html.is_some(),
    };
    let mut report = Report::from(jobs::diff(catalogue, &job, &Terminal)?);
    report.save_html(html);
    Ok(report)
}
