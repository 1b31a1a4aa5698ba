//! `advsearch gen`.

use std::path::PathBuf;

use super::flags::SourceArgs;
use super::output::Output;
use super::terminal::Terminal;
use crate::Result;
use crate::catalogue::Catalogue;
use crate::jobs::{self, GenerateJob};

#[derive(clap::Args)]
pub struct Args {
    /// The construction, such as makespan/list-tight. The problem may be left out if no other has the name
    name: String,
    #[command(flatten)]
    source: SourceArgs,
    /// Write it here [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(catalogue: &Catalogue, args: Args) -> Result<Output> {
    let job = GenerateJob { name: args.name, source: args.source.parse()?, out: args.out };
    let generated = jobs::generate(catalogue, &job, &Terminal)?;
    Ok(if job.out.is_some() { Output::Report(generated.into()) } else { Output::Instance(generated) })
}
