//! Lists what the steps between an algorithm and an offline schedule demand of a potential.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::format::expression::Observation;
use advsearch_model::{Arena, Bound, Error, Num, Position, Result, Run};
use rustc_hash::FxHashMap;

use super::{Demands, Origin};

/// Looks at an algorithm's run and the offline configuration.
pub type Observe = dyn Fn(&Run<AnyProblem>, &AnyValue) -> Result<Observation> + Send + Sync;

/// How each position was first reached: from which position, by which of its actions, and by which branch of that.
pub struct Trail(Vec<Option<[usize; 3]>>);

impl Trail {
    /// The position with this `number`, and the requests that lead to it.
    pub fn follow(
        &self,
        arena: &Arena<AnyProblem>,
        number: usize,
    ) -> Result<(Position<AnyProblem>, Vec<AnyValue>)> {
        let back = Vec::from_iter(std::iter::successors(self.0[number], |[from, ..]| self.0[*from]));
        let (mut position, mut requests) = (arena.start().clone(), Vec::new());
        for [_, action, branch] in back.into_iter().rev() {
            let mut action = arena.actions(&position)?.swap_remove(action);
            position = action.branches.swap_remove(branch).position;
            requests.extend(action.request);
        }
        Ok((position, requests))
    }
}

/// The demands of `claim` in `arena`, which may have at most `max_states` positions.
pub fn list(
    arena: &Arena<AnyProblem>,
    claim: &Bound,
    observe: &Observe,
    max_states: usize,
) -> Result<(Demands, Trail)> {
    let (mut demands, mut trail) = (Demands::default(), Trail(vec![None]));
    let start = expected(arena.start(), observe, &mut demands)?;
    let mut seen = FxHashMap::from_iter([(arena.key(arena.start())?, start.clone())]);
    let mut waiting = VecDeque::from([(0, arena.start().clone(), start)]);
    while let Some((number, position, before)) = waiting.pop_front() {
        if let (0, Some(additive)) = (number, &claim.additive) {
            demands.add(before.clone(), additive.clone(), Origin::Start);
        }
        for (observation, _) in &before {
            demands.add(vec![(*observation, -Num::ONE)], Num::ZERO, Origin::Floor(number));
        }
        let actions = arena.actions(&position)?.into_iter().enumerate();
        for (index, action) in actions.filter(|(_, action)| action.request.is_some()) {
            let mut rise = Vec::from_iter(before.iter().map(|(observation, chance)| (*observation, -chance)));
            let mut allowed = &claim.ratio * &action.opt;
            for (fall, branch) in action.branches.into_iter().enumerate() {
                allowed -= &branch.probability * &branch.alg;
                let after = match seen.entry(arena.key(&branch.position)?) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        let after = expected(&branch.position, observe, &mut demands)?;
                        waiting.push_back((trail.0.len(), branch.position, after.clone()));
                        trail.0.push(Some([number, index, fall]));
                        new.insert(after)
                    }
                };
                rise.extend(
                    after.iter().map(|(observation, chance)| (*observation, chance * &branch.probability)),
                );
            }
            demands.add(rise, allowed, Origin::Step(number, index));
        }
        if seen.len() > max_states {
            return Err(Error::Limit(format!("more than {max_states} pairs can be reached")));
        }
    }
    Ok((demands, trail))
}

/// What may be seen at `position`, each with its chance.
fn expected(
    position: &Position<AnyProblem>,
    observe: &Observe,
    demands: &mut Demands,
) -> Result<Vec<(usize, Num)>> {
    let sides = position.mixture().zip(position.offline_config());
    let (online, offline) =
        sides.ok_or_else(|| Error::Inconsistent("a position has no offline configuration".into()))?;
    online
        .runs()
        .iter()
        .map(|(chance, run)| Ok((demands.number(observe(run, offline)?), chance.clone())))
        .collect()
}
