//! LRU-K with K = 2.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

/// LRU-2: evict the page whose second last request is the oldest. Pages with only one request go first, the least
/// recent of them first. Every request counts, however soon it follows another, and an evicted page's history is kept
/// for ever. So the states are finitely many only if the pages are.
///
/// From O'Neil, O'Neil and Weikum, "The LRU-K Page Replacement Algorithm for Database Disk Buffering". Its ratio is 2k:
/// Boyar, Ehmsen, Kohrt and Larsen, "A Theoretical Comparison of LRU and LRU-K". libCacheSim's LRU-K is another
/// policy, which forgets the pages that it evicts.
pub fn lru_2() -> Contender<Paging> {
    on_demand(Lru2::default())
}

/// The times of a page's requests. The least history is the next to be evicted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct History {
    second_last: Option<u64>,
    last: u64,
}

#[derive(Clone, Default)]
struct Lru2 {
    now: u64,
    histories: FxHashMap<Page, History>,
    cached: BTreeMap<History, Page>,
}

impl Policy for Lru2 {
    fn hit(&mut self, page: Page) {
        self.cached.remove(&self.histories[&page]);
        self.insert(page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.cached.pop_first().map(|(_, page)| page)
    }

    fn insert(&mut self, page: Page) {
        self.now += 1;
        let history = History { second_last: self.histories.get(&page).map(|old| old.last), last: self.now };
        self.histories.insert(page, history);
        self.cached.insert(history, page);
    }

    /// The requests that can still matter, in order: each page's last, and each cached page's second last.
    fn key(&self, key: &mut Key) {
        let last = self.histories.iter().map(|(page, history)| (history.last, page.0));
        let second_last =
            self.cached.iter().filter_map(|(history, page)| Some((history.second_last?, page.0)));
        let mut requests = Vec::from_iter(last.chain(second_last));
        requests.sort_unstable();
        key.list(|key| requests.iter().for_each(|&(_, page)| key.name(page)));
    }
}
