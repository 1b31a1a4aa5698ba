//! An algorithm of any problem, at given values of its own parameters.

use std::any::Any;
use std::sync::Arc;

use advsearch_adversaries::first_setting;
use advsearch_model::erased::{self, AnyProblem};
use serde_json::{Map, Value};

use super::engines::{Engines, engines};
use super::input::{self, Input, typed};
use super::observer::Observer;
use super::walk::{self, Stride, WalkPlan};
use crate::entry::{Catalogued, Conjecture, Encoded, NamedAlgorithm, WorkFunctions};
use crate::format::Fields;
use crate::z3::{Contest, check_size};
use crate::{Bound, Contender, Domain, Instance, Num, Result, expected_cost, sampled_cost};

pub type Player = Arc<dyn AnyPlayer>;

/// A method that takes an input and has nothing to do with requests uses only its parameters.
pub trait AnyPlayer: Any + Send + Sync {
    fn name(&self) -> &'static str;
    /// The values of its own parameters.
    fn parameters(&self) -> &Map<String, Value>;
    /// The algorithm that it is measured against, if that is not the optimum.
    fn rival(&self) -> Option<&Player>;
    /// The same algorithm, measured against `rival`.
    fn against(&self, rival: &Player) -> Player;
    /// The bound that the catalogue knows.
    fn bound(&self, input: &Input) -> Option<Bound>;
    fn is_judged_strictly(&self, input: &Input) -> bool;
    fn is_randomized(&self, input: &Input) -> Result<bool>;
    /// Whether it is online, and its state cannot be copied.
    fn is_black_box(&self, input: &Input) -> Result<bool>;

    /// The problem's parameters that a search may change, each once.
    fn varied(&self) -> Vec<&'static str>;
    /// Whether `input` is among those that a search may try.
    fn admits(&self, input: &Input) -> bool;
    /// The parameters in `fields`, and this algorithm with those that are left out free to vary.
    fn open(&self, fields: &Fields) -> Result<(Input, Player)>;
    /// The catalogue's bound, and this algorithm within its hypothesis, if `start` can meet that.
    fn known_claim(&self, start: &Input) -> Option<(Bound, Player)>;

    fn expected_cost(&self, input: &Input, budget: u64) -> Result<Num>;
    fn sampled_cost(&self, input: &Input, seed: u64) -> Result<Num>;
    fn engines(&self) -> &dyn Engines;
    /// Shows `see` every step of a finite input, and returns what the reader should be told about them.
    fn walk(
        &self,
        input: &Input,
        plan: WalkPlan,
        see: &mut dyn FnMut(Stride) -> Result<()>,
    ) -> Result<Vec<String>>;

    /// For the engines that are compiled once.
    fn erased(&self) -> Contender<AnyProblem>;
    /// Its runs on all inputs up to `length` as a formula, if it has one.
    fn contest(&self, input: &Input, length: usize) -> Option<Result<Contest<AnyProblem>>>;

    /// What a formula can see of its positions.
    fn observer(&self, input: &Input) -> Observer;
    /// The work functions, if its potentials are over those.
    fn work_functions(&self, input: &Input) -> Option<Result<WorkFunctions>>;
    /// `conjecture` as a question for Z3 about every size like the `settings`, if the problem has such a form.
    fn for_every_size(&self, settings: &[Input], conjecture: Conjecture) -> Option<Result<Encoded>>;
}

struct Typed<P: Catalogued> {
    algorithm: Arc<NamedAlgorithm<P>>,
    contender: Contender<P>,
    engines: Box<dyn Engines>,
    parameters: Map<String, Value>,
    rival: Option<Player>,
}

pub fn erase<P: Catalogued>(
    algorithm: Arc<NamedAlgorithm<P>>,
    contender: Contender<P>,
    parameters: Map<String, Value>,
) -> Player {
    Arc::new(Typed { algorithm, engines: engines(&contender), contender, parameters, rival: None })
}

impl<P: Catalogued> Typed<P> {
    fn with(&self, contender: Contender<P>, rival: Option<Player>) -> Player {
        let (algorithm, parameters) = (self.algorithm.clone(), self.parameters.clone());
        Arc::new(Typed { algorithm, engines: engines(&contender), contender, parameters, rival })
    }

    fn within(&self, domain: Domain<P>) -> Player {
        self.with(self.contender.clone().within(domain), self.rival.clone())
    }
}

impl<P: Catalogued> AnyPlayer for Typed<P> {
    fn name(&self) -> &'static str {
        self.algorithm.name
    }

    fn parameters(&self) -> &Map<String, Value> {
        &self.parameters
    }

    fn rival(&self) -> Option<&Player> {
        self.rival.as_ref()
    }

    fn against(&self, rival: &Player) -> Player {
        let typed: &Self = (&**rival as &dyn Any).downcast_ref().expect("a rival is of the same problem");
        let within = self.contender.clone().within(typed.contender.domain().clone());
        self.with(within.against(typed.contender.clone()), Some(rival.clone()))
    }

    fn bound(&self, input: &Input) -> Option<Bound> {
        (self.algorithm.bound)(typed(input).problem())
    }

    fn is_judged_strictly(&self, input: &Input) -> bool {
        self.contender.is_judged_strictly(typed(input).problem())
    }

    fn is_randomized(&self, input: &Input) -> Result<bool> {
        Ok(self.contender.is_online()
            && self.contender.start(typed(input).problem())?.algorithm().is_randomized())
    }

    fn is_black_box(&self, input: &Input) -> Result<bool> {
        Ok(self.contender.is_online() && self.contender.start(typed(input).problem())?.fork().is_err())
    }

    fn varied(&self) -> Vec<&'static str> {
        self.contender.domain().varied()
    }

    fn admits(&self, input: &Input) -> bool {
        self.contender.domain().contains(&typed(input).instance())
    }

    fn open(&self, fields: &Fields) -> Result<(Input, Player)> {
        let (problem, open) = P::open(fields)?;
        Ok((input::erase(Instance::finite(&problem, Vec::new())), self.within(open)))
    }

    fn known_claim(&self, start: &Input) -> Option<(Bound, Player)> {
        let (bound, mut start) = (self.algorithm.bound, Arc::unwrap_or_clone(typed::<P>(start).instance()));
        let hypothesis = (self.algorithm.hypothesis)().assuming(move |problem| bound(problem).is_some());
        start.problem =
            first_setting(&self.contender.domain().clone().and(hypothesis.clone()), &start.problem).ok()?;
        let claim = bound(&start.problem).filter(|_| hypothesis.contains(&start))?;
        let same_claim = Some(claim.clone());
        Some((claim, self.within(hypothesis.assuming(move |problem| bound(problem) == same_claim))))
    }

    fn expected_cost(&self, input: &Input, budget: u64) -> Result<Num> {
        let input = typed(input);
        expected_cost(input.problem(), &self.contender, input.requests(), budget)
    }

    fn sampled_cost(&self, input: &Input, seed: u64) -> Result<Num> {
        let input = typed(input);
        sampled_cost(input.problem(), &self.contender, input.requests(), seed)
    }

    fn engines(&self) -> &dyn Engines {
        &*self.engines
    }

    fn walk(
        &self,
        input: &Input,
        plan: WalkPlan,
        see: &mut dyn FnMut(Stride) -> Result<()>,
    ) -> Result<Vec<String>> {
        let input = typed(input);
        walk::walk((&self.algorithm, &self.contender), input.problem(), input.requests(), plan, see)
    }

    fn erased(&self) -> Contender<AnyProblem> {
        erased::contender(&self.contender)
    }

    fn contest(&self, input: &Input, length: usize) -> Option<Result<Contest<AnyProblem>>> {
        let is_fixed = self.contender.domain().knobs().is_empty();
        let write = self.algorithm.fixed_contest.filter(|_| is_fixed).or(self.algorithm.contest)?;
        let contest = check_size(&[length; 3]).and_then(|()| write(typed(input).problem(), length));
        Some(contest.map(|Contest { formula, costs, unknown, decode }| Contest {
            formula,
            costs,
            unknown,
            decode: Box::new(move |values| erased::instance(&decode(values))),
        }))
    }

    fn observer(&self, input: &Input) -> Observer {
        Observer::of(typed(input).problem(), &self.algorithm)
    }

    fn work_functions(&self, input: &Input) -> Option<Result<WorkFunctions>> {
        (self.algorithm.work_functions)(typed(input).problem())
    }

    fn for_every_size(&self, settings: &[Input], conjecture: Conjecture) -> Option<Result<Encoded>> {
        let encode = P::FOR_POTENTIALS.for_every_size?;
        let problems = Vec::from_iter(settings.iter().map(|setting| typed(setting).problem()));
        Some(encode(&problems, &self.contender, conjecture))
    }
}
