//! Least recently used, and its potential function.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Demand, Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key, Num, Potential};

/// LRU: evict the page whose last request is oldest.
///
/// It is k/(k-h+1)-competitive (Sleator and Tarjan, "Amortized Efficiency of List Update and Paging Rules").
pub fn lru() -> Contender<Paging> {
    on_demand(Lru::default())
}

/// The textbook potential, which shows that [`lru`] is k-competitive when `h = k` and bypass is off.
///
/// LRU's pages weigh k, k-1, ... from the most recent on. The potential is the weight of those that the
/// offline cache lacks.
pub fn lru_potential(problem: &Paging) -> Potential<Paging> {
    Potential::new(problem.k, |problem: &Paging, run, offline| {
        let oldest_first = Vec::from_iter(run.state::<Demand<Lru>>()?.0.oldest_first());
        let weighed = oldest_first.iter().rev().zip((1..=problem.k).rev());
        Ok(weighed.filter(|(page, _)| !offline.contains(**page)).map(|(_, weight)| Num::from(weight)).sum())
    })
}

/// A hit does not move its page, but queues it again. That spares a miss all but one look-up.
#[derive(Clone, Default)]
struct Lru {
    requests: VecDeque<Page>,
    /// How many of a page's places in the queue come before its last one.
    stale: FxHashMap<Page, u32>,
    cached: usize,
}

/// Whether the first place of `page` is stale, which it then no longer counts as.
#[inline]
fn pass(stale: &mut FxHashMap<Page, u32>, page: Page) -> bool {
    let Entry::Occupied(mut count) = stale.entry(page) else { return false };
    *count.get_mut() -= 1;
    if *count.get() == 0 {
        count.remove();
    }
    true
}

impl Lru {
    fn oldest_first(&self) -> impl Iterator<Item = Page> {
        let mut stale = self.stale.clone();
        self.requests.iter().copied().filter(move |&page| !pass(&mut stale, page))
    }
}

impl Policy for Lru {
    fn hit(&mut self, page: Page) {
        self.requests.push_back(page);
        *self.stale.entry(page).or_default() += 1;
        if self.requests.len() > 2 * self.cached {
            self.requests.retain(|&page| !pass(&mut self.stale, page));
        }
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.cached = self.cached.checked_sub(1)?;
        std::iter::from_fn(|| self.requests.pop_front()).find(|&page| !pass(&mut self.stale, page))
    }

    fn insert(&mut self, page: Page) {
        self.requests.push_back(page);
        self.cached += 1;
    }

    fn key(&self, key: &mut Key) {
        self.oldest_first().for_each(|page| key.name(page.0));
    }
}
