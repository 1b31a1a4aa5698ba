//! A set of pages that is one word for a search and a hash set for a trace.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;

use super::Page;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::problems) struct PageSet {
    /// One bit for each of the first pages, so that the small sets of a search copy without allocating.
    low: u64,
    high: FxHashSet<Page>,
}

impl PageSet {
    #[inline]
    pub fn len(&self) -> usize {
        self.low.count_ones() as usize + self.high.len()
    }

    #[inline]
    pub fn contains(&self, page: Page) -> bool {
        bit(page).map_or_else(|| self.high.contains(&page), |bit| self.low & bit != 0)
    }

    /// Returns whether the page is new.
    #[inline]
    pub fn insert(&mut self, page: Page) -> bool {
        let Some(bit) = bit(page) else { return self.high.insert(page) };
        let is_new = self.low & bit == 0;
        self.low |= bit;
        is_new
    }

    /// Returns whether the page was there.
    #[inline]
    pub fn remove(&mut self, page: Page) -> bool {
        let Some(bit) = bit(page) else { return self.high.remove(&page) };
        let was_there = self.low & bit != 0;
        self.low &= !bit;
        was_there
    }

    /// The pages in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = Page> + use<> {
        let mut high: Vec<Page> = self.high.iter().copied().collect();
        high.sort_unstable();
        let mut bits = self.low;
        let low = std::iter::from_fn(move || {
            let page = (bits != 0).then(|| Page(bits.trailing_zeros()))?;
            bits &= bits - 1;
            Some(page)
        });
        low.chain(high)
    }
}

#[inline]
fn bit(page: Page) -> Option<u64> {
    1u64.checked_shl(page.0)
}

impl Hash for PageSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|page| page.hash(state));
    }
}
