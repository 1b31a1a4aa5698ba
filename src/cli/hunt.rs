//! `advsearch hunt`.

use std::path::PathBuf;
use std::time::Duration;

use super::flags::{ExecArgs, PageArgs, RivalExecArgs, SourceArgs, TraceArgs, parse_shard};
use super::terminal::Terminal;
use crate::catalogue::Catalogue;
use crate::files::{OutFile, check_distinct, duration};
use crate::jobs::{self, Finder, HuntJob};
use crate::report::Report;
use crate::{Result, Shard};

#[derive(clap::Args)]
pub struct Args {
    /// The algorithm to attack, such as paging/lru; with --exec, the problem alone
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    #[command(flatten)]
    source: SourceArgs,
    /// Measure it against this algorithm, which has the optimum's resources, in place of the optimum
    #[arg(long, value_name = "ALG")]
    against: Option<String>,
    /// The bound to test: a ratio such as `k`, or `k*opt + 4` [default: the catalogue's, if any]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    claim: Option<String>,
    /// How long to search, such as 30s or 5m [default: 10s, or no limit with --evals]
    #[arg(long, value_parser = duration::parse)]
    time: Option<Duration>,
    /// How many inputs to try [default: 200000, or no limit with --time]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evals: Option<u64>,
    /// The seed of all random choices
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Save the worst input here
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Begin with this construction, built against the algorithm
    #[arg(long, value_name = "NAME")]
    start: Option<String>,

    /// How to find inputs
    #[arg(long, value_enum, default_value_t = Finder::Guided)]
    method: Finder,
    /// The most requests in an input, an opening or a cycle [default: from the parameters, or 6 for Z3]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    length: Option<u32>,

    /// Stop at the first input that refutes the claim
    #[arg(long)]
    fail_fast: bool,

    /// Save progress to this file as it goes, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,

    /// Do part I of N. --evals is then for all parts together, and --out saves this part's result for `merge`
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<Shard>,

    #[command(flatten)]
    exec: ExecArgs,

    #[command(flatten)]
    rival: RivalExecArgs,

    #[command(flatten)]
    trace: TraceArgs,

    #[command(flatten)]
    page: PageArgs,
}

pub fn run(catalogue: &Catalogue, args: Args) -> Result<Report> {
    check_distinct(&[
        ("--out", &args.out),
        ("--checkpoint", &args.checkpoint),
        ("--trace", &args.trace.trace),
        ("--html", &args.page.html),
    ])?;
    let source = args.source.parse()?;
    let (out, shard_out) = if args.shard.is_some() { (None, args.out) } else { (args.out, None) };
    let shard_out = OutFile::open_if(&shard_out, source.file.as_deref())?;
    let html = args.page.open(source.file.as_deref())?;
    let job = HuntJob {
        target: args.target,
        source,
        program: args.exec.program(),
        against: args.against,
        against_program: args.rival.program(&args.exec),
        claim: args.claim,
        time: args.time,
        evals: args.evals,
        seed: args.seed,
        start: args.start,
        method: args.method,
        length: args.length.map(|length| length as usize),
        fail_fast: args.fail_fast,
        shard: args.shard,
        checkpoint: args.checkpoint,
        out,
        trace: args.trace.trace,
        illustrate: html.is_some(),
        saves_only_if_asked: false,
    };
    let mut report = Report::from(jobs::hunt(catalogue, &job, &Terminal)?);
    report.save_html(html);
    report.save_shard(shard_out);
    Ok(report)
}
