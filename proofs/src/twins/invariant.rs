//! A statement about every step of an algorithm, checked along one input or from every reachable position.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use advsearch_model::erased::AnyValue;
use advsearch_model::{
    Contender, Error, Finding, Halt, Instance, Key, Mixture, Num, Problem, Requests, Result, Side, apply_own,
    lazy_steps, optimum, with_epilogue,
};
use rustc_hash::FxHashSet;

use super::gauge::{Gauge, Tally};

/// The most positions that are followed, at one step of an input or in all.
const MAX_POSITIONS: usize = 100_000;
/// The work that the optimum of one short input may take.
const BUDGET: u64 = 100_000_000;

/// The offline schedules that a statement speaks of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offline {
    /// None: the offline side stays at its start.
    Unseen,
    /// Every lazy one.
    Every,
    /// An optimal one. Where there is no input to optimise for, every lazy one stands in.
    Optimal,
}

impl Offline {
    /// The one schedule that it stands for on `input`, or else no moves.
    pub fn plan<P: Problem>(self, input: &Instance<P>) -> Result<Vec<P::Move>> {
        match self {
            Offline::Optimal => Ok(optimum(&input.problem, &input.requests, BUDGET)?.schedule),
            Offline::Unseen | Offline::Every => Ok(Vec::new()),
        }
    }

    /// The cost and the result of each offline move that it covers: the `planned` one, if there is one.
    pub fn steps<P: Problem>(
        self,
        problem: &P,
        from: &P::Config,
        request: &P::Request,
        planned: Option<&P::Move>,
    ) -> Result<Vec<(Num, P::Config)>> {
        match (self, planned) {
            (Offline::Unseen, _) => Ok(vec![(Num::ZERO, from.clone())]),
            (_, Some(action)) => {
                let mut to = from.clone();
                Ok(vec![(apply_own(problem, &mut to, request, action)?, to)])
            }
            (_, None) => lazy_steps(problem, from, request),
        }
    }
}

/// One request, and what both sides did about it.
pub struct Transition<'a, P: Problem> {
    /// The parameters.
    pub problem: &'a P,
    /// The request.
    pub request: &'a P::Request,
    /// The algorithm's states before it.
    pub before: &'a Mixture<P>,
    /// The algorithm's states after it.
    pub after: &'a Mixture<P>,
    /// Its expected cost.
    pub cost: &'a Num,
    /// The offline configurations before and after.
    pub offline: [&'a P::Config; 2],
    /// What the offline move costs.
    pub offline_cost: &'a Num,
    /// For the statement's inequalities.
    pub gauge: &'a Gauge,
}

type Start<P> = dyn Fn(&P) -> Result<AnyValue> + Send + Sync;
type Observe<P> = dyn Fn(&AnyValue, &Transition<P>) -> Result<(Finding, AnyValue)> + Send + Sync;

/// A statement about every step. All that it needs of the past is in a memory of its own, which is part of a position.
#[derive(Clone)]
pub struct Invariant<P: Problem> {
    contender: Contender<P>,
    offline: Offline,
    start: Arc<Start<P>>,
    observe: Arc<Observe<P>>,
}

/// What an invariant does over all inputs.
pub enum Explored<P: Problem> {
    /// It holds at every step from each of so many positions.
    Holds(usize, Tally),
    /// It fails on the last request of this input, and on no shorter one.
    Broken(Instance<P>, String),
}

/// All of a position but the algorithm's states: the offline configuration, and the invariant's memory.
type Context<P> = (<P as Problem>::Config, AnyValue);

/// The algorithm's part of a step.
struct Served<'a, P: Problem> {
    problem: &'a P,
    request: &'a P::Request,
    before: &'a Mixture<P>,
    after: Arc<Mixture<P>>,
    cost: Num,
}

impl<'a, P: Problem> Served<'a, P> {
    fn new(problem: &'a P, before: &'a Mixture<P>, request: &'a P::Request) -> Result<Self> {
        let mut after = before.fork()?;
        let cost = after.serve(problem, request)?;
        Ok(Served { problem, request, before, after: Arc::new(after), cost })
    }
}

impl<P: Problem> Invariant<P> {
    /// A statement that needs nothing of the past.
    pub fn new(
        contender: Contender<P>,
        offline: Offline,
        judge: impl Fn(&Transition<P>) -> Result<Finding> + Send + Sync + 'static,
    ) -> Self {
        let observe = move |memory: &AnyValue, step: &Transition<P>| Ok((judge(step)?, memory.clone()));
        Invariant {
            contender,
            offline,
            start: Arc::new(|_| Ok(AnyValue::new(()))),
            observe: Arc::new(observe),
        }
    }

    /// A statement whose `judge` keeps a memory, which begins as `start` says.
    pub fn remembering<M: Clone + Debug + Eq + Hash + Send + Sync + 'static>(
        contender: Contender<P>,
        offline: Offline,
        start: impl Fn(&P) -> Result<M> + Send + Sync + 'static,
        judge: impl Fn(&mut M, &Transition<P>) -> Result<Finding> + Send + Sync + 'static,
    ) -> Self {
        let observe = move |memory: &AnyValue, step: &Transition<P>| {
            let mut memory = memory.typed::<M>().clone();
            Ok((judge(&mut memory, step)?, AnyValue::new(memory)))
        };
        let start = Arc::new(move |problem: &P| start(problem).map(AnyValue::new));
        Invariant { contender, offline, start, observe: Arc::new(observe) }
    }

    /// Judges every step of a finite input, up to the first violation.
    pub fn along(&self, input: &Instance<P>, gauge: &Gauge) -> Result<Finding> {
        let (problem, requests) = (&input.problem, with_epilogue(&input.problem, &input.requests));
        let schedule = self.offline.plan(input)?;
        let mut mixture = Arc::new(Mixture::from(self.contender.start(problem)?));
        let mut contexts = FxHashSet::from_iter([self.first_context(problem)?]);
        let mut finding = Finding::Vacuous;
        for (index, request) in requests.iter().enumerate() {
            let served = Served::new(problem, &mixture, request)?;
            for context in std::mem::take(&mut contexts) {
                for offline in self.offline.steps(problem, &context.0, request, schedule.get(index))? {
                    let (found, next) = self.judge(&served, &context, offline, gauge)?;
                    if let Finding::Violated(how) = found {
                        return Ok(Finding::Violated(format!("at request {}, {how}", index + 1)));
                    }
                    finding = finding.and(found);
                    contexts.insert(next);
                }
            }
            check_count(contexts.len())?;
            mixture = served.after;
        }
        Ok(finding)
    }

    /// Judges every step from every reachable position. Positions are compared in full, and never renamed.
    pub fn everywhere(&self, problem: &P) -> Result<Explored<P>> {
        let (menu, mut tally) = (all_requests(problem)?, Tally::default());
        let mixture = Arc::new(Mixture::from(self.contender.start(problem)?));
        let context = self.first_context(problem)?;
        let mut seen = FxHashSet::from_iter([(identity(problem, &mixture)?, context.clone())]);
        // Each position's parent, and the request from there as its place in the menu.
        let mut trail = vec![None];
        let mut waiting = VecDeque::from([(0, mixture, context)]);
        while let Some((number, mixture, context)) = waiting.pop_front() {
            Halt::check()?;
            for (choice, request) in menu.iter().enumerate() {
                let served = Served::new(problem, &mixture, request)?;
                let states = identity(problem, &served.after)?;
                for offline in self.offline.steps(problem, &context.0, request, None)? {
                    let gauge = Gauge::default();
                    let (found, next) = self.judge(&served, &context, offline, &gauge)?;
                    if let Finding::Violated(how) = found {
                        let requests = path(&trail, (number, choice)).into_iter().map(|at| menu[at].clone());
                        return Ok(Explored::Broken(Instance::finite(problem, requests.collect()), how));
                    }
                    tally.add(&found, gauge);
                    if seen.insert((states.clone(), next.clone())) {
                        waiting.push_back((trail.len(), served.after.clone(), next));
                        trail.push(Some((number, choice)));
                    }
                }
            }
            check_count(seen.len())?;
        }
        Ok(Explored::Holds(seen.len(), tally))
    }

    fn first_context(&self, problem: &P) -> Result<Context<P>> {
        Ok((problem.start(Side::Offline), (self.start)(problem)?))
    }

    fn judge(
        &self,
        Served { problem, request, before, after, cost }: &Served<P>,
        (from, memory): &Context<P>,
        (offline_cost, to): (Num, P::Config),
        gauge: &Gauge,
    ) -> Result<(Finding, Context<P>)> {
        let (offline, offline_cost) = ([from, &to], &offline_cost);
        let step =
            Transition { problem: *problem, request, before, after, cost, offline, offline_cost, gauge };
        let (finding, memory) = (self.observe)(memory, &step)?;
        Ok((finding, (to, memory)))
    }
}

/// Bytes that two mixtures share only if they are the same.
pub fn identity<P: Problem>(problem: &P, mixture: &Mixture<P>) -> Result<Vec<u8>> {
    let key = Key::of(|key| mixture.key(problem, key));
    key.bytes().ok_or_else(|| Error::Limit("the algorithm has no key, so its states cannot be listed".into()))
}

fn all_requests<P: Problem>(problem: &P) -> Result<Vec<P::Request>> {
    match problem.requests() {
        Requests::All(requests) => Ok(requests),
        Requests::Names { request, limit: Some(limit), .. } => Ok((0..limit).map(request).collect()),
        _ => Err(Error::Limit("there are infinitely many different requests".into())),
    }
}

fn check_count(positions: usize) -> Result<()> {
    if positions > MAX_POSITIONS {
        return Err(Error::Limit(format!("more than {MAX_POSITIONS} positions can be reached")));
    }
    Ok(())
}

/// The requests that lead from the start through the step `last`.
fn path(trail: &[Option<(usize, usize)>], last: (usize, usize)) -> Vec<usize> {
    let back = std::iter::successors(Some(last), |(parent, _)| trail[*parent]);
    let mut choices = Vec::from_iter(back.map(|(_, choice)| choice));
    choices.reverse();
    choices
}
