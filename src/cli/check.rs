//! `advsearch check` and `advsearch prove`: run the catalogue's claims and its Z3 proofs.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::progress::{Goal, interruptible, showing};
use super::table::table;
use super::{Exit, Report, show};
use crate::catalogue::{Catalogued, Visitor, visit_problems};
use crate::check::{self, Effort};
use crate::format::Names;
use crate::smt::{Sample, THEOREMS, Theorem, Z3};
use crate::{Error, Expected, Result, Verdict, Watch, witness};

#[derive(clap::Args)]
pub struct Args {
    /// Run only the claims whose id starts with one of these
    #[arg(value_name = "PREFIX")]
    prefixes: Vec<String>,
    /// The seed of all random choices
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// About how many inputs to try for each claim at each setting of its parameters
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = clap::value_parser!(u64).range(1..))]
    evals: u64,
    /// Run each claim's sabotaged twin, which must come out the other way
    #[arg(long)]
    sabotage: bool,

    /// How long Z3 may take over one question
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = super::hunt::parse_time)]
    timeout: Duration,
}

/// A claim of any problem, ready to run.
struct Job {
    id: &'static str,
    statement: &'static str,
    expected: Expected,
    run: Box<Runner>,
}

type Runner = dyn Fn(Effort, &Watch) -> Result<Outcome> + Send + Sync;

struct Outcome {
    verdict: Verdict,
    scope: String,
    /// The refuting input, in words and as a file would hold it.
    witness: Option<(String, Value)>,
}

struct Jobs {
    all: Vec<Job>,
    sabotage: bool,
}

impl Visitor for Jobs {
    fn visit<P: Catalogued>(&mut self) {
        for claim in P::claims() {
            let (id, sabotage) = (claim.id, self.sabotage);
            let (test, expected) = match (sabotage, claim.expected) {
                (false, expected) => (claim.test, expected),
                (true, Expected::Holds) => (claim.sabotage, Expected::Refuted),
                (true, Expected::Refuted) => (claim.sabotage, Expected::Holds),
            };
            let run = move |effort, watch: &Watch| {
                let checked = check::run(&test, effort, watch)?;
                let witness = checked.witness.map(|input| {
                    let saved = witness::of_statement(&input, (!sabotage).then_some(id));
                    (show::requests(&input, &Names::default()), saved.into())
                });
                Ok(Outcome { verdict: checked.verdict, scope: checked.scope, witness })
            };
            self.all.push(Job { id, statement: claim.statement, expected, run: Box::new(run) });
        }
    }
}

/// The samples of every problem, for tying the proofs to the code.
struct Samples(u64, Result<Vec<(&'static str, Sample)>>);

impl Visitor for Samples {
    fn visit<P: Catalogued>(&mut self) {
        self.1 = self.1.clone().and_then(|so_far| Ok([so_far, P::samples(self.0)?].concat()));
    }
}

fn proofs(args: &Args, z3: &Arc<LazyLock<Result<Z3>>>) -> Vec<Job> {
    let (seed, stronger, patience) = (args.seed, args.sabotage, args.timeout);
    let samples = Arc::new(LazyLock::new(move || {
        let mut samples = Samples(seed, Ok(Vec::new()));
        visit_problems(&mut samples);
        samples.1
    }));
    let job = |&theorem: &Theorem| {
        let (z3, samples) = (z3.clone(), samples.clone());
        let run = move |_, watch: &Watch| {
            let mut z3 = Result::clone(&z3)?;
            z3.patience = patience;
            let own = samples
                .as_ref()
                .as_ref()
                .map_err(Error::clone)?
                .iter()
                .filter(|sample| sample.0 == theorem.id());
            let own: Vec<Sample> = own.map(|sample| sample.1.clone()).collect();
            let (verdict, scope) =
                match theorem.tie(&z3, &own, watch).and_then(|()| theorem.prove(&z3, stronger, watch)) {
                    Err(Error::Limit(why)) => (Verdict::Inconclusive, why),
                    judged => judged.map(|(verdict, scope)| {
                        (verdict, format!("{scope}; tied to {} real steps", own.len()))
                    })?,
                };
            Ok(Outcome { verdict, scope, witness: None })
        };
        let expected = if stronger { Expected::Refuted } else { Expected::Holds };
        Job { id: theorem.id(), statement: theorem.statement(), expected, run: Box::new(run) }
    };
    THEOREMS.iter().map(job).collect()
}

/// Runs the Z3 proofs, and unless they are all that is wanted, the catalogue's claims.
pub fn run(args: Args, only_proofs: bool) -> Result<Report> {
    let mut jobs = Jobs { all: Vec::new(), sabotage: args.sabotage };
    if !only_proofs {
        visit_problems(&mut jobs);
    }
    let z3 = Arc::new(LazyLock::new(Z3::find as fn() -> _));
    let mut jobs = select(jobs.all.into_iter().chain(proofs(&args, &z3)).collect(), &args.prefixes)?;
    let is_proof = |job: &mut Job| THEOREMS.iter().any(|theorem| theorem.id() == job.id);
    let skipped: Vec<&str> =
        jobs.extract_if(.., |job| is_proof(job) && z3.is_err()).map(|job| job.id).collect();
    if jobs.is_empty() {
        let mut report =
            Report::failure(&Result::clone(&z3).err().unwrap_or(Error::input("there is no claim")));
        report.field("claims", json!([]));
        report.field("skipped", skipped);
        return Ok(report);
    }
    let (watch, effort) = (interruptible(), Effort { seed: args.seed, evals: args.evals });
    let claims_done = Watch::default();
    let goal = Goal { unit: "claims", total: Some(jobs.len() as u64), time: None };
    let run = |job: &Job| {
        claims_done.say(job.id.into());
        let outcome = (job.run)(effort, watch);
        claims_done.advance(1);
        outcome
    };
    let outcomes: Vec<_> = showing(&claims_done, goal, || jobs.par_iter().with_max_len(1).map(run).collect());
    let mut report = report(&jobs, outcomes);
    if let Some(Err(why)) = (!skipped.is_empty()).then(|| Result::clone(&z3)) {
        report.text += &format!("Left out {}: {why}.\n", skipped.join(", "));
    }
    report.field("skipped", skipped);
    Ok(report)
}

fn select(mut jobs: Vec<Job>, prefixes: &[String]) -> Result<Vec<Job>> {
    if let Some(prefix) = prefixes.iter().find(|prefix| !jobs.iter().any(|job| job.id.starts_with(*prefix))) {
        let sources = jobs.iter().filter_map(|job| job.id.split('/').next());
        let mut known: Vec<&str> = sources.chain(jobs.iter().map(|job| job.id)).collect();
        known.dedup();
        return Err(Error::unknown("claim or prefix", prefix, known));
    }
    jobs.retain(|job| prefixes.is_empty() || prefixes.iter().any(|prefix| job.id.starts_with(prefix)));
    Ok(jobs)
}

fn report(jobs: &[Job], outcomes: Vec<Result<Outcome>>) -> Report {
    let mut report = Report::default();
    let (mut rows, mut claims, mut surprises) = (Vec::new(), Vec::new(), 0);
    for (job, outcome) in jobs.iter().zip(outcomes) {
        let Outcome { verdict, scope, witness } = outcome.unwrap_or_else(|error| {
            report.complain(&error.clone().at(job.id));
            Outcome { verdict: Verdict::Inconclusive, scope: error.to_string(), witness: None }
        });
        let (expected, exit) = match (job.expected, verdict) {
            (Expected::Holds, verdict) => ("holds", verdict.into()),
            (Expected::Refuted, Verdict::Refuted) => ("refuted", Exit::Done),
            (Expected::Refuted, _) => ("refuted", Exit::Inconclusive),
        };
        report.exit = report.exit.max(exit);
        surprises += usize::from(exit != Exit::Done);
        let mut claim = json!({
            "id": job.id, "verdict": verdict.to_string(), "expected": expected, "scope": scope, "statement": job.statement
        });
        let mut shown = scope;
        if let Some((requests, saved)) = witness {
            shown += &format!("; on {requests}");
            claim["witness"] = saved;
        }
        let mark = if exit == Exit::Done { "" } else { "!" };
        rows.push(vec![mark.into(), job.id.into(), verdict.to_string(), expected.into(), shown]);
        claims.push(claim);
    }
    report.text = table(&["", "claim", "verdict", "expected", "scope"], &rows);
    report.text += &match surprises {
        0 => format!("\n{0} of {0} claims came out as expected.\n", jobs.len()),
        _ => format!("\n{surprises} of {} claims, marked !, did not come out as expected.\n", jobs.len()),
    };
    report.field("claims", claims);
    report
}
