//! Finds the shortest input on which two algorithms pay differently.

pub(super) mod duel;
mod steps;

use std::path::PathBuf;
use std::time::Duration;

use self::duel::{Decided, Duel};
use super::given::Given;
use super::monitor::{Extent, Monitor};
use super::outputs::{Outputs, open_trace};
use super::program::{Programs, spoken};
use super::source::{Source, split_target};
use super::story::{Story, Telling};
use super::witness::WitnessFile;
use super::words;
use crate::catalogue::Catalogue;
use crate::erased::{Failed, Input};
use crate::exec::Program;
use crate::files::{OutFile, check_distinct};
use crate::{Error, Result, Search, Verdict};

const DEFAULT_EVALS: u64 = 20_000;
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// The settings of a [`diff`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct DiffJob {
    /// `PROBLEM/ALGORITHM`, or with a `program`, the problem alone.
    pub target: String,
    /// The parameters, and perhaps the first input to try.
    pub source: Source,
    /// An algorithm of your own.
    pub program: Option<Program>,
    /// The algorithm to compare it with, which has the same resources.
    pub against: Option<String>,
    /// Or else a program of your own in that place.
    pub against_program: Option<Program>,
    /// How long to search. With neither this nor `evals`, it ends after 10 seconds or 20,000 inputs.
    pub time: Option<Duration>,
    /// How many inputs to try.
    pub evals: Option<u64>,
    /// The seed of all random choices.
    pub seed: u64,
    /// The most requests in an input of the search.
    pub length: Option<usize>,
    /// The most states of a proof. The default is 500,000.
    pub max_states: Option<usize>,
    /// Where to save the input on which they differ.
    pub out: Option<PathBuf>,
    /// Where to save it as a plain trace.
    pub trace: Option<PathBuf>,
    /// Whether the HTML report gets both sides in pictures.
    pub illustrate: bool,
}

impl DiffJob {
    /// With the default limits. One of `against` and `against_program` must then be set.
    pub fn new(target: &str, source: Source) -> DiffJob {
        DiffJob { target: target.into(), source, ..DiffJob::default() }
    }

    fn search(&self) -> Search {
        let has_limit = self.evals.is_some() || self.time.is_some();
        let mut search = Search::of(self.evals.unwrap_or(if has_limit { u64::MAX } else { DEFAULT_EVALS }));
        search.time = if has_limit { self.time } else { Some(DEFAULT_TIME) };
        (search.seed, search.length) = (self.seed, self.length);
        search
    }
}

/// Whether two algorithms pay the same at every step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiffResult {
    /// The verdict on the claim that they do.
    pub verdict: Verdict,
    /// What it rests on.
    pub scope: String,
    /// Whether one of them crashed, hung or made an illegal move on the `witness`. The verdict is then inconclusive.
    pub is_fault: bool,
    /// How many inputs were tried.
    pub evals: u64,
    /// How many states the proof has.
    pub states: Option<usize>,
    /// The input on which they differ.
    pub witness: Option<WitnessFile>,
    /// The command that replays it.
    pub replay: Option<String>,
    /// What was saved.
    pub outputs: Outputs,

    /// The algorithms and the parameters, in words.
    pub(crate) heading: String,
    /// The witness's parameters, if the search chose some.
    pub(crate) setting: Option<String>,
    /// The last steps up to the difference, under [`COLUMNS`](Self::COLUMNS).
    pub(crate) steps: Vec<Vec<String>>,
    /// What the marks in those mean.
    pub(crate) legend: Option<&'static str>,
}

/// Finds the shortest input on which two algorithms pay differently at some step, or shows that there is none.
pub fn diff(catalogue: &Catalogue, job: &DiffJob, monitor: &dyn Monitor) -> Result<DiffResult> {
    if job.evals == Some(0) || job.length == Some(0) {
        return Err(Error::input("`evals` and `length` must be at least 1"));
    }
    check_distinct(&[("--out", &job.out), ("--trace", &job.trace)])?;
    let programs = Programs::new(&job.program, &job.against_program).for_search(job.time);
    run(catalogue, job, &programs, monitor).map_err(|error| programs.explained(error))
}

fn run(
    catalogue: &Catalogue,
    job: &DiffJob,
    programs: &Programs,
    monitor: &dyn Monitor,
) -> Result<DiffResult> {
    let (problem, name) = split_target(&job.target);
    let rival = programs.rival_name(problem, job.against.as_deref())?;
    let rival =
        rival.ok_or_else(|| Error::input("name the other algorithm with --against or --against-exec"))?;
    let mut given = Given::open(catalogue, Some(problem), &job.source)?;
    let duel = Duel::new(&mut given, (name, rival), programs)?;
    given.tell(monitor);
    let (out, trace) =
        (OutFile::open_if(&job.out, given.path())?, open_trace(&job.trace, &given, &duel.start)?);

    let (watch, search, mut result) = (monitor.interruptible(), job.search(), DiffResult::before(&duel));
    let extent = Extent { unit: "inputs", total: Some(search.evals), time: search.time };
    let input =
        match monitor.showing(watch, extent, || duel.decide(&duel.start, search, job.max_states, watch)) {
            Ok(Decided { ruling, witness, evals, states }) => {
                (result.verdict, result.scope, result.evals, result.states) =
                    (ruling.verdict, ruling.scope, evals, states);
                let Some((input, file, step)) = witness else { return Ok(result) };
                out.into_iter().for_each(|out| result.outputs.save(out, &file.fields));
                result.outputs.save_trace(trace, Some(&input));
                result.steps =
                    monitor.afterwards(|| steps::rows(&duel.players, &input, step)).unwrap_or_default();
                result.legend = input.legend();
                if job.illustrate {
                    result.outputs.stories = vec![monitor.afterwards(|| story(&duel, &input, step))];
                }
                result.witness = Some(file);
                input
            }
            Err(Failed { error, input: None }) => return Err(error),
            Err(Failed { error, input: Some(input) }) => {
                (result.is_fault, result.scope) = (true, error.to_string());
                result.outputs.errors.push(programs.explained(error));
                result.witness = Some(WitnessFile::of(&duel.players[0], &input));
                input
            }
        };
    result.setting = (!duel.players[0].varied().is_empty()).then(|| words::parameters(&input, &[]));
    let sides = duel.players.each_ref().map(|player| (player, &input));
    result.replay = Some(words::replay_both(catalogue, sides, result.outputs.saved.as_deref(), programs));
    Ok(result)
}

/// Both sides on `input`, opened at the `step` where they differ.
fn story(Duel { players: [player, rival], .. }: &Duel, input: &Input, step: usize) -> Result<Story> {
    let story =
        Story::of(&player.against(rival), input, Telling { is_on_equal_terms: true, ..Telling::default() })?;
    Ok(Story { opens_at: step.checked_sub(input.setup_length()), ..story })
}

impl DiffResult {
    pub(crate) const COLUMNS: &[&str] = steps::COLUMNS;

    /// What is known before the search.
    fn before(Duel { players: [player, rival], start, .. }: &Duel) -> DiffResult {
        let mut parameters = start.parameters();
        parameters.extend([player, rival].into_iter().flat_map(|side| side.parameters().clone()));
        let parameters = words::brief(parameters, &player.varied());
        let is_augmented = start.offline_view().parameters() != start.parameters();
        let resources = if is_augmented { "; both have the algorithm's resources" } else { "" };
        DiffResult {
            verdict: Verdict::Inconclusive,
            scope: String::new(),
            is_fault: false,
            evals: 0,
            states: None,
            witness: None,
            replay: None,
            outputs: Outputs::default(),
            heading: format!(
                "{}/{} against {}; {parameters}{resources}",
                start.problem_name(),
                player.name(),
                spoken(rival.name())
            ),
            setting: None,
            steps: Vec::new(),
            legend: None,
        }
    }
}
