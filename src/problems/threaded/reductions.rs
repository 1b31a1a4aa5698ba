//! The reductions, and Example 6. Each gives an input with unit tasks and, but for the example, one slot.

use super::Caching::{Forced, Optional};
use super::Objective::{Makespan, Sum};
use super::{Caching, Chains, Objective, Task, ThreadedCaching};
use crate::entry::check_length;
use crate::{Error, Instance, Num, Result};

type Input = Instance<ThreadedCaching>;

/// `chains` with unit tasks. The first are called `names`, and the others get new ones.
fn uniform(k: u64, rules: (Caching, Objective), names: &[String], chains: &Chains) -> Result<Input> {
    let count = chains.iter().flatten().max().map_or(1, |&task| task as usize + 1);
    let new = (1..).map(|number| format!("t{number}")).filter(|name| !names.contains(name));
    let tasks = names
        .iter()
        .cloned()
        .chain(new)
        .take(count.max(names.len()))
        .map(|name| (name, Task { time: Num::ONE, size: 1 }));
    Ok(ThreadedCaching::named(k, 1, rules.0, rules.1, tasks.collect())?.input(chains))
}

pub(super) fn nonempty_chains(input: &Input) -> Chains {
    input.problem.chains(&input.requests).into_iter().filter(|chain| !chain.is_empty()).collect()
}

pub(super) fn is_perfect(chains: &Chains) -> bool {
    chains.iter().all(|chain| chain.windows(2).all(|pair| pair[0] != pair[1]))
}

/// Theorem 2: perfect strings as chains, whose least makespan is the length of a shortest common supersequence.
pub(super) fn from_scs(input: &Input) -> Result<Input> {
    let chains = Some(nonempty_chains(input)).filter(is_perfect);
    let chains =
        chains.ok_or_else(|| Error::input("the strings are not perfect: one has a letter twice in a row"))?;
    uniform(1, (Forced, Makespan), &input.problem.names, &chains)
}

/// Theorem 7: so many copies of each chain, with optional caching.
pub(super) fn copies(input: &Input, count: usize) -> Result<Input> {
    let chains = nonempty_chains(input).into_iter().flat_map(|chain| vec![chain; count]).collect();
    uniform(1, (Optional, Makespan), &input.problem.names, &chains)
}

/// The length of the tail in Theorem 10.
pub(super) fn tail_length(input: &Input) -> usize {
    nonempty_chains(input).len() * input.requests.len()
}

/// Theorem 10: the same `length` new tasks after each chain, with the sum of completion times.
pub(super) fn common_tail(input: &Input, length: usize) -> Result<Input> {
    let (chains, first) = (nonempty_chains(input), input.problem.names.len() as u32);
    check_length(Num::from(length) * Num::from(chains.len()))?;
    let chains = chains
        .into_iter()
        .map(|chain| chain.into_iter().chain(first..first + length as u32).collect())
        .collect();
    uniform(1, (Forced, Sum), &input.problem.names, &chains)
}

/// Theorem 14: each request so many times in a row, with optional caching and the sum of completion times.
pub(super) fn repeated(input: &Input, count: usize) -> Result<Input> {
    let stutter = |chain: Vec<u32>| chain.into_iter().flat_map(|task| vec![task; count]).collect();
    uniform(
        1,
        (Optional, Sum),
        &input.problem.names,
        &nonempty_chains(input).into_iter().map(stutter).collect(),
    )
}

/// Example 6: each of `q` chains is a task of its own, and then the same `length` different tasks.
pub(super) fn example_6(k: u64, rules: (Caching, Objective), q: usize, length: usize) -> Result<Input> {
    check_length(Num::from(q) * Num::from(length + 1))?;
    uniform(
        k,
        rules,
        &[],
        &(0..q)
            .map(|own| [length + own].into_iter().chain(0..length).map(|task| task as u32).collect())
            .collect(),
    )
}
