//! Checks a potential or an invariant that is written over plain values.

mod breach;

use std::sync::Arc;
use std::time::{Duration, Instant};

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_proofs::lemma::Lemma;

pub use self::breach::BrokenStep;
pub(super) use self::breach::in_words;
use super::given::Given;
use super::monitor::Monitor;
use super::outputs::Outputs;
use super::source::{Source, split_target};
use super::story::{Story, Telling};
use super::witness::WitnessFile;
use super::words;
use crate::catalogue::Catalogue;
use crate::claim_tests::{self, Effort};
use crate::erased::Viewer;
use crate::format::Plain;
use crate::judge::Ruling;
use crate::{
    Adversary, Bound, Error, Everywhere, Finding, Instance, Key, Num, Result, Run, Verdict, Watch, abilities,
    counted,
};

/// How many offline configurations each step of a hunted input is held against.
const MAX_OFFLINE: usize = 200;
/// How long distributions are listed for. Their chances may have ever more digits, so that no count bounds the work.
const TIME_FOR_DISTRIBUTIONS: Duration = Duration::from_secs(5);

/// The algorithm's memory, its configuration, and the offline one.
pub type Sight = [Plain; 3];

/// The user's function.
pub trait Reader: Send + Sync {
    /// A potential's value. An invariant's is negative where it fails.
    fn value(&self, sight: Sight) -> Result<Num>;
    /// The three values in words.
    fn show(&self, sight: Sight) -> Result<String>;
}

/// The settings of [`lemma`].
pub struct LemmaJob {
    /// `PROBLEM/ALGORITHM`.
    pub target: String,
    /// The parameters. With requests, only that input is checked.
    pub source: Source,
    /// The ratio that a potential is to show. An invariant has none.
    pub ratio: Option<String>,
    /// The potential or the invariant.
    pub reader: Arc<dyn Reader>,
    /// The adversary of a randomized algorithm.
    pub adversary: Adversary,
    /// Past so many positions, inputs are hunted instead.
    pub max_states: usize,
    /// How many, and from which seed.
    pub effort: Effort,
}

/// What came of checking a lemma.
pub struct LemmaResult {
    /// The lemma in words.
    pub heading: String,
    /// The verdict and its scope.
    pub ruling: Ruling,
    /// The ratio, as a number.
    pub ratio: Option<Num>,
    /// How many positions a proof covers, and the potential at the start.
    pub proof: Option<(usize, Num)>,
    /// The input that breaks it, and where it does.
    pub refutation: Option<(WitnessFile, BrokenStep)>,
    pub(crate) outputs: Outputs,
}

enum Outcome {
    Proved(usize, Num),
    Broken(Instance<AnyProblem>),
    Open(Ruling),
}

/// Checks a lemma from every reachable position if they are few enough, and otherwise along many inputs.
pub fn lemma(catalogue: &Catalogue, job: &LemmaJob, monitor: &dyn Monitor) -> Result<LemmaResult> {
    let (problem, algorithm) = split_target(&job.target);
    let mut given = Given::open(catalogue, Some(problem), &job.source)?;
    let algorithm = given.entry.entrant(algorithm, None, false)?;
    given.allow(algorithm.listed.parameters, true)?;
    (algorithm.defaults)(&mut given.fields);
    let (player, viewer, has_input) =
        ((algorithm.player)(&given.fields)?, given.entry.viewer, given.has_requests());
    let input = if has_input { given.input()?.0 } else { given.setting()? };
    let ratio = job.ratio.as_deref().map(|text| bare_ratio(text, &input.variables())).transpose()?;
    check_adversary(job.adversary)?;

    let (problem, reader) = (input.erased().problem, job.reader.clone());
    let lemma = Lemma {
        problem: problem.clone(),
        contender: player.erased(),
        function: Arc::new(move |run, offline| reader.value(whole_sight(viewer, &problem, run, offline)?)),
        ignores_names: false,
        starts_at_zero: ratio.is_some() && input.is_strict(),
        ratio: ratio.clone(),
        is_for_each_state: ratio.is_none() || job.adversary == Adversary::AdaptiveOnline,
    };
    let (watch, is_randomized) = (monitor.interruptible(), player.is_randomized(&input)?);
    let outcome = match has_input {
        true => on_input(&lemma, &input.erased())?,
        false => on_all_inputs(&lemma, is_randomized, job, watch)?,
    };

    let statement = match &ratio {
        Some(ratio) if is_randomized => {
            format!("a potential for the ratio {ratio} ({} adversary)", job.adversary)
        }
        Some(ratio) => format!("a potential for the ratio {ratio}"),
        None => "an invariant".into(),
    };
    let heading = format!("{statement} of {}; {}", job.target, words::parameters(&input, &[]));
    let (mut proof, mut refutation, mut outputs) = (None, None, Outputs::default());
    let ruling = match outcome {
        Outcome::Open(ruling) => ruling,
        Outcome::Proved(states, additive) => {
            proof = Some((states, additive));
            let lazy = if given.entry.is_builtin { ", with the offline side's lazy moves" } else { "" };
            let positions = counted(states as u64, "reachable position");
            Ruling::new(
                Verdict::Proved,
                format!("for every request sequence, by checking all steps from {positions}{lazy}"),
            )
        }
        Outcome::Broken(broken) => {
            let show = |run: &_, offline: &_| job.reader.show(sight(viewer, &lemma.problem, run, offline));
            let step = BrokenStep::of(&lemma, lemma.breach_on(&broken.requests)?, (&input, viewer), &show)?;
            let (witness, ruling) = (input.retyped(&broken), Ruling::new(Verdict::Refuted, &step.how));
            if witness.length() > 0 {
                outputs.stories =
                    vec![monitor.afterwards(|| Story::of(&player, &witness, Telling::default()))];
            }
            refutation = Some((WitnessFile::of(&player, &witness), step));
            ruling
        }
    };
    Ok(LemmaResult { heading, ruling, ratio, proof, refutation, outputs })
}

/// Refuses the adversary that pays the optimum of whatever input comes about.
pub(super) fn check_adversary(adversary: Adversary) -> Result<()> {
    if adversary == Adversary::AdaptiveOffline {
        return Err(Error::input(
            "a potential of one offline configuration shows nothing about that adversary",
        ));
    }
    Ok(())
}

fn bare_ratio(text: &str, variables: &[(String, Num)]) -> Result<Num> {
    match Bound::parse(text, variables)? {
        Bound { ratio, additive: None } => Ok(ratio),
        _ => Err(Error::input("give the ratio alone: the additive constant is the potential at the start")),
    }
}

/// What a user's function is given, which needs the algorithm's real configuration.
pub(super) fn whole_sight(
    viewer: Viewer,
    problem: &AnyProblem,
    run: &Run<AnyProblem>,
    offline: &AnyValue,
) -> Result<Sight> {
    match abilities::is_opaque(problem, run.config()) {
        true => Err(Error::input("the algorithm reports only its hits, so its configuration is not known")),
        false => Ok(sight(viewer, problem, run, offline)),
    }
}

pub(super) fn sight(
    viewer: Viewer,
    problem: &AnyProblem,
    run: &Run<AnyProblem>,
    offline: &AnyValue,
) -> Sight {
    let memory = Plain::of_key(&Key::of(|key| run.algorithm().key(key)));
    [memory, (viewer.config)(problem, run.config()), (viewer.config)(problem, offline)]
}

fn on_input(lemma: &Lemma, input: &Instance<AnyProblem>) -> Result<Outcome> {
    if input.is_endless() {
        return Err(Error::input("a lemma is checked along a finite input: unroll the cycle"));
    }
    let breaks = |length: usize| Ok(lemma.along(&input.requests[..length], MAX_OFFLINE)?.is_some());
    let (mut least, mut most) = (0, input.requests.len());
    if !breaks(most)? {
        let scope = format!("along one input of {}{}", counted(most as u64, "request"), offline_limit());
        let verdict = if most == 0 { Verdict::Inconclusive } else { Verdict::Tested };
        return Ok(Outcome::Open(Ruling::new(verdict, scope)));
    }
    while least < most {
        let middle = least.midpoint(most);
        if breaks(middle)? { most = middle } else { least = middle + 1 }
    }
    Ok(Outcome::Broken(Instance::finite(&lemma.problem, input.requests[..most].to_vec())))
}

fn on_all_inputs(lemma: &Lemma, is_randomized: bool, job: &LemmaJob, watch: &Watch) -> Result<Outcome> {
    let mut deadline = None;
    if is_randomized && !lemma.is_for_each_state {
        // What holds from each state holds on average, and states are often finitely many where distributions are not.
        match (Lemma { is_for_each_state: true, ..lemma.clone() }).everywhere(job.max_states) {
            Ok(Everywhere::Holds { states, additive }) => return Ok(Outcome::Proved(states, additive)),
            Ok(Everywhere::Broken(..)) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        deadline = Some(Instant::now() + TIME_FOR_DISTRIBUTIONS);
    }
    match watch.until(deadline, || lemma.everywhere(job.max_states)) {
        Ok(Everywhere::Holds { states, additive }) => Ok(Outcome::Proved(states, additive)),
        Ok(Everywhere::Broken(input, _)) => Ok(Outcome::Broken(input)),
        Err(Error::Limit(why)) => on_hunted_inputs(lemma, &why, job.effort, watch),
        Err(error) => Err(error),
    }
}

/// `obstacle` is why the positions could not be listed.
fn on_hunted_inputs(lemma: &Lemma, obstacle: &str, effort: Effort, watch: &Watch) -> Result<Outcome> {
    let holds = |input: &Instance<AnyProblem>| {
        Ok(Finding::require(lemma.along(&input.requests, MAX_OFFLINE)?.is_none(), String::new))
    };
    let length = abilities::search_hints(&lemma.problem).length;
    let found = claim_tests::run_for_all(&lemma.problem, length, &holds, effort, watch)?;
    let scope = match (found.witness, found.verdict) {
        (Some(witness), _) => return Ok(Outcome::Broken(witness)),
        (None, Verdict::Tested) => format!("along {}{}", found.scope, offline_limit()),
        (None, _) => found.scope,
    };
    Ok(Outcome::Open(Ruling::new(
        found.verdict,
        format!("{scope}; the positions were not all listed: {obstacle}"),
    )))
}

fn offline_limit() -> String {
    format!(", against up to {MAX_OFFLINE} offline configurations at each step")
}
