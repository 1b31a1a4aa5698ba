//! The two policies that look only at the order of loading.

use std::collections::VecDeque;

use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

/// FIFO: evict the page that was loaded first. It is k/(k-h+1)-competitive, as LRU is.
pub fn fifo() -> Contender<Paging> {
    on_demand(Fifo::default())
}

/// LIFO: evict the page that was loaded last. It is not competitive.
pub fn lifo() -> Contender<Paging> {
    on_demand(Lifo::default())
}

#[derive(Clone, Default)]
struct Fifo {
    queue: VecDeque<Page>,
}

impl Policy for Fifo {
    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.queue.pop_front()
    }

    fn insert(&mut self, page: Page) {
        self.queue.push_back(page);
    }

    fn key(&self, key: &mut Key) {
        self.queue.iter().for_each(|page| key.name(page.0));
    }
}

/// Each eviction is followed by a load, so only the newest page is ever at risk.
#[derive(Clone, Default)]
struct Lifo {
    newest: Option<Page>,
}

impl Policy for Lifo {
    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.newest.take()
    }

    fn insert(&mut self, page: Page) {
        self.newest = Some(page);
    }

    fn key(&self, key: &mut Key) {
        self.newest.iter().for_each(|page| key.name(page.0));
    }
}
