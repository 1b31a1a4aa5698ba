//! Lists an arena's positions breadth first, within limits on their number and on memory.

use std::collections::VecDeque;

use advsearch_model::{Arena, Error, Position, Problem, Result, Watch};
use advsearch_proofs::certificate::{Row, Step};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::Limits;
use super::graph::{Edge, Graph, Label, Values};

/// About how many bytes of new positions one parallel batch may make.
const BATCH_BYTES: usize = 1 << 23;
/// The longest key. States that outgrow it are a sign that there are infinitely many.
const MAX_KEY: usize = 1 << 16;

/// What was found. The states past a limit have no actions, which can only make the adversary weaker.
pub(super) struct Explored {
    pub graph: Graph,
    pub steps: Vec<Step>,
    pub keys: IndexSet<Box<[u8]>, FxBuildHasher>,
    /// The limit that cut the listing short, if one did.
    pub cut: Option<String>,
}

/// The arcs of one state, before the positions that are new have numbers.
struct Expansion<P: Problem> {
    edges: Vec<Edge>,
    /// The arcs whose label is new.
    labels: Vec<(usize, Label)>,
    /// The arcs whose target is new.
    targets: Vec<Discovery<P>>,
}

/// An arc, its action and branch, and the key and the position that it leads to.
type Discovery<P> = (usize, [u32; 2], Vec<u8>, Position<P>);

/// A generous guess at the memory that a position takes while it is held, as the verifier holds them all.
fn footprint(key: &[u8]) -> usize {
    400 + 12 * key.len()
}

pub(super) fn explore<P: Problem>(arena: &Arena<P>, limits: &Limits, watch: &Watch) -> Result<Explored> {
    let keys = IndexSet::from_iter([arena.key(arena.start())?.into()]);
    let mut explored = Explored { graph: Graph::default(), steps: vec![[0; 3]], keys, cut: None };
    let max_states = limits.states_for(arena);
    let mut waiting = VecDeque::from([arena.start().clone()]);
    let (mut batch, mut memory) = (1, 0);
    while !waiting.is_empty() && explored.cut.is_none() {
        let positions: Vec<Position<P>> = waiting.drain(..batch.min(waiting.len())).collect();
        let expansions: Vec<_> =
            positions.par_iter().map(|position| explored.expand(arena, position)).collect();
        let (before, mut made) = (explored.keys.len(), 1);
        for expansion in expansions {
            match expansion {
                Ok(expansion) => {
                    made += expansion.targets.iter().map(|target| footprint(&target.2)).sum::<usize>();
                    made += expansion.edges.len() * size_of::<Edge>();
                    memory += explored.absorb(expansion, &mut waiting, arena.is_adaptive());
                }
                Err(Error::Limit(why)) => explored.cut = Some(why),
                Err(error) => return Err(error),
            }
            if explored.keys.len() > max_states {
                explored.cut = Some(format!("there are more than {max_states} states (--max-states)"));
            } else if memory > limits.memory {
                explored.cut =
                    Some(format!("the states need more than {} MiB (--memory)", limits.memory >> 20));
            } else if watch.is_interrupted() {
                explored.cut = Some("interrupted".into());
            }
            if explored.cut.is_some() {
                break;
            }
        }
        batch = (BATCH_BYTES * positions.len() / made).clamp(1, 2 * positions.len()).min(2048);
        watch.advance((explored.keys.len() - before) as u64);
    }
    (explored.graph.states()..explored.keys.len()).for_each(|_| explored.graph.add_edges(&[]));
    Ok(explored)
}

impl Explored {
    fn expand<P: Problem>(&self, arena: &Arena<P>, position: &Position<P>) -> Result<Expansion<P>> {
        let mut expansion = Expansion { edges: Vec::new(), labels: Vec::new(), targets: Vec::new() };
        for (action_index, action) in (0..).zip(arena.actions(position)?) {
            let count = action.branches.len() as u32;
            for (index, branch) in (0..).zip(action.branches) {
                let weight = if arena.is_game() { action.chance.clone() } else { branch.probability };
                let label =
                    Label { weight, alg: branch.alg, opt: action.opt.clone(), last: index + 1 == count };
                let key = arena.key(&branch.position)?;
                if key.len() > MAX_KEY {
                    return Err(Error::Limit(format!("one state takes more than {MAX_KEY} bytes to write")));
                }
                let (target, known) =
                    (self.keys.get_index_of(key.as_slice()), self.graph.labels.get_index_of(&label));
                let at = expansion.edges.len();
                expansion.labels.extend(known.is_none().then_some((at, label)));
                expansion.targets.extend(target.is_none().then_some((
                    at,
                    [action_index, index],
                    key,
                    branch.position,
                )));
                expansion
                    .edges
                    .push(Edge { target: target.unwrap_or(0) as u32, label: known.unwrap_or(0) as u32 });
            }
        }
        Ok(expansion)
    }

    /// Adds the next state's arcs, and returns about how many bytes that took.
    fn absorb<P: Problem>(
        &mut self,
        expansion: Expansion<P>,
        waiting: &mut VecDeque<Position<P>>,
        grouped: bool,
    ) -> usize {
        let Expansion { mut edges, labels, targets } = expansion;
        let mut bytes = labels.iter().map(|(_, label)| 150 + 16 * label.alg.words()).sum::<usize>();
        for (at, label) in labels {
            edges[at].label = self.graph.labels.insert_full(label).0 as u32;
        }
        for (at, [action, branch], key, position) in targets {
            let size = footprint(&key);
            let (target, is_new) = self.keys.insert_full(key.into());
            edges[at].target = target as u32;
            if is_new {
                self.steps.push([self.graph.states() as u32, action, branch]);
                waiting.push_back(position);
                bytes += size;
            }
        }
        if !grouped {
            edges.sort_unstable();
            edges.dedup();
        }
        self.graph.add_edges(&edges);
        bytes + 2 * size_of_val(edges.as_slice())
    }

    /// The position that stands for `state`, and the requests that lead to it.
    pub fn route<P: Problem>(
        &self,
        arena: &Arena<P>,
        state: usize,
    ) -> Result<(Position<P>, Vec<P::Request>)> {
        let back = std::iter::successors(Some(state), |&state| Some(self.steps[state][0] as usize));
        let path: Vec<usize> = back.take_while(|&state| state != 0).collect();
        let (mut position, mut requests) = (arena.start().clone(), Vec::new());
        for &state in path.iter().rev() {
            let [_, action, branch] = self.steps[state];
            let mut action = arena.actions(&position)?.swap_remove(action as usize);
            position = action.branches.swap_remove(branch as usize).position;
            requests.extend(action.request);
        }
        Ok((position, requests))
    }

    /// A certificate's rows for the states that have `values`, and for those that lead to them.
    pub fn rows(&self, values: Values) -> Vec<Row> {
        let mut needed: Vec<bool> = values.iter().map(Option::is_some).collect();
        for state in (0..needed.len()).rev() {
            needed[self.steps[state][0] as usize] |= needed[state];
        }
        let (mut numbers, mut rows) = (vec![0; needed.len()], Vec::new());
        for (state, value) in values.into_iter().enumerate().filter(|(state, _)| needed[*state]) {
            let [parent, action, branch] = self.steps[state];
            numbers[state] = rows.len() as u32;
            let (value, rank) = value.unzip();
            rows.push(Row {
                step: [numbers[parent as usize], action, branch],
                value,
                rank: rank.unwrap_or(0),
            });
        }
        rows
    }
}
