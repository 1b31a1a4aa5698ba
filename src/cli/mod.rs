//! The command line. Each command builds a [`Report`], and only this file prints one.
#![allow(deprecated)]

mod args;
mod check;
mod checkpoint;
mod exec;
mod exit;
mod export;
mod generate;
mod hunt;
mod input;
mod list;
mod merge;
mod opt;
mod page;
mod progress;
mod quarry;
mod question;
mod ratio;
mod replay;
mod report;
mod schema;
mod setup;
mod shard;
mod show;
mod signals;
mod steps;
mod survey;
mod table;
mod verify;
mod walk;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::args::{Cli, Command};
use self::exit::Exit;
use self::report::Report;
use crate::{Error, Result};

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) if usage.use_stderr() && std::env::args_os().any(|word| word == "--json") => {
            let message = usage.to_string();
            return print(Report::failure(&Error::input(message.trim_start_matches("error: ").trim())), true);
        }
        Err(usage) => usage.exit(),
    };
    let json = cli.json;
    signals::exit_when_memory_fails(Exit::Inconclusive.code());
    print(run(cli).unwrap_or_else(|error| Report::failure(&error)), json)
}

fn run(cli: Cli) -> Result<Report> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.unwrap_or(0).into());
    pool.build_global().map_err(|error| Error::input(format!("cannot start the threads: {error}")))?;
    match cli.command {
        Command::List(args) => list::run(args),
        Command::Check(args) => check::run(args, false),
        Command::Prove(args) => check::run(args, true),
        Command::Hunt(args) => hunt::run(args),
        Command::Ratio(args) => ratio::ratio(args),
        Command::Best(args) => ratio::best(args),
        Command::Verify(args) => verify::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Opt(args) => opt::run(args, cli.json),
        Command::Gen(args) => generate::run(args),
        Command::Survey(args) => survey::run(args),
        Command::Merge(args) => merge::run(args),
        Command::Init(args) => setup::init(args),
        Command::Schema(args) => schema::run(args),
        Command::Completions(args) => setup::completions(args),
    }
}

/// Says something on standard error at once, before the result.
fn notice(text: &str) {
    // A notice that cannot be shown is no reason to stop.
    let _ = writeln!(std::io::stderr(), "note: {}", advsearch_model::printable(text));
}

fn print(report: Report, json: bool) -> ExitCode {
    let mut exit = report.exit;
    let mut complaints = report.complaints;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let written = match (report.stream, json) {
        (Some(stream), _) => stream(&mut out),
        (None, true) => {
            serde_json::to_writer(&mut out, &report.json).map_err(Into::into).and_then(|()| writeln!(out))
        }
        (None, false) if report.csv.is_some() => {
            report.page.facts.iter().for_each(|(label, text)| notice(&format!("{label}: {text}")));
            out.write_all(report.csv.unwrap_or_default().as_bytes())
        }
        (None, false) => out.write_all(report.text.as_bytes()),
    };
    // A reader that has seen enough, as `head` does, changes no verdict.
    if let Err(error) = written.and_then(|()| out.flush())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        complaints.push(format!("cannot write the result: {error}"));
        exit = Exit::BadInput;
    }
    for complaint in complaints {
        // With standard error closed there is nowhere left to complain.
        let _ = writeln!(std::io::stderr(), "error: {complaint}");
    }
    exit.into()
}
