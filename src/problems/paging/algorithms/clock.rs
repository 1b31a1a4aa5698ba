//! CLOCK, also called second chance.

use std::collections::VecDeque;

use super::super::page_set::PageSet;
use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

/// CLOCK: a hit sets the page's bit, which is clear on insertion. The hand clears the bits that it passes,
/// and evicts the first page whose bit is clear.
pub fn clock() -> Contender<Paging> {
    on_demand(Clock::default())
}

#[derive(Clone, Default)]
struct Clock {
    from_hand: VecDeque<Page>,
    referenced: PageSet,
}

impl Policy for Clock {
    fn hit(&mut self, page: Page) {
        self.referenced.insert(page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        loop {
            let page = self.from_hand.pop_front()?;
            if !self.referenced.remove(page) {
                return Some(page);
            }
            self.from_hand.push_back(page);
        }
    }

    fn insert(&mut self, page: Page) {
        self.from_hand.push_back(page);
    }

    fn key(&self, key: &mut Key) {
        write_with_bits(&self.from_hand, &self.referenced, key);
    }
}

/// Writes a queue of pages, each with whether it is in `set`.
pub(super) fn write_with_bits(queue: &VecDeque<Page>, set: &PageSet, key: &mut Key) {
    for &page in queue {
        key.name(page.0);
        key.word(set.contains(page));
    }
}
