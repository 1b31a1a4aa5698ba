//! The two stages that round a fractional solution: ScaleRound, and a weighted interval cover (section 3).

use std::collections::BTreeMap;
use std::ops::Range;

use advsearch_model::sort;

use super::WeightedServer;
use super::solution::{Profile, Solution};
use crate::Num;

/// One server's stay at one point. A stay from time 0 is free.
#[derive(Clone, Debug)]
pub(super) struct Stay {
    pub class: usize,
    pub point: u32,
    pub times: Range<usize>,
}

/// The factor by which stage I scales.
pub(super) fn scale(problem: &WeightedServer, epsilon: &Num) -> Num {
    (Num::from(2) + epsilon / Num::from(2)) * Num::from(problem.class_count())
}

/// Stage I. Level h goes UP when the scaled mass reaches h, and DOWN when it is at most h - epsilon/2. Each time from
/// an UP to its DOWN is a stay, closed at `end`. Levels stop at `cap`.
///
/// A level that starts between its two thresholds starts UP, so that every stay that is paid for has climbed the gap.
pub(super) fn scale_round(
    problem: &WeightedServer,
    solution: &Solution,
    epsilon: &Num,
    end: usize,
    cap: usize,
) -> Vec<Stay> {
    let (scale, gap, mut stays) = (scale(problem, epsilon), epsilon / Num::from(2), Vec::new());
    for (&(class, point), profile) in &solution.0 {
        let mut ups: Vec<usize> = Vec::new();
        for (time, mass) in profile.iter().filter(|change| change.0 < end) {
            let scaled = &scale * mass;
            let is_up = |level: usize| scaled >= level.into() || *time == 0 && &scaled + &gap > level.into();
            while ups.len() < cap && is_up(ups.len() + 1) {
                ups.push(*time);
            }
            while &scaled + &gap <= ups.len().into()
                && let Some(up) = ups.pop()
            {
                stays.push(Stay { class, point, times: up..*time });
            }
        }
        stays.extend(ups.into_iter().map(|up| Stay { class, point, times: up..end }));
    }
    stays
}

/// The whole masses that `stays` add up to.
pub(super) fn as_solution(stays: &[Stay]) -> Solution {
    let mut changes: BTreeMap<(usize, u32), BTreeMap<usize, i64>> = BTreeMap::new();
    for stay in stays {
        for (time, change) in [(stay.times.start, 1), (stay.times.end, -1)] {
            *changes.entry((stay.class, stay.point)).or_default().entry(time).or_default() += change;
        }
    }
    let profile = |changes: BTreeMap<usize, i64>| -> Profile {
        let mut level = 0;
        let step = |(time, change): (usize, i64)| {
            level += change;
            (time, level.into())
        };
        changes.into_iter().map(step).collect()
    };
    let mut solution = BTreeMap::new();
    for (spot, changes) in changes {
        solution.insert(spot, profile(changes));
    }
    Solution(solution)
}

pub(super) fn cost(problem: &WeightedServer, stays: &[Stay]) -> Num {
    stays.iter().filter(|stay| stay.times.start > 0).map(|stay| &problem.classes[stay.class].weight).sum()
}

/// Stage II: for each point, the cheapest of `stays` that cover its requests. `None` if they do not.
pub(super) fn cover(problem: &WeightedServer, requests: &[u32], stays: &[Stay]) -> Option<Vec<Stay>> {
    let mut points: BTreeMap<u32, (Vec<usize>, Vec<&Stay>)> = BTreeMap::new();
    requests.iter().zip(1..).for_each(|(&point, time)| points.entry(point).or_default().0.push(time));
    stays.iter().for_each(|stay| points.entry(stay.point).or_default().1.push(stay));
    let mut chosen = Vec::new();
    for (times, mut stays) in points.into_values() {
        sort::by_key(&mut stays, |stay| std::cmp::Reverse(stay.times.start));
        // For each request, the cheapest cover up to it: its cost, its last stay, and the first request of that stay.
        let mut best: Vec<(Num, &Stay, usize)> = Vec::new();
        let mut open = Vec::new();
        for (index, &time) in times.iter().enumerate() {
            while let Some(stay) = stays.pop_if(|stay| stay.times.start <= time) {
                let before = best.last().map_or(&Num::ZERO, |cover| &cover.0);
                open.push((before + cost(problem, std::slice::from_ref(stay)), stay, index));
            }
            open.retain(|(_, stay, _)| stay.times.end > time);
            best.push(open.iter().min_by_key(|(cost, _, first)| (cost, *first))?.clone());
        }
        while let Some((_, stay, first)) = best.pop() {
            chosen.push(stay.clone());
            best.truncate(first);
        }
    }
    Some(chosen)
}
