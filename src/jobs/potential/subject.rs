//! The algorithm at one size, and what the exact engine knows of its ratio there.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::time::Duration;

use advsearch_adversaries::erased::{check_contract, hunt_with, prove_bound, solve};
use advsearch_adversaries::{Journal, Proof};
use advsearch_model::erased::AnyProblem;

use super::job::{PotentialJob, Role};
use super::memo;
use crate::catalogue::Catalogue;
use crate::entry::WorkFunctions;
use crate::erased::{Asked, Input, Player, Viewer, Witness};
use crate::jobs::exact::{ExactOptions, vetting};
use crate::jobs::given::Given;
use crate::jobs::program::{Programs, reports_state};
use crate::jobs::range::Size;
use crate::jobs::source::split_target;
use crate::jobs::witness::WitnessFile;
use crate::jobs::words;
use crate::judge::{Certified, Evidence, Ruling, judge};
use crate::{
    Adversary, Answer, Attack, Bound, Contender, Error, Goal, Hunt, Limits, Num, Question, Ratio, Result,
    Search, Verdict, Watch,
};

const MAX_STATES: usize = 300_000;
/// Distributions are often endlessly many, and each is dear.
const MAX_DISTRIBUTIONS: usize = 2000;
/// Their chances may have ever more digits, so that no count bounds the work.
const TIME_FOR_DISTRIBUTIONS: Duration = Duration::from_secs(10);
/// The most positions of a program at a size that was not asked for. They take about half a minute.
const MAX_UNASKED_OF_A_PROGRAM: usize = 10_000;

/// How many inputs are tried against an additive constant.
const EVALS: u64 = 3000;

/// What every part of the job needs.
pub(super) struct Context<'a> {
    pub catalogue: &'a Catalogue,
    pub job: &'a PotentialJob,
    pub programs: Programs,
    pub watch: &'a Watch,
}

pub(super) struct Subject {
    pub size: Size,
    pub setting: Input,
    pub player: Player,
    /// The same for the engines, with a program's answers remembered.
    pub contender: Contender<AnyProblem>,
    pub viewer: Viewer,
    /// The problem's variables, and any other parameter that has a range.
    pub variables: Vec<(String, Num)>,
    pub work_functions: Option<Arc<WorkFunctions>>,
    pub is_randomized: bool,
    max_states: Option<usize>,
    exact: OnceCell<Answer<AnyProblem>>,
    /// A program, until it has been tested on long runs.
    unvetted: Cell<Option<vetting::Subject>>,
}

/// What a randomized algorithm's inequality must hold from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basis {
    EachState,
    Distributions,
}

/// Why no potential exists, whatever its features.
pub(super) struct Falsehood {
    pub how: String,
    /// The input that shows it, with the command that replays that.
    pub witness: Option<(WitnessFile, String)>,
}

impl Subject {
    pub fn open(context: &Context, size: Size, role: Role) -> Result<Subject> {
        let (programs, (problem, algorithm)) = (&context.programs, split_target(&context.job.target));
        let mut given = Given::open(context.catalogue, Some(problem), &size.source)?;
        let algorithm = programs.entrant(given.entry, programs.algorithm_name(algorithm)?, true)?;
        given.allow(algorithm.listed.parameters, false)?;
        (algorithm.defaults)(&mut given.fields);
        let (player, setting) = ((algorithm.player)(&given.fields)?, given.setting()?);
        let mut variables = setting.variables();
        let others = size.values.iter().filter(|(name, _)| variables.iter().all(|known| known.0 != *name));
        variables.append(&mut others.cloned().collect());

        let (mut contender, mut max_states) = (player.erased(), context.job.max_states);
        let asked = Asked::Ratio(player.clone(), Adversary::Oblivious);
        let program = vetting::subjects(&asked, &setting, programs).pop();
        if let Some(program) = &program {
            program.vet_for_chance(given.entry, programs)?;
            if !reports_state(&player, &setting)? {
                return Err(Error::input(
                    "a potential is a function of the program's \"state\", and it reports none",
                ));
            }
            check_contract(&setting.erased().problem, &asked.question())?;
            contender = memo::remembered(contender);
            if role != Role::Asked {
                max_states = Some(max_states.unwrap_or(MAX_STATES).min(MAX_UNASKED_OF_A_PROGRAM));
            }
        }
        Ok(Subject {
            work_functions: player.work_functions(&setting).transpose()?.map(Arc::new),
            is_randomized: player.is_randomized(&setting)?,
            viewer: given.entry.viewer,
            unvetted: program.into(),
            exact: OnceCell::new(),
            size,
            setting,
            player,
            contender,
            variables,
            max_states,
        })
    }

    /// Refuses a program whose first so many states are seen to leave something out.
    pub fn vet(&self, states: usize) -> Result<()> {
        let Some(program) = self.unvetted.take() else { return Ok(()) };
        program.vet_long_runs(states).inspect_err(|_| self.unvetted.set(Some(program)))
    }

    /// What the adversary of `job` knows.
    pub fn basis(&self, job: &PotentialJob) -> Basis {
        if self.is_randomized && job.adversary == Adversary::Oblivious {
            Basis::Distributions
        } else {
            Basis::EachState
        }
    }

    pub fn max_states(&self, basis: Basis) -> usize {
        self.max_states.unwrap_or(if basis == Basis::Distributions { MAX_DISTRIBUTIONS } else { MAX_STATES })
    }

    /// How long one piece of work on `basis` may take. A user who gives a limit wants no other.
    pub fn time(&self, basis: Basis) -> Duration {
        match (basis, self.max_states) {
            (Basis::Distributions, None) => TIME_FOR_DISTRIBUTIONS,
            _ => Duration::MAX,
        }
    }

    fn limits(&self, job: &PotentialJob, basis: Basis) -> Limits {
        let mut limits = ExactOptions::default().limits;
        (limits.max_states, limits.symmetry) = (Some(self.max_states(basis)), job.symmetry);
        limits
    }

    fn exact(&self, Context { job, watch, .. }: &Context) -> Result<&Answer<AnyProblem>> {
        if let Some(answer) = self.exact.get() {
            return Ok(answer);
        }
        let goal = Goal::Answer(Question::Ratio(self.contender.clone(), job.adversary));
        let (problem, limits) = (self.setting.erased().problem, self.limits(job, self.basis(job)));
        let mut answer =
            watch.within(self.time(self.basis(job)), |timer| solve(&problem, &goal, &limits, timer))?;
        if !watch.is_interrupted() {
            answer.scope = answer.scope.replace("interrupted", "the time for distributions ran out");
        }
        if answer.verdict == Verdict::Proved {
            self.vet(answer.states)?;
        }
        Ok(self.exact.get_or_init(|| answer))
    }

    /// The job's claim. With none, it is the conjectured ratio of work functions, or else the exact ratio, or else the
    /// catalogue's bound. There is a falsehood in its place if no ratio holds.
    pub fn claim(&self, context: &Context) -> Result<Result<Bound, Falsehood>> {
        let strict = self.setting.is_strict();
        if let Some(text) = self.written_claim(context.job) {
            return Ok(Ok(Bound::parse(text, &self.variables)?.read_as(strict)));
        }
        let answer = self.exact(context)?;
        let claim = match answer.certificate.ratio_lower() {
            Ratio::Infinite => return Ok(Err(self.forced(context, answer, "no ratio holds".into()))),
            Ratio::Finite(ratio) if answer.verdict == Verdict::Proved => Bound::bare(ratio),
            Ratio::Finite(least) => self.player.bound(&self.setting).ok_or_else(|| {
                Error::Limit(format!(
                    "with no claim the exact ratio is needed, which is at least {least}: {}",
                    answer.scope
                ))
            })?,
        };
        Ok(Ok(claim.read_as(strict)))
    }

    pub fn written_claim<'a>(&self, job: &'a PotentialJob) -> Option<&'a str> {
        job.claim.as_deref().or(self.work_functions.as_ref().map(|functions| functions.ratio))
    }

    /// What shows that `claim` is false, if anything is found that does.
    pub fn falsehood(&self, context: &Context, claim: &Bound) -> Result<Option<Falsehood>> {
        let Some(additive) = &claim.additive else { return self.false_ratio(context, claim) };
        if let Some(falsehood) = self.hunted(context, claim)? {
            return Ok(Some(falsehood));
        }
        // A strict problem's exact ratio has no constant, and says nothing against a claim that has one.
        if self.setting.is_strict() && !additive.is_zero() {
            return Ok(None);
        }
        if let Some(falsehood) = self.false_ratio(context, claim)? {
            return Ok(Some(falsehood));
        }
        // This is about the oblivious adversary, whose witness serves any other too.
        let basis = if self.is_randomized { Basis::Distributions } else { Basis::EachState };
        let (problem, limits) = (self.setting.erased().problem, self.limits(context.job, basis));
        let decide = |timer: &Watch| prove_bound(&problem, &self.contender, claim, &limits, timer);
        Ok(match context.watch.within(self.time(basis), decide)? {
            Proof::Holds(_) => None,
            Proof::Broken(input) => Some(Falsehood {
                how: self.size.at(format!("the claim is false: an input costs more than {claim}")),
                witness: Some(self.witness(context, &self.setting.retyped(&input))),
            }),
        })
    }

    /// Where the exact ratio leaves that open, there is an [`Error::Limit`].
    fn false_ratio(&self, context: &Context, claim: &Bound) -> Result<Option<Falsehood>> {
        let answer = self.exact(context)?;
        let certified = Certified::by(&answer.certificate, answer.scope.clone());
        let Ruling { verdict, scope } = judge(Some(claim), Evidence::Certificate(&certified));
        match (verdict, answer.verdict) {
            (Verdict::Refuted, _) => {
                Ok(Some(self.forced(context, answer, format!("the claim is false: {scope}"))))
            }
            (_, Verdict::Proved) => Ok(None),
            _ => Err(Error::Limit(scope)),
        }
    }

    fn hunted(&self, context: &Context, claim: &Bound) -> Result<Option<Falsehood>> {
        let (start, search) = (self.setting.erased(), Search::of(EVALS));
        let hunt =
            hunt_with(&start, &self.contender, Some(claim), &search, context.watch, Journal::default());
        let Hunt { verdict, scope, worst, .. } = hunt.map_err(|failure| failure.error)?;
        Ok(worst.filter(|_| verdict == Verdict::Refuted).map(|worst| {
            let worst = Witness { input: self.setting.retyped(&worst.instance), costs: worst.costs };
            let file = WitnessFile::showing(&self.player, &worst, Some(claim));
            let how = self.size.at(format!("the claim is false: {scope}"));
            Falsehood { how, witness: Some((file, self.replay(context, &worst.input))) }
        }))
    }

    /// The lower bound of `answer`. An adversary that reacts to the algorithm has no one input.
    fn forced(&self, context: &Context, answer: &Answer<AnyProblem>, how: String) -> Falsehood {
        let witness = answer.certificate.lower.as_ref().and_then(|lower| {
            let Attack::Input(input) = &lower.attack else { return None };
            let input = self.setting.retyped(input);
            let file = WitnessFile::forcing(&self.player, &input, &answer.certificate.ratio_lower());
            Some((file, self.replay(context, &input)))
        });
        Falsehood { how: self.size.at(how), witness }
    }

    /// The file for `input`, and the command that replays it.
    pub fn witness(&self, context: &Context, input: &Input) -> (WitnessFile, String) {
        (WitnessFile::of(&self.player, input), self.replay(context, input))
    }

    fn replay(&self, context: &Context, input: &Input) -> String {
        words::replay_player(context.catalogue, (&self.player, input), None, &context.programs)
    }
}
