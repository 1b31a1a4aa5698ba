//! Least recently used, and its potential function.

use hashlink::LinkedHashSet;
use rustc_hash::FxBuildHasher;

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
        let newest_first = run.state::<Demand<Lru>>()?.0.oldest_first.iter().rev();
        let weighed = newest_first.zip((1..=problem.k).rev());
        Ok(weighed.filter(|(page, _)| !offline.contains(**page)).map(|(_, weight)| Num::from(weight)).sum())
    })
}

#[derive(Clone, Default)]
struct Lru {
    oldest_first: LinkedHashSet<Page, FxBuildHasher>,
}

impl Policy for Lru {
    fn hit(&mut self, page: Page) {
        self.oldest_first.to_back(&page);
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        self.oldest_first.pop_front()
    }

    fn insert(&mut self, page: Page) {
        self.oldest_first.insert(page);
    }

    fn key(&self, key: &mut Key) {
        self.oldest_first.iter().for_each(|page| key.name(page.0));
    }
}
