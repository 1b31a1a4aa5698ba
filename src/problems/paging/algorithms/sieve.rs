//! SIEVE.

use std::collections::VecDeque;

use super::super::page_set::PageSet;
use super::clock::write_with_bits;
use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

/// SIEVE: pages stay in order of loading, and a hit sets the page's bit. The hand moves from old to new, clears
/// the bits that it passes, and evicts the first page whose bit is clear. It wraps to the oldest page as soon as
/// it passes the newest, before the new page goes in.
///
/// From Zhang, Yang, Yue, Vigfusson and Rashmi, "SIEVE is Simpler than LRU".
pub fn sieve() -> Contender<Paging> {
    on_demand(Sieve::default())
}

/// The queue, cut in two at the hand. Both parts run from old to new.
#[derive(Clone, Default)]
struct Sieve {
    passed: VecDeque<Page>,
    from_hand: VecDeque<Page>,
    visited: PageSet,
}

impl Policy for Sieve {
    fn hit(&mut self, page: Page) {
        self.visited.insert(page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        loop {
            let page = self.from_hand.pop_front()?;
            let spared = self.visited.remove(page);
            if spared {
                self.passed.push_back(page);
            }
            if self.from_hand.is_empty() {
                std::mem::swap(&mut self.passed, &mut self.from_hand);
            }
            if !spared {
                return Some(page);
            }
        }
    }

    fn insert(&mut self, page: Page) {
        self.from_hand.push_back(page);
    }

    fn key(&self, key: &mut Key) {
        key.list(|key| write_with_bits(&self.passed, &self.visited, key));
        write_with_bits(&self.from_hand, &self.visited, key);
    }
}
