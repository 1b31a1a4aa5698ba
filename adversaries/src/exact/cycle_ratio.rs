//! The maximum cycle ratio of a graph, in exact arithmetic.
//!
//! For a trial ratio, each state's potential is raised to the most that a path from it gains. If the arcs that
//! did the raising ever close a cycle, that cycle beats the trial, and its ratio is the next one. Otherwise the
//! potentials settle, and they prove that no cycle does. As in Howard's policy iteration, those arcs are followed to
//! their ends between sweeps, and each trial starts from the arcs of the last.

use std::ops::Add;

use advsearch_model::{Num, Ratio};

use super::graph::{Edge, Graph, Values};

/// The best cycle that was found, and the proof that it is the best.
pub(super) struct Cycles {
    pub ratio: Ratio,
    /// The cycle's arcs. It begins where the last one ends, and is empty if no cycle costs the algorithm anything.
    pub cycle: Vec<Edge>,
    /// The proof, unless the ratio is infinite or the work was stopped.
    pub settled: Option<Settled>,
}

/// The least potentials that work for a ratio.
pub(super) struct Settled {
    pub potential: Vec<Num>,
    /// The first arc of a path that gains the potential, where that is above zero.
    pub policy: Vec<Option<Edge>>,
}

/// The greatest ratio of `alg` to `opt` over the cycles of `graph`, or 0 if no cycle has any `alg`.
pub fn max_cycle_ratio(graph: &Graph) -> Ratio {
    solve(graph, Num::ZERO, &|| false).ratio
}

/// Looks for cycles whose ratio is above `floor`.
pub(super) fn solve(graph: &Graph, floor: Num, stopped: &dyn Fn() -> bool) -> Cycles {
    let mut best = Cycles { ratio: floor.into(), cycle: Vec::new(), settled: None };
    let mut policy = vec![None; graph.states()];
    while let Ratio::Finite(trial) = &best.ratio {
        let (gains, scale) = graph.gains(trial);
        // A sweep adds at most one arc for each state, to potentials that are sums along paths.
        let room = i64::MAX / (2 * graph.states() as i64 + 2);
        let small: Option<Vec<i64>> =
            gains.iter().map(|gain| gain.to_i64().filter(|gain| (-room..room).contains(gain))).collect();
        let climbed = match small {
            Some(gains) => climb(graph, &gains, &scale, &mut policy, stopped),
            None => climb(graph, &gains, &scale, &mut policy, stopped),
        };
        match climbed {
            Some(Ok(settled)) => return Cycles { settled: Some(settled), ..best },
            Some(Err(better)) => (best.ratio, best.cycle) = better,
            None => break,
        }
    }
    best
}

type Cycle = (Ratio, Vec<Edge>);

fn climb<T>(
    graph: &Graph,
    gains: &[T],
    scale: &Num,
    policy: &mut Vec<Option<Edge>>,
    stopped: &dyn Fn() -> bool,
) -> Option<Result<Settled, Cycle>>
where
    T: Clone + Default + Ord + Into<Num>,
    for<'a> &'a T: Add<&'a T, Output = T>,
{
    while !stopped() {
        let mut potential = evaluate(gains, policy);
        let mut raised = false;
        // States are numbered breadth first, so going backwards carries a gain along a whole path at once.
        for state in (0..graph.states()).rev() {
            let through = |edge: &Edge| &gains[edge.label as usize] + &potential[edge.target as usize];
            // Most states do not rise, so the arc is looked for only once one does.
            let edges = graph.edges(state);
            if let Some(best) = edges.iter().map(through).max().filter(|best| *best > potential[state]) {
                policy[state] = edges.iter().find(|edge| through(edge) == best).copied();
                (potential[state], raised) = (best, true);
            }
        }
        if !raised {
            let potential = potential.into_iter().map(|value| value.into() / scale).collect();
            return Some(Ok(Settled { potential, policy: std::mem::take(policy) }));
        }
        if let Some(cycle) = best_cycle(graph, policy) {
            return Some(Err(cycle));
        }
    }
    None
}

/// What following `policy` gains from each state. It loses the arcs that gain nothing, and one arc of each cycle.
fn evaluate<T>(gains: &[T], policy: &mut [Option<Edge>]) -> Vec<T>
where
    T: Clone + Default + Ord,
    for<'a> &'a T: Add<&'a T, Output = T>,
{
    let (mut values, mut path) = (vec![T::default(); policy.len()], Vec::new());
    let (mut entered, mut valued) = (vec![false; policy.len()], vec![false; policy.len()]);
    for origin in 0..policy.len() {
        let mut next = Some(origin);
        while let Some(state) = next.filter(|&state| !std::mem::replace(&mut entered[state], true)) {
            path.push(state);
            next = policy[state].map(|edge| edge.target as usize);
        }
        while let Some(state) = path.pop() {
            let onward = policy[state].filter(|edge| valued[edge.target as usize]);
            match onward.map(|edge| &gains[edge.label as usize] + &values[edge.target as usize]) {
                Some(value) if value > T::default() => values[state] = value,
                _ => policy[state] = None,
            }
            valued[state] = true;
        }
    }
    values
}

/// The cycle with the highest ratio among those that `policy` closes, and of those the shortest.
fn best_cycle(graph: &Graph, policy: &[Option<Edge>]) -> Option<Cycle> {
    const UNSEEN: u32 = u32::MAX;
    let mut walked_from = vec![UNSEEN; policy.len()];
    let mut best: Option<Cycle> = None;
    for origin in 0..policy.len() {
        let mut state = origin;
        while let (UNSEEN, Some(edge)) = (walked_from[state], policy[state]) {
            walked_from[state] = origin as u32;
            state = edge.target as usize;
        }
        if walked_from[state] != origin as u32 {
            continue;
        }
        let onward = |edge: &Edge| policy[edge.target as usize].filter(|_| edge.target as usize != state);
        let cycle: Vec<Edge> = std::iter::successors(policy[state], onward).collect();
        let labels = || cycle.iter().map(|edge| graph.label(edge));
        let ratio =
            Ratio::of(&labels().map(|label| &label.alg).sum(), &labels().map(|label| &label.opt).sum());
        if best.as_ref().is_none_or(|(held, arcs)| (&ratio, arcs.len()) > (held, cycle.len())) {
            best = Some((ratio, cycle));
        }
    }
    best
}

impl Settled {
    /// The potentials, each with the length of its path.
    pub fn values(self) -> Values {
        let plays: Vec<&[Edge]> = self.policy.iter().map(Option::as_slice).collect();
        let ranks = super::graph::distances(&plays, |state| plays[state].is_empty());
        self.potential.into_iter().zip(ranks).map(|(value, rank)| Some((value, rank?))).collect()
    }
}
