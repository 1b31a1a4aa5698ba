//! Segmented LRU.

use super::{Demand, Page, Paging, Policy, Queue, write};
use crate::{Contender, Dice, Key};

const SEGMENTS: usize = 4;

/// SLRU: four LRU lists of k/4 slots each, rounded down. A hit moves a page up one list, and a list that overflows
/// passes its oldest page down. A miss evicts the oldest page of the lowest list that has one, and the new page enters
/// the lowest list with room, or else the lowest of all.
///
/// So the lowest list borrows the slots that the rounding leaves over. When a page is passed down to it, it evicts
/// until it is back to k/4 pages, although the request was a hit.
///
/// From Karedla, Love and Wherry, "Caching Strategies to Improve Disk System Performance", which has two lists. This is
/// libCacheSim's version. That has no slots for k < 4, where this has k lists of one slot.
pub fn slru() -> Contender<Paging> {
    Contender::online(|&Paging { k, .. }| {
        let segments = vec![Queue::default(); k.min(SEGMENTS)];
        Demand(Segmented { slots: (k / SEGMENTS).max(1), segments, evicted: Vec::new() })
    })
}

#[derive(Clone)]
struct Segmented {
    /// Of each segment.
    slots: usize,
    /// From the lowest up.
    segments: Vec<Queue>,
    /// During a hit, what has fallen out of the lowest segment.
    evicted: Vec<Page>,
}

impl Segmented {
    fn enter(&mut self, level: usize, page: Page) {
        self.segments[level].insert(page);
        while self.segments[level].len() > self.slots {
            let Some(oldest) = self.segments[level].pop_front() else { return };
            match level {
                0 => self.evicted.push(oldest),
                _ => self.enter(level - 1, oldest),
            }
        }
    }
}

impl Policy for Segmented {
    fn hit(&mut self, page: Page) {
        if let Some(level) = self.segments.iter_mut().position(|segment| segment.remove(&page)) {
            self.enter((level + 1).min(self.segments.len() - 1), page);
        }
    }

    fn evict_after_hit(&mut self) -> Vec<Page> {
        std::mem::take(&mut self.evicted)
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.segments.iter_mut().find_map(Queue::pop_front)
    }

    fn insert(&mut self, page: Page) {
        let level = self.segments.iter().position(|segment| segment.len() < self.slots).unwrap_or(0);
        self.segments[level].insert(page);
    }

    fn key(&self, key: &mut Key) {
        self.segments.iter().for_each(|segment| write(segment, key));
    }
}
