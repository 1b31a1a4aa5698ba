//! Pseudo-LRU with one bit for each slot, as in hardware caches.

use rustc_hash::FxHashMap;

use super::{Demand, Page, Paging, Policy};
use crate::{Contender, Dice, Key};

/// Bit PLRU: a miss fills or evicts the first slot whose bit is clear. A request sets its slot's bit, and if all k are
/// then set, clears the others. The bit of a lone slot stays clear.
///
/// It is called MRU in Reineke and Grund, "Relative Competitive Analysis of Cache Replacement Policies".
pub fn bit_plru() -> Contender<Paging> {
    Contender::online(|problem: &Paging| Demand(BitPlru { k: problem.k, ..BitPlru::default() }))
}

#[derive(Clone, Default)]
struct BitPlru {
    k: usize,
    /// The slots in use, with their bits. No bit is cleared until all k are in use, so they fill in order.
    slots: Vec<(Page, bool)>,
    slot_of: FxHashMap<Page, usize>,
    first_clear: usize,
}

impl BitPlru {
    fn touch(&mut self, slot: usize) {
        self.slots[slot].1 = true;
        while self.slots.get(self.first_clear).is_some_and(|&(_, bit)| bit) {
            self.first_clear += 1;
        }
        if self.first_clear == self.k {
            self.slots.iter_mut().for_each(|(_, bit)| *bit = false);
            self.first_clear = 0;
            if self.k > 1 {
                self.touch(slot);
            }
        }
    }
}

impl Policy for BitPlru {
    fn hit(&mut self, page: Page) {
        self.touch(self.slot_of[&page]);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        let &(page, _) = self.slots.get(self.first_clear)?;
        self.slot_of.remove(&page);
        Some(page)
    }

    fn insert(&mut self, page: Page) {
        let slot = self.first_clear;
        match self.slots.get_mut(slot) {
            Some((held, _)) => *held = page,
            None => self.slots.push((page, false)),
        }
        self.slot_of.insert(page, slot);
        self.touch(slot);
    }

    fn key(&self, key: &mut Key) {
        key.list(|key| {
            for &(page, bit) in &self.slots {
                key.name(page.0);
                key.word(bit);
            }
        });
    }
}
