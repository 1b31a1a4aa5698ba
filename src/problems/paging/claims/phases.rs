//! The phases that the analysis of Marking cuts an input into.

use std::collections::BTreeSet;

use crate::problems::paging::Page;

/// The phase that an input has reached. Each is as long as it can be with at most `width` different pages.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Phase {
    pub width: usize,
    /// Its pages so far.
    pub pages: BTreeSet<Page>,
    /// The pages of the phase before.
    pub previous: BTreeSet<Page>,
}

impl Phase {
    pub fn first(width: usize) -> Phase {
        Phase { width, pages: BTreeSet::new(), previous: BTreeSet::new() }
    }

    /// How many of its pages the phase before did not have.
    pub fn fresh(&self) -> usize {
        self.pages.difference(&self.previous).count()
    }

    pub fn ends_before(&self, page: Page) -> bool {
        self.pages.len() >= self.width && !self.pages.contains(&page)
    }

    /// Begins the next phase, if `page` belongs to that.
    pub fn make_room_for(&mut self, page: Page) {
        if self.ends_before(page) {
            self.previous = std::mem::take(&mut self.pages);
        }
    }

    pub fn add(&mut self, page: Page) {
        self.make_room_for(page);
        self.pages.insert(page);
    }
}
