//! `advsearch potential`.

use std::path::PathBuf;

use super::flags::{ExecArgs, PageArgs, SourceArgs};
use super::terminal::Terminal;
use crate::Result;
use crate::catalogue::Catalogue;
use crate::files::check_distinct;
use crate::jobs::{self, PotentialJob};
use crate::report::Report;

#[derive(clap::Args)]
pub struct Args {
    /// The algorithm, such as paging/clock. A parameter may be a range, such as k=2..6
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,

    #[command(flatten)]
    source: SourceArgs,

    /// The ratio to prove, such as 2k-1 [default: the exact ratio at each size]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Check this potential, such as "sum(place if not held)", in place of finding one
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    formula: Option<String>,
    /// Also have Z3 prove it for every k, if the cache keeps one queue
    #[arg(long)]
    theorem: bool,
    /// Save that proof here, in SMT-LIB
    #[arg(long, value_name = "FILE", requires = "theorem")]
    out: Option<PathBuf>,
    /// The adversary of a randomized algorithm
    #[arg(long, value_name = "KIND", default_value = "oblivious", value_parser = ["oblivious", "adaptive-online"])]
    adversary: String,
    /// The most positions at one size [default: 300000, or 2000 where each holds a distribution]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,
    /// List every position, and not one for each class under renaming
    #[arg(long)]
    no_symmetry: bool,

    #[command(flatten)]
    exec: ExecArgs,

    #[command(flatten)]
    page: PageArgs,
}

pub fn run(catalogue: &Catalogue, args: Args) -> Result<Report> {
    check_distinct(&[("--out", &args.out), ("--html", &args.page.html)])?;
    let mut job = PotentialJob::new(&args.target, args.source.parse()?);
    let html = args.page.open(job.source.file.as_deref())?;
    (job.program, job.claim, job.formula) = (args.exec.program(), args.claim, args.formula);
    (job.theorem, job.out) = (args.theorem, args.out);
    (job.adversary, job.symmetry) = (args.adversary.parse()?, !args.no_symmetry);
    job.max_states = args.max_states.map(|states| states as usize);
    let mut report = Report::from(jobs::potential(catalogue, &job, &Terminal)?);
    report.save_html(html);
    Ok(report)
}
