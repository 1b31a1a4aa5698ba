//! Least frequently used.

use rustc_hash::FxHashMap;

use super::{Page, Paging, Policy, Queue, on_demand};
use crate::{Contender, Dice, Key};

/// LFU: evict the page with the fewest requests since it was loaded, and on a tie the least recently used.
///
/// Counts have no bound, so it has infinitely many states. It is not competitive.
pub fn lfu() -> Contender<Paging> {
    on_demand(Lfu::default())
}

#[derive(Clone, Default)]
struct Lfu {
    counts: FxHashMap<Page, u64>,
    with_count: FxHashMap<u64, Queue>,
    least: u64,
}

impl Lfu {
    fn leave(&mut self, count: u64, page: Page) {
        if self.with_count.get_mut(&count).is_some_and(|queue| queue.remove(&page) && queue.is_empty()) {
            self.with_count.remove(&count);
            self.least += u64::from(self.least == count);
        }
    }

    fn enter(&mut self, count: u64, page: Page) {
        self.counts.insert(page, count);
        self.with_count.entry(count).or_default().insert(page);
    }
}

impl Policy for Lfu {
    fn hit(&mut self, page: Page) {
        let count = self.counts[&page];
        self.leave(count, page);
        self.enter(count + 1, page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        let page = *self.with_count.get(&self.least)?.front()?;
        self.counts.remove(&page);
        self.leave(self.least, page);
        Some(page)
    }

    fn insert(&mut self, page: Page) {
        self.enter(1, page);
        self.least = 1;
    }

    fn key(&self, key: &mut Key) {
        let mut groups = Vec::from_iter(&self.with_count);
        groups.sort_unstable_by_key(|(count, _)| **count);
        for (count, queue) in groups {
            key.word(*count);
            super::write(queue, key);
        }
    }
}
