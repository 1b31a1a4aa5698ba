//! `advsearch survey`.

use std::path::PathBuf;

use super::flags::parse_shard;
use super::terminal::Terminal;
use crate::catalogue::Catalogue;
use crate::files::OutFile;
use crate::format::Fields;
use crate::jobs::{self, SurveyJob};
use crate::report::Report;
use crate::{Result, Shard};

#[derive(clap::Args)]
pub struct Args {
    /// The survey, such as server/metrics
    name: String,

    /// Its parameters
    #[arg(value_name = "KEY=VALUE")]
    words: Vec<String>,

    /// Do part I of N of the rows
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<Shard>,

    /// Save this part's result here, for `merge`
    #[arg(long, value_name = "FILE", requires = "shard")]
    out: Option<PathBuf>,
}

pub fn run(catalogue: &Catalogue, args: Args) -> Result<Report> {
    let parameters = Fields::from_words(args.words.iter().map(String::as_str))?;
    let out = OutFile::open_if(&args.out, None)?;
    let job = SurveyJob { name: args.name, parameters, shard: args.shard };
    let mut report = Report::from(jobs::survey(catalogue, &job, &Terminal)?);
    report.save_shard(out);
    Ok(report)
}
