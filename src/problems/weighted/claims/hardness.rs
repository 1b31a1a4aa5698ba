//! Appendix A: the reduction from vertex cover.

use super::{Input, augmented_optimum};
use crate::problems::weighted::WeightedServer;
use crate::problems::weighted::constructions::vertex_cover;
use crate::twins::{Claim, Twins};
use crate::{Error, Num, Result};

type Graph = Vec<(u32, u32)>;

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    vec![
        Claim::holds(
            "weighted/claim-11",
            "If t vertices cover the graph, the optimum is at most 2mW",
            covered(),
        ),
        Claim::holds(
            "weighted/claim-12",
            "If every cover has more than ct vertices, the optimum with c < 2 times the servers is at least W^2",
            uncovered(),
        ),
        Claim::holds(
            "weighted/theorem-1",
            "So for W > 2m, the optimum tells whether t vertices cover the graph, by a factor of W/(2m)",
            separates(),
        ),
    ]
}

fn complete(vertices: u32) -> Graph {
    (1..=vertices).flat_map(|u| (u + 1..=vertices).map(move |v| (u, v))).collect()
}

fn bipartite(left: u32, right: u32) -> Graph {
    (1..=left).flat_map(|u| (1..=right).map(move |v| (u, left + v))).collect()
}

fn two_triangles() -> Graph {
    complete(3).into_iter().flat_map(|(u, v)| [(u, v), (u + 3, v + 3)]).collect()
}

/// For up to seven vertices.
fn least_cover(edges: &Graph) -> usize {
    let covers = (0..256u32).filter(|set| edges.iter().all(|(u, v)| (set >> u | set >> v) & 1 == 1));
    covers.map(|set| set.count_ones() as usize).min().unwrap_or(0)
}

fn reduced(edges: &Graph, heavy: usize, weight: usize) -> Result<Input> {
    vertex_cover(edges.clone(), heavy, weight)?.collect()
}

/// The twin has one heavy server too few.
fn covered() -> Twins<WeightedServer> {
    let graphs = [complete(3), vec![(1, 2), (2, 3), (3, 4)], bipartite(2, 2), complete(4)];
    let cases = graphs.into_iter().flat_map(|edges| [2, 3, 8].map(|weight| (edges.clone(), weight)));
    Twins::cases(cases, [0, 1], |fewer: &usize, (edges, weight), gauge| {
        let input = reduced(edges, least_cover(edges) - fewer, *weight)?;
        let opt = augmented_optimum(&input, Num::ONE)?;
        Ok((input, gauge.at_most("the optimum", &opt, &(2 * edges.len() * weight).into())))
    })
}

/// A graph that ct vertices do not cover, with t and c.
struct NoInstance {
    edges: Graph,
    heavy: usize,
    augment: Num,
}

impl NoInstance {
    fn new(edges: Graph, heavy: usize, augment: (u32, u32)) -> NoInstance {
        NoInstance { edges, heavy, augment: Num::fraction(augment.0, augment.1) }
    }

    /// Its input and the augmented optimum: with c times the servers, or if they are `doubled`, with twice.
    fn solved(&self, weight: usize, doubled: bool) -> Result<(Input, Num)> {
        let servers = &self.augment * Num::from(self.heavy);
        if servers.floor() <= self.heavy.into() || servers >= least_cover(&self.edges).into() {
            return Err(Error::Inconsistent(
                "the augmentation must add a server, and still not cover".into(),
            ));
        }
        let input = reduced(&self.edges, self.heavy, weight)?;
        let opt = augmented_optimum(&input, if doubled { 2.into() } else { self.augment.clone() })?;
        Ok((input, opt))
    }
}

/// Here and below the twin has c = 2. The weights are so large that W^2 is more than a cover would cost.
fn uncovered() -> Twins<WeightedServer> {
    let cases =
        [(NoInstance::new(two_triangles(), 2, (7, 4)), 12), (NoInstance::new(complete(5), 2, (3, 2)), 16)];
    Twins::cases(cases, [false, true], |&doubled, (instance, weight), gauge| {
        let (input, opt) = instance.solved(*weight, doubled)?;
        Ok((input, gauge.at_least("the augmented optimum", &opt, &(weight * weight).into())))
    })
}

/// Each pair of graphs has the same number of edges, and two vertices cover the first.
fn separates() -> Twins<WeightedServer> {
    let cases = [
        (bipartite(2, 3), NoInstance::new(two_triangles(), 2, (3, 2))),
        (bipartite(2, 5), NoInstance::new(complete(5), 2, (7, 4))),
    ];
    Twins::cases(cases, [false, true], |&doubled, (yes, no), gauge| {
        let weight = 2 * yes.len() + 1;
        let (input, dear) = no.solved(weight, doubled)?;
        let cheap = augmented_optimum(&reduced(yes, no.heavy, weight)?, Num::ONE)?;
        let owed = Num::fraction(weight, 2 * yes.len());
        Ok((input, gauge.at_least("the ratio of the two optima", &(dear / cheap), &owed)))
    })
}
