//! Holds a distance against the moves. Each pair that shadowing leads to is checked in its turn.

use std::collections::VecDeque;

use advsearch::Result;
use advsearch_model::Halt;
use pyo3::prelude::*;
use rustc_hash::FxHashSet;

use crate::rules::{Move, Rules, START};

/// How many further pairs are checked for a proof, and for any other result.
const MORE_PAIRS: [usize; 2] = [20_000, 50];

/// Checks each distance that was used, and says whether the pairs that those lead to have come to an end.
///
/// A contradiction is raised in Python.
pub fn check(rules: &Rules, is_for_proof: bool) -> Result<bool> {
    let mut used = rules.measured_pairs();
    used.sort_unstable();
    if used.is_empty() && rules.has_distance() {
        // Nothing rests on it, but its author will want to know.
        let first_moves = (0..rules.request_count().min(4)).map(|request| rules.try_moves(START, request));
        let near = first_moves.collect::<Result<Vec<_>>>()?.into_iter().flatten();
        let pairs = near.take(8).flat_map(|action| [(START, action.to), (action.to, START)]);
        return follow(rules, pairs.collect(), MORE_PAIRS[1]).map(|_| true);
    }
    follow(rules, used, MORE_PAIRS[usize::from(!is_for_proof)])
}

fn follow(rules: &Rules, pairs: Vec<(u32, u32)>, more: usize) -> Result<bool> {
    let (mut seen, limit) = (FxHashSet::from_iter(pairs.iter().copied()), pairs.len() + more);
    let mut waiting = VecDeque::from(pairs);
    for _ in 0..limit {
        Halt::check()?;
        let Some((shadow, leader)) = waiting.pop_front() else { break };
        if rules.try_distance(shadow, leader)?.is_none() {
            continue;
        }
        for request in 0..rules.request_count() {
            let answers = rules.try_moves(shadow, request)?;
            for lead in rules.try_moves(leader, request)? {
                let Some(to) = answer(rules, (shadow, leader), &lead, &answers)? else {
                    let step = (shadow, leader, request, lead.to);
                    return rules
                        .host()
                        .ask(move |host| host.call_method1("contradict", step).map(|_| false));
                };
                if to != lead.to && seen.insert((to, lead.to)) {
                    waiting.push_back((to, lead.to));
                }
            }
        }
    }
    Ok(waiting.is_empty())
}

/// Where one of `answers` goes that keeps up with `lead`. To join it is best, since that leaves nothing to check.
fn answer(rules: &Rules, (shadow, leader): (u32, u32), lead: &Move, answers: &[Move]) -> Result<Option<u32>> {
    let allowed = rules.try_distance(shadow, leader)?.unwrap_or_default() + &lead.cost;
    let joining = answers.iter().filter(|answer| answer.to == lead.to);
    for answer in joining.chain(answers).filter(|answer| answer.cost <= allowed) {
        if rules.try_distance(answer.to, lead.to)?.is_some_and(|after| &answer.cost + after <= allowed) {
            return Ok(Some(answer.to));
        }
    }
    Ok(None)
}
