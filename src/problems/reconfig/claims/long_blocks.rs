//! Batched inputs with many colours and long delays, which a hunt does not reach.

use advsearch_adversaries::candidate_rng;
use rand::Rng;

use crate::problems::reconfig::{Reconfig, Round};
use crate::{Instance, Num};

/// How a colour's drop cost compares with the reconfiguration cost.
#[derive(Clone, Copy)]
pub(super) enum Drops {
    Cheap,
    Dear,
    Mixed,
}

/// Six colours with so many `jobs` each in round 0, a delay that lets one resource run them all, and all costs 1.
pub(in crate::problems::reconfig) fn six_colours(jobs: usize) -> Instance<Reconfig> {
    let problem = Reconfig::new(1, 6, 6 * jobs, vec![(Num::ONE, Num::ONE); 6]);
    Instance::finite(&problem, vec![(0..6).flat_map(|colour| vec![colour; jobs]).collect()])
}

/// The input numbered `index`, for an algorithm with `factor` times the optimum's resources.
///
/// Each block has about as many jobs as the optimum can run, shared evenly among some of the colours.
pub(super) fn drawn(index: u64, factor: usize, drops: Drops) -> Instance<Reconfig> {
    let rng = &mut candidate_rng(0, index);
    let (m, colours) = (rng.random_range(1..=2), rng.random_range(4..=10u32));
    let (delay, reconfig) = ([12, 60, 240][rng.random_range(0..3)], [1, 2, 8u32][rng.random_range(0..3)]);
    let mut drop = || match drops {
        Drops::Cheap => rng.random_range(1..=reconfig),
        Drops::Dear => rng.random_range(reconfig + 1..=20 * reconfig),
        Drops::Mixed => rng.random_range(1..=2 * reconfig),
    };
    let costs = (0..colours).map(|_| (reconfig.into(), drop().into())).collect();
    let mut rounds = Vec::new();
    for block in 0..rng.random_range(1..=2) {
        let used = rng.random_range(colours / 2..=colours);
        let load = m * delay * rng.random_range(3..=5) / (4 * used as usize);
        let first = rng.random_range(0..colours);
        rounds.resize(block * delay, Round::default());
        rounds.push((first..first + used).flat_map(|colour| vec![colour % colours; load]).collect());
    }
    Instance::finite(&Reconfig::new(m, factor * m, delay, costs), rounds)
}
