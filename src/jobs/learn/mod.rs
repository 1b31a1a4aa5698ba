//! Learns a cache's state machine from its hits and misses, and says which policy it is.

mod drawing;
mod kin;
pub(super) mod pupil;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use advsearch_adversaries::learn::Machine;
use advsearch_proofs::erased::check_reports;

use self::pupil::{Learned, Pupil};
use super::exact::ExactOptions;
use super::given::Given;
use super::monitor::{Extent, Monitor};
use super::outputs::Outputs;
use super::program::Programs;
use super::source::{Source, split_target};
use super::witness::WitnessFile;
use super::words;
use crate::catalogue::Catalogue;
use crate::erased::{Input, Player};
use crate::exec::Program;
use crate::files::{OutFile, check_distinct};
use crate::stored::machine::LEARNED;
use crate::{Error, Result, Verdict};

/// How long it may take to check that a machine is that of an online cache.
const VETTING: Duration = Duration::from_secs(3);

/// The settings of [`learn`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct LearnJob {
    /// `paging/ALGORITHM`, or with a `program`, the problem alone.
    pub target: String,
    /// The parameters, with `pages`.
    pub source: Source,
    /// A cache of your own.
    pub program: Option<Program>,
    /// The seed of the tests.
    pub seed: u64,
    /// How long to learn. The default is 90 seconds.
    pub time: Option<Duration>,
    /// The most states. The default is 30,000.
    pub max_states: Option<usize>,
    /// Where to save the machine.
    pub out: Option<PathBuf>,
    /// Where to save a drawing of it, in Graphviz's language.
    pub dot: Option<PathBuf>,
}

impl LearnJob {
    /// With the default limits.
    pub fn new(target: &str, source: Source) -> LearnJob {
        LearnJob { target: target.into(), source, ..LearnJob::default() }
    }
}

/// What has been learned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LearnResult {
    /// `Tested` if a machine has passed its tests, and otherwise `Inconclusive`.
    pub verdict: Verdict,
    /// How hard it was tested, or what stood in the way.
    pub scope: String,
    /// How many states it has. Without a machine, the cache has at least so many.
    pub states: usize,
    /// How often the cache was started afresh.
    pub queries: u64,
    /// How many requests it served.
    pub requests: u64,
    /// How many of those were tests: before learning, and of the machine after it last changed.
    pub test_requests: u64,
    /// The catalogue's algorithms that the machine equals on every input.
    pub matches: Vec<&'static str>,
    /// If there are none, the one that agrees with it most often, and a shortest input that separates them.
    pub nearest: Option<(&'static str, WitnessFile)>,
    /// What was saved.
    pub outputs: Outputs,

    /// The algorithm and the parameters, in words.
    pub(crate) heading: String,
    pub(crate) machine: Option<Machine>,
    /// On what share of some random requests the nearest agrees.
    pub(crate) agreement: f64,
    pub(crate) notes: Vec<String>,
    pub(crate) drawn: Option<String>,
}

/// Builds a cache's state machine from its hits and misses.
pub fn learn(catalogue: &Catalogue, job: &LearnJob, monitor: &dyn Monitor) -> Result<LearnResult> {
    check_distinct(&[("--out", &job.out), ("--dot", &job.dot)])?;
    let programs = Programs::new(&job.program, &None);
    run(catalogue, job, &programs, monitor).map_err(|error| programs.explained(error))
}

fn run(
    catalogue: &Catalogue,
    job: &LearnJob,
    programs: &Programs,
    monitor: &dyn Monitor,
) -> Result<LearnResult> {
    let (problem, name) = split_target(&job.target);
    let mut given = Given::open(catalogue, Some(problem), &job.source)?;
    if (given.entry.algorithm)(LEARNED).is_err() {
        return Err(Error::input("only a cache can be learned, as in `learn paging k=4 pages=5 --exec CMD`"));
    }
    let algorithm = programs.entrant(given.entry, programs.algorithm_name(name)?, false)?;
    given.allow(algorithm.listed.parameters, false)?;
    (algorithm.defaults)(&mut given.fields);
    let (player, setting) = ((algorithm.player)(&given.fields)?, given.setting()?);
    let (out, dot) = (OutFile::open_if(&job.out, given.path())?, OutFile::open_if(&job.dot, given.path())?);

    let mut limits = ExactOptions::default().limits;
    limits.max_states = job.max_states;
    let (watch, time) = (monitor.interruptible(), job.time.unwrap_or(pupil::DEFAULT_TIME));
    let mut pupil = watch.until(None, || Pupil::new(player.clone(), &setting, job.seed, &limits))?;
    let learned = monitor.showing(watch, Extent::default(), || {
        pupil.learn(given.entry, watch, Instant::now().checked_add(time))
    });
    let mut result =
        LearnResult::of(&pupil, format!("{} {}", job.target, words::parameters(&setting, &[])), &setting);
    match learned {
        Ok(learned) => {
            result.save(&learned, out, dot);
            let doubts = || watch.until(Instant::now().checked_add(VETTING), || doubts(&learned, &setting));
            result.notes.extend(monitor.waiting("checking", doubts));
            result.conclude(&player, learned)?;
        }
        Err(Error::Limit(why)) => result.scope = why,
        Err(error) => return Err(error),
    }
    Ok(result)
}

/// What the reader should know before relying on a machine.
fn doubts(learned: &Learned, setting: &Input) -> Option<String> {
    let slots = setting.variables().into_iter().find(|(name, _)| name == "k").and_then(|(_, k)| k.to_usize());
    if slots.is_some_and(|slots| learned.machine.pages <= slots) {
        return Some(
            "all the pages fit, so most policies never evict, and match; give more pages than k".into(),
        );
    }
    match check_reports(&setting.erased().problem, &learned.player.erased()) {
        Err(Error::Fault(why)) => Some(why),
        _ => None,
    }
}

impl LearnResult {
    /// What is known without a machine.
    fn of(pupil: &Pupil, heading: String, setting: &Input) -> LearnResult {
        let unlike = pupil.lesson.unlike.as_ref().map(|inputs| {
            let [one, other] = inputs.each_ref().map(|input| setting.retyped(input).show());
            format!(
                "the cache does not treat names alike, so it is learned over the pages themselves: it answers the \
                 last request of {one} and of {other} differently"
            )
        });
        LearnResult {
            verdict: Verdict::Inconclusive,
            scope: String::new(),
            states: pupil.lesson.states(),
            queries: pupil.lesson.effort().queries,
            requests: pupil.lesson.effort().requests,
            test_requests: pupil.lesson.test_requests(),
            matches: Vec::new(),
            nearest: None,
            outputs: Outputs::default(),
            heading,
            machine: None,
            agreement: 0.0,
            notes: Vec::from_iter(unlike),
            drawn: None,
        }
    }

    fn save(&mut self, learned: &Learned, out: Option<OutFile>, dot: Option<OutFile>) {
        if let Some(out) = out {
            self.outputs.save(out, &learned.file);
        }
        let Some(dot) = dot else { return };
        let drawn = match learned.machine.states() {
            ..=drawing::MAX_STATES => {
                dot.save_with(|file| file.write_all(drawing::dot(&learned.machine).as_bytes()))
            }
            _ => Err(Error::input(format!("--dot draws at most {} states", drawing::MAX_STATES))),
        };
        match drawn {
            Ok(()) => self.drawn = Some(dot.name),
            Err(error) => self.outputs.errors.push(error),
        }
    }

    fn conclude(&mut self, player: &Player, learned: Learned) -> Result<()> {
        let Learned { machine, kin, scope, .. } = learned;
        if let Some(((rival, input), agreement)) = kin.nearest(&learned.player)? {
            let witness = WitnessFile::separating(&[player.clone(), rival.clone()], input, input.size());
            (self.nearest, self.agreement) = (Some((rival.name(), witness)), agreement);
        }
        if !kin.undecided.is_empty() {
            self.notes.push(format!("too many states to compare it with {}", kin.undecided.join(", ")));
        }
        (self.verdict, self.scope, self.machine, self.matches) =
            (Verdict::Tested, scope, Some(machine), kin.matches);
        Ok(())
    }
}
