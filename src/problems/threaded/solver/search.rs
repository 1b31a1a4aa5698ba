//! Best-first search over positions and caches, with a lower bound and dominance.
//!
//! A state serves every cached head at once, and forgets the tasks that no chain needs again. It is dominated by one
//! with the same cache that is as far along every chain for no more cost. A search that goes on for long starts again
//! with tables for larger groups of chains.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::super::positions::Packing;
use super::patterns::Patterns;
use super::workload::{Set, Workload};

/// How many of the latest states with its cache a state is compared with.
const RIVALS: usize = 512;

/// About how many steps of budget one new state takes.
const STATE_COST: u64 = 20;

/// How many entries of a table can be filled for one step.
const ENTRIES_A_STEP: u64 = 2;

/// The steps that a search gets before any table is made.
const UNAIDED: u64 = 20_000;

pub(super) struct Search<'a> {
    work: &'a Workload,
    /// For each chain and position, the tasks still to come, and what the chain must pay for any cache.
    ahead: Vec<Vec<(Set, i64)>>,
    packing: Packing,
    patterns: Option<Patterns>,
}

/// A request that is paid for, with the cache that it leaves and the hits of each chain that follow.
pub(super) struct Miss {
    pub chain: usize,
    pub cache: Set,
    pub hits: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Node {
    position: u128,
    cache: Set,
    paid: i64,
    parent: u32,
    /// The chain that missed.
    chain: u32,
    /// The cache right after that miss.
    loaded: Set,
}

impl<'a> Search<'a> {
    /// `None` if the tasks or the positions need more than 128 bits.
    pub fn new(work: &'a Workload) -> Option<Self> {
        let packing = Packing::new(&work.chains).filter(|_| work.times.len() <= Set::BITS as usize)?;
        let mut search = Search { work, ahead: Vec::new(), packing, patterns: None };
        search.ahead = work.chains.iter().map(|chain| search.look_ahead(chain)).collect();
        Some(search)
    }

    /// Whatever the cache holds at the start of a stretch, the stretch computes all its tasks but those that fit. The
    /// best way to cut the rest of a chain into stretches of up to 32 gives a bound.
    fn look_ahead(&self, chain: &[u32]) -> Vec<(Set, i64)> {
        let slots = (self.work.capacity / self.work.sizes.iter().min().unwrap_or(&1)) as usize;
        let mut ahead = vec![(0, 0); chain.len() + 1];
        for from in (0..chain.len()).rev() {
            let (mut seen, mut dearest, mut unavoidable, mut best) =
                (0, BinaryHeap::new(), 0, ahead[from + 1].1);
            for (to, &task) in chain.iter().enumerate().skip(from).take(32) {
                if seen >> task & 1 == 0 as Set {
                    seen |= 1 << task;
                    dearest.push(Reverse(self.work.times[task as usize]));
                    unavoidable +=
                        if dearest.len() > slots { dearest.pop().map_or(0, |least| least.0) } else { 0 };
                }
                best = best.max(unavoidable + ahead[to + 1].1);
            }
            ahead[from] = (ahead[from + 1].0 | 1 << chain[from], best);
        }
        ahead
    }

    #[inline]
    fn head(&self, position: u128, chain: usize) -> Option<usize> {
        self.work.chains[chain].get(self.packing.get(position, chain)).map(|&task| task as usize)
    }

    /// Serves the cached heads, and returns the tasks that are still needed.
    fn settle(&self, node: &mut Node) -> Set {
        let mut needed = 0;
        for chain in 0..self.ahead.len() {
            while self.head(node.position, chain).is_some_and(|task| node.cache >> task & 1 == 1) {
                node.position += self.packing.step(chain);
            }
            needed |= self.ahead[chain][self.packing.get(node.position, chain)].0;
        }
        node.cache &= needed;
        needed
    }

    /// A lower bound on the rest, from how soon the first chain can end, and the second, and so on.
    fn outlook(&self, node: &Node, needed: Set, (left, soonest): &mut (Vec<usize>, Vec<i64>)) -> i64 {
        left.clear();
        soonest.clear();
        for (chain, ahead) in self.ahead.iter().enumerate() {
            let served = self.packing.get(node.position, chain);
            let (tasks, unavoidable) = ahead[served];
            left.push(ahead.len() - 1 - served);
            let missing = if self.work.is_sum { self.work.time(tasks & !node.cache) } else { 0 };
            soonest.extend((tasks != 0).then_some(unavoidable.max(missing)));
        }
        soonest.sort_unstable();
        self.patterns.iter().for_each(|patterns| patterns.raise(left, node.cache, soonest));
        let (mut time, mut sum) = (0, 0);
        for &soonest in soonest.iter() {
            time = time.max(soonest);
            sum += time;
        }
        let last = time.max(self.work.time(needed & !node.cache));
        if self.work.is_sum { sum - time + last } else { last }
    }

    /// The misses and the cost of an optimal schedule, or a lower bound once the budget is spent.
    pub fn run(mut self, mut budget: u64) -> Result<(Vec<Miss>, i64), i64> {
        let chains = self.work.chains.len();
        let mut lower = match self.attempt(budget.min(UNAIDED)) {
            Err(lower) if budget > UNAIDED => lower,
            done => return done,
        };
        self.patterns = Patterns::new(self.work);
        for size in 1..chains.max(3) {
            let cost = |size| {
                Some(self.patterns.as_ref()?.entries(self.work, size)? as u64 / ENTRIES_A_STEP)
                    .filter(|cost| *cost <= budget / 2)
            };
            let (Some(own), next) = (cost(size), cost(size + 1).filter(|_| size + 1 < chains.max(3))) else {
                break;
            };
            self.patterns.iter_mut().for_each(|patterns| patterns.add(self.work, size));
            budget -= own;
            if let Some(trial) = next.map(|next| next / 8).filter(|trial| *trial > UNAIDED) {
                match self.attempt(trial) {
                    Err(bound) => (lower, budget) = (lower.max(bound), budget - trial),
                    done => return done,
                }
            }
        }
        self.attempt(budget).map_err(|bound| bound.max(lower))
    }

    fn attempt(&self, budget: u64) -> Result<(Vec<Miss>, i64), i64> {
        let mut nodes = vec![Node { position: 0, cache: 0, paid: 0, parent: 0, chain: 0, loaded: 0 }];
        let mut open = BinaryHeap::from([(Reverse(0), 0, false, 0u32)]);
        let mut cheapest: FxHashMap<(u128, Set), i64> = FxHashMap::default();
        let mut rivals: FxHashMap<Set, Vec<(u128, i64)>> = FxHashMap::default();
        let (mut spent, mut lower, mut scratch) = (0, 0, Default::default());
        while let Some((Reverse(bound), _, done, index)) = open.pop() {
            let node = nodes[index as usize];
            lower = lower.max(bound);
            if done {
                return Ok((self.misses(&nodes, index), node.paid));
            }
            if spent > budget || advsearch_model::Halt::check().is_err() {
                break;
            }
            let rivals = rivals.entry(node.cache).or_default();
            let beats = |&(position, paid): &(u128, i64)| {
                paid <= node.paid && self.packing.dominates(position, node.position)
            };
            if cheapest.get(&(node.position, node.cache)).is_some_and(|paid| *paid < node.paid)
                || rivals.iter().rev().take(RIVALS).any(beats)
            {
                continue;
            }
            rivals.push((node.position, node.paid));
            self.expand(&node, index, &mut |mut next| {
                spent += STATE_COST;
                let needed = self.settle(&mut next);
                let known = cheapest.entry((next.position, next.cache)).or_insert(i64::MAX);
                if next.paid < *known && spent / 2 <= budget.max(1 << 20) {
                    *known = next.paid;
                    open.push((
                        Reverse(next.paid + self.outlook(&next, needed, &mut scratch)),
                        next.paid,
                        needed == 0,
                        nodes.len() as u32,
                    ));
                    nodes.push(next);
                }
            });
            if spent / 2 > budget.max(1 << 20) {
                break;
            }
        }
        Err(lower)
    }

    fn expand(&self, node: &Node, parent: u32, visit: &mut impl FnMut(Node)) {
        let heads =
            || (0..self.ahead.len()).filter_map(|chain| Some((chain, self.head(node.position, chain)?)));
        let waiting = if self.work.is_sum { heads().count() as i64 } else { 1 };
        let mut loaded: Set = 0;
        for (chain, task) in heads() {
            let (position, paid) =
                (node.position + self.packing.step(chain), node.paid + waiting * self.work.times[task]);
            let mut reach = |cache: Set| {
                visit(Node { position, cache, paid, parent, chain: chain as u32, loaded: cache })
            };
            if self.work.is_optional {
                reach(node.cache);
            }
            if loaded >> task & 1 == 0 {
                self.work.loads(node.cache, task, &mut reach);
            }
            loaded |= 1 << task;
        }
    }

    fn misses(&self, nodes: &[Node], last: u32) -> Vec<Miss> {
        let miss = |node: &Node| {
            let (missed, before) = (node.chain as usize, nodes[node.parent as usize].position);
            let hits = |chain| {
                self.packing.get(node.position, chain)
                    - self.packing.get(before, chain)
                    - usize::from(chain == missed)
            };
            Miss { chain: missed, cache: node.loaded, hits: (0..self.ahead.len()).map(hits).collect() }
        };
        let path = std::iter::successors(Some(last), |&at| Some(nodes[at as usize].parent))
            .take_while(|&at| at != 0);
        let mut misses = Vec::from_iter(path.map(|at| miss(&nodes[at as usize])));
        misses.reverse();
        misses
    }
}
