//! What a potential must meet, as linear inequalities over its values.

use advsearch_model::Num;
use advsearch_model::format::expression::Observation;
use indexmap::map::Entry;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// Why something is demanded. Positions and their actions go by their numbers.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// The inequality for one action from one position.
    Step(usize, usize),
    /// The potential is never negative.
    Floor(usize),
    /// At the start it is at most the additive constant.
    Start,
}

/// Multiples of the potential's values, each at an observation that goes by its number.
type Multiples = Vec<(usize, Num)>;

/// That the sum of `multiples` is at most `bound`.
#[allow(missing_docs)]
pub struct Demand<'a> {
    pub multiples: &'a Multiples,
    pub bound: &'a Num,
    pub origin: Origin,
}

/// All that is demanded at one size. Positions that look alike are one, and only the tightest of like demands is kept.
#[derive(Default)]
pub struct Demands {
    observations: IndexSet<Observation, FxBuildHasher>,
    tightest: IndexMap<Multiples, (Num, Origin), FxBuildHasher>,
}

impl Demands {
    /// The number of `observation`.
    pub fn number(&mut self, observation: Observation) -> usize {
        self.observations.insert_full(observation).0
    }

    /// Every observation, in the order of their numbers.
    pub fn observations(&self) -> impl ExactSizeIterator<Item = &Observation> + Clone {
        self.observations.iter()
    }

    /// Demands that the sum of `multiples` is at most `bound`.
    pub fn add(&mut self, mut multiples: Multiples, bound: Num, origin: Origin) {
        multiples.sort_by_key(|(observation, _)| *observation);
        let total = |same: &[(usize, Num)]| (same[0].0, same.iter().map(|(_, factor)| factor).sum::<Num>());
        let merged = multiples.chunk_by(|a, b| a.0 == b.0).map(total).filter(|(_, factor)| !factor.is_zero());
        match self.tightest.entry(merged.collect()) {
            Entry::Occupied(known) if known.get().0 <= bound => {}
            Entry::Occupied(mut known) => drop(known.insert((bound, origin))),
            Entry::Vacant(new) => drop(new.insert((bound, origin))),
        }
    }

    /// Each demand, those nearest to the start first.
    pub fn all(&self) -> impl Iterator<Item = Demand<'_>> {
        self.tightest.iter().map(|(multiples, (bound, origin))| Demand { multiples, bound, origin: *origin })
    }
}
