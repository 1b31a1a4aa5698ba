//! Turns a walk among classes of positions back into concrete requests.

use advsearch_model::{Arena, Error, Instance, Position, Problem, Result};
use rustc_hash::FxHashMap;

use super::explore::Explored;
use super::graph::Edge;

/// The most requests in a lifted cycle.
const MAX_LIFTED: usize = 10_000_000;

/// Takes `edges` from `position`, and returns each one's request. A fresh start has none.
pub(super) fn follow<P: Problem>(
    arena: &Arena<P>,
    explored: &Explored,
    position: &mut Position<P>,
    edges: &[Edge],
) -> Result<Vec<Option<P::Request>>> {
    let mut take = |edge: &Edge| {
        let label = explored.graph.label(edge);
        for action in arena.actions(position)?.into_iter().filter(|action| action.opt == label.opt) {
            for branch in action.branches.into_iter().filter(|branch| branch.alg == label.alg) {
                if arena.key(&branch.position)? == (explored.key)(edge.target as usize) {
                    *position = branch.position;
                    return Ok(action.request);
                }
            }
        }
        Err(Error::Fault("the algorithm acts differently in two states that its key calls alike".into()))
    };
    edges.iter().map(&mut take).collect()
}

/// An input that goes round `cycle`. A lap may rename things, so it takes as many laps as close up exactly.
pub(super) fn cycle<P: Problem>(
    arena: &Arena<P>,
    explored: &Explored,
    cycle: &[Edge],
) -> Result<Instance<P>> {
    let entry = cycle.last().map_or(0, |edge| edge.target as usize);
    let (mut position, mut requests) = explored.route(arena, entry)?;
    let mut seen = FxHashMap::default();
    while requests.len() < MAX_LIFTED {
        if let Some(earlier) = seen.insert(arena.identity(&position)?, requests.len()) {
            let cycle = requests.split_off(earlier);
            return Ok(Instance::endless(arena.problem(), requests, cycle));
        }
        let lap = follow(arena, explored, &mut position, cycle)?;
        if let Some(end) = lap.iter().position(Option::is_none) {
            // A cycle through a fresh start is one finite input, from there round to there.
            let from_start = [&cycle[end + 1..], &cycle[..end]].concat();
            let lap = follow(arena, explored, &mut arena.start().clone(), &from_start)?;
            return Ok(Instance::finite(arena.problem(), lap.into_iter().flatten().collect()));
        }
        requests.extend(lap.into_iter().flatten());
    }
    Err(Error::Limit(format!("the worst cycle needs more than {MAX_LIFTED} requests")))
}
