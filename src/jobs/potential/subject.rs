//! The algorithm at one size, and what the exact engine knows of its ratio there.

use std::cell::Cell;
use std::sync::Arc;

use advsearch_adversaries::Proof;
use advsearch_adversaries::erased::{check_contract, prove_bound, solve};
use advsearch_model::erased::AnyProblem;

use super::job::{PotentialJob, Role};
use super::memo;
use crate::catalogue::Catalogue;
use crate::entry::WorkFunctions;
use crate::erased::{Asked, Input, Player, Viewer};
use crate::jobs::exact::{ExactOptions, vetting};
use crate::jobs::given::Given;
use crate::jobs::program::{Programs, reports_state};
use crate::jobs::range::Size;
use crate::jobs::source::split_target;
use crate::jobs::witness::WitnessFile;
use crate::jobs::words;
use crate::judge::{Certified, Evidence, judge};
use crate::{
    Adversary, Answer, Attack, Bound, Contender, Error, Goal, Limits, Num, Question, Ratio, Result, Verdict,
    Watch,
};

/// Distributions are often endlessly many, and each is dear.
const MAX_DISTRIBUTIONS: usize = 5000;
/// The most positions of a program at a size that was not asked for. They take about half a minute.
const MAX_UNASKED_OF_A_PROGRAM: usize = 10_000;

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
    max_states: usize,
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
                max_states = max_states.min(MAX_UNASKED_OF_A_PROGRAM);
            }
        }
        Ok(Subject {
            work_functions: player.work_functions(&setting).transpose()?.map(Arc::new),
            is_randomized: player.is_randomized(&setting)?,
            viewer: given.entry.viewer,
            unvetted: program.into(),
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
        if basis == Basis::Distributions { self.max_states.min(MAX_DISTRIBUTIONS) } else { self.max_states }
    }

    fn limits(&self, job: &PotentialJob) -> Limits {
        let mut limits = ExactOptions::default().limits;
        (limits.max_states, limits.symmetry) = (Some(self.max_states(self.basis(job))), job.symmetry);
        limits
    }

    fn exact(&self, Context { job, watch, .. }: &Context) -> Result<Answer<AnyProblem>> {
        let goal = Goal::Answer(Question::Ratio(self.contender.clone(), job.adversary));
        let answer = solve(&self.setting.erased().problem, &goal, &self.limits(job), watch)?;
        if answer.verdict == Verdict::Proved {
            self.vet(answer.states)?;
        }
        Ok(answer)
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
            Ratio::Infinite => return Ok(Err(self.forced(context, &answer, "no ratio holds".into()))),
            Ratio::Finite(ratio) if answer.verdict == Verdict::Proved => Bound::bare(ratio),
            Ratio::Finite(least) => self.player.bound(&self.setting).ok_or_else(|| {
                Error::Limit(format!(
                    "with no --claim the exact ratio is needed, which is at least {least}: {}",
                    answer.scope
                ))
            })?,
        };
        Ok(Ok(claim.read_as(strict)))
    }

    pub fn written_claim<'a>(&self, job: &'a PotentialJob) -> Option<&'a str> {
        job.claim.as_deref().or(self.work_functions.as_ref().map(|functions| functions.ratio))
    }

    /// What shows that `claim` is false, if it is. Where that cannot be told, there is an [`Error::Limit`].
    pub fn falsehood(&self, context: &Context, claim: &Bound) -> Result<Option<Falsehood>> {
        let answer = self.exact(context)?;
        let certified = Certified::by(&answer.certificate, answer.scope.clone());
        let ruling = judge(Some(claim), Evidence::Certificate(&certified));
        match (ruling.verdict, answer.verdict) {
            (Verdict::Refuted, _) => {
                return Ok(Some(self.forced(
                    context,
                    &answer,
                    format!("the claim is false: {}", ruling.scope),
                )));
            }
            (Verdict::Proved, _) => return Ok(None),
            (_, Verdict::Proved) if context.job.adversary == Adversary::Oblivious || !self.is_randomized => {}
            _ => return Err(Error::Limit(answer.scope)),
        }
        // The ratio holds, so what is in doubt is the constant.
        let (problem, limits) = (self.setting.erased().problem, self.limits(context.job));
        Ok(match prove_bound(&problem, &self.contender, claim, &limits, context.watch)? {
            Proof::Holds(_) => None,
            Proof::Broken(input) => Some(Falsehood {
                how: format!("the claim is false: the ratio holds, but an input costs more than {claim}"),
                witness: Some(self.witness(context, &self.setting.retyped(&input))),
            }),
        })
    }

    /// The lower bound of `answer`. An adversary that reacts to the algorithm has no one input.
    fn forced(&self, context: &Context, answer: &Answer<AnyProblem>, how: String) -> Falsehood {
        let witness = answer.certificate.lower.as_ref().and_then(|lower| {
            let Attack::Input(input) = &lower.attack else { return None };
            let input = self.setting.retyped(input);
            let file = WitnessFile::forcing(&self.player, &input, &answer.certificate.ratio_lower());
            Some((file, self.witness(context, &input).1))
        });
        Falsehood { how, witness }
    }

    /// The file for `input`, and the command that replays it.
    pub fn witness(&self, context: &Context, input: &Input) -> (WitnessFile, String) {
        let replay = words::replay_player(context.catalogue, (&self.player, input), None, &context.programs);
        (WitnessFile::of(&self.player, input), replay)
    }
}
