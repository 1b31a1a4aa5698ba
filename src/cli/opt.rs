//! `advsearch opt`.

use std::ffi::OsString;
use std::path::Path;

use super::flags::SourceArgs;
use super::terminal::Terminal;
use crate::catalogue::Catalogue;
use crate::jobs::{self, OptJob};
use crate::report::Report;
use crate::{BUDGET, Result};

#[derive(clap::Args)]
#[command(override_usage = "advsearch opt [OPTIONS] [PROBLEM] [FILE|KEY=VALUE]...")]
pub struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// How to find it: auto (the problem's fastest), dp (the generic dynamic program), smt (Z3), or one that `list` shows
    #[arg(long, default_value = "auto")]
    method: String,

    /// Print the whole schedule, however long
    #[arg(long)]
    steps: bool,
    /// End a cycle after so many turns [default: never; the cost is then for one turn]
    #[arg(long, value_name = "N")]
    turns: Option<usize>,
    /// The most steps of work. Past them the answer is a pair of bounds, or inconclusive
    #[arg(long, value_name = "N", default_value_t = BUDGET)]
    budget: u64,
}

pub fn run(catalogue: &Catalogue, mut args: Args, json: bool) -> Result<Report> {
    let job = OptJob {
        problem: take_problem(catalogue, &mut args.source.words),
        source: args.source.parse()?,
        method: args.method,
        turns: args.turns,
        budget: args.budget,
        whole_schedule: json,
        whole_table: args.steps,
    };
    jobs::opt(catalogue, &job, &Terminal).map(Report::from)
}

/// Removes the first of `words` if it names a problem, rightly or wrongly, and not a file.
fn take_problem(catalogue: &Catalogue, words: &mut Vec<OsString>) -> Option<String> {
    let first = words.first()?.to_str()?.to_string();
    let files = words.iter().filter(|word| !word.to_string_lossy().contains('=')).count();
    let is_known = catalogue.names().contains(&first.as_str()) && (files > 1 || !Path::new(&first).is_file());
    let is_bare = !first.contains(['=', '.', '/']) && first != "-" && !Path::new(&first).exists();
    if !(is_known || is_bare && words.len() > 1) {
        return None;
    }
    words.remove(0);
    Some(first)
}
