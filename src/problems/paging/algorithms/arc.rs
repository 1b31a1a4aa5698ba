//! The adaptive replacement cache.

use super::{Cache, Demand, Page, Paging, Policy, Queue, write};
use crate::entry::Feature;
use crate::{Contender, Dice, Key, Num, Result, Run};

/// ARC: pages seen once and pages seen again are in two LRU lists, each with a ghost list of what it evicted. A miss
/// on a ghost moves the target size of the first list in that list's favour. The target is a float, and is not rounded.
///
/// From Megiddo and Modha, "ARC: A Self-Tuning, Low Overhead Replacement Cache".
pub fn arc() -> Contender<Paging> {
    Contender::online(|problem: &Paging| Demand(Adaptive { k: problem.k, ..Adaptive::default() }))
}

/// The target is rounded down, since a potential is exact and the target is not.
pub(in crate::problems::paging) fn arc_features() -> Vec<Feature<Paging>> {
    let top = |name, about, list: usize, part: usize| {
        Feature::new(name, about, move |_, run, offline| Ok(state(run)?.top(list, offline)[part].into()))
    };
    vec![
        Feature::new("target", "The target size of list 1, rounded down", |_, run, _| {
            Ok(Num::from(state(run)?.target as u64))
        }),
        top("top1", "How many of the newest pages of list 1 the optimum holds in a row", ONCE, 0),
        top("top2", "The same for list 2", AGAIN, 0),
        top("top3", "How far the row of list 1 goes on into its ghosts, list 3", ONCE, 1),
        top("top4", "The same for list 2 and its ghosts, list 4", AGAIN, 1),
    ]
}

fn state(run: &Run<Paging>) -> Result<&Adaptive> {
    run.state::<Demand<Adaptive>>().map(|demand| &demand.0)
}

const ONCE: usize = 0;
const AGAIN: usize = 1;

#[derive(Clone, Default)]
struct Adaptive {
    k: usize,
    cached: [Queue; 2],
    ghosts: [Queue; 2],
    target: f64,
    /// During a miss, the ghost list that the page was in.
    haunted: Option<usize>,
}

impl Adaptive {
    /// How many pages of `list`, and then of its ghosts, come before the newest one that `offline` lacks.
    fn top(&self, list: usize, offline: &Cache) -> [usize; 2] {
        let newest_first = self.cached[list].iter().rev().chain(self.ghosts[list].iter().rev());
        let held = newest_first.take_while(|page| offline.contains(**page)).count();
        let cached = held.min(self.cached[list].len());
        [cached, held - cached]
    }
}

impl Policy for Adaptive {
    fn hit(&mut self, page: Page) {
        self.cached[ONCE].remove(&page);
        self.cached[AGAIN].insert(page);
    }

    fn miss(&mut self, page: Page) {
        self.haunted = [ONCE, AGAIN].into_iter().find(|&list| self.ghosts[list].contains(&page));
        if let Some(list) = self.haunted {
            let step = (self.ghosts[1 - list].len() as f64 / self.ghosts[list].len() as f64).max(1.0);
            self.target = (self.target + if list == ONCE { step } else { -step }).clamp(0.0, self.k as f64);
            self.ghosts[list].remove(&page);
        }
    }

    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        let once = self.cached[ONCE].len();
        if self.haunted.is_none() {
            if once + self.ghosts[ONCE].len() >= self.k {
                if self.ghosts[ONCE].pop_front().is_none() {
                    return self.cached[ONCE].pop_front();
                }
            } else if self.ghosts[ONCE].len() + self.ghosts[AGAIN].len() >= self.k {
                self.ghosts[AGAIN].pop_front();
            }
        }
        let is_over = once as f64 > self.target || once as f64 == self.target && self.haunted == Some(AGAIN);
        let list = if once > 0 && is_over || self.cached[AGAIN].is_empty() { ONCE } else { AGAIN };
        let page = self.cached[list].pop_front()?;
        self.ghosts[list].insert(page);
        Some(page)
    }

    fn insert(&mut self, page: Page) {
        self.cached[if self.haunted.take().is_some() { AGAIN } else { ONCE }].insert(page);
    }

    fn key(&self, key: &mut Key) {
        key.word(self.target.to_bits());
        self.cached.iter().chain(&self.ghosts).for_each(|queue| write(queue, key));
    }
}
