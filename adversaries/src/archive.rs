//! The population of a guided search: the best input of each shape, so that no one shape takes over.

use std::cmp::Reverse;

use advsearch_model::{Instance, Num, Problem, Ratio};
use indexmap::IndexMap;
use rand::Rng;
use rustc_hash::FxHashSet;

/// The largest denominator of a score that has a cell of its own.
const MAX_SCALE: usize = 16;

/// Whether an input is endless, and roughly how long it is and how many different requests it has.
pub(crate) type Shape = (bool, u32, u32);

pub(crate) fn shape<P: Problem>(instance: &Instance<P>) -> Shape {
    let part = if instance.is_endless() { &instance.cycle } else { &instance.requests };
    let different = part.iter().collect::<FxHashSet<_>>().len();
    (instance.is_endless(), bucket(part.len()), bucket(different))
}

/// Every small count has its own bucket, and large ones share about five for each doubling.
fn bucket(count: usize) -> u32 {
    (count as u128).saturating_pow(5).checked_ilog2().unwrap_or(0)
}

pub(crate) struct Archive<P: Problem> {
    cells: IndexMap<(Shape, usize), (Ratio, Instance<P>)>,
    /// The cells of the finite inputs and of the endless ones, whose scores do not compare.
    kinds: [Vec<usize>; 2],
}

impl<P: Problem> Archive<P> {
    pub fn new() -> Self {
        Archive { cells: IndexMap::new(), kinds: Default::default() }
    }

    /// A tie goes to the newcomer, which lets the search drift across plateaus.
    pub fn offer(&mut self, shape: Shape, score: Ratio, instance: Instance<P>) {
        // Ratios such as 9/5 and 11/6 are reached at different scales, and no small change leads from one to the other.
        let scale = match &score {
            Ratio::Finite(score) if !shape.0 => Num::common_denominator(std::slice::from_ref(score))
                .to_usize()
                .unwrap_or(MAX_SCALE)
                .min(MAX_SCALE),
            _ => 0,
        };
        if self.cells.get(&(shape, scale)).is_none_or(|(held, _)| score >= *held)
            && let (index, None) = self.cells.insert_full((shape, scale), (score, instance))
        {
            self.kinds[usize::from(shape.0)].push(index);
        }
    }

    /// Every input with its score, in an order in which offering them again gives the same archive.
    pub fn entries(&self) -> Vec<(Ratio, Instance<P>)> {
        self.cells.values().cloned().collect()
    }

    /// The winner of a tournament of random size among the inputs of one kind.
    pub fn parent(&self, endless: bool, has_knobs: bool, rng: &mut impl Rng) -> Option<&Instance<P>> {
        let cells = &self.kinds[usize::from(endless)];
        let size = if cells.is_empty() { 0 } else { 1 << rng.random_range(0..if endless { 6 } else { 8 }) };
        // Where the parameters vary too, they are best tuned on short inputs, which are quick to measure.
        let is_for_short = has_knobs && !endless && rng.random_bool(0.3);
        let entrants = (0..size).map(|_| &self.cells[cells[rng.random_range(0..cells.len())]]);
        let brevity = |instance: &Instance<P>| Reverse(if is_for_short { instance.size().max(2) } else { 0 });
        entrants.max_by_key(|(score, instance)| (brevity(instance), score)).map(|(_, instance)| instance)
    }
}
