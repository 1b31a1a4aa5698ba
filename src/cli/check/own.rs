//! A user's own claims as jobs: replay the saved witnesses, hunt, and compare the worst ratio with the recorded one.

use std::path::{Path, PathBuf};

use advsearch_model::printable;
use serde_json::{Map, Value};

use super::config::{Config, Entry};
use super::{Job, Outcome};
use crate::catalogue::{Catalogued, Task, with_problem};
use crate::cli::exec::DEFAULT_TIMEOUT;
use crate::cli::hunt::parse_time;
use crate::cli::input::Input;
use crate::cli::quarry::Quarry;
use crate::cli::show;
use crate::exec::Program;
use crate::files::{OutFile, io_error, read_fields};
use crate::format::{Fields, Names, VERSION, check_version, plain_text, read_instance};
use crate::{
    BUDGET, Basis, Error, Expected, Failure, Finding, Instance, Num, Ratio, Result, Search, Verdict, Watch,
    Witness, assess, hunt,
};

const DEFAULT_EVALS: u64 = 3000;
/// The witness that holds the recorded ratio.
const RECORD: &str = "worst.json";

#[derive(Clone, Copy)]
pub(super) struct Settings {
    /// How many times the configured inputs to try.
    pub factor: u64,
    /// Whether a ratio that has risen is accepted.
    pub update: bool,
    /// Whether a refutation comes with its story.
    pub tells: bool,
}

/// Every claim of the config at `path`. All are checked before any is run.
pub(super) fn claims(path: &Path, settings: Settings) -> Result<Vec<Job>> {
    let in_file = |error: Error| error.at(printable(&path.to_string_lossy()));
    let Config { witnesses, claim, .. } = Config::read(path).map_err(in_file)?;
    let home = path.parent().unwrap_or(Path::new(""));
    let witnesses = home.join(witnesses.unwrap_or("advsearch-witnesses".into()));
    let job = |entry: Entry| {
        let folder = witnesses.join(file_name(&entry.id));
        let made = with_problem(&entry.problem, Prepare { entry: &entry, home, folder, settings });
        made.map_err(|error| in_file(error.at(format!("claim {}", crate::quote(&entry.id)))))
    };
    claim.into_iter().map(job).collect()
}

/// `id` if it is a harmless file name, and otherwise one that is made from it.
fn file_name(id: &str) -> String {
    let safe: String =
        id.chars().take(80).map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect();
    if safe == id { safe } else { format!("{safe}-{}", digest(id)) }
}

/// A hash that is the same in every release and on every machine, since saved files are found by it.
fn digest(text: &str) -> String {
    let mut sum = flate2::Crc::new();
    sum.update(text.as_bytes());
    format!("{:08x}", sum.sum())
}

struct Prepare<'a> {
    entry: &'a Entry,
    home: &'a Path,
    folder: PathBuf,
    settings: Settings,
}

impl Task for Prepare<'_> {
    type Output = Job;

    fn run<P: Catalogued>(self) -> Result<Job> {
        let Prepare { entry, home, folder, settings } = self;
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
            parameters,
            search,
            folder,
            limit,
            records: entry.record.unwrap_or(true),
            settings,
        };
        let run = move |effort: crate::check::Effort, watch: &Watch| {
            let outcome = gate.run(effort.seed, watch).or_else(|failure| gate.failed(failure));
            gate.quarry.program.iter().for_each(Program::end);
            outcome
        };
        Ok(Job { id: entry.id.clone(), statement, expected: Expected::Holds, run: Box::new(run) })
    }
}

struct Gate<P: Catalogued> {
    quarry: Quarry<P>,
    parameters: Fields,
    search: Search,
    folder: PathBuf,
    limit: Option<Ratio>,
    records: bool,
    settings: Settings,
}

/// A witness from the folder.
struct Saved<P: Catalogued> {
    path: PathBuf,
    input: Instance<P>,
    /// The ratio that it had, if it is the record and the parameters are still the same.
    recorded: Option<Ratio>,
}

impl<P: Catalogued> Gate<P> {
    fn run(&self, seed: u64, watch: &Watch) -> Result<Outcome, Failure<P>> {
        let Quarry { contender, start, .. } = &self.quarry;
        let claim = self.quarry.claim.as_ref().map(|claim| claim.read_as(self.quarry.is_strict()));
        let (saved, mut seen) = (self.saved()?, Vec::new());
        for Saved { path, input, .. } in &saved {
            let costs = match assess(input, contender, claim.as_ref(), BUDGET) {
                Err(Error::Limit(_)) => continue,
                costs => costs.map_err(|error| Failure { error, input: Some(input.clone().into()) })?,
            };
            let witness = Witness { instance: input.clone(), costs };
            if let Some(Ok(Finding::Violated(how))) = claim.as_ref().map(|claim| claim.judge(&witness.costs))
            {
                return Ok(self.refuted(
                    format!("{how}; from {}", path.display()),
                    &witness,
                    Verdict::Refuted,
                ));
            }
            seen.push(witness);
        }
        let mut search = self.search.clone();
        search.seed = search.seed.wrapping_add(seed);
        let found = hunt(start, contender, claim.as_ref(), &search, watch)?;
        if let Some(worst) = found.worst.as_ref().filter(|_| found.verdict == Verdict::Refuted) {
            let path = self.save(None, &self.quarry.witness(worst, found.verdict))?;
            return Ok(self.refuted(
                format!("{}; saved as {}", found.scope, path.display()),
                worst,
                found.verdict,
            ));
        }
        let mut outcome =
            Outcome { verdict: found.verdict, scope: found.scope, witness: None, error: None, story: None };
        if !seen.is_empty() {
            outcome.scope += &format!("; {} saved inputs replayed", seen.len());
        }
        let is_strict =
            self.quarry.is_strict() || claim.is_some_and(|claim| claim.additive == Some(Num::ZERO));
        let counts = |witness: &&Witness<P>| {
            (is_strict || witness.costs.per_turn) && !matches!(witness.costs.basis, Basis::Sampled { .. })
        };
        match seen
            .iter()
            .chain(&found.worst)
            .filter(counts)
            .min_by_key(|witness| std::cmp::Reverse(witness.costs.ratio()))
        {
            Some(worst) => {
                Ok(self.compare(outcome, worst, saved.into_iter().find_map(|saved| saved.recorded))?)
            }
            None => Ok(outcome),
        }
    }

    /// Holds the worst ratio against the limit or the record. The record only ever follows a run that was judged.
    fn compare(&self, mut outcome: Outcome, worst: &Witness<P>, recorded: Option<Ratio>) -> Result<Outcome> {
        let (ratio, file) = (worst.costs.ratio(), self.quarry.witness(worst, Verdict::Tested));
        let recorded = recorded.filter(|_| self.records && !self.settings.update);
        if let Some(limit) = self.limit.as_ref().or(recorded.as_ref()).filter(|limit| ratio > **limit) {
            let remedy = if self.limit.is_some() { "" } else { " (--update accepts it)" };
            let scope = format!(
                "the worst ratio has risen from {limit} to {ratio}{remedy}; saved as {}",
                self.save(None, &file)?.display()
            );
            return Ok(self.refuted(scope, worst, Verdict::Tested));
        }
        outcome.scope += &format!("; the worst ratio is {ratio}");
        if self.records && recorded.is_none() && outcome.verdict == Verdict::Tested {
            outcome.scope += &format!(", now recorded in {}", self.save(Some(RECORD), &file)?.display());
        }
        Ok(outcome)
    }

    fn refuted(&self, scope: String, worst: &Witness<P>, on_claim: Verdict) -> Outcome {
        let witness =
            (show::requests(&worst.instance, &Names::default()), self.quarry.witness(worst, on_claim).into());
        Outcome {
            verdict: Verdict::Refuted,
            scope,
            witness: Some(witness),
            error: None,
            story: self.settings.tells.then(|| self.quarry.story(&worst.instance)),
        }
    }

    fn failed(&self, Failure { error, input }: Failure<P>) -> Result<Outcome> {
        let Some(input) = input else {
            return crate::cli::exec::explained(self.quarry.program.as_ref(), Err(error));
        };
        let (file, error) = (self.quarry.subject.input(&input), self.quarry.explain(error, &input));
        let mut outcome = Outcome::failed(error);
        outcome.scope += &format!("; saved as {}", self.save(None, &file)?.display());
        outcome.witness = Some((show::requests(&input, &Names::default()), file.into()));
        Ok(outcome)
    }

    /// The saved inputs at today's parameters. One that no longer fits them is passed over, and a damaged one is an error.
    fn saved(&self) -> Result<Vec<Saved<P>>> {
        let mut paths = Vec::from_iter(
            std::fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path()),
        );
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
        paths.sort();
        let (domain, today) = (self.quarry.contender.domain(), self.quarry.subject.input(&self.quarry.start));
        let is_fixed = |name: &str| {
            !domain.varies(name) && ![P::REQUESTS, "cycle", "finding", "version"].contains(&name)
        };
        let read = |path: &PathBuf| {
            let mut fields = read_fields(path)?;
            check_version(&fields, VERSION)?;
            if fields.text("problem")?.is_some_and(|problem| problem != P::NAME) {
                return Ok(None);
            }
            let is_same = fields
                .0
                .keys()
                .chain(today.keys())
                .all(|name| !is_fixed(name) || fields.0.get(name) == today.get(name));
            let stated = fields
                .0
                .get("finding")
                .and_then(|finding| finding.get("ratio"))
                .filter(|_| is_same && path.ends_with(RECORD));
            let recorded = stated.map(|ratio| plain_text(ratio).parse()).transpose()?;
            fields.0.retain(|name, _| !is_fixed(name));
            fields.0.extend(
                today.clone().into_iter().chain(self.parameters.0.clone()).filter(|(name, _)| is_fixed(name)),
            );
            match read_instance::<P>(&fields) {
                Ok((input, _)) => {
                    Ok(domain.contains(&input).then(|| Saved { path: path.clone(), input, recorded }))
                }
                Err(error) => {
                    if is_same {
                        Err(error)
                    } else {
                        Ok(None)
                    }
                }
            }
        };
        paths
            .iter()
            .filter_map(|path| read(path).map_err(|error| error.at(path.display())).transpose())
            .collect()
    }

    /// Saves a witness under `name`, or under one that comes from its content.
    fn save(&self, name: Option<&str>, witness: &Map<String, Value>) -> Result<PathBuf> {
        let path = self.folder.join(name.map_or_else(
            || format!("{}.json", digest(&Value::from(witness.clone()).to_string())),
            String::from,
        ));
        std::fs::create_dir_all(&self.folder).map_err(|error| io_error(error).at(self.folder.display()))?;
        OutFile::open(&path, None)?.save(witness).map(|()| path)
    }
}
