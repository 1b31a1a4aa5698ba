//! Turns a walk among classes of positions back into concrete requests.

use advsearch_model::{Arena, Error, Instance, Num, Position, Problem, Result};
use rustc_hash::FxHashMap;

/// The most requests in a lifted cycle.
const MAX_LIFTED: usize = 10_000_000;

/// One step of a walk: its costs, and the number of the class that it ends in.
#[derive(Clone, Copy)]
pub(super) struct Leg<'a> {
    pub alg: &'a Num,
    pub opt: &'a Num,
    pub end: usize,
}

/// An arena, with a test of whether a position is in a class.
pub(super) struct Lift<'a, P: Problem> {
    pub arena: &'a Arena<P>,
    pub is_at: &'a dyn Fn(&Position<P>, usize) -> Result<bool>,
}

impl<P: Problem> Lift<'_, P> {
    /// Takes `legs` from `position`, and returns each one's request. A fresh start has none.
    pub fn follow(&self, position: &mut Position<P>, legs: &[Leg]) -> Result<Vec<Option<P::Request>>> {
        let mut take = |leg: &Leg| {
            for action in self.arena.actions(position)?.into_iter().filter(|action| action.opt == *leg.opt) {
                for branch in action.branches.into_iter().filter(|branch| branch.alg == *leg.alg) {
                    if (self.is_at)(&branch.position, leg.end)? {
                        *position = branch.position;
                        return Ok(action.request);
                    }
                }
            }
            Err(Error::Fault("the algorithm acts differently in two states that its key calls alike".into()))
        };
        legs.iter().map(&mut take).collect()
    }

    /// An input that goes round `cycle`, from a position and the requests that lead to it. A lap may rename things, so
    /// it takes as many laps as close up exactly.
    pub fn cycle(
        &self,
        (mut position, mut requests): (Position<P>, Vec<P::Request>),
        cycle: &[Leg],
    ) -> Result<Instance<P>> {
        let (arena, mut seen) = (self.arena, FxHashMap::default());
        while requests.len() < MAX_LIFTED {
            if let Some(earlier) = seen.insert(arena.identity(&position)?, requests.len()) {
                let cycle = requests.split_off(earlier);
                return Ok(Instance::endless(arena.problem(), requests, cycle));
            }
            let lap = self.follow(&mut position, cycle)?;
            if let Some(end) = lap.iter().position(Option::is_none) {
                // A cycle through a fresh start is one finite input, from there round to there.
                let from_start = [&cycle[end + 1..], &cycle[..end]].concat();
                let lap = self.follow(&mut arena.start().clone(), &from_start)?;
                return Ok(Instance::finite(arena.problem(), lap.into_iter().flatten().collect()));
            }
            requests.extend(lap.into_iter().flatten());
        }
        Err(Error::Limit(format!("the worst cycle needs more than {MAX_LIFTED} requests")))
    }
}
