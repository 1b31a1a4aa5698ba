//! A page, and a set of pages that is one word for a search, and a bit set or a hash set for a trace.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;

/// A page.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Page(pub u32);

/// Messages show it in this form.
impl fmt::Debug for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

/// A bit set may have so many bits for each page in it, which keeps copying and listing it cheap.
const BITS_A_PAGE: usize = 1024;
/// Smaller sets are quick enough when hashed.
const FEW: usize = 64;

#[derive(Clone, Debug, Default)]
pub(in crate::problems) struct PageSet {
    /// One bit for each of the first pages, so that the small sets of a search copy without allocating.
    low: u64,
    high: Option<Box<High>>,
}

/// The other pages: those that `bits` reaches, and the rest.
#[derive(Clone, Debug, Default)]
struct High {
    bits: Vec<u64>,
    hashed: FxHashSet<Page>,
    len: usize,
}

#[inline]
fn place(page: Page) -> (usize, u64) {
    (page.0 as usize / 64, 1 << (page.0 % 64))
}

/// Sets or clears a bit, and returns whether that changed it.
#[inline]
fn put(word: &mut u64, bit: u64, present: bool) -> bool {
    let changes = (*word & bit != 0) != present;
    *word ^= if changes { bit } else { 0 };
    changes
}

impl High {
    fn grow(&mut self, words: usize) {
        self.bits.resize(words.next_power_of_two(), 0);
        let bits = &mut self.bits;
        self.hashed.retain(|&page| bits.get_mut(place(page).0).map(|word| *word |= place(page).1).is_none());
    }

    #[inline]
    fn put(&mut self, page: Page, present: bool) -> bool {
        let (at, bit) = place(page);
        if at >= self.bits.len() && self.len > FEW && (page.0 as usize) < BITS_A_PAGE * self.len {
            self.grow(at + 1);
        }
        let changes = match self.bits.get_mut(at) {
            Some(word) => put(word, bit, present),
            None if present => self.hashed.insert(page),
            None => self.hashed.remove(&page),
        };
        self.len = if present { self.len + usize::from(changes) } else { self.len - usize::from(changes) };
        changes
    }
}

fn pages_of(at: usize, mut word: u64) -> impl Iterator<Item = Page> {
    std::iter::from_fn(move || {
        let page = (word != 0).then(|| Page(64 * at as u32 + word.trailing_zeros()))?;
        word &= word - 1;
        Some(page)
    })
}

impl PageSet {
    #[inline]
    pub fn len(&self) -> usize {
        self.low.count_ones() as usize + self.high.as_ref().map_or(0, |high| high.len)
    }

    #[inline]
    pub fn contains(&self, page: Page) -> bool {
        match (place(page), &self.high) {
            ((0, bit), _) => self.low & bit != 0,
            ((at, bit), Some(high)) => {
                high.bits.get(at).map_or_else(|| high.hashed.contains(&page), |word| word & bit != 0)
            }
            _ => false,
        }
    }

    #[inline]
    fn put(&mut self, page: Page, present: bool) -> bool {
        match place(page) {
            (0, bit) => put(&mut self.low, bit, present),
            _ => self.high.get_or_insert_default().put(page, present),
        }
    }

    /// Returns whether the page is new.
    #[inline]
    pub fn insert(&mut self, page: Page) -> bool {
        self.put(page, true)
    }

    /// Returns whether the page was there.
    #[inline]
    pub fn remove(&mut self, page: Page) -> bool {
        self.put(page, false)
    }

    /// The pages in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = Page> + use<> {
        let mut listed = Vec::new();
        if let Some(high) = &self.high {
            listed.extend(
                high.bits
                    .iter()
                    .enumerate()
                    .flat_map(|(at, word)| pages_of(at, *word))
                    .chain(high.hashed.iter().copied()),
            );
            listed[high.len - high.hashed.len()..].sort_unstable();
        }
        pages_of(0, self.low).chain(listed)
    }
}

impl PartialEq for PageSet {
    fn eq(&self, other: &PageSet) -> bool {
        self.low == other.low
            && self.len() == other.len()
            && (self.high.is_none() || self.iter().all(|page| other.contains(page)))
    }
}

impl Eq for PageSet {}

impl Hash for PageSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        match self.high {
            None => pages_of(0, self.low).for_each(|page| page.hash(state)),
            Some(_) => self.iter().for_each(|page| page.hash(state)),
        }
    }
}
