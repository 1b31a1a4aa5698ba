//! The game in which the adversary picks an action and the algorithm picks one of its arcs.
//!
//! For a trial ratio, potentials are raised until they settle, or until the adversary's raising actions form a
//! trap that holds the start. The algorithm's best reply in that trap is a cycle problem, and gives the next trial.

use advsearch_model::{Num, Ratio};

use super::cycle_ratio;
use super::graph::{Bounds, Edge, Graph, Label, Values, reach};

pub(super) fn solve(graph: &Graph, stopped: &dyn Fn() -> bool) -> Bounds {
    let mut bounds = Bounds::default();
    while let Ratio::Finite(trial) = &bounds.ratio {
        match climb(graph, trial, stopped) {
            Some(Ok(potential)) => return Bounds { potential: Some(potential), ..bounds },
            Some(Err(plays)) => match reply(graph, &plays, stopped) {
                Some(better) => (bounds.ratio, bounds.credits) = better,
                None => break,
            },
            None => break,
        }
    }
    bounds
}

/// The potential of an algorithm that meets `ratio`, or the actions of an adversary that beats it.
fn climb<'a>(
    graph: &'a Graph,
    ratio: &Num,
    stopped: &dyn Fn() -> bool,
) -> Option<Result<Values, Vec<&'a [Edge]>>> {
    let (gains, scale) = graph.gains(ratio);
    // A state that the adversary has won has no potential.
    let mut potential: Vec<Option<Num>> = vec![Some(Num::ZERO); graph.states()];
    let mut plays: Vec<&[Edge]> = vec![&[]; graph.states()];
    let cheapest = |action: &'a [Edge], potential: &[Option<Num>]| {
        let through = |edge: &'a Edge| {
            Some((potential[edge.target as usize].as_ref()? + &gains[edge.label as usize], edge))
        };
        action.iter().filter_map(through).min_by(|a, b| a.0.cmp(&b.0))
    };
    let mut raised = true;
    while std::mem::take(&mut raised) {
        for state in (0..graph.states()).rev() {
            for action in graph.actions(state) {
                let Some(held) = &potential[state] else { break };
                let value = cheapest(action, &potential).map(|(value, _)| value);
                if value.as_ref().is_none_or(|value| value > held) {
                    (potential[state], plays[state], raised) = (value, action, true);
                }
            }
        }
        let free = super::graph::distances(&plays, |state| plays[state].is_empty());
        (0..graph.states()).filter(|&state| free[state].is_none()).for_each(|state| potential[state] = None);
        if potential[0].is_none() {
            return Some(Err(plays));
        }
        if stopped() {
            return None;
        }
    }
    // Only the states that the algorithm's own choices reach go into the certificate.
    let mut listed: Vec<Option<Num>> = vec![None; graph.states()];
    let mut waiting = vec![0];
    while let Some(state) = waiting.pop() {
        if listed[state].is_none() {
            listed[state] = potential[state].clone();
            let choices = graph.actions(state).filter_map(|action| cheapest(action, &potential));
            waiting.extend(choices.map(|(_, edge)| edge.target as usize));
        }
    }
    let ranks = ranks(graph, &gains, &listed);
    Some(Ok(listed.into_iter().zip(ranks).map(|(value, rank)| Some((value? / &scale, rank?))).collect()))
}

/// In how many steps the adversary collects each potential, if the algorithm gives nothing away.
fn ranks(graph: &Graph, gains: &[Num], potential: &[Option<Num>]) -> Vec<Option<u32>> {
    let mut ranks: Vec<Option<u32>> =
        potential.iter().map(|value| value.as_ref()?.is_zero().then_some(0)).collect();
    let mut waiting: Vec<usize> =
        (0..ranks.len()).rev().filter(|&state| potential[state].is_some()).collect();
    let mut before = usize::MAX;
    while std::mem::replace(&mut before, waiting.len()) > waiting.len() {
        waiting.retain(|&state| {
            let collects = |action: &[Edge]| {
                action.iter().try_fold(0, |rank: u32, edge| {
                    let target = edge.target as usize;
                    match potential[target].as_ref().map(|after| after + &gains[edge.label as usize]) {
                        total @ Some(_) if total < potential[state] => None,
                        total if total == potential[state] => Some(rank.max(ranks[target]? + 1)),
                        _ => Some(rank),
                    }
                })
            };
            ranks[state] = ranks[state].or_else(|| graph.actions(state).find_map(collects));
            ranks[state].is_none()
        });
    }
    ranks
}

/// The least ratio that an algorithm can hold `plays` to, and the adversary's credits that show it.
fn reply(graph: &Graph, plays: &[&[Edge]], stopped: &dyn Fn() -> bool) -> Option<(Ratio, Values)> {
    let trap = reach(plays, 0);
    let mut inverse = Graph::default();
    for &state in &trap {
        inverse.add_state(plays[state].iter().filter_map(|edge| {
            let label = graph.label(edge);
            Some((
                trap.get_index_of(&(edge.target as usize))?,
                Label::sure(label.opt.clone(), label.alg.clone()),
            ))
        }));
    }
    let solved = cycle_ratio::solve(&inverse, Num::ZERO, stopped);
    let (Ratio::Finite(share), Some(settled)) = (solved.ratio, solved.settled) else { return None };
    let credit = &settled.potential;
    // The arcs on which the algorithm neither pays nor loses ground form no cycle, and the ranks fall along them.
    let idle = |&(from, to, label): &(usize, usize, &Label)| {
        label.opt.is_zero() && credit[from] == &credit[to] + &label.alg
    };
    let idle: Vec<_> = inverse.arcs().filter(idle).collect();
    let mut ranks = vec![0; trap.len()];
    while idle.iter().any(|&(from, to, _)| ranks[from] <= ranks[to]) {
        idle.iter().rev().for_each(|&(from, to, _)| ranks[from] = ranks[from].max(ranks[to] + 1));
    }
    let scale = if share.is_zero() { Num::ONE } else { share.clone() };
    let mut credits = vec![None; graph.states()];
    for (index, &state) in trap.iter().enumerate() {
        credits[state] = Some((&credit[index] / &scale, ranks[index]));
    }
    Some((Ratio::of(&Num::ONE, &share), credits))
}
