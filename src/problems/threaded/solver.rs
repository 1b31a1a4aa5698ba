//! The fast optimum: best-first search over positions and caches, with a lower bound and dominance.
//!
//! A state serves every cached head at once, and forgets the tasks that no chain needs again. It is dominated by one
//! with the same cache that is as far along every chain for no more cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::algorithms::{by_own_optima, chain_optimum};
use super::positions::Packing;
use super::rules::after_announcements;
use super::{Caching, Chains, Objective, Serve, ThreadedCaching};
use crate::flow::integer_costs;
use crate::problems::file_caching::Move;
use crate::problems::paging::Page;
use crate::{Num, Optimum, Problem, Side, schedule_cost};

/// How many of the latest states with its cache a state is compared with.
const RIVALS: usize = 512;

/// About how many steps of budget one new state takes.
const STATE_COST: u64 = 20;

/// A set of tasks, by their places in [`Search::tasks`].
type Set = u128;

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(member)
    })
}

pub(super) fn solve(problem: &ThreadedCaching, chains: &Chains, budget: u64) -> Option<Optimum<Serve>> {
    let cost = |turns: &[Serve]| {
        let requests = problem.input(chains).requests;
        let requests = [&requests[..], &problem.epilogue(&requests)].concat();
        schedule_cost(problem, Side::Offline, &requests, &after_announcements(turns.to_vec())).ok()
    };
    let several = chains.iter().filter(|chain| !chain.is_empty()).count() > 1;
    let searched = several.then(|| Search::new(problem, chains)).flatten().map(|search| search.run(budget));
    if let Some(Ok(schedule)) = searched {
        return Some(Optimum::exact(cost(&schedule)?, schedule));
    }
    let optima: Vec<_> =
        chains.iter().map(|chain| chain_optimum(problem, chain, budget).ok()).collect::<Option<_>>()?;
    let alone = optima.iter().map(|found| found.lower.clone());
    let lower =
        if problem.objective == Objective::Sum { alone.sum() } else { alone.max().unwrap_or_default() };
    let merged = several.then(|| super::algorithms::by_scs(problem, chains, budget).ok()).flatten();
    let tried = [by_own_optima(problem, chains, optima).ok(), merged].into_iter().flatten();
    let (upper, schedule) =
        tried.filter_map(|turns| Some((cost(&turns)?, turns))).min_by(|a, b| a.0.cmp(&b.0))?;
    Some(Optimum { lower: lower.max(searched.and_then(Result::err).unwrap_or_default()), upper, schedule })
}

struct Search<'a> {
    problem: &'a ThreadedCaching,
    /// The tasks that occur, with their times as integers and their sizes.
    tasks: Vec<u32>,
    times: Vec<i64>,
    scale: Num,
    sizes: Vec<u64>,
    chains: Vec<Vec<usize>>,
    /// For each chain and position, the tasks still to come, and what the chain must pay for any cache.
    ahead: Vec<Vec<(Set, i64)>>,
    packing: Packing,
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
    fn new(problem: &'a ThreadedCaching, chains: &Chains) -> Option<Self> {
        let tasks: indexmap::IndexSet<u32> = chains.iter().flatten().copied().collect();
        let times = Vec::from_iter(tasks.iter().map(|&task| problem.task(task).time));
        let length: usize = chains.iter().map(Vec::len).sum();
        let mut search = Search {
            problem,
            packing: Packing::new(chains).filter(|_| tasks.len() <= Set::BITS as usize)?,
            chains: chains
                .iter()
                .map(|chain| chain.iter().filter_map(|task| tasks.get_index_of(task)).collect())
                .collect(),
            scale: Num::common_denominator(&times),
            times: integer_costs(&times, length * chains.len())?,
            sizes: tasks.iter().map(|&task| problem.task(task).size).collect(),
            tasks: tasks.into_iter().collect(),
            ahead: Vec::new(),
        };
        search.ahead = search.chains.iter().map(|chain| search.look_ahead(chain)).collect();
        Some(search)
    }

    fn time(&self, set: Set) -> i64 {
        members(set).map(|task| self.times[task]).sum()
    }

    /// Whatever the cache holds at the start of a stretch, the stretch computes all its tasks but those that fit. The
    /// best way to cut the rest of a chain into stretches of up to 32 gives a bound.
    fn look_ahead(&self, chain: &[usize]) -> Vec<(Set, i64)> {
        let slots = (self.problem.k() / self.sizes.iter().min().unwrap_or(&1)) as usize;
        let mut ahead = vec![(0, 0); chain.len() + 1];
        for from in (0..chain.len()).rev() {
            let (mut seen, mut dearest, mut unavoidable, mut best) =
                (0, BinaryHeap::new(), 0, ahead[from + 1].1);
            for (to, &task) in chain.iter().enumerate().skip(from).take(32) {
                if seen >> task & 1 == 0 as Set {
                    seen |= 1 << task;
                    dearest.push(Reverse(self.times[task]));
                    unavoidable +=
                        if dearest.len() > slots { dearest.pop().map_or(0, |least| least.0) } else { 0 };
                }
                best = best.max(unavoidable + ahead[to + 1].1);
            }
            ahead[from] = (ahead[from + 1].0 | 1 << chain[from], best);
        }
        ahead
    }

    fn head(&self, position: u128, chain: usize) -> Option<usize> {
        self.chains[chain].get(self.packing.get(position, chain)).copied()
    }

    /// Serves the cached heads, and returns a lower bound on the rest, or `None` if nothing is left.
    fn settle(&self, node: &mut Node) -> Option<i64> {
        let (mut needed, mut most, mut total) = (0, 0, 0);
        for chain in 0..self.chains.len() {
            while self.head(node.position, chain).is_some_and(|task| node.cache >> task & 1 == 1) {
                node.position += self.packing.step(chain);
            }
            let (tasks, unavoidable) = self.ahead[chain][self.packing.get(node.position, chain)];
            needed |= tasks;
            most = most.max(unavoidable);
            if self.problem.objective == Objective::Sum {
                total += unavoidable.max(self.time(tasks & !node.cache));
            }
        }
        node.cache &= needed;
        (needed != 0).then(|| total.max(most).max(self.time(needed & !node.cache)))
    }

    /// Shows `visit` each largest part of `cache` that fits in `room`, among those that keep all but `candidates`.
    fn evictions(&self, cache: Set, candidates: Set, room: u64, visit: &mut impl FnMut(Set)) {
        if members(cache).map(|task| self.sizes[task]).sum::<u64>() <= room {
            return visit(cache);
        }
        for task in members(candidates) {
            self.evictions(cache & !(1 << task), candidates >> task >> 1 << 1 << task, room, visit);
        }
    }

    /// An optimal schedule, or a lower bound once the budget is spent.
    fn run(&self, budget: u64) -> Result<Vec<Serve>, Num> {
        let mut nodes = vec![Node { position: 0, cache: 0, paid: 0, parent: 0, chain: 0, loaded: 0 }];
        let mut open = BinaryHeap::from([(Reverse(0), 0, false, 0u32)]);
        let mut cheapest: FxHashMap<(u128, Set), i64> = FxHashMap::default();
        let mut rivals: FxHashMap<Set, Vec<(u128, i64)>> = FxHashMap::default();
        let (mut spent, mut lower) = (0, 0);
        while let Some((Reverse(bound), _, done, index)) = open.pop() {
            let node = nodes[index as usize];
            lower = lower.max(bound);
            if done {
                return Ok(self.schedule(&nodes, index));
            }
            if spent > budget {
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
                let ahead = self.settle(&mut next);
                let known = cheapest.entry((next.position, next.cache)).or_insert(i64::MAX);
                if next.paid < *known && spent / 2 <= budget.max(1 << 20) {
                    *known = next.paid;
                    open.push((
                        Reverse(next.paid + ahead.unwrap_or(0)),
                        next.paid,
                        ahead.is_none(),
                        nodes.len() as u32,
                    ));
                    nodes.push(next);
                }
            });
            if spent / 2 > budget.max(1 << 20) {
                break;
            }
        }
        Err(Num::from(lower) / &self.scale)
    }

    fn expand(&self, node: &Node, parent: u32, visit: &mut impl FnMut(Node)) {
        let heads =
            || (0..self.chains.len()).filter_map(|chain| Some((chain, self.head(node.position, chain)?)));
        let waiting = if self.problem.objective == Objective::Sum { heads().count() as i64 } else { 1 };
        let mut loaded: Set = 0;
        for (chain, task) in heads() {
            let (position, paid) =
                (node.position + self.packing.step(chain), node.paid + waiting * self.times[task]);
            let mut reach = |cache: Set| {
                visit(Node { position, cache, paid, parent, chain: chain as u32, loaded: cache })
            };
            if self.problem.caching() == Caching::Optional {
                reach(node.cache);
            }
            if let Some(room) =
                self.problem.k().checked_sub(self.sizes[task]).filter(|_| loaded >> task & 1 == 0)
            {
                self.evictions(node.cache, node.cache, room, &mut |kept| reach(kept | 1 << task));
            }
            loaded |= 1 << task;
        }
    }

    fn schedule(&self, nodes: &[Node], last: u32) -> Vec<Serve> {
        let path: Vec<_> = std::iter::successors(Some(last), |&at| Some(nodes[at as usize].parent))
            .take_while(|&at| at != 0)
            .collect();
        let (mut turns, mut held) = (Vec::new(), 0);
        for node in path.into_iter().rev().map(|at| &nodes[at as usize]) {
            let (missed, before) = (node.chain as usize, nodes[node.parent as usize].position);
            let evict = members(held & !node.loaded).map(|task| Page(self.tasks[task])).collect();
            turns.push(Serve { chain: missed, cache: Move { evict, write: node.loaded & !held != 0 } });
            held = node.loaded;
            for chain in 0..self.chains.len() {
                let hits = self.packing.get(node.position, chain)
                    - self.packing.get(before, chain)
                    - usize::from(chain == missed);
                turns.extend(vec![Serve { chain, cache: Move::default() }; hits]);
            }
        }
        turns
    }
}
