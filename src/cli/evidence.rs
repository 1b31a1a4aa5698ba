//! `advsearch verify` and `advsearch merge`, which check saved files again.

use std::path::PathBuf;

use super::flags::ExecArgs;
use super::terminal::Terminal;
use crate::Result;
use crate::catalogue::Catalogue;
use crate::jobs::{self, MergeJob};
use crate::report::Report;

#[derive(clap::Args)]
pub struct VerifyArgs {
    /// Files that advsearch has saved
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    exec: ExecArgs,
}

pub fn verify(catalogue: &Catalogue, args: VerifyArgs) -> Result<Report> {
    jobs::verify(catalogue, &args.files, args.exec.program().as_ref(), &Terminal).map(Report::from)
}

#[derive(clap::Args)]
pub struct MergeArgs {
    /// The result of every shard, as `--shard I/N --out FILE` saves it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Save the worst input here
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    #[command(flatten)]
    exec: ExecArgs,
}

pub fn merge(catalogue: &Catalogue, args: MergeArgs) -> Result<Report> {
    let job = MergeJob { files: args.files, program: args.exec.program(), out: args.out };
    jobs::merge(catalogue, &job).map(Report::from)
}
