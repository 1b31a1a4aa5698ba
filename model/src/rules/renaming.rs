//! A permutation of names, by which each turn of a cycle differs from the one before.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Error, Result};

/// A permutation of finitely many names. Any power of it takes one step to apply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Renaming(Arc<Orbits>);

#[derive(Debug, Default, PartialEq, Eq)]
struct Orbits {
    /// In each orbit, a name is followed by the one that it becomes.
    orbits: Vec<Vec<u32>>,
    /// The orbit of each name that moves, and its place in that.
    places: FxHashMap<u32, (u32, u32)>,
}

impl Renaming {
    /// The renaming in which the first name of each pair becomes the second, or `None` if no name moves.
    pub fn new(mut pairs: Vec<(u32, u32)>) -> Result<Option<Renaming>> {
        pairs.sort_unstable();
        let mut next = FxHashMap::from_iter(pairs.iter().copied());
        if next.len() < pairs.len() {
            return Err(not_a_permutation());
        }
        let mut found = Orbits::default();
        for (first, _) in pairs {
            let Some(mut name) = next.remove(&first) else { continue };
            let mut orbit = vec![first];
            while name != first {
                orbit.push(name);
                name = next.remove(&name).ok_or_else(not_a_permutation)?;
            }
            if orbit.len() > 1 {
                let number = found.orbits.len() as u32;
                found.places.extend(orbit.iter().zip(0..).map(|(&name, place)| (name, (number, place))));
                found.orbits.push(orbit);
            }
        }
        Ok((!found.orbits.is_empty()).then(|| Renaming(found.into())))
    }

    /// Each name that moves with what it becomes, in increasing order.
    pub fn pairs(&self) -> Vec<(u32, u32)> {
        let mut pairs = Vec::from_iter(self.0.places.keys().map(|&name| (name, self.after(name, 1))));
        pairs.sort_unstable();
        pairs
    }

    /// How many names move.
    pub fn moved(&self) -> usize {
        self.0.places.len()
    }

    /// What `name` has become after so many turns.
    pub fn after(&self, name: u32, turns: usize) -> u32 {
        self.locate(name).map_or(name, |(orbit, place)| orbit[(place + turns % orbit.len()) % orbit.len()])
    }

    /// The name that has become `name` after so many turns.
    pub fn before(&self, name: u32, turns: usize) -> u32 {
        let back = |orbit: &[u32]| orbit.len() - turns % orbit.len();
        self.locate(name).map_or(name, |(orbit, place)| orbit[(place + back(orbit)) % orbit.len()])
    }

    /// After how many turns every name is itself again, unless that is too many to count.
    pub fn order(&self) -> Option<usize> {
        self.0.orbits.iter().try_fold(1usize, |order, orbit| {
            (order / num_integer::gcd(order, orbit.len())).checked_mul(orbit.len())
        })
    }

    /// If a turn has these `names`, the most turns from one that has a name to the next that has it.
    pub(crate) fn longest_wait(&self, names: impl Iterator<Item = u32>) -> usize {
        let mut is_used = Vec::from_iter(self.0.orbits.iter().map(|orbit| vec![false; orbit.len()]));
        for &(orbit, place) in names.filter_map(|name| self.0.places.get(&name)) {
            is_used[orbit as usize][place as usize] = true;
        }
        let mut longest = 1;
        for orbit in &mut is_used {
            if let Some(first) = orbit.iter().position(|used| *used) {
                orbit.rotate_left(first);
                longest = orbit.split(|used| *used).map(|gap| gap.len() + 1).fold(longest, usize::max);
            }
        }
        longest
    }

    fn locate(&self, name: u32) -> Option<(&[u32], usize)> {
        let &(orbit, place) = self.0.places.get(&name)?;
        Some((&self.0.orbits[orbit as usize], place as usize))
    }
}

fn not_a_permutation() -> Error {
    Error::input("the names after a renaming must be those before it, each once")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_go_round_each_orbit() {
        let renaming = Renaming::new(vec![(0, 1), (1, 2), (2, 0), (7, 9), (9, 7), (4, 4)]).unwrap().unwrap();
        assert_eq!([0, 2, 4, 5, 7].map(|name| renaming.after(name, 5)), [2, 1, 4, 5, 9]);
        assert_eq!([2, 1, 4, 5, 9].map(|name| renaming.before(name, 5)), [0, 2, 4, 5, 7]);
        assert_eq!(renaming.order(), Some(6));
        let wait = |names: &[u32]| renaming.longest_wait(names.iter().copied());
        assert_eq!([wait(&[4]), wait(&[1]), wait(&[0, 2]), wait(&[0, 1, 2, 9])], [1, 3, 2, 2]);
    }

    #[test]
    fn only_permutations_are_renamings() {
        assert_eq!(Renaming::new(vec![(3, 3)]), Ok(None));
        for pairs in [vec![(0, 1)], vec![(0, 1), (1, 1)], vec![(0, 1), (0, 0), (1, 0)]] {
            assert!(Renaming::new(pairs).is_err());
        }
    }
}
