//! Lower bounds for randomized algorithms: random inputs, and the best that any algorithm can do on them.

use std::collections::VecDeque;

use advsearch_model::{Arena, Chain, Link, Num, Problem, Question, Ratio, Result, Watch};
use advsearch_proofs::certificate::{Attack, Lower};

use super::explore::explore;
use super::graph::{Edge, Graph, Label, distances};
use super::{Limits, mdp, patience};

/// A work function, with the game's states that have it.
pub(super) struct Class {
    pub states: Vec<usize>,
    /// For each request, what it costs the optimum and the class that follows.
    pub steps: Vec<(Num, usize)>,
}

/// How much each request is used at each work function.
type Weights = Vec<Vec<Num>>;

/// The best bound from a few random inputs, stopping at `target`: uniform requests, and the program's `prices`.
pub(super) fn best_bound<P: Problem>(
    problem: &P,
    classes: &[Class],
    prices: impl FnOnce() -> Weights,
    target: &Ratio,
    limits: &Limits,
    watch: &Watch,
) -> Result<Option<Lower<P>>> {
    let uniform = |class: &Class| vec![Num::ONE; class.steps.len()];
    let uniform = std::iter::once((classes.iter().map(uniform).collect(), false));
    let mut best: Option<Lower<P>> = None;
    for (weights, may_end) in uniform.chain(std::iter::once_with(|| (prices(), problem.is_strict()))) {
        let mut last = None;
        for rounds in [0, 1, 2, 4, 8, 16, 32, 64, 128, 256] {
            let found = bound(problem, chain(classes, &weights, may_end, rounds), limits, watch)?;
            let Some(found) = found.filter(|found| last.as_ref().is_none_or(|last| found.ratio > *last))
            else {
                break;
            };
            last = Some(found.ratio.clone());
            best = best.filter(|best| best.ratio >= found.ratio).or(Some(found));
            if last.as_ref() == Some(target) {
                return Ok(best);
            }
        }
    }
    Ok(best)
}

/// The input that walks the work functions by `weights`. Before each step it makes `rounds` rounds of the requests
/// that leave the work function alone: they cost the optimum nothing, and drive an algorithm to where it is.
fn chain(classes: &[Class], weights: &Weights, may_end: bool, rounds: usize) -> Chain {
    let is_idle = |class: usize, request: usize| classes[class].steps[request] == (Num::ZERO, class);
    let mut arriving = vec![Num::ZERO; classes.len()];
    let mut ways: Vec<Vec<Link>> = vec![Vec::new(); classes.len()];
    for (index, class) in classes.iter().enumerate() {
        for (request, (_, next)) in class.steps.iter().enumerate() {
            if weights[index][request].is_positive() && !is_idle(index, request) {
                arriving[*next] += &weights[index][request];
                ways[index].push((weights[index][request].clone(), Some(request), *next));
            }
        }
    }
    for (links, arriving) in ways.iter_mut().zip(arriving).filter(|_| may_end) {
        let ending = arriving - links.iter().map(|link| &link.0).sum::<Num>();
        links.extend(ending.is_positive().then_some((ending, None, 0)));
    }
    lead_into(classes, &mut ways);
    let mut nodes = vec![Vec::new(); classes.len()];
    for (index, mut links) in ways.into_iter().enumerate() {
        let idle: Vec<usize> =
            (0..classes[index].steps.len()).filter(|&request| is_idle(index, request)).collect();
        let mut node = index;
        for request in idle.repeat(rounds) {
            let next = nodes.len();
            nodes[std::mem::replace(&mut node, next)] = vec![(Num::ONE, Some(request), next)];
            nodes.push(Vec::new());
        }
        let total: Num = links.iter().map(|link| &link.0).sum();
        links.iter_mut().for_each(|link| link.0 = &link.0 / &total);
        nodes[node] = links;
    }
    nodes.into()
}

/// Gives each work function that has no way on a sure step towards those that have.
fn lead_into(classes: &[Class], ways: &mut [Vec<Link>]) {
    let mut waiting: VecDeque<usize> = (0..ways.len()).filter(|&class| !ways[class].is_empty()).collect();
    let mut lost: Vec<usize> = (0..ways.len()).filter(|&class| ways[class].is_empty()).collect();
    while let Some(goal) = waiting.pop_front() {
        lost.retain(|&class| {
            let request = classes[class].steps.iter().position(|step| step.1 == goal);
            ways[class].extend(request.map(|request| (Num::ONE, Some(request), goal)));
            waiting.extend(request.map(|_| class));
            request.is_none()
        });
    }
    lost.into_iter().for_each(|class| ways[class].push((Num::ONE, Some(0), classes[class].steps[0].1)));
}

/// What `chain` forces on every algorithm. That is a decision process in which the algorithm maximises opt / alg.
fn bound<P: Problem>(problem: &P, chain: Chain, limits: &Limits, watch: &Watch) -> Result<Option<Lower<P>>> {
    let explored = explore(&Arena::new(problem, &Question::BestOn(chain.clone()), false)?, limits, watch)?;
    let (graph, states) = (&explored.graph, explored.graph.states());
    let plays: Vec<&[Edge]> = (0..states).map(|state| graph.edges(state)).collect();
    let ranks =
        distances(&plays, |state| plays[state].iter().any(|edge| graph.label(edge).opt.is_positive()));
    if explored.cut.is_some() || ranks.contains(&None) {
        return Ok(None);
    }
    // Chance comes before choice, so each action becomes a state of its own.
    let (mut process, mut choices) = (Graph::default(), Vec::new());
    for state in 0..states {
        let first = choices.len();
        choices.extend(graph.actions(state));
        process.add_state((first..choices.len()).map(|index| {
            let weight = graph.label(&choices[index][0]).weight.clone();
            (
                states + index,
                Label { weight, alg: Num::ZERO, opt: Num::ZERO, last: index + 1 == choices.len() },
            )
        }));
    }
    for action in choices {
        let inverse = |label: &Label| Label::sure(label.opt.clone(), label.alg.clone());
        process.add_state(action.iter().map(|edge| (edge.target as usize, inverse(graph.label(edge)))));
    }
    let folded = limits.symmetry.then(|| process.folded()).flatten();
    let (process, classes) = folded.unwrap_or_else(|| (process, (0..states).collect()));
    let solved = mdp::solve(&process, &patience(&explored));
    let (Ratio::Finite(share), Some(potential)) = (solved.ratio, solved.potential) else { return Ok(None) };
    if share.is_zero() {
        return Ok(None);
    }
    let credit = |(class, rank): (usize, Option<u32>)| Some((&potential[class].as_ref()?.0 / &share, rank?));
    let credits = classes.into_iter().zip(ranks).map(credit).collect();
    Ok(Some(Lower {
        ratio: (Num::ONE / share).into(),
        attack: Attack::Random(chain, explored.rows(credits)),
    }))
}
