//! The offline algorithms, which round the linear relaxation.

use std::collections::BTreeSet;

use advsearch_model::apply_own;
use advsearch_model::sort;

use super::lp::Relaxation;
use super::online::{follow, needs};
use super::scale_round::{Stay, cover, scale_round};
use super::solution::Solution;
use super::{Shift, WeightedServer};
use crate::problems::paging::{self, Page, belady};
use crate::{Contender, Error, Num, Problem, Result, Side};

/// Theorem 3: scale and round the relaxation with hysteresis, cover each point's requests by the cheapest stays, and
/// move real servers when they are needed.
///
/// It uses 2(1+e)l times the servers, and costs at most 1 + 4/e' times the relaxation, where e' is the lesser of e and
/// 4e/(3+2e) (Gupta, Kumar and Panigrahi, "Efficient Algorithms and Hardness Results for the Weighted k-Server Problem").
pub fn lp_round() -> Contender<WeightedServer> {
    Contender::try_offline(|problem: &WeightedServer, requests| {
        needs(problem, theorem_3_servers(problem))?;
        let solution = Relaxation::solve(problem, requests)?.solution()?;
        schedule(problem, requests, round(problem, requests, &solution, &safe_epsilon(problem))?)
    })
}

/// The augmentation of Theorem 3.
pub(super) fn theorem_3_servers(problem: &WeightedServer) -> Num {
    Num::from(2 * problem.class_count()) * (Num::ONE + &problem.epsilon)
}

/// The epsilon with which the rounding keeps to that.
pub(super) fn safe_epsilon(WeightedServer { epsilon, .. }: &WeightedServer) -> Num {
    (Num::from(4) * epsilon / (Num::from(3) + Num::from(2) * epsilon)).min(epsilon.clone())
}

/// Both stages.
pub(super) fn round(
    problem: &WeightedServer,
    requests: &[u32],
    solution: &Solution,
    epsilon: &Num,
) -> Result<Vec<Stay>> {
    let stays = scale_round(problem, solution, epsilon, requests.len() + 1, usize::MAX);
    cover(problem, requests, &stays)
        .ok_or_else(|| Error::Inconsistent("stage I left a request uncovered".into()))
}

/// Moves a server only for a request that has none, and never one that a stay still holds.
pub(super) fn schedule(
    problem: &WeightedServer,
    requests: &[u32],
    mut stays: Vec<Stay>,
) -> Result<Vec<Vec<Shift>>> {
    sort::by_key(&mut stays, |stay| std::cmp::Reverse(stay.times.start));
    let (mut fleet, mut open) = (problem.start(Side::Online), Vec::new());
    let serve = |(&point, time): (&u32, usize)| {
        open.extend(std::iter::from_fn(|| stays.pop_if(|stay| stay.times.start <= time)));
        open.retain(|stay| stay.times.end > time);
        let class = open.iter().filter(|stay| stay.point == point).map(|stay| stay.class).max().unwrap_or(0);
        let action = follow(&fleet, class, point, |at| {
            open.iter().any(|stay| (stay.class, stay.point) == (class, at))
        })?;
        apply_own(problem, &mut fleet, &point, &action).map(|_| action)
    };
    requests.iter().zip(1..).map(serve).collect()
}

/// Section 1.1: give each request to the class with the most mass there, and serve each class's by optimal paging.
///
/// It uses l times the servers, and costs at most l times the relaxation.
pub fn lp_scale() -> Contender<WeightedServer> {
    Contender::try_offline(|problem: &WeightedServer, requests| {
        let count = problem.class_count();
        needs(problem, count.into())?;
        let solution = Relaxation::solve(problem, requests)?.solution()?;
        let owner =
            |(&point, time): (&u32, usize)| (0..count).max_by_key(|&class| solution.mass(class, point, time));
        let owners: Vec<usize> = requests.iter().zip(1..).filter_map(owner).collect();
        let paging = |class: usize| {
            let mut cache = BTreeSet::<u32>::new();
            cache.extend(problem.classes[class].start.iter().flatten());
            let own =
                requests.iter().zip(&owners).filter(|(_, owner)| **owner == class).map(|(point, _)| point);
            let pages: Vec<Page> = cache.iter().chain(own).map(|&point| Page(point)).collect();
            (
                belady(&pages, count * problem.servers(Side::Offline, class), false)
                    .schedule
                    .into_iter()
                    .skip(cache.len()),
                cache,
            )
        };
        let (mut caches, mut fleet) = (Vec::from_iter((0..count).map(paging)), problem.start(Side::Online));
        let serve = |(&point, &class): (&u32, &usize)| {
            let (moves, cache) = &mut caches[class];
            if let Some(paging::Move::Replace(victim)) = moves.next() {
                cache.remove(&victim.0);
            }
            cache.insert(point);
            let action = follow(&fleet, class, point, |at| cache.contains(&at))?;
            apply_own(problem, &mut fleet, &point, &action).map(|_| action)
        };
        requests.iter().zip(&owners).map(serve).collect()
    })
}
