//! An arena with the problem taken out: numbered states, and arcs with costs.

use std::collections::VecDeque;

use advsearch_model::{Halt, Num, Ratio};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::classes::{Classes, MAX_ROUNDS};

/// What an arc costs, and how likely it is. Graphs have few different labels, so each is kept once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The arc's probability within its action.
    pub weight: Num,
    /// The numerator's cost.
    pub alg: Num,
    /// The denominator's cost.
    pub opt: Num,
    /// Whether it is the last arc of its action.
    pub last: bool,
}

impl Label {
    /// The label of an action that has one arc.
    pub fn sure(alg: Num, opt: Num) -> Label {
        Label { weight: Num::ONE, alg, opt, last: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub target: u32,
    pub label: u32,
}

/// States with actions, each a run of arcs. State 0 is the start.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Where each state's arcs end.
    ends: Vec<usize>,
    edges: Vec<Edge>,
    pub(super) labels: IndexSet<Label, FxBuildHasher>,
}

/// A value and a rank for each state that has them.
pub(super) type Values = Vec<Option<(Num, u32)>>;

impl Graph {
    /// Adds the next state, with its arcs as targets and labels.
    pub fn add_state(&mut self, arcs: impl IntoIterator<Item = (usize, Label)>) {
        for (target, label) in arcs {
            self.edges.push(Edge { target: target as u32, label: self.labels.insert_full(label).0 as u32 });
        }
        self.ends.push(self.edges.len());
    }

    pub(super) fn add_edges(&mut self, edges: &[Edge]) {
        self.edges.extend(edges);
        self.ends.push(self.edges.len());
    }

    /// How many states it has.
    pub fn states(&self) -> usize {
        self.ends.len()
    }

    /// How many states and arcs it has together.
    pub(super) fn size(&self) -> usize {
        self.ends.len() + self.edges.len()
    }

    /// Every arc, as its source, its target and its label.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize, &Label)> {
        let of = move |state| {
            self.edges(state).iter().map(move |edge| (state, edge.target as usize, self.label(edge)))
        };
        (0..self.states()).flat_map(of)
    }

    #[inline]
    pub(super) fn edges(&self, state: usize) -> &[Edge] {
        &self.edges[if state == 0 { 0 } else { self.ends[state - 1] }..self.ends[state]]
    }

    pub(super) fn actions(&self, state: usize) -> impl Iterator<Item = &[Edge]> {
        self.edges(state).split_inclusive(|edge| self.label(edge).last)
    }

    #[inline]
    pub(super) fn label(&self, edge: &Edge) -> &Label {
        &self.labels[edge.label as usize]
    }

    /// The graph in which states with the same future are one, and the class of each state, unless that takes long.
    pub(super) fn folded(&self) -> Option<(Graph, Vec<usize>)> {
        let tolls = Classes::by(self.labels.iter().map(|Label { weight, alg, opt, .. }| (weight, alg, opt)));
        let mut classes = Classes::by((0..self.states()).map(|_| ()));
        for _ in 0..MAX_ROUNDS {
            Halt::check().ok()?;
            let arc = |edge: &Edge| (classes.of[edge.target as usize], tolls.of[edge.label as usize]);
            let action = |edges: &[Edge]| sorted(edges.iter().map(arc));
            let split = Classes::by((0..self.states()).map(|state| sorted(self.actions(state).map(action))));
            if split.count() == classes.count() {
                return Some((self.quotient(&split.of), split.of));
            }
            classes = split;
        }
        None
    }

    /// Each class gets the arcs of its first state.
    fn quotient(&self, classes: &[usize]) -> Graph {
        let mut quotient = Graph::default();
        for (state, &class) in classes.iter().enumerate() {
            if class == quotient.states() {
                let arc = |edge: &Edge| (classes[edge.target as usize], self.label(edge).clone());
                quotient.add_state(self.edges(state).iter().map(arc));
            }
        }
        quotient
    }

    /// `alg - ratio * opt` for each label, times a scale that makes them all integers, and that scale.
    pub(super) fn gains(&self, ratio: &Num) -> (Vec<Num>, Num) {
        let gains: Vec<Num> = self.labels.iter().map(|label| &label.alg - ratio * &label.opt).collect();
        let scale = Num::common_denominator(&gains);
        (gains.into_iter().map(|gain| gain * &scale).collect(), scale)
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

/// How many steps each state is from a goal, where `plays` holds the arcs that may be taken from each.
pub(super) fn distances(plays: &[&[Edge]], is_goal: impl Fn(usize) -> bool) -> Vec<Option<u32>> {
    let mut sources = vec![Vec::new(); plays.len()];
    for (state, edges) in plays.iter().enumerate() {
        edges.iter().for_each(|edge| sources[edge.target as usize].push(state));
    }
    let mut distances: Vec<Option<u32>> = (0..plays.len()).map(|state| is_goal(state).then_some(0)).collect();
    let mut waiting: VecDeque<usize> = (0..plays.len()).filter(|&state| is_goal(state)).collect();
    while let Some(state) = waiting.pop_front() {
        for &source in &sources[state] {
            if distances[source].is_none() {
                distances[source] = distances[state].map(|distance| distance + 1);
                waiting.push_back(source);
            }
        }
    }
    distances
}

/// The states that can be reached from `start`, nearest first.
pub(super) fn reach(plays: &[&[Edge]], start: usize) -> IndexSet<usize, FxBuildHasher> {
    let mut reached = IndexSet::from_iter([start]);
    let mut next = 0;
    while let Some(&state) = reached.get_index(next) {
        reached.extend(plays[state].iter().map(|edge| edge.target as usize));
        next += 1;
    }
    reached
}

/// What a solver knows: a ratio that the adversary forces, and the potential if that is also the answer.
pub(super) struct Bounds {
    pub ratio: Ratio,
    pub credits: Values,
    pub potential: Option<Values>,
}

impl Default for Bounds {
    fn default() -> Bounds {
        Bounds { ratio: Num::ZERO.into(), credits: Vec::new(), potential: None }
    }
}
