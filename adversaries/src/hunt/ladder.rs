//! What a hunt at a large size remembers: for each of a ladder of sizes, the attacks that do best there.

use std::cmp::Reverse;

use advsearch_model::{Basis, Costs, Instance, Problem, Ratio, abilities, optimum_bounds};
use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::attack::{Attack, Stage};

/// Up to this size a search of the inputs themselves does well.
pub(super) const SMALL: usize = 16;
/// The lowest rung is the first of these that the algorithm takes.
const LOWEST: [usize; 2] = [6, 8];
/// The others are powers of two, which suit trees and shards.
const HIGHER: [usize; 6] = [16, 64, 256, 2048, 16_384, 131_072];
/// The most attacks that a rung keeps, and the most of them that have one ratio.
const KEPT: usize = 24;
const ALIKE: usize = 6;
/// To confirm a cycle that is only observed takes about so many turns. And the algorithm must pay about the size, so
/// many times and once more for each unit that the opening costs the optimum after a first filling.
const CONFIRMING: (f64, f64) = (24.0, 8.0);

/// The stages from a small size up to that of `problem`, if it is large and has such a ladder.
pub(super) fn stages<P: Problem>(problem: &P, takes: &dyn Fn(&P) -> bool) -> Option<Vec<Stage<P>>> {
    let size = *abilities::sizes(problem).first().filter(|size| **size > SMALL)?;
    let at = |size| abilities::at_size(problem, size).filter(|smaller| takes(smaller));
    let higher = HIGHER.into_iter().filter(|rung| 2 * rung <= size).filter_map(at);
    let smaller = LOWEST.into_iter().find_map(at).into_iter().chain(higher);
    Some(
        smaller
            .map(|smaller| Stage::new(smaller, false))
            .chain([Stage::new(problem.clone(), true)])
            .collect(),
    )
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Ladder {
    /// Batches that are done, and random attacks that were drawn.
    pub steps: u64,
    pub drawn: u64,
    pub rungs: Vec<Rung>,
    /// Cycles at the top that seemed to be above the claim, by too little to tell from a start.
    pub set_aside: u64,
    /// The worst ratio of any input on the lowest rung, and the worst that the best attacks at the top have there.
    pub scouted: Level,
    pub carried: Level,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rung {
    /// Whether the algorithm has failed at this size, which is not the one that was asked about.
    pub is_broken: bool,
    /// From the best on.
    pub kept: Vec<Member>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Member {
    pub attack: Attack,
    pub merit: Merit,
    /// Whether it has been tried on the next rung.
    pub has_climbed: bool,
}

/// A ratio, closely enough to steer by. It holds the bits of a float that is not negative, which order as that does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Level(u64);

impl Level {
    pub const HIGHEST: Level = Level(f64::INFINITY.to_bits());

    pub fn of(ratio: &Ratio) -> Level {
        Level(if let Ratio::Finite(ratio) = ratio { ratio.to_f64() } else { f64::INFINITY }.to_bits())
    }

    pub fn value(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// How good an attack is on one rung. The fields are in order of importance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Merit {
    pub level: Level,
    is_exact: bool,
    /// About how many requests it takes to confirm.
    pub effort: Reverse<u32>,
    length: Reverse<usize>,
}

impl Merit {
    pub fn of<P: Problem>(attack: &Attack, instance: &Instance<P>, costs: &Costs, size: usize) -> Merit {
        let is_exact = costs.basis == Basis::Exact;
        let credit = if is_exact { 0.0 } else { (opening_cost(instance) - size as f64).max(0.0) };
        let paying = (CONFIRMING.1 + credit) * size as f64 / costs.alg.to_f64().max(f64::MIN_POSITIVE);
        // A short turn that is renamed is no quicker to confirm than a whole one.
        let whole = instance.renaming().map_or(0, |renaming| renaming.moved()).max(instance.cycle.len());
        let watched = (paying * instance.cycle.len() as f64).max(CONFIRMING.0 * whole as f64);
        let effort = instance.bulk() as f64 + if is_exact { 0.0 } else { watched };
        let level = if costs.alg.is_positive() { Level::of(&costs.ratio()) } else { Level::default() };
        Merit { level, is_exact, effort: Reverse(effort as u32), length: Reverse(attack.length()) }
    }
}

/// What the optimum pays up to the end of the first turn, where that is quick to find.
fn opening_cost<P: Problem>(instance: &Instance<P>) -> f64 {
    if abilities::streamed_optimum(&instance.problem, &[]).is_none() {
        return 0.0;
    }
    optimum_bounds(&instance.problem, &instance.unrolled(1), 0).map_or(0.0, |(_, upper)| upper.to_f64())
}

impl Ladder {
    pub fn best_at_the_top(&self) -> Level {
        self.rungs.last().map_or(Level::default(), Rung::best)
    }
}

impl Rung {
    pub const BROKEN: Rung = Rung { is_broken: true, kept: Vec::new() };

    pub fn best(&self) -> Level {
        self.kept.first().map_or(Level::default(), |member| member.merit.level)
    }

    /// Keeps `attack` if it is among the best. Few have the same ratio, so that no one idea takes over.
    pub fn offer(&mut self, attack: Attack, merit: Merit) {
        if self.kept.iter().any(|member| member.attack == attack) {
            return;
        }
        let place = self.kept.partition_point(|member| member.merit >= merit);
        self.kept.insert(place, Member { attack, merit, has_climbed: false });
        let first_alike = self.kept.partition_point(|member| member.merit.level > merit.level);
        if self.kept.get(first_alike + ALIKE).is_some_and(|member| member.merit.level == merit.level) {
            self.kept.remove(first_alike + ALIKE);
        }
        self.kept.truncate(KEPT);
    }

    /// The best attacks that have not yet been tried on the next rung, up to so many.
    pub fn climbers(&mut self, count: usize) -> Vec<Attack> {
        let mut climbers = Vec::new();
        for member in self.kept.iter_mut().filter(|member| !member.has_climbed).take(count) {
            member.has_climbed = true;
            climbers.push(member.attack.clone());
        }
        climbers
    }

    /// The winner of a tournament of two.
    pub fn parent(&self, rng: &mut impl Rng) -> Option<&Attack> {
        let count = self.kept.len().max(1);
        let place = rng.random_range(0..count).min(rng.random_range(0..count));
        self.kept.get(place).map(|member| &member.attack)
    }
}
