//! The best long-run ratio of a Markov decision process: the adversary picks an action, and chance picks its arc.
//!
//! For a trial ratio, policy iteration finds when the adversary should stop. If a better policy never stops, it
//! has a recurrent class that beats the trial, and that class's ratio is the next one.

use advsearch_model::{Num, Ratio};
use indexmap::IndexSet;

use super::graph::{Bounds, Edge, Graph, Label, Values, distances, reach};
use crate::linear;

pub(super) fn solve(graph: &Graph, stopped: &dyn Fn() -> bool) -> Bounds {
    let mut bounds = Bounds::default();
    while let Ratio::Finite(trial) = &bounds.ratio {
        match iterate(graph, trial, stopped) {
            Some(Ok(potential)) => return Bounds { potential: Some(potential), ..bounds },
            Some(Err(better)) => (bounds.ratio, bounds.credits) = better,
            None => break,
        }
    }
    bounds
}

fn iterate(
    graph: &Graph,
    ratio: &Num,
    stopped: &dyn Fn() -> bool,
) -> Option<Result<Values, (Ratio, Values)>> {
    let gain = |label: &Label| &label.alg - ratio * &label.opt;
    let gains: Vec<Num> = graph.labels.iter().map(gain).collect();
    let mut plays: Vec<&[Edge]> = vec![&[]; graph.states()];
    let mut potential = vec![Num::ZERO; graph.states()];
    while !stopped() {
        let mut improved = false;
        for state in (0..graph.states()).rev() {
            for action in graph.actions(state) {
                let through = |edge: &Edge| {
                    &graph.label(edge).weight
                        * (&gains[edge.label as usize] + &potential[edge.target as usize])
                };
                let value: Num = action.iter().map(through).sum();
                if value > potential[state] {
                    (potential[state], plays[state], improved) = (value, action, true);
                }
            }
        }
        let ranks = distances(&plays, |state| plays[state].is_empty());
        if !improved {
            return Some(Ok(potential
                .into_iter()
                .zip(ranks)
                .map(|(value, rank)| Some((value, rank?)))
                .collect()));
        }
        if let Some(trapped) = ranks.iter().position(Option::is_none) {
            return recurrent(graph, &plays, trapped).map(Err);
        }
        potential = expected(graph, &plays, gain)?;
    }
    None
}

/// The expected total of `cost` from each state until the play stops.
fn expected(graph: &Graph, plays: &[&[Edge]], cost: impl Fn(&Label) -> Num) -> Option<Vec<Num>> {
    let equation = |(state, edges): (usize, &&[Edge])| {
        let onward = edges.iter().filter(|edge| !plays[edge.target as usize].is_empty());
        let onward = onward.map(|edge| (edge.target as usize, -&graph.label(edge).weight));
        let paid = edges.iter().map(|edge| graph.label(edge)).map(|label| &label.weight * cost(label));
        (onward.chain([(state, Num::ONE)]).collect(), paid.sum())
    };
    let playing = plays.iter().enumerate().filter(|(_, edges)| !edges.is_empty());
    linear::solve(playing.map(equation).collect(), vec![Num::ZERO; plays.len()])
}

/// The ratio of a recurrent class that `start` leads to, and the credits that keep the adversary level in it.
fn recurrent(graph: &Graph, plays: &[&[Edge]], mut start: usize) -> Option<(Ratio, Values)> {
    let class: IndexSet<usize, _> = loop {
        let (class, back) = (reach(plays, start), distances(plays, |state| state == start));
        match class.iter().rfind(|&&state| back[state].is_none()) {
            Some(&beyond) => start = beyond,
            None => break class,
        }
    };
    let until_back: Vec<&[Edge]> = (0..plays.len())
        .map(|state| if state != start && class.contains(&state) { plays[state] } else { &[] })
        .collect();
    let lap = |cost: fn(&Label) -> Num| {
        let rest = expected(graph, &until_back, cost)?;
        let first =
            |edge: &Edge| &graph.label(edge).weight * (cost(graph.label(edge)) + &rest[edge.target as usize]);
        Some((plays[start].iter().map(first).sum::<Num>(), rest))
    };
    let ((alg, alg_from), (opt, opt_from)) =
        (lap(|label| label.alg.clone())?, lap(|label| label.opt.clone())?);
    let ranks = distances(plays, |state| plays[state].iter().any(|edge| graph.label(edge).alg.is_positive()));
    let mut credits = vec![None; plays.len()];
    for &state in &class {
        let credit =
            if opt.is_zero() { Num::ZERO } else { &alg / &opt * &opt_from[state] - &alg_from[state] };
        credits[state] = Some((credit, ranks[state]?));
    }
    Some((Ratio::of(&alg, &opt), credits))
}
