//! Canonical keys: one key for all the states that differ only by a renaming.
//!
//! A canonical key is always the key of some renaming of the state, so states that share one are truly alike.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Key;
use crate::rules::key::Token;

/// The renamings under which a problem's rules stay the same. The start need not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symmetry {
    /// None but the identity.
    None,
    /// Every permutation of the names.
    AllNames,
    /// A group of permutations of the list of requests, each of which keys write as its index with [`Key::name`].
    Group(Arc<[Vec<u32>]>),
}

impl Key {
    /// Bytes that are equal exactly when a renaming makes the keys equal, or `None` if the state is hidden.
    pub fn canonical(&self, symmetry: &Symmetry) -> Option<Vec<u8>> {
        match symmetry {
            _ if self.is_hidden() => None,
            Symmetry::None => self.bytes(),
            Symmetry::AllNames => Some(Numbering::of(self)),
            Symmetry::Group(group) => {
                let renamed = |to: &Vec<u32>| self.encode(&|name| *to.get(name as usize).unwrap_or(&name));
                group.iter().map(renamed).min()
            }
        }
    }

    /// The names that it mentions, in increasing order.
    pub(crate) fn mentioned(&self) -> Vec<u32> {
        let name = |token: &Token| if let Token::Name(name) = token { Some(*name) } else { None };
        let mut names: Vec<u32> = self.tokens.iter().filter_map(name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The names that it mentions, as they first come outside all sets, unless one is only ever inside.
    pub(crate) fn names_in_order(&self) -> Option<Vec<u32>> {
        let (mut ordered, mut depth) = (IndexSet::<u32, FxBuildHasher>::default(), 0);
        for token in &self.tokens {
            match token {
                Token::Set => depth += 1,
                Token::List if depth > 0 => depth += 1,
                Token::End if depth > 0 => depth -= 1,
                Token::Name(name) if depth == 0 => drop(ordered.insert(*name)),
                _ => {}
            }
        }
        let is_ordered = |token: &Token| !matches!(token, Token::Name(name) if !ordered.contains(name));
        self.tokens.iter().all(is_ordered).then(|| Vec::from_iter(ordered.iter().copied()))
    }
}

/// The number of a name that has none yet.
const FREE: u32 = u32::MAX;

/// By how much a name may pass the length of its key before all names are made small.
const SPARE_NAMES: usize = 16;

/// New numbers for a key's names, chosen by the names' places in the key alone.
#[derive(Clone)]
struct Numbering {
    /// The new number of each name. Names are small, or have been made so.
    numbers: Vec<u32>,
    next: u32,
}

impl Numbering {
    fn of(key: &Key) -> Vec<u8> {
        let mut numbering = Numbering { numbers: vec![FREE; key.tokens.len() + SPARE_NAMES], next: 0 };
        // Names outside all sets are numbered as they come. `inside` lists the rest, each with its outermost set.
        let mut inside = Vec::new();
        let (mut depth, mut set, mut flat) = (0, 0u32, true);
        for token in &key.tokens {
            match token {
                Token::Set if depth == 0 => (depth, set) = (1, set + 1),
                Token::Set | Token::List if depth > 0 => (depth, flat) = (depth + 1, false),
                Token::End if depth > 0 => depth -= 1,
                Token::Name(name) if *name as usize >= numbering.numbers.len() => {
                    return Numbering::of(&compacted(key));
                }
                Token::Name(name) if depth == 0 => numbering.assign(*name),
                Token::Name(name) if numbering.is_free(*name) => inside.push((*name, set)),
                _ => {}
            }
        }
        inside.retain(|(name, _)| numbering.is_free(*name));
        inside.sort_unstable();
        let mut places: Vec<&[(u32, u32)]> = inside.chunk_by(|a, b| a.0 == b.0).collect();
        if !flat {
            return numbering.refine(key, places.iter().map(|places| places[0].0).collect());
        }
        // Where sets hold only names, two names that are in the same sets can trade places.
        places.sort_unstable_by(|a, b| a.iter().map(|place| place.1).cmp(b.iter().map(|place| place.1)));
        places.iter().for_each(|places| numbering.assign(places[0].0));
        key.encode(&|name| numbering.numbers[name as usize])
    }

    fn is_free(&self, name: u32) -> bool {
        self.numbers[name as usize] == FREE
    }

    fn assign(&mut self, name: u32) {
        if self.is_free(name) {
            self.numbers[name as usize] = self.next;
            self.next += 1;
        }
    }

    /// Numbers the `free` names by how the key looks from each. Where that leaves a tie, it tries each way.
    fn refine(mut self, key: &Key, free: Vec<u32>) -> Vec<u8> {
        if free.is_empty() {
            return key.encode(&|name| self.numbers[name as usize]);
        }
        let view = |from: u32| {
            key.encode(&|name| self.numbers[name as usize].min(self.next + u32::from(name == from)))
        };
        let mut views: Vec<(Vec<u8>, u32)> = free.iter().map(|&name| (view(name), name)).collect();
        views.sort_unstable();
        let plain = key.encode(&|name| name);
        let can_swap = |a: u32, b: u32| {
            key.encode(&|n| {
                if n == a {
                    b
                } else if n == b {
                    a
                } else {
                    n
                }
            }) == plain
        };
        let classes: Vec<Vec<u32>> = views
            .chunk_by(|a, b| a.0 == b.0)
            .map(|class| class.iter().map(|view| view.1).collect())
            .collect();
        let before = self.next;
        for class in classes.iter().filter(|class| class[1..].iter().all(|&name| can_swap(class[0], name))) {
            class.iter().for_each(|&name| self.assign(name));
        }
        let finish = |numbering: Numbering| {
            let free = free.iter().copied().filter(|&name| numbering.is_free(name)).collect();
            numbering.refine(key, free)
        };
        if self.next > before {
            return finish(self);
        }
        let mut distinct: Vec<u32> = Vec::new();
        for &name in &classes[0] {
            if !distinct.iter().any(|&tried| can_swap(tried, name)) {
                distinct.push(name);
            }
        }
        let first = |name: u32| {
            let mut numbering = self.clone();
            numbering.assign(name);
            finish(numbering)
        };
        distinct.into_iter().map(first).min().unwrap_or_default()
    }
}

/// The same key with its names renamed to 0, 1, 2, ...
fn compacted(key: &Key) -> Key {
    let mut names: IndexSet<u32, FxBuildHasher> = IndexSet::default();
    let mut key = key.clone();
    for token in &mut key.tokens {
        if let Token::Name(name) = token {
            *name = names.insert_full(*name).0 as u32;
        }
    }
    key
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// How many classes the graphs on `n` named vertices fall into.
    fn graphs(n: u32, spread: u32) -> usize {
        let pairs: Vec<[u32; 2]> =
            (0..n).flat_map(|a| (0..a).map(move |b| [a * spread, b * spread])).collect();
        let key = |mask: u32| {
            let edges = pairs.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
            Key::of(|key| key.set(edges, |key, (_, ends)| key.names(*ends))).canonical(&Symmetry::AllNames)
        };
        (0..1 << pairs.len()).map(key).collect::<BTreeSet<_>>().len()
    }

    #[test]
    fn graphs_fall_into_the_known_number_of_classes() {
        assert_eq!([graphs(4, 1), graphs(5, 100_000), graphs(6, 1)], [11, 34, 156]);
    }

    #[test]
    fn two_flat_sets_are_known_by_their_sizes_and_overlap() {
        let set = |mask: u32| (0..4).filter(move |name| mask >> name & 1 == 1);
        let key =
            |masks: u32| Key::of(|key| [masks, masks >> 4].into_iter().for_each(|mask| key.names(set(mask))));
        let classes: BTreeSet<_> = (0..256).map(|masks| key(masks).canonical(&Symmetry::AllNames)).collect();
        assert_eq!(classes.len(), 35);
    }
}
