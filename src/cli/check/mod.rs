//! `advsearch check` and `advsearch prove`: run the catalogue's claims and its Z3 proofs.

mod catalogue;
pub mod config;
mod gate;
mod junit;
mod own;
mod saved;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::page::{self, Story};
use super::progress::{Goal, showing};
use super::setup::CONFIG;
use super::signals::interruptible;
use super::{Exit, Report};
use crate::check::Effort;
use crate::files::{OutFile, check_distinct};
use crate::judge::Ruling;
use crate::smt::{THEOREMS, Z3};
use crate::{Error, Expected, Result, Verdict, Watch};

const EVALS: u64 = 2000;
/// How many times as many inputs `--thorough` tries.
const THOROUGH: u64 = 20;

#[derive(clap::Args)]
pub struct Args {
    /// Run only the claims whose id starts with one of these
    #[arg(value_name = "PREFIX")]
    prefixes: Vec<String>,
    /// The seed of all random choices
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// About how many inputs to try for each claim at each setting of its parameters [default: 2000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), conflicts_with = "config")]
    evals: Option<u64>,

    /// Try twenty times as many inputs
    #[arg(long, conflicts_with = "evals")]
    thorough: bool,

    /// Run your own claims from this file, in place of the catalogue's
    #[arg(long, value_name = "FILE", conflicts_with = "sabotage")]
    config: Option<PathBuf>,

    /// Accept worst ratios that have risen, and record them
    #[arg(long, requires = "config")]
    update: bool,

    /// Also write the results here as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    #[command(flatten)]
    page: page::Args,

    /// Run each claim's sabotaged twin, which must come out the other way
    #[arg(long)]
    sabotage: bool,

    /// How long Z3 may take over one question
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = super::hunt::parse_time)]
    timeout: Duration,
}

/// A claim of any problem, ready to run.
struct Job {
    id: String,
    statement: String,
    expected: Expected,
    run: Box<Runner>,
}

type Runner = dyn Fn(Effort, &Watch) -> Result<Outcome> + Send + Sync;

struct Outcome {
    verdict: Verdict,
    scope: String,
    /// The refuting input, in words and as a file would hold it.
    witness: Option<(String, Value)>,
    /// What kept the claim from being judged, or its witness from being saved.
    error: Option<Error>,
    story: Option<Result<Story>>,
}

/// Runs the Z3 proofs, and unless they are all that is wanted, the catalogue's claims.
pub fn run(args: Args, only_proofs: bool) -> Result<Report> {
    if only_proofs && args.config.is_some() {
        return Err(Error::input("--config is for `check`"));
    }
    check_distinct(&[("--junit", &args.junit), ("--html", &args.page.html)])?;
    let open = |path: &Path| OutFile::open(path, args.config.as_deref());
    let (junit, html) =
        (args.junit.as_deref().map(open).transpose()?, args.page.open(args.config.as_deref())?);
    let (z3, factor) =
        (Arc::new(LazyLock::new(Z3::find as fn() -> _)), if args.thorough { THOROUGH } else { 1 });
    let jobs = match &args.config {
        Some(path) => {
            let reports =
                Vec::from_iter([&args.junit, &args.page.html].into_iter().filter_map(Option::as_deref));
            own::claims(path, &reports, own::Settings { factor, update: args.update, tells: html.is_some() })?
        }
        None if only_proofs => catalogue::proofs(&args, &z3),
        None => catalogue::claims(args.sabotage).into_iter().chain(catalogue::proofs(&args, &z3)).collect(),
    };
    let mut jobs = select(jobs, &args.prefixes)?;
    let is_proof =
        |job: &mut Job| args.config.is_none() && THEOREMS.iter().any(|theorem| theorem.id() == job.id);
    let skipped: Vec<String> =
        jobs.extract_if(.., |job| is_proof(job) && z3.is_err()).map(|job| job.id).collect();
    let (watch, effort) =
        (interruptible(), Effort { seed: args.seed, evals: args.evals.unwrap_or(EVALS * factor) });
    let claims_done = Watch::default();
    let goal = Goal { unit: "claims", total: Some(jobs.len() as u64), time: None };
    let run = |job: &Job| {
        claims_done.say(job.id.clone());
        let began = Instant::now();
        let outcome = (job.run)(effort, watch);
        claims_done.advance(1);
        Row::new(job, outcome, began.elapsed())
    };
    let rows: Vec<Row> = showing(&claims_done, goal, || jobs.par_iter().with_max_len(1).map(run).collect());
    let missing = (!skipped.is_empty()).then(|| Result::clone(&z3).err()).flatten();
    let mut report =
        missing.as_ref().filter(|_| rows.is_empty()).map_or_else(|| report(&rows), Report::failure);
    if let Some(why) = missing.filter(|_| !rows.is_empty()) {
        report.text += &format!("Left out {}: {why}.\n", skipped.join(", "));
    }
    if args.config.is_none() && !only_proofs && Path::new(CONFIG).is_file() {
        let notice = format!("these are the catalogue's claims; to run your own, give --config {CONFIG}");
        report.line("note", &notice);
        report.field("notices", vec![notice]);
    }
    report.json.entry("claims").or_insert(json!([]));
    report.attempt(junit.map(|out| junit::save(&out, &rows, &skipped)));
    page::save(html, if only_proofs { "prove" } else { "check" }, &mut report, || {
        rows.into_iter().filter_map(|row| row.outcome.story).collect()
    });
    report.field("skipped", skipped);
    Ok(report)
}

fn select(mut jobs: Vec<Job>, prefixes: &[String]) -> Result<Vec<Job>> {
    if let Some(prefix) = prefixes.iter().find(|prefix| !jobs.iter().any(|job| job.id.starts_with(*prefix))) {
        let sources = jobs.iter().filter_map(|job| job.id.split('/').next());
        let mut known: Vec<&str> = sources.chain(jobs.iter().map(|job| job.id.as_str())).collect();
        known.dedup();
        return Err(Error::unknown("claim or prefix", prefix, known));
    }
    jobs.retain(|job| prefixes.is_empty() || prefixes.iter().any(|prefix| job.id.starts_with(prefix)));
    Ok(jobs)
}

/// A claim that has been run.
struct Row {
    id: String,
    statement: String,
    expected: &'static str,
    outcome: Outcome,
    exit: Exit,
    time: Duration,
}

impl Row {
    fn new(job: &Job, outcome: Result<Outcome>, time: Duration) -> Row {
        let outcome = outcome.unwrap_or_else(Outcome::failed);
        let (expected, exit) = match (job.expected, outcome.verdict) {
            (Expected::Holds, verdict) => ("holds", verdict.into()),
            (Expected::Refuted, Verdict::Refuted) => ("refuted", Exit::Done),
            (Expected::Refuted, _) => ("refuted", Exit::Inconclusive),
        };
        let exit = outcome.error.as_ref().map_or(exit, Exit::from);
        Row { id: job.id.clone(), statement: job.statement.clone(), expected, outcome, exit, time }
    }

    /// Whether a claim that should hold is refuted, even if its witness could not be saved.
    fn is_violated(&self) -> bool {
        self.outcome.verdict == Verdict::Refuted && self.expected == "holds"
    }

    /// The scope, and the input that is to blame.
    fn details(&self) -> String {
        let witness = self.outcome.witness.as_ref().map(|(requests, _)| format!("; on {requests}"));
        self.outcome.scope.clone() + &witness.unwrap_or_default()
    }
}

impl From<Ruling> for Outcome {
    fn from(Ruling { verdict, scope }: Ruling) -> Outcome {
        Outcome { verdict, scope, witness: None, error: None, story: None }
    }
}

impl Outcome {
    fn failed(error: Error) -> Outcome {
        let scope = error.to_string().lines().next().unwrap_or_default().into();
        Outcome { verdict: Verdict::Inconclusive, scope, witness: None, error: Some(error), story: None }
    }
}

fn report(rows: &[Row]) -> Report {
    let mut report = Report::default();
    let (mut lines, mut claims) = (Vec::new(), Vec::new());
    for row @ Row { id, outcome, .. } in rows {
        outcome.error.iter().for_each(|error| report.complain(&error.clone().at(id)));
        report.exit = report.exit.max(row.exit);
        let verdict = outcome.verdict.to_string();
        let mut claim = json!({
            "id": id, "verdict": verdict, "expected": row.expected, "scope": outcome.scope, "statement": row.statement
        });
        outcome.witness.iter().for_each(|(_, saved)| claim["witness"] = saved.clone());
        let mark = if row.exit == Exit::Done { "" } else { "!" };
        lines.push(vec![mark.into(), id.clone(), verdict, row.expected.into(), row.details()]);
        claims.push(claim);
    }
    report.table(&["", "claim", "verdict", "expected", "scope"], lines);
    let summary = match rows.iter().filter(|row| row.exit != Exit::Done).count() {
        0 => format!("{0} of {0} claims came out as expected.", rows.len()),
        surprises => format!("{surprises} of {} claims, marked !, did not come out as expected.", rows.len()),
    };
    report.text += &format!("\n{summary}\n");
    report.page.facts.push(("result".into(), summary));
    report.field("claims", claims);
    report
}
