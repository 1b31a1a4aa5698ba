//! The algorithms of Rehn-Sonigo, Trystram, Wagner, Xu and Zhang, "Offline Scheduling of Multi-Threaded Request
//! Streams on a Caching Server". Each fixes an order of the requests, and then caches for that one chain.

use advsearch_model::apply_own;
use advsearch_model::sort;
use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::rules::after_announcements;
use super::supersequence::merge;
use super::{Chains, Serve, ThreadedCaching};
use crate::problems::file_caching::{Move, lru};
use crate::problems::paging::Page;
use crate::problems::shared::only_bounds;
use crate::{BUDGET, Contender, Dice, Optimum, Problem, Result, Side, optimum};

/// Requests in the order of service, as their chains and tasks.
type Order = Vec<(usize, u32)>;

fn planning(
    plan: impl Fn(&ThreadedCaching, &Chains) -> Result<Vec<Serve>> + Send + Sync + 'static,
) -> Contender<ThreadedCaching> {
    Contender::try_offline(move |problem: &ThreadedCaching, requests| {
        plan(problem, &problem.chains(requests)).map(after_announcements)
    })
}

/// The least makespan of one chain: by minimum-cost flow where sizes are equal.
pub(super) fn chain_optimum(problem: &ThreadedCaching, chain: &[u32], budget: u64) -> Result<Optimum<Move>> {
    optimum(&problem.single, &Vec::from_iter(chain.iter().map(|&task| Page(task))), budget)
}

fn exact_chain(problem: &ThreadedCaching, chain: &[u32], budget: u64) -> Result<Optimum<Move>> {
    Some(chain_optimum(problem, chain, budget)?).filter(Optimum::is_exact).ok_or_else(only_bounds)
}

fn in_turn(chains: &Chains, order: impl IntoIterator<Item = usize>) -> Order {
    order.into_iter().flat_map(|chain| chains[chain].iter().map(move |&task| (chain, task))).collect()
}

fn cache_optimally(problem: &ThreadedCaching, order: Order, budget: u64) -> Result<Vec<Serve>> {
    let best = exact_chain(problem, &Vec::from_iter(order.iter().map(|request| request.1)), budget)?;
    Ok(order.into_iter().zip(best.schedule).map(|((chain, _), cache)| Serve { chain, cache }).collect())
}

fn own_optima(problem: &ThreadedCaching, chains: &Chains) -> Result<Vec<Optimum<Move>>> {
    chains.iter().map(|chain| exact_chain(problem, chain, BUDGET)).collect()
}

fn shortest_first(optima: &[Optimum<Move>]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..optima.len()).collect();
    sort::by_key(&mut order, |&chain| &optima[chain].upper);
    order
}

/// Algorithm 1: an optimal schedule of the chains one after another. Its makespan is within Q (Propositions 5 and 8).
pub fn concatenate() -> Contender<ThreadedCaching> {
    planning(|problem, chains| cache_optimally(problem, in_turn(chains, 0..chains.len()), BUDGET))
}

/// Algorithm 2, as printed: the same, with the chains in order of their own optima. It may slow an early chain to spare
/// a later one, so its sum of completion times is not within (Q+1)/2.
pub fn sorted_concatenate() -> Contender<ThreadedCaching> {
    planning(|problem, chains| {
        cache_optimally(problem, in_turn(chains, shortest_first(&own_optima(problem, chains)?)), BUDGET)
    })
}

/// The repair: in that order, each chain follows its own optimal schedule from an empty cache. It is within (Q+1)/2.
pub fn sorted_concatenate_repaired() -> Contender<ThreadedCaching> {
    planning(|problem, chains| by_own_optima(problem, chains, own_optima(problem, chains)?))
}

pub(super) fn by_own_optima(
    problem: &ThreadedCaching,
    chains: &Chains,
    optima: Vec<Optimum<Move>>,
) -> Result<Vec<Serve>> {
    let (mut store, mut turns) = (problem.single.start(Side::Offline), Vec::new());
    for chain in shortest_first(&optima) {
        let mut leftovers: Vec<Page> = store.files().collect();
        for (&task, action) in chains[chain].iter().zip(&optima[chain].schedule) {
            let cache = Move {
                evict: leftovers.drain(..).chain(action.evict.iter().copied()).collect(),
                write: action.write,
            };
            apply_own(&problem.single, &mut store, &Page(task), &cache)?;
            turns.push(Serve { chain, cache });
        }
    }
    Ok(turns)
}

/// Algorithm 3: an optimal schedule of a random interleaving, which `seed` draws uniformly.
pub fn random_merge(seed: u64) -> Contender<ThreadedCaching> {
    planning(move |problem, chains| cache_optimally(problem, interleaved(chains, seed), BUDGET))
}

/// The same interleaving, with LRU in place of the optimal schedule.
pub(super) fn random_merge_by_lru(seed: u64) -> Contender<ThreadedCaching> {
    planning(move |problem, chains| cache_by_lru(problem, interleaved(chains, seed)))
}

fn interleaved(chains: &Chains, seed: u64) -> Order {
    let mut turns = Vec::from_iter(in_turn(chains, 0..chains.len()).into_iter().map(|request| request.0));
    turns.shuffle(&mut rand_pcg::Pcg64Mcg::seed_from_u64(seed));
    let mut rest: Vec<_> = chains.iter().map(|chain| chain.iter()).collect();
    turns.into_iter().filter_map(|chain| Some((chain, *rest[chain].next()?))).collect()
}

/// Algorithm 4: merge in each chain by a shortest common supersequence, and take an optimal schedule of the result.
/// Where two merges are as short, the letters that are already there come first.
pub fn scs_merge() -> Contender<ThreadedCaching> {
    planning(|problem, chains| by_scs(problem, chains, BUDGET))
}

pub(super) fn by_scs(problem: &ThreadedCaching, chains: &Chains, budget: u64) -> Result<Vec<Serve>> {
    // Each letter of the supersequence, as the requests that it serves.
    let mut merged: Vec<Order> = Vec::new();
    for (index, chain) in chains.iter().enumerate() {
        let steps = merge(&Vec::from_iter(merged.iter().map(|letter| letter[0].1)), chain)?;
        let (mut old, mut new) = (merged.into_iter(), chain.iter().map(|&task| (index, task)));
        let letter = |(in_old, in_new): (bool, bool)| {
            old.by_ref().take(in_old.into()).flatten().chain(new.by_ref().take(in_new.into())).collect()
        };
        merged = steps.into_iter().map(letter).collect();
    }
    cache_optimally(problem, merged.concat(), budget)
}

/// The online rule of section II-B: serve the chains one by one with LRU, which never looks past a head.
/// With forced caching and uniform tasks, its makespan is within KQ.
pub fn one_by_one() -> Contender<ThreadedCaching> {
    planning(|problem, chains| cache_by_lru(problem, in_turn(chains, 0..chains.len())))
}

fn cache_by_lru(problem: &ThreadedCaching, order: Order) -> Result<Vec<Serve>> {
    let mut run = lru().start(&problem.single)?;
    let serve = |(chain, task)| {
        Ok(Serve { chain, cache: run.serve(&problem.single, &Page(task), &mut Dice::seeded(0))?.0 })
    };
    order.into_iter().map(serve).collect()
}
