//! The fast optimum: a best-first search where the chains fit it, and otherwise bounds from each chain's own optimum.

mod patterns;
mod search;
mod workload;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use self::search::{Miss, Search};
use self::workload::{Workload, members};
use super::algorithms::{by_own_optima, chain_optimum};
use super::rules::after_announcements;
use super::{Caching, Chains, Objective, Request, Serve, ThreadedCaching};
use crate::problems::file_caching::Move;
use crate::problems::paging::Page;
use crate::problems::shared::min_cost_flow::integer_costs;
use crate::{Num, Optimum, Problem, Side, schedule_cost};

impl ThreadedCaching {
    pub(super) fn fast_optimum(&self, requests: &[Request], budget: u64) -> Option<Optimum<Option<Serve>>> {
        let found = solve(self, &self.chains(requests), budget)?;
        Some(Optimum {
            lower: found.lower,
            upper: found.upper,
            schedule: after_announcements(found.schedule),
        })
    }
}

fn solve(problem: &ThreadedCaching, chains: &Chains, budget: u64) -> Option<Optimum<Serve>> {
    let cost = |turns: &[Serve]| {
        let requests = problem.input(chains).requests;
        let requests = [&requests[..], &problem.epilogue(&requests)].concat();
        schedule_cost(problem, Side::Offline, &requests, &after_announcements(turns.to_vec())).ok()
    };
    let several = chains.iter().filter(|chain| !chain.is_empty()).count() > 1;
    let searched = several.then(|| searched(problem, chains, budget)).flatten();
    if let Some(Ok(found)) = searched {
        return Some(found);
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

/// An optimal schedule, or a lower bound once the budget is spent. `None` if the numbers do not fit the search.
fn searched(problem: &ThreadedCaching, chains: &Chains, budget: u64) -> Option<Result<Optimum<Serve>, Num>> {
    let tasks: IndexSet<u32, FxBuildHasher> = chains.iter().flatten().copied().collect();
    let times = Vec::from_iter(tasks.iter().map(|&task| problem.task(task).time));
    let place = |task: &u32| tasks.get_index_of(task).map(|place| place as u32);
    let workload = Workload {
        chains: chains.iter().map(|chain| chain.iter().filter_map(place).collect()).collect(),
        times: integer_costs(&times, chains.iter().map(Vec::len).sum::<usize>() * chains.len())?,
        sizes: tasks.iter().map(|&task| problem.task(task).size).collect(),
        capacity: problem.k(),
        is_optional: problem.caching() == Caching::Optional,
        is_sum: problem.objective == Objective::Sum,
    };
    let unscaled = |cost: i64| Num::from(cost) / Num::common_denominator(&times);
    let (misses, cost) = match Search::new(&workload)?.run(budget) {
        Ok(found) => found,
        Err(lower) => return Some(Err(unscaled(lower))),
    };
    let (mut turns, mut held) = (Vec::new(), 0);
    for Miss { chain, cache, hits } in misses {
        let evict = members(held & !cache).map(|task| Page(tasks[task])).collect();
        turns.push(Serve { chain, cache: Move { evict, write: cache & !held != 0 } });
        held = cache;
        for (chain, hits) in hits.into_iter().enumerate() {
            turns.extend(vec![Serve { chain, cache: Move::default() }; hits]);
        }
    }
    Some(Ok(Optimum::exact(unscaled(cost), turns)))
}
