//! The exact long-run cost of a finite Markov chain.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Halt, Num};

/// A state of the chain: what leaving it costs, and the chance of each state that follows.
pub(crate) struct Stage {
    pub cost: Num,
    pub next: Vec<(usize, Num)>,
}

/// The walk from one state until it reaches a state that has not been eliminated.
#[derive(Default)]
struct Walk {
    cost: Num,
    steps: Num,
    next: BTreeMap<usize, Num>,
}

/// The expected cost a step in the long run, from state 0, to which nothing leads. `None` past `budget`.
///
/// States are eliminated one by one. One that can only return to itself stands for a recurrent class, and stays.
pub(crate) fn long_run_cost(stages: Vec<Stage>, budget: u64) -> Option<Num> {
    let mut sources = vec![BTreeSet::new(); stages.len()];
    let mut walks = Vec::with_capacity(stages.len());
    for (state, stage) in stages.into_iter().enumerate() {
        for (target, _) in &stage.next {
            sources[*target].insert(state);
        }
        walks.push(Walk { cost: stage.cost, steps: Num::ONE, next: stage.next.into_iter().collect() });
    }
    let mut work = 0;
    for state in (1..walks.len()).rev() {
        let leaves = Num::ONE - walks[state].next.remove(&state).unwrap_or_default();
        if leaves.is_zero() {
            continue;
        }
        let walk = std::mem::take(&mut walks[state]);
        for source in std::mem::take(&mut sources[state]) {
            let Some(chance) = walks[source].next.remove(&state) else { continue };
            let visits = chance / &leaves;
            work += (16 * walk.next.len() * visits.words().pow(2)) as u64;
            if work > budget || Halt::check().is_err() {
                return None;
            }
            walks[source].cost += &visits * &walk.cost;
            walks[source].steps += &visits * &walk.steps;
            for (&target, chance) in &walk.next {
                *walks[source].next.entry(target).or_default() += &visits * chance;
                sources[target].insert(source);
            }
        }
    }
    Some(walks[0].next.iter().map(|(&class, chance)| chance * &walks[class].cost / &walks[class].steps).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recurrent_classes_are_weighted_by_the_chance_of_reaching_them() {
        let stage = |cost: i32, next: &[(usize, i32)]| Stage {
            cost: cost.into(),
            next: next.iter().map(|&(target, quarters)| (target, Num::fraction(quarters, 4))).collect(),
        };
        // From 1, state 2 is reached with chance 1/3. States 3 and 4 share their time 2 to 1.
        let stages = vec![
            stage(100, &[(1, 4)]),
            stage(50, &[(1, 1), (2, 1), (3, 2)]),
            stage(6, &[(2, 4)]),
            stage(0, &[(3, 2), (4, 2)]),
            stage(9, &[(3, 4)]),
        ];
        assert_eq!(long_run_cost(stages, u64::MAX), Some(4.into()));
    }
}
