//! Random eviction.

use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

/// Random: evict a page chosen uniformly from the cache.
pub fn random() -> Contender<Paging> {
    on_demand(Random::default())
}

#[derive(Clone, Default)]
struct Random {
    /// The cache again, in a form that can be sampled in constant time.
    pages: Vec<Page>,
}

impl Policy for Random {
    const RANDOMIZED: bool = true;

    fn evict(&mut self, dice: &mut Dice) -> Option<Page> {
        (!self.pages.is_empty()).then(|| self.pages.swap_remove(dice.uniform(self.pages.len())))
    }

    fn insert(&mut self, page: Page) {
        self.pages.push(page);
    }

    fn key(&self, _: &mut Key) {}
}
