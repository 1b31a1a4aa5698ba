//! Potentials over work functions, in the form that holds for every tie-break of the work function algorithm.
//!
//! A request's extended cost is the most by which it raises the work function anywhere. If those costs add up to at most
//! c + 1 times the optimum, and a constant, the algorithm is c-competitive (Koutsoupias and Papadimitriou, "On the
//! k-Server Conjecture"). A potential shows that if on every step
//!
//! ```text
//! the extended cost <= the rise in potential + (c + 1) * the rise in the optimum
//! ```

use advsearch_model::{Error, Halt, Num, Result};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// The most values that the listed work functions may have together.
const MAX_VALUES: usize = 200_000_000;

/// A work function's value at each configuration, in units, less the least of them.
pub type Table = Box<[i32]>;

/// The ways to end in a configuration: each is a configuration that serves the request, and the distance from there.
pub type Ways = Vec<(usize, i32)>;

/// How a problem's work functions begin and change. No value and no distance may be above a billion units.
pub struct Space {
    /// The cost of one unit.
    pub unit: Num,
    /// The work function before any request, for each configuration as the start.
    pub starts: Vec<Table>,
    /// For each request, and then each configuration.
    pub ways: Vec<Vec<Ways>>,
}

/// One request, from one work function to another. Each is given by its number.
#[allow(missing_docs)]
pub struct Step {
    pub from: usize,
    pub request: usize,
    pub to: usize,
    pub extended_cost: Num,
    /// The rise in the optimum.
    pub opt: Num,
}

enum Origin {
    Start(usize),
    Step(usize),
}

/// Every work function that can come about, and every step between them, nearest to a start first.
pub struct Graph {
    /// The work functions.
    pub tables: IndexSet<Table, FxBuildHasher>,
    /// The steps.
    pub steps: Vec<Step>,
    origins: Vec<Origin>,
}

impl Graph {
    /// Lists those of `space`, of which there may be at most `max_states`.
    pub fn of(space: &Space, max_states: usize) -> Result<Graph> {
        let most = max_states.min(MAX_VALUES / space.starts.len().max(1));
        let mut graph = Graph { tables: IndexSet::default(), steps: Vec::new(), origins: Vec::new() };
        for (start, table) in space.starts.iter().enumerate() {
            graph.number(table.clone(), Origin::Start(start));
        }
        let mut from = 0;
        while from < graph.tables.len() {
            Halt::check()?;
            for (request, ways) in space.ways.iter().enumerate() {
                let before = &graph.tables[from];
                let cheapest = |ways: &Ways| ways.iter().map(|&(via, distance)| before[via] + distance).min();
                let mut after = Table::from_iter(ways.iter().map(|ways| cheapest(ways).unwrap_or_default()));
                let extended = after.iter().zip(before).map(|(new, old)| new - old).max().unwrap_or_default();
                let least = after.iter().copied().min().unwrap_or_default();
                after.iter_mut().for_each(|value| *value -= least);
                let to = graph.number(after, Origin::Step(graph.steps.len()));
                let [extended_cost, opt] = [extended, least].map(|units| Num::from(units) * &space.unit);
                graph.steps.push(Step { from, request, to, extended_cost, opt });
            }
            if graph.tables.len() > most {
                return Err(Error::Limit(format!("there are more than {most} work functions")));
            }
            from += 1;
        }
        Ok(graph)
    }

    fn number(&mut self, table: Table, origin: Origin) -> usize {
        let (number, is_new) = self.tables.insert_full(table);
        self.origins.extend(is_new.then_some(origin));
        number
    }

    /// The start, and the fewest requests from any start, that end in `step`.
    pub fn input(&self, step: &Step) -> (usize, Vec<usize>) {
        let (mut at, mut requests) = (step.from, vec![step.request]);
        loop {
            match self.origins[at] {
                Origin::Start(start) => return (start, requests.into_iter().rev().collect()),
                Origin::Step(index) => {
                    requests.push(self.steps[index].request);
                    at = self.steps[index].from;
                }
            }
        }
    }
}

impl Step {
    /// The least by which a potential for `ratio` must rise.
    pub fn least_rise(&self, ratio: &Num) -> Num {
        &self.extended_cost - (ratio + Num::ONE) * &self.opt
    }

    /// By how much `potential`, which has a value for each work function, rises more than that. Below 0 it fails.
    pub fn slack(&self, ratio: &Num, potential: &[Num]) -> Num {
        &potential[self.to] - &potential[self.from] - self.least_rise(ratio)
    }
}
