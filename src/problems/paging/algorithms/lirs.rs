//! The low inter-reference recency set.

use rustc_hash::FxHashSet;

use super::{Demand, Page, Paging, Policy, Queue, write};
use crate::{Contender, Dice, Key};

/// LIRS: k/100 slots, and at least one, are a queue of cold (HIR) pages, whose oldest a miss evicts. The others hold
/// hot (LIR) pages, and a new page is hot if one of them is free. A stack has the pages requested since the least
/// recent hot one, cached or not. A request for a cold page on the stack makes it hot, and that least recent one cold
/// if there are then too many. The stack is held to 2k pages by forgetting the oldest that are not cached.
///
/// From Jiang and Zhang, "LIRS: An Efficient Low Inter-reference Recency Set Replacement Policy to Improve Buffer Cache
/// Performance". For k >= 200 it is libCacheSim's version, which adds a rule: a hit on a cold page off the stack frees
/// a hot slot if none is free, and evicts if the queue then overflows. For smaller k that rule is left out, since it
/// would evict the requested page. libCacheSim goes on reporting hits on that page, and so holds more than k.
pub fn lirs() -> Contender<Paging> {
    Contender::online(|problem: &Paging| Demand(Lirs { k: problem.k, ..Lirs::default() }))
}

#[derive(Clone, Default)]
struct Lirs {
    k: usize,
    /// Between requests, its oldest page is hot.
    stack: Queue,
    hot: FxHashSet<Page>,
    cold: Queue,
    /// The pages on the stack that are not cached.
    ghosts: Queue,
}

impl Lirs {
    fn cold_slots(&self) -> usize {
        (self.k / 100).max(1)
    }

    fn hot_slots(&self) -> usize {
        self.k - self.cold_slots()
    }

    fn promote(&mut self, page: Page) {
        self.hot.insert(page);
        if self.hot.len() > self.hot_slots() {
            self.demote_oldest();
        }
    }

    fn demote_oldest(&mut self) {
        if let Some(page) = self.stack.pop_front() {
            self.hot.remove(&page);
            self.cold.insert(page);
        }
    }

    fn evict_cold(&mut self) -> Option<Page> {
        let page = self.cold.pop_front()?;
        if self.stack.contains(&page) {
            self.ghosts.insert(page);
        }
        Some(page)
    }

    fn push_and_prune(&mut self, page: Page) {
        self.stack.insert(page);
        while let Some(&oldest) = self.stack.front().filter(|oldest| !self.hot.contains(oldest)) {
            self.stack.pop_front();
            self.ghosts.remove(&oldest);
        }
        if self.stack.len() > 2 * self.k
            && let Some(ghost) = self.ghosts.pop_front()
        {
            self.stack.remove(&ghost);
        }
    }
}

impl Policy for Lirs {
    fn hit(&mut self, page: Page) {
        if !self.stack.contains(&page) {
            self.cold.to_back(&page);
            if self.cold_slots() > 1 && self.hot.len() == self.hot_slots() {
                self.demote_oldest();
            }
        } else if self.cold.remove(&page) {
            self.promote(page);
        }
        self.push_and_prune(page);
    }

    fn evict_after_hit(&mut self) -> Vec<Page> {
        if self.cold.len() > self.cold_slots() { Vec::from_iter(self.evict_cold()) } else { Vec::new() }
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.evict_cold()
    }

    fn insert(&mut self, page: Page) {
        if self.ghosts.remove(&page) || self.hot.len() < self.hot_slots() {
            self.promote(page);
        } else {
            self.cold.insert(page);
        }
        self.push_and_prune(page);
    }

    fn key(&self, key: &mut Key) {
        [&self.stack, &self.cold, &self.ghosts].into_iter().for_each(|queue| write(queue, key));
    }
}
