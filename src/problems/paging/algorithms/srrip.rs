//! Static re-reference interval prediction, as in hardware caches.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

const ON_HIT: usize = 0;
const ON_INSERTION: usize = 2;
const DISTANT: usize = 3;

/// SRRIP with two bits and hit priority: each slot has a value, which is 2 on insertion and 0 after a hit. A miss
/// evicts the first slot whose value is 3, after raising all values until there is one. Empty slots are filled first,
/// in order.
///
/// From Jaleel, Theobald, Steely and Emer, "High Performance Cache Replacement Using Re-Reference Interval Prediction
/// (RRIP)".
pub fn srrip() -> Contender<Paging> {
    on_demand(Srrip::default())
}

#[derive(Clone, Default)]
struct Srrip {
    /// The slots and their pages, grouped so that one rotation raises all values.
    with_value: [BTreeMap<usize, Page>; DISTANT + 1],
    slot_of: FxHashMap<Page, usize>,
    /// During a miss, the slot of the evicted page.
    freed: Option<usize>,
}

impl Policy for Srrip {
    fn hit(&mut self, page: Page) {
        let slot = self.slot_of[&page];
        self.with_value.iter_mut().find_map(|slots| slots.remove(&slot));
        self.with_value[ON_HIT].insert(slot, page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        let highest = self.with_value.iter().rposition(|slots| !slots.is_empty())?;
        self.with_value.rotate_right(DISTANT - highest);
        let (_, page) = self.with_value[DISTANT].pop_first()?;
        self.freed = self.slot_of.remove(&page);
        Some(page)
    }

    fn insert(&mut self, page: Page) {
        let slot = self.freed.take().unwrap_or(self.slot_of.len());
        self.slot_of.insert(page, slot);
        self.with_value[ON_INSERTION].insert(slot, page);
    }

    fn key(&self, key: &mut Key) {
        for slots in &self.with_value {
            key.list(|key| {
                for (&slot, page) in slots {
                    key.word(slot as u64);
                    key.name(page.0);
                }
            });
        }
    }
}
