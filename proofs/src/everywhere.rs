//! Checks a potential function on every pair of an algorithm's state and an offline configuration.

use std::collections::VecDeque;

use advsearch_model::{
    Adversary, Arena, Contender, Error, Instance, Mixture, Num, Position, Problem, Question, Result,
};
use rustc_hash::FxHashMap;

use crate::Potential;
use crate::certificate::reports;
use crate::twins::Gauge;

/// What a potential function does over all inputs.
#[derive(Clone, Debug)]
pub enum Everywhere<P: Problem> {
    /// It proves its ratio.
    Holds {
        /// How many pairs can be reached.
        states: usize,
        /// Its value at the start, which is the additive constant that it gives.
        additive: Num,
    },
    /// It fails on the last request of this input, and on no shorter one.
    Broken(Instance<P>, String),
}

impl<P: Problem> Potential<P> {
    /// Checks every step from every reachable pair, of which there may be at most `max_states`.
    ///
    /// Pairs are taken up to renaming where the algorithm allows it, and then the potential must ignore names too.
    pub fn check_everywhere(
        &self,
        problem: &P,
        contender: &Contender<P>,
        max_states: usize,
    ) -> Result<Everywhere<P>> {
        self.gauge_everywhere(problem, contender, max_states, None)
    }

    /// The same, showing `gauge`, if there is one, the two sides of each step.
    pub(crate) fn gauge_everywhere(
        &self,
        problem: &P,
        contender: &Contender<P>,
        max_states: usize,
        gauge: Option<&Gauge>,
    ) -> Result<Everywhere<P>> {
        let arena = Arena::new(problem, &Question::Ratio(contender.clone(), Adversary::Oblivious), true)?;
        let value =
            |online: &Mixture<P>, offline: &P::Config| online.expect(|run| self.value(problem, run, offline));
        let fault = |alg: &Num, opt: &Num, before: &Num, after: &Num| {
            if let Some(gauge) = gauge {
                gauge.note("the amortized cost", &(alg + after - before), &(&self.ratio * opt));
            }
            self.fault(alg, opt, before, after)
        };
        each_reachable_step(&arena, max_states, Argument { value: &value, fault: &fault })
    }
}

/// What is checked at each step.
#[allow(clippy::type_complexity)]
pub(crate) struct Argument<'a, P: Problem> {
    /// A function of the algorithm's states and the offline configuration.
    pub value: &'a dyn Fn(&Mixture<P>, &P::Config) -> Result<Num>,
    /// What is wrong with a step, given what each side pays, and the function before and after.
    pub fault: &'a dyn Fn(&Num, &Num, &Num, &Num) -> Option<String>,
}

/// Goes through the positions of `arena` in the order of their distance from the start, up to the first fault.
pub(crate) fn each_reachable_step<P: Problem>(
    arena: &Arena<P>,
    max_states: usize,
    argument: Argument<P>,
) -> Result<Everywhere<P>> {
    let problem = arena.problem();
    let value = |at: &Position<P>| match at.mixture().zip(at.offline_config()) {
        Some((mixture, offline)) => (argument.value)(mixture, offline),
        None => Err(Error::Inconsistent("a position has no offline configuration".into())),
    };
    let additive = value(arena.start())?;
    let mut seen = FxHashMap::from_iter([(arena.key(arena.start())?, additive.clone())]);
    // Each pair's parent and the request from there.
    let mut trail: Vec<Option<(usize, P::Request)>> = vec![None];
    let mut waiting = VecDeque::from([(0, arena.start().clone(), additive.clone())]);
    let mut reporting = None;
    while let Some((index, position, before)) = waiting.pop_front() {
        if position.mixture().is_some_and(|mixture| mixture.is_opaque(problem)) {
            reporting.get_or_insert_with(|| position.clone());
        }
        for action in arena.actions(&position)? {
            let Some(request) = action.request else { continue };
            let (mut alg, mut values) = (Num::ZERO, Vec::with_capacity(action.branches.len()));
            for branch in &action.branches {
                alg += &branch.probability * &branch.alg;
                values.push((&branch.probability, value(&branch.position)?));
            }
            if let Some(how) =
                (argument.fault)(&alg, &action.opt, &before, &expected_unless_negative(&values))
            {
                let back = std::iter::successors(Some((index, request)), |(at, _)| trail[*at].clone());
                let mut requests: Vec<P::Request> = back.map(|(_, request)| request).collect();
                requests.reverse();
                return Ok(Everywhere::Broken(Instance::finite(problem, requests), how));
            }
            for (branch, (_, after)) in action.branches.iter().zip(values) {
                match seen.insert(arena.key(&branch.position)?, after.clone()) {
                    None => {
                        waiting.push_back((trail.len(), branch.position.clone(), after));
                        trail.push(Some((index, request.clone())));
                    }
                    Some(known) if known == after => {}
                    Some(_) => {
                        return Err(Error::input(
                            "the potential differs between states that the algorithm's key calls alike",
                        ));
                    }
                }
            }
        }
        if seen.len() > max_states {
            return Err(Error::Limit(format!("more than {max_states} pairs can be reached")));
        }
    }
    reports::check(arena, reporting.as_slice())?;
    Ok(Everywhere::Holds { states: seen.len(), additive })
}

/// The mean of values that follow their chances. A negative one is given instead, so that no other can hide it.
pub(crate) fn expected_unless_negative(values: &[(&Num, Num)]) -> Num {
    match values.iter().find(|(_, value)| value.is_negative()) {
        Some((_, negative)) => negative.clone(),
        None => values.iter().map(|(chance, value)| *chance * value).sum(),
    }
}
