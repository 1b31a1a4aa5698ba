//! The dynamic programs of figures 3, 5, 6 and 7, as printed: one entry for every position and every cache.

use super::{Caching, Chains, Objective, ThreadedCaching};
use crate::problems::shared::min_cost_flow::integer_costs;
use crate::{Error, Num, Result};

const NEVER: i64 = i64::MAX / 2;

/// The most caches, and the most entries.
const MAX_CACHES: usize = 5000;
const MAX_ENTRIES: usize = 1 << 28;

/// The optimum by the paper's recurrence for the problem's caching and objective, in at most `budget` entries.
///
/// The bound on a cache is read as one on its total size.
pub fn printed_program(problem: &ThreadedCaching, chains: &Chains, budget: u64) -> Result<Num> {
    let too_large = || {
        Error::Limit(format!("the printed program needs more than {budget} entries, or {MAX_CACHES} caches"))
    };
    let tasks = Some(problem.tasks()).filter(|tasks| tasks.len() <= 64).ok_or_else(too_large)?;
    let mut caches = vec![(0u64, 0)];
    for (index, task) in tasks.iter().enumerate() {
        let grown: Vec<_> = caches
            .iter()
            .map(|(set, size)| (set | 1 << index, size + task.size))
            .filter(|c| c.1 <= problem.k())
            .collect();
        caches.extend(grown);
        if caches.len() > MAX_CACHES {
            return Err(too_large());
        }
    }
    let entries = chains.iter().try_fold(caches.len(), |count, chain| count.checked_mul(chain.len() + 1));
    let entries = entries
        .filter(|&entries| entries as u64 <= budget && entries <= MAX_ENTRIES)
        .ok_or_else(too_large)?;
    let times = Vec::from_iter(tasks.iter().map(|task| task.time.clone()));
    let whole = integer_costs(&times, chains.len() * chains.iter().map(Vec::len).sum::<usize>())
        .ok_or_else(too_large)?;
    // For each task and each F, the F' of the second case: F \ F' is just that task.
    let sources = |task: usize, set: u64| {
        Vec::from_iter((0..caches.len()).filter(|&other| set & !caches[other].0 == 1 << task))
    };
    let sources: Vec<Vec<_>> =
        (0..tasks.len()).map(|task| caches.iter().map(|cache| sources(task, cache.0)).collect()).collect();
    let mut table = vec![NEVER; entries];
    table[0] = 0;
    let mut position = vec![0; chains.len()];
    for here in (caches.len()..entries).step_by(caches.len()) {
        for (served, chain) in position.iter_mut().zip(chains) {
            *served = (*served + 1) % (chain.len() + 1);
            if *served > 0 {
                break;
            }
        }
        let active = position.iter().zip(chains).filter(|(served, chain)| **served < chain.len()).count();
        let mut stride = caches.len();
        for (&served, chain) in position.iter().zip(chains) {
            if served > 0 {
                let (task, back) = (chain[served - 1] as usize, here - stride);
                let waiting = if problem.objective == Objective::Sum {
                    active + usize::from(served == chain.len())
                } else {
                    1
                };
                let paid = whole[task] * waiting as i64;
                for (cache, (set, _)) in caches.iter().enumerate() {
                    let value = match set >> task & 1 == 1 {
                        true => sources[task][cache]
                            .iter()
                            .map(|from| table[back + from] + paid)
                            .fold(table[back + cache], i64::min),
                        false if problem.caching() == Caching::Optional => table[back + cache] + paid,
                        false => NEVER,
                    };
                    table[here + cache] = table[here + cache].min(value);
                }
            }
            stride *= chain.len() + 1;
        }
    }
    Ok(Num::from(*table[entries - caches.len()..].iter().min().unwrap_or(&0))
        / Num::common_denominator(&times))
}
