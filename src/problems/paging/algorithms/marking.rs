//! The randomized marking algorithm.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Page, Paging, Policy, on_demand};
use crate::{Contender, Dice, Key};

/// Marking: mark each requested page, and evict an unmarked one chosen uniformly. When a page must go and all
/// are marked, first remove all marks.
///
/// It is 2H_k-competitive against an oblivious adversary (Fiat, Karp, Luby, McGeoch, Sleator and Young,
/// "Competitive Paging Algorithms").
pub fn marking() -> Contender<Paging> {
    on_demand(Marking::default())
}

#[derive(Clone, Default)]
pub(in crate::problems::paging) struct Marking {
    pub marked: Vec<Page>,
    unmarked: IndexSet<Page, FxBuildHasher>,
}

impl Policy for Marking {
    const RANDOMIZED: bool = true;

    fn hit(&mut self, page: Page) {
        if self.unmarked.swap_remove(&page) {
            self.marked.push(page);
        }
    }

    fn evict(&mut self, dice: &mut Dice) -> Option<Page> {
        if self.unmarked.is_empty() {
            self.unmarked.extend(self.marked.drain(..));
        }
        self.unmarked.swap_remove_index(dice.uniform(self.unmarked.len().max(1)))
    }

    fn insert(&mut self, page: Page) {
        self.marked.push(page);
    }

    fn key(&self, key: &mut Key) {
        key.names(self.marked.iter().map(|page| page.0));
    }
}
