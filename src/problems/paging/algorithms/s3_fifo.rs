//! S3-FIFO.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Demand, Page, Paging, Policy, Queue, write};
use crate::{Contender, Dice, Key};

const PROMOTION: u8 = 2;
const MAX_COUNT: u8 = 3;

/// S3-FIFO: a new page enters a small queue of k/10 slots, and at least one. It leaves for the main queue if it has had
/// two hits, and otherwise for a ghost queue of 9k/10 names, from which a miss takes it to the main one. There each hit,
/// up to three, buys one more pass. Until the first eviction, what overflows the small queue goes to the main one.
///
/// From Yang, Zhang, Qiu, Yue and Rashmi, "FIFO Queues are All You Need for Cache Eviction", as libCacheSim has it.
pub fn s3_fifo() -> Contender<Paging> {
    Contender::online(|problem: &Paging| Demand(S3Fifo { k: problem.k, ..S3Fifo::default() }))
}

#[derive(Clone, Default)]
struct S3Fifo {
    k: usize,
    small: VecDeque<Page>,
    main: VecDeque<Page>,
    ghosts: Queue,
    hits: FxHashMap<Page, u8>,
    has_evicted: bool,
    /// During a miss, whether the page was a ghost.
    was_ghost: bool,
}

impl S3Fifo {
    fn small_slots(&self) -> usize {
        (self.k / 10).max(1)
    }

    fn evict_small(&mut self) -> Option<Page> {
        loop {
            let page = self.small.pop_front()?;
            if self.hits.remove(&page).unwrap_or(0) < PROMOTION {
                self.ghosts.insert(page);
                if self.ghosts.len() > 9 * self.k / 10 {
                    self.ghosts.pop_front();
                }
                return Some(page);
            }
            self.main.push_back(page);
        }
    }

    fn evict_main(&mut self) -> Option<Page> {
        loop {
            let page = self.main.pop_front()?;
            let Entry::Occupied(mut count) = self.hits.entry(page) else { return Some(page) };
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
            self.main.push_back(page);
        }
    }
}

impl Policy for S3Fifo {
    fn hit(&mut self, page: Page) {
        let count = self.hits.entry(page).or_default();
        *count = MAX_COUNT.min(*count + 1);
    }

    fn miss(&mut self, page: Page) {
        self.was_ghost = self.ghosts.remove(&page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.has_evicted = true;
        let main_is_over = self.main.len() > self.k - self.small_slots();
        if main_is_over { self.evict_main() } else { self.evict_small().or_else(|| self.evict_main()) }
    }

    fn insert(&mut self, page: Page) {
        match std::mem::take(&mut self.was_ghost)
            || !self.has_evicted && self.small.len() >= self.small_slots()
        {
            true => self.main.push_back(page),
            false => self.small.push_back(page),
        }
    }

    fn key(&self, key: &mut Key) {
        for (queue, most) in [(&self.small, PROMOTION), (&self.main, MAX_COUNT)] {
            key.list(|key| {
                for page in queue {
                    key.name(page.0);
                    key.word(self.hits.get(page).map_or(0, |count| most.min(*count)));
                }
            });
        }
        write(&self.ghosts, key);
        key.word(self.has_evicted);
    }
}
