//! Tests what a proof takes on trust: that states with one key have one future.

use advsearch_model::{Arena, Error, Num, Position, Problem, Result, abilities, listed};
use rand::seq::IndexedRandom;
use rustc_hash::FxHashMap;

use crate::candidate_rng;

/// About how many bytes of keys the test may make.
const WORK: usize = 400_000;
const WALKS: u64 = 60;

/// For each action, the adversary's cost and the chance of each cost and class that can follow.
type Behaviour = Vec<(Num, Vec<((Num, Vec<u8>), Num)>)>;

/// Walks `arena` at random, and compares the steps of any two positions that share a key.
///
/// This catches an algorithm that wrongly says it is symmetric, or whose key leaves something out. It is a test,
/// and not a proof.
pub fn check_contract<P: Problem>(arena: &Arena<P>) -> Result<()> {
    let everything = arena.problem().requests().menu();
    let length = abilities::search_hints(arena.problem()).length;
    let mut known: FxHashMap<Vec<u8>, (Behaviour, Vec<P::Request>)> = FxHashMap::default();
    let mut work = 0;
    for walk in 0..WALKS {
        let rng = &mut candidate_rng(0, walk);
        let (mut position, mut requests) = (arena.start().clone(), Vec::new());
        while requests.len() < length && work < WORK * (walk as usize + 4) / WALKS as usize {
            let behaviour = behaviour(arena, &position, &mut work)?;
            let (expected, other) =
                known.entry(arena.key(&position)?).or_insert_with(|| (behaviour.clone(), requests.clone()));
            if *expected != behaviour {
                let promise =
                    if arena.is_symmetric() { "it is not symmetric, or its key" } else { "its key" };
                return Err(Error::Fault(format!(
                    "the algorithm acts differently after {} and after {}, though the states have one key: {promise} \
                     leaves something out",
                    listed(other),
                    listed(&requests)
                )));
            }
            let Some(request) = everything.choose(rng) else { return Ok(()) };
            let actions = arena.actions_for(&position, request)?;
            let Some(branch) = actions.choose(rng).and_then(|action| action.branches.choose(rng)) else {
                break;
            };
            position = branch.position.clone();
            requests.push(request.clone());
        }
    }
    Ok(())
}

fn behaviour<P: Problem>(arena: &Arena<P>, position: &Position<P>, work: &mut usize) -> Result<Behaviour> {
    let mut behaviour = Vec::new();
    for action in arena.actions(position)? {
        let mut chances = std::collections::BTreeMap::<(Num, Vec<u8>), Num>::new();
        for branch in action.branches {
            let key = arena.key(&branch.position)?;
            *work += key.len() + key.len().pow(2) / 16;
            let chance = chances.entry((branch.alg, key)).or_default();
            *chance = if arena.is_game() { Num::ONE } else { &*chance + branch.probability };
        }
        behaviour.push((action.opt, chances.into_iter().collect()));
    }
    behaviour.sort();
    behaviour.dedup();
    Ok(behaviour)
}
