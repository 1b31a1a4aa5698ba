//! A user's own claims, from the entries of a config to jobs.

use std::path::Path;

use advsearch_model::printable;

use super::Job;
use super::config::{Config, Entry};
use super::gate::Gate;
use super::saved::Witnesses;
use crate::catalogue::{Catalogued, Task, with_problem};
use crate::cli::exec::DEFAULT_TIMEOUT;
use crate::cli::hunt::parse_time;
use crate::cli::input::Input;
use crate::cli::quarry::Quarry;
use crate::exec::Program;
use crate::files::real_place;
use crate::format::{Fields, plain_text};
use crate::{Error, Expected, Result, Search, Watch};

const DEFAULT_EVALS: u64 = 3000;

#[derive(Clone, Copy)]
pub(super) struct Settings {
    /// How many times the configured inputs to try.
    pub factor: u64,
    /// Whether a ratio that has risen is accepted.
    pub update: bool,
    /// Whether a refutation comes with its story.
    pub tells: bool,
}

/// Every claim of the config at `path`. All are checked before any is run, as is that no report replaces a witness.
pub(super) fn claims(path: &Path, reports: &[&Path], settings: Settings) -> Result<Vec<Job>> {
    let in_file = |error: Error| error.at(printable(&path.to_string_lossy()));
    let Config { witnesses, claim, .. } = Config::read(path).map_err(in_file)?;
    let home = path.parent().unwrap_or(Path::new(""));
    let witnesses = home.join(witnesses.unwrap_or("advsearch-witnesses".into()));
    let is_a_witness = |report: &Path| {
        let claims_root = real_place(report).and_then(|place| Some(place.parent()?.parent()?.to_owned()));
        report.extension().is_some_and(|extension| extension == "json")
            && claims_root.is_some_and(|root| Some(root) == real_place(&witnesses))
    };
    if let Some(report) = reports.iter().find(|report| is_a_witness(report)) {
        return Err(Error::input(format!(
            "{} would be taken for a witness",
            printable(&report.to_string_lossy())
        )));
    }
    let job = |entry: Entry| {
        let made =
            with_problem(&entry.problem, Prepare { entry: &entry, home, witnesses: &witnesses, settings });
        made.map_err(|error| in_file(error.at(format!("claim {}", crate::quote(&entry.id)))))
    };
    claim.into_iter().map(job).collect()
}

struct Prepare<'a> {
    entry: &'a Entry,
    home: &'a Path,
    witnesses: &'a Path,
    settings: Settings,
}

impl Task for Prepare<'_> {
    type Output = Job;

    fn run<P: Catalogued>(self) -> Result<Job> {
        let Prepare { entry, home, witnesses, settings } = self;
        if entry.exec.is_some() == entry.algorithm.is_some() {
            return Err(Error::input("give either `exec` or `algorithm`"));
        }
        let time = |text: &str| {
            parse_time(text).map_err(|why| Error::input(format!("{}: {why}", crate::quote(text))))
        };
        let patience = time(entry.timeout.as_deref().unwrap_or(DEFAULT_TIMEOUT))?;
        let program =
            entry.exec.as_deref().map(|command| Program::new(command, Some(home.join(".")), patience));
        let (parameters, claim) = (Fields(entry.parameters.clone()), entry.claim.as_ref().map(plain_text));
        let name = entry.algorithm.as_deref().unwrap_or_default();
        let quarry =
            Quarry::<P>::new(&mut Input::of(parameters.clone(), program), name, None, claim.as_deref())?;
        let mut search =
            Search::of(entry.evals.map_or(DEFAULT_EVALS, Into::into).saturating_mul(settings.factor));
        (search.seed, search.length) = (entry.seed.unwrap_or(0), entry.length.map(Into::into));
        (search.time, search.until_refuted) = (entry.time.as_deref().map(time).transpose()?, true);
        let limit = entry
            .worst
            .as_ref()
            .map(|worst| plain_text(worst).parse())
            .transpose()
            .map_err(|error: Error| error.at("`worst`"))?;
        let statement = quarry
            .claim
            .as_ref()
            .map_or("The worst ratio does not rise".into(), |claim| format!("alg <= {claim}"));
        let gate = Gate {
            quarry,
            search,
            witnesses: Witnesses::of(witnesses, &entry.id, parameters),
            limit,
            records: entry.record.unwrap_or(true),
            settings,
        };
        let run = move |effort: crate::check::Effort, watch: &Watch| {
            let outcome = gate.run(effort.seed, watch);
            gate.quarry.program.iter().for_each(Program::end);
            outcome
        };
        Ok(Job { id: entry.id.clone(), statement, expected: Expected::Holds, run: Box::new(run) })
    }
}
