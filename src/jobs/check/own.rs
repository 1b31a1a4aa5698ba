//! A user's own claims, from the entries of a config.

use std::path::Path;

use advsearch_model::printable;

use super::claim::Ready;
use super::gate::Gate;
use super::job::CheckJob;
use super::saved::Witnesses;
use crate::catalogue::Catalogue;
use crate::exec::{DEFAULT_PATIENCE, Program};
use crate::files::{duration, real_place};
use crate::format::{Fields, plain_text};
use crate::jobs::given::Given;
use crate::jobs::program::Programs;
use crate::jobs::source::Source;
use crate::jobs::target::Target;
use crate::stored::config::{Config, Entry};
use crate::{Error, Expected, Result, Search, Watch, quote};

const DEFAULT_EVALS: u64 = 3000;

/// Every claim of the config at `path`. All are checked before any is run, as is that no report replaces a witness.
pub fn claims<'a>(catalogue: &'a Catalogue, path: &Path, job: &'a CheckJob) -> Result<Vec<Ready<'a>>> {
    let in_file = |error: Error| error.at(printable(&path.to_string_lossy()));
    let Config { witnesses, claim: entries, .. } = Config::read(path).map_err(in_file)?;
    let home = path.parent().unwrap_or(Path::new(""));
    let witnesses = home.join(witnesses.unwrap_or("advsearch-witnesses".into()));
    if let Some(report) = job.reports.iter().find(|report| is_among(report, &witnesses)) {
        return Err(Error::input(format!(
            "{} would be taken for a witness",
            printable(&report.to_string_lossy())
        )));
    }
    let mut claims = Vec::new();
    for entry in entries {
        let gate = gate(catalogue, &entry, home, &witnesses, job);
        let gate = gate.map_err(|error| in_file(error.at(format!("claim {}", quote(&entry.id)))))?;
        claims.push(ready(entry.id, gate));
    }
    Ok(claims)
}

/// Whether `report` would be read as a witness of some claim.
fn is_among(report: &Path, witnesses: &Path) -> bool {
    let claims_root = real_place(report).and_then(|place| Some(place.parent()?.parent()?.to_owned()));
    report.extension().is_some_and(|extension| extension == "json")
        && claims_root.is_some_and(|root| Some(root) == real_place(witnesses))
}

fn gate<'a>(
    catalogue: &'a Catalogue,
    entry: &Entry,
    home: &Path,
    witnesses: &Path,
    job: &'a CheckJob,
) -> Result<Gate<'a>> {
    let source = Source { parameters: Fields(entry.parameters.clone()), ..Source::default() };
    let mut given = Given::open(catalogue, Some(&entry.problem), &source)?;
    if entry.exec.is_some() == entry.algorithm.is_some() {
        return Err(Error::input("give either `exec` or `algorithm`"));
    }
    let time =
        |text: &str| duration::parse(text).map_err(|why| Error::input(format!("{}: {why}", quote(text))));
    let patience = time(entry.timeout.as_deref().unwrap_or(DEFAULT_PATIENCE))?;
    let program = entry.exec.as_deref().map(|command| Program::new(command, Some(home.join(".")), patience));
    let (name, claim) =
        (entry.algorithm.as_deref().unwrap_or_default(), entry.claim.as_ref().map(plain_text));
    let target = Target::new(&mut given, (name, None), Programs::new(&program, &None), None, claim.as_deref())?;

    let mut search = Search::of(entry.evals.map_or(DEFAULT_EVALS, Into::into).saturating_mul(job.factor()));
    search.seed = entry.seed.unwrap_or(0).wrapping_add(job.seed);
    search.length = entry.length.map(Into::into);
    search.time = entry.time.as_deref().map(time).transpose()?;
    search.until_refuted = true;
    let limit = entry.worst.as_ref().map(|worst| plain_text(worst).parse()).transpose();
    Ok(Gate {
        target,
        search,
        witnesses: Witnesses::of(given.entry, witnesses, &entry.id, source.parameters),
        limit: limit.map_err(|error: Error| error.at("`worst`"))?,
        records: entry.record.unwrap_or(true),
        job,
    })
}

fn ready(id: String, gate: Gate<'_>) -> Ready<'_> {
    let statement = match &gate.target.claim {
        Some(claim) => format!("alg <= {claim}"),
        None => "The worst ratio does not rise".into(),
    };
    let run = move |watch: &Watch| {
        let outcome = gate.run(watch);
        gate.target.programs.end();
        outcome
    };
    Ready { id, statement, expected: Expected::Holds, run: Box::new(run) }
}
