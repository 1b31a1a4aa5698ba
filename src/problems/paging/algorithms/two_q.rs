//! 2Q.

use super::{Demand, Page, Paging, Policy, Queue, write};
use crate::{Contender, Dice, Key};

/// 2Q: a new page enters a FIFO queue, where hits change nothing. While that holds more than k/4 pages, a miss evicts
/// its oldest, whose name joins a queue of k/2 ghosts. Otherwise it evicts from the main list, which is LRU, and which
/// a page enters only by a miss on its ghost. Both sizes are rounded down.
///
/// The full version in Johnson and Shasha, "2Q: A Low Overhead High Performance Buffer Management Replacement
/// Algorithm", as libCacheSim has it. That caches nothing for k < 4, where this keeps to the same rule.
pub fn two_q() -> Contender<Paging> {
    Contender::online(|problem: &Paging| Demand(TwoQ { k: problem.k, ..TwoQ::default() }))
}

#[derive(Clone, Default)]
struct TwoQ {
    k: usize,
    new: Queue,
    ghosts: Queue,
    main: Queue,
    /// During a miss, whether the page was a ghost.
    was_ghost: bool,
}

impl Policy for TwoQ {
    fn hit(&mut self, page: Page) {
        self.main.to_back(&page);
    }

    fn miss(&mut self, page: Page) {
        self.was_ghost = self.ghosts.remove(&page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        if self.new.len() <= self.k / 4 {
            return self.main.pop_front();
        }
        let page = self.new.pop_front()?;
        self.ghosts.insert(page);
        if self.ghosts.len() > self.k / 2 {
            self.ghosts.pop_front();
        }
        Some(page)
    }

    fn insert(&mut self, page: Page) {
        match std::mem::take(&mut self.was_ghost) {
            true => self.main.insert(page),
            false => self.new.insert(page),
        };
    }

    fn key(&self, key: &mut Key) {
        [&self.new, &self.ghosts, &self.main].into_iter().for_each(|queue| write(queue, key));
    }
}
