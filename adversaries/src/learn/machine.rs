//! A cache as a Mealy machine, whose outputs are hit and miss.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

/// What a machine's symbols stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Symbol i is the page that i others have been requested since. Pages never requested come last, in order.
    Recency,
    /// Symbol i is page i.
    Pages,
}

/// Turns pages into symbols and back, along one run.
#[derive(Clone, Debug)]
pub struct Naming {
    alphabet: Alphabet,
    /// The page for each symbol.
    pages: Vec<u32>,
    /// How many different pages have been requested, under [`Alphabet::Recency`].
    used: usize,
}

impl Naming {
    /// That before any request.
    pub fn new(alphabet: Alphabet, pages: usize) -> Naming {
        Naming { alphabet, pages: (0..pages as u32).collect(), used: 0 }
    }

    /// Requests `symbol`, and returns its page.
    pub fn request(&mut self, symbol: usize) -> u32 {
        let page = self.pages[symbol];
        if self.alphabet == Alphabet::Recency {
            self.pages[..=symbol].rotate_right(1);
            self.used += usize::from(symbol >= self.used);
        }
        page
    }

    /// Requests `page`, and returns its symbol, if it has one.
    pub fn request_page(&mut self, page: u32) -> Option<usize> {
        let symbol = self.pages.iter().position(|&known| known == page)?;
        self.request(symbol);
        Some(symbol)
    }

    /// The pages whose order has changed since the start, from the most recent on.
    pub fn recent(&self) -> &[u32] {
        &self.pages[..self.used]
    }
}

/// A deterministic cache over finitely many pages. State 0 is the empty cache.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// What its symbols stand for.
    pub alphabet: Alphabet,
    /// How many pages there are, and so how many symbols.
    pub pages: usize,
    /// For each state in turn and each symbol: the next state, and whether the request is a hit.
    pub steps: Vec<(u32, bool)>,
}

impl Machine {
    /// The most pages.
    pub const MAX_PAGES: usize = 256;

    /// How many states it has.
    pub fn states(&self) -> usize {
        self.steps.len() / self.pages
    }

    /// The state after `symbol`, and whether that is a hit.
    #[inline]
    pub fn step(&self, state: u32, symbol: usize) -> (u32, bool) {
        self.steps[state as usize * self.pages + symbol]
    }

    /// The place in `steps` of each step that `word` takes, and whether it is a hit.
    pub(super) fn run(&self, word: &[u8]) -> impl Iterator<Item = (usize, bool)> {
        word.iter().scan(0, |state: &mut u32, &symbol| {
            let step = *state as usize * self.pages + usize::from(symbol);
            *state = self.steps[step].0;
            Some((step, self.steps[step].1))
        })
    }

    /// Whether it treats all names alike: it goes by recency, and all pages that were never requested lead one way.
    pub fn is_symmetric(&self) -> bool {
        let (mut seen, mut waiting) = (FxHashSet::from_iter([(0, 0)]), VecDeque::from([(0, 0)]));
        while let Some((state, used)) = waiting.pop_front() {
            if (used..self.pages).any(|symbol| self.step(state, symbol) != self.step(state, used)) {
                return false;
            }
            for symbol in 0..self.pages.min(used + 1) {
                let next = (self.step(state, symbol).0, used.max(symbol + 1));
                waiting.extend(seen.insert(next).then_some(next));
            }
        }
        self.alphabet == Alphabet::Recency
    }

    /// The same with its states numbered breadth first, so that equal least machines are written alike.
    pub(super) fn in_order(&self) -> Machine {
        let mut order = indexmap::IndexSet::<u32, rustc_hash::FxBuildHasher>::from_iter([0]);
        let mut steps = Vec::with_capacity(self.steps.len());
        while let Some(&state) = order.get_index(steps.len() / self.pages) {
            for symbol in 0..self.pages {
                let (next, hit) = self.step(state, symbol);
                steps.push((order.insert_full(next).0 as u32, hit));
            }
        }
        Machine { steps, ..*self }
    }
}
