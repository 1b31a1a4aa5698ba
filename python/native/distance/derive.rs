//! Works a distance out from the moves, for a problem that states none.

use advsearch::{Num, Result};
use advsearch_model::Halt;
use rustc_hash::FxHashMap;

use crate::rules::{Distances, Rules, START};

const MAX_CONFIGS: usize = 300;
/// The most pairs of moves that one sweep may compare, and that all may before what still grows is given up.
const MAX_SWEEP: usize = 3_000_000;
const BUDGET: usize = 30_000_000;

/// For each configuration and each request, the cost of each move and the place of the configuration that it ends in.
type Steps = Vec<Vec<Vec<(Num, usize)>>>;

/// The least distances with which every configuration can shadow every other, if the configurations are few.
///
/// They rise from 0 until all are enough. To give one up as infinite is always safe.
pub fn derive(rules: &Rules) -> Result<Option<Distances>> {
    let Some((configs, steps)) = list(rules)? else { return Ok(None) };
    let moves_for = |request: usize| steps.iter().map(|steps| steps[request].len()).sum::<usize>();
    let sweep: usize = (0..rules.request_count() as usize).map(|request| moves_for(request).pow(2)).sum();
    if sweep > MAX_SWEEP {
        return Ok(None);
    }
    let dearest = steps.iter().flatten().flatten().map(|(cost, _)| cost).max().cloned().unwrap_or_default();
    let (count, mut spent, mut is_rising) = (configs.len(), 0, true);
    let ceiling = dearest * Num::from(2 * count);
    let mut distances = vec![vec![Some(Num::ZERO); count]; count];
    while std::mem::take(&mut is_rising) {
        spent += sweep;
        for (shadow, leader) in (0..count).flat_map(|shadow| (0..count).map(move |leader| (shadow, leader))) {
            Halt::check()?;
            let Some(known) = &distances[shadow][leader] else { continue };
            let needed = needed(&steps[shadow], &steps[leader], &distances);
            if needed.as_ref().is_none_or(|needed| needed > known) {
                distances[shadow][leader] = needed.filter(|needed| *needed <= ceiling && spent <= BUDGET);
                is_rising = true;
            }
        }
    }
    let mut found = Distances::default();
    for (&shadow, row) in configs.iter().zip(distances) {
        found.extend(
            configs.iter().zip(row).filter_map(|(&leader, distance)| Some(((shadow, leader), distance?))),
        );
    }
    Ok(Some(found))
}

/// The distance that lets a shadow answer each of a leader's moves, given the distances after.
fn needed(
    shadow: &[Vec<(Num, usize)>],
    leader: &[Vec<(Num, usize)>],
    distances: &[Vec<Option<Num>>],
) -> Option<Num> {
    let mut most = Num::ZERO;
    for (answers, leads) in shadow.iter().zip(leader) {
        for (lead_cost, lead_end) in leads {
            let total = |(cost, end): &(Num, usize)| Some(cost + distances[*end][*lead_end].as_ref()?);
            most = most.max(answers.iter().filter_map(total).min()? - lead_cost);
        }
    }
    Some(most)
}

/// The configurations that can be reached, and their steps.
fn list(rules: &Rules) -> Result<Option<(Vec<u32>, Steps)>> {
    let (mut configs, mut places, mut steps) = (vec![START], FxHashMap::from_iter([(START, 0)]), Vec::new());
    while let Some(&config) = configs.get(steps.len()) {
        let mut by_request = Vec::new();
        for request in 0..rules.request_count() {
            let mut moves = Vec::new();
            for action in rules.try_moves(config, request)? {
                let place = *places.entry(action.to).or_insert(configs.len());
                if place == configs.len() {
                    configs.push(action.to);
                }
                moves.push((action.cost, place));
            }
            if configs.len() > MAX_CONFIGS {
                return Ok(None);
            }
            by_request.push(moves);
        }
        steps.push(by_request);
    }
    Ok(Some((configs, steps)))
}
