//! Holds a distance against the moves. Each pair that shadowing leads to is checked in its turn.

use std::collections::VecDeque;

use advsearch::Result;
use advsearch_model::Halt;
use pyo3::prelude::*;
use rustc_hash::FxHashSet;

use crate::rules::{Move, Rules, START};

/// How many further pairs are checked where a proof rests on the distance, and where none does.
const MORE_FOR_PROOF: usize = 20_000;
const MORE_OTHERWISE: usize = 50;

/// Checks each distance that was used, and says whether that is enough for any proof that rests on them.
///
/// A contradiction is raised in Python.
pub fn check(rules: &Rules) -> Result<bool> {
    let mut pairs = rules.measured_pairs();
    pairs.sort_unstable();
    let is_relied_on = rules.needs_distance() && !pairs.is_empty();
    if pairs.is_empty() && rules.has_distance() {
        // Nothing rests on it, but its author will want to know.
        let first_moves = (0..rules.request_count().min(4)).map(|request| rules.try_moves(START, request));
        let near = first_moves.collect::<Result<Vec<_>>>()?.into_iter().flatten();
        pairs.extend(near.take(8).flat_map(|action| [(START, action.to), (action.to, START)]));
    }
    let has_ended = follow(rules, pairs, if is_relied_on { MORE_FOR_PROOF } else { MORE_OTHERWISE })?;
    Ok(has_ended || !is_relied_on)
}

/// Checks `pairs`, and up to so many `more` that they lead to. It says whether those have come to an end.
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
