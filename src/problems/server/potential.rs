//! The Coppersmith-Doyle-Raghavan-Snir potential, and the inequalities (2) to (8) in the proof of Theorem 4.1.

use super::algorithms::phases;
use super::matching::matching_distance;
use super::{Metric, Place, Server, Servers};
use crate::entry::Feature;
use crate::{Num, Potential};

/// The potential that shows the tree algorithm to be k-competitive on a line or a tree: the distances between all
/// pairs of its servers, plus k times a minimum matching with the offline servers.
pub fn tree_potential(problem: &Server) -> Potential<Server> {
    Potential::new(problem.k(), |problem: &Server, run, offline| {
        Ok(phi(&problem.metric, &run.config().places(), &offline.places()))
    })
}

/// The two parts of that potential, which serve for any algorithm.
pub(super) fn features() -> Vec<Feature<Server>> {
    vec![
        Feature::new(
            "matching",
            "The least matching of the two sides' servers",
            |p: &Server, run, offline| {
                Ok(matching_distance(&p.metric, &run.config().places(), &offline.places()))
            },
        ),
        Feature::new(
            "spread",
            "The distances between all pairs of the algorithm's servers",
            |p: &Server, run, _| Ok(spread(&p.metric, &run.config().places())),
        ),
    ]
}

pub(super) fn spread(metric: &Metric, places: &[Place]) -> Num {
    places.iter().enumerate().flat_map(|(i, a)| places[..i].iter().map(|b| metric.distance(a, b))).sum()
}

fn phi(metric: &Metric, online: &[Place], offline: &[Place]) -> Num {
    spread(metric, online) + Num::from(online.len()) * matching_distance(metric, online, offline)
}

/// One part of a step: the offline move, a phase, or the whole.
pub(super) struct Part {
    pub name: String,
    /// The potential after it.
    pub potential: Num,
    /// The number of each inequality about it, and the right side less the left. Number 2 is an equation.
    pub slacks: Vec<(u8, Num)>,
}

/// The step in which the tree algorithm serves `point` from `servers`, after the offline side has moved.
pub(super) fn audit(problem: &Server, servers: &Servers, point: u32, offline: [&Servers; 2]) -> Vec<Part> {
    let (metric, k, two) = (&*problem.metric, Num::from(problem.k()), Num::from(2));
    let Some(tree) = metric.edges() else { return Vec::new() };
    let apart = |a: &[Place], b: &[Place]| matching_distance(metric, a, b);
    let ([old, new], first) = (offline.map(Servers::places), servers.places());
    let allowed = &k * apart(&old, &new) + phi(metric, &first, &old);
    let opened = phi(metric, &first, &new);
    let mut parts = vec![Part {
        name: "offline move".into(),
        slacks: vec![(6, &allowed - &opened)],
        potential: opened.clone(),
    }];
    let mut before = first.clone();
    let moves =
        if problem.is_repeat(servers, point) { Vec::new() } else { phases(tree, servers.free(), point) };
    for phase in moves {
        let (p, length, mut after) = (Num::from(phase.moving), &phase.length, phase.places);
        after.extend(servers.frozen().map(Place::from));
        after.sort_unstable();
        let (cost, potential) = (apart(&before, &after), phi(metric, &after, &new));
        let slacks = vec![
            (2, &p * length - &cost),
            (
                3,
                (&two * &k - (Num::ONE + &k) * &p) * length - spread(metric, &after)
                    + spread(metric, &before),
            ),
            (4, (&p - &two) * length - apart(&after, &new) + apart(&before, &new)),
            (5, phi(metric, &before, &new) - cost - &potential),
        ];
        parts.push(Part { name: format!("{p} moving by {length}"), potential, slacks });
        before = after;
    }
    let potential = phi(metric, &before, &new);
    let used = apart(&first, &before) + &potential;
    parts.push(Part {
        name: "whole step".into(),
        potential,
        slacks: vec![(7, opened - &used), (8, allowed - used)],
    });
    parts
}
