//! Tree pseudo-LRU, as in hardware caches.

use rustc_hash::FxHashMap;

use super::{Demand, Page, Paging, Policy};
use crate::{Contender, Dice, Error, Key};

/// The most slots, since the whole tree is made at the start.
const MAX_SLOTS: usize = 1 << 24;

/// Tree PLRU: the slots are the leaves of a complete binary tree, and each inner node points to one child. A miss
/// follows the pointers to a slot, empty or not, and every request turns the pointers on its path away from it.
///
/// `k` must be a power of two.
pub fn plru() -> Contender<Paging> {
    Contender::try_online(|&Paging { k, .. }| match k.is_power_of_two() && k <= MAX_SLOTS {
        true => Ok(Demand(Plru {
            points_right: vec![false; k],
            slots: vec![None; k],
            leaves: Default::default(),
        })),
        false => {
            Err(Error::input(format!("plru needs a power of two up to {MAX_SLOTS} as its slots, not {k}")))
        }
    })
}

/// Node 1 is the root, node n has the children 2n and 2n + 1, and slot i is the node k + i.
#[derive(Clone)]
struct Plru {
    points_right: Vec<bool>,
    slots: Vec<Option<Page>>,
    leaves: FxHashMap<Page, usize>,
}

impl Plru {
    /// The slot at the end of the pointers, going against them at each level whose bit is set in `turns`.
    fn slot(&self, mut turns: usize) -> usize {
        let mut node = 1;
        while node < self.slots.len() {
            node = 2 * node + (usize::from(self.points_right[node]) ^ turns & 1);
            turns >>= 1;
        }
        node - self.slots.len()
    }

    fn touch(&mut self, slot: usize) {
        let mut node = self.slots.len() + slot;
        while node > 1 {
            self.points_right[node / 2] = node.is_multiple_of(2);
            node /= 2;
        }
    }
}

impl Policy for Plru {
    const EVICTS_EARLY: bool = true;

    fn hit(&mut self, page: Page) {
        self.touch(self.leaves[&page]);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.slots[self.slot(0)].inspect(|page| {
            self.leaves.remove(page);
        })
    }

    fn insert(&mut self, page: Page) {
        let slot = self.slot(0);
        self.slots[slot] = Some(page);
        self.leaves.insert(page, slot);
        self.touch(slot);
    }

    /// The slots in the order that the pointers give, so that mirror images share a key.
    fn key(&self, key: &mut Key) {
        for turns in 0..self.slots.len() {
            match self.slots[self.slot(turns)] {
                Some(page) => key.name(page.0),
                None => key.word(0u8),
            }
        }
    }
}
