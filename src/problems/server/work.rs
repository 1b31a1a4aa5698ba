//! The work functions of classic servers, as tables over the multisets of points, and their features.

use advsearch_model::{Halt, erased};
use advsearch_proofs::work::{Space, Table, Ways};
use indexmap::IndexSet;

use super::matching::matching_distance;
use super::{Place, Server};
use crate::entry::{WorkFeature, WorkFunctions};
use crate::format::Plain;
use crate::{Error, Instance, Num, Result};

/// Every pair of configurations is matched, and that takes most of a minute for so many.
const MAX_CONFIGS: usize = 3000;
/// The most units that all the servers together may travel.
const MAX_UNITS: usize = 100_000_000;

/// Points in increasing order.
type Multiset = Vec<u32>;

fn joined(these: &[u32], those: &[u32]) -> Multiset {
    let mut all = [these, those].concat();
    all.sort_unstable();
    all
}

/// A metric in whole units, and the multisets of its points.
struct Grid {
    unit: Num,
    distances: Vec<Vec<i32>>,
    /// Those of each size, up to k.
    multisets: Vec<IndexSet<Multiset>>,
}

pub(super) fn work_functions(problem: &Server) -> Result<WorkFunctions> {
    let grid = Grid::of(problem)?;
    let (configs, unifying) = (grid.configs().clone(), Unifying::of(&grid));
    let places =
        Vec::from_iter(configs.iter().map(|config| Vec::from_iter(config.iter().map(|&at| Place::from(at)))));
    let start = |from: &Vec<Place>| {
        let distance = |to: &Vec<Place>| in_units(matching_distance(&problem.metric, from, to), &grid.unit);
        Halt::check().map(|()| Table::from_iter(places.iter().map(distance)))
    };
    let ways = |request| configs.iter().map(|config| grid.ways(config, request)).collect();
    let space = Space {
        unit: grid.unit.clone(),
        starts: places.iter().map(start).collect::<Result<_>>()?,
        ways: grid.points().map(ways).collect(),
    };
    let features = vec![
        WorkFeature {
            name: "unifying",
            about: "Coester and Koutsoupias's potential",
            value: Box::new(move |table| unifying.value(table)),
        },
        WorkFeature {
            name: "total",
            about: "The sum of the work function's values",
            value: Box::new(|table| table.iter().copied().map(i64::from).sum()),
        },
        WorkFeature {
            name: "highest",
            about: "The greatest of them",
            value: Box::new(|table| table.iter().copied().max().unwrap_or_default().into()),
        },
    ];
    let plain = |config: &Multiset| Plain::tuple(config.iter().map(|&point| Plain::Number(point.into())));
    let (plain, problem) = (configs.iter().map(plain).collect(), problem.clone());
    let input = move |start: usize, requests: &[usize]| {
        let problem = Server { start: configs[start].as_slice().into(), ..problem.clone() };
        erased::instance(&Instance::finite(&problem, requests.iter().map(|&point| point as u32).collect()))
    };
    Ok(WorkFunctions { space, configs: plain, features, ratio: "k", input: Box::new(input) })
}

fn in_units(distance: Num, unit: &Num) -> i32 {
    (distance / unit).to_i64().and_then(|units| units.try_into().ok()).expect("the diameter has been checked")
}

impl Grid {
    fn of(problem: &Server) -> Result<Grid> {
        let (metric, points) = (&problem.metric, 0..problem.metric.points() as u32);
        let mut multisets = vec![IndexSet::from([Multiset::new()])];
        for size in 0..problem.k() {
            let larger = multisets[size].iter().flat_map(|set| {
                (set.last().copied().unwrap_or(0)..points.end).map(|point| joined(set, &[point]))
            });
            multisets.push(larger.take(MAX_CONFIGS + 1).collect());
            if multisets[size + 1].len() > MAX_CONFIGS {
                return Err(Error::Limit(format!(
                    "a work function has more than {MAX_CONFIGS} configurations"
                )));
            }
        }
        let row = |from| Vec::from_iter(points.clone().map(|to| metric.between(from, to)));
        let rows = Vec::from_iter(points.clone().map(row));
        let unit = Num::ONE / Num::common_denominator(rows.iter().flatten());
        if metric.diameter() * Num::from(problem.k()) > &unit * Num::from(MAX_UNITS) {
            return Err(Error::Limit(
                "the distances have too many digits for a table of a work function".into(),
            ));
        }
        let whole = |row: Vec<Num>| row.into_iter().map(|distance| in_units(distance, &unit)).collect();
        Ok(Grid { distances: rows.into_iter().map(whole).collect(), unit, multisets })
    }

    fn points(&self) -> std::ops::Range<u32> {
        0..self.distances.len() as u32
    }

    fn distance(&self, from: u32, to: u32) -> i32 {
        self.distances[from as usize][to as usize]
    }

    fn configs(&self) -> &IndexSet<Multiset> {
        &self.multisets[self.multisets.len() - 1]
    }

    /// The number of the multiset with both `these` and `those`, among all of its size.
    fn number(&self, these: &[u32], those: &[u32]) -> usize {
        let all = joined(these, those);
        self.multisets[all.len()].get_index_of(&all).expect("every multiset is listed")
    }

    /// One server has served `request`, and then gone to its place in `config`.
    fn ways(&self, config: &Multiset, request: u32) -> Ways {
        let way = |server: usize| {
            let others = [&config[..server], &config[server + 1..]].concat();
            (self.number(&others, &[request]), self.distance(request, config[server]))
        };
        match config.iter().position(|point| *point == request) {
            Some(server) => vec![way(server)],
            None => (0..config.len()).map(way).collect(),
        }
    }

    /// Where `count` servers may be on their way to the antipode of `point`, and how far they still have to go.
    ///
    /// The antipode's distance from any point is the diameter less that of `point`. A metric that lacks it is
    /// extended, which changes the potential only by a constant.
    fn towards_antipode(&self, point: u32, count: usize) -> Vec<(Multiset, i32)> {
        let diameter = self.distances.iter().flatten().copied().max().unwrap_or_default();
        let left = |at: &u32| diameter - self.distance(point, *at);
        match self.points().find(|&other| self.points().all(|at| self.distance(other, at) == left(&at))) {
            Some(antipode) => vec![(vec![antipode; count], 0)],
            None => {
                self.multisets[count].iter().map(|set| (set.clone(), set.iter().map(left).sum())).collect()
            }
        }
    }
}

/// The least, over points x1 to xk, of the sum for i from 0 to k of w(i copies of the antipode of xi, x(i+1) to xk).
///
/// From Coester and Koutsoupias, "Towards the k-Server Conjecture: A Unifying Potential, Pushing the Frontier to the
/// Circle". A term depends on the later points only as a multiset, so they are chosen from xk back.
struct Unifying {
    /// For each number of points chosen so far: how many multisets there are with one more, and each way to choose it.
    stages: Vec<(usize, Vec<Choice>)>,
}

/// From one multiset of chosen points to the next, with the configuration that its term reads and what that adds.
struct Choice {
    from: usize,
    to: usize,
    config: usize,
    distance: i32,
}

impl Unifying {
    fn of(grid: &Grid) -> Unifying {
        let k = grid.multisets.len() - 1;
        let stage = |size: usize| {
            let mut choices = Vec::new();
            for point in grid.points() {
                let others = grid.towards_antipode(point, k - size);
                for (from, chosen) in grid.multisets[size].iter().enumerate() {
                    let to = grid.number(chosen, &[point]);
                    let choice = |(others, distance): &(Multiset, i32)| Choice {
                        from,
                        to,
                        config: grid.number(chosen, others),
                        distance: *distance,
                    };
                    choices.extend(others.iter().map(choice));
                }
            }
            (grid.multisets[size + 1].len(), choices)
        };
        Unifying { stages: (0..k).map(stage).collect() }
    }

    fn value(&self, table: &[i32]) -> i64 {
        let mut least = vec![0];
        for (count, choices) in &self.stages {
            let mut next = vec![i64::MAX; *count];
            for Choice { from, to, config, distance } in choices {
                next[*to] = next[*to].min(least[*from] + i64::from(table[*config] + distance));
            }
            least = next;
        }
        least.iter().zip(table).map(|(terms, first)| terms + i64::from(*first)).min().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use advsearch_proofs::work::Graph;

    use super::super::{Metric, Servers, Variant};
    use super::*;
    use crate::{Problem, Side, WorkFunction};

    #[test]
    fn the_tables_are_the_generic_work_functions() {
        let line = Metric::line([0, 1, 4, 6].map(|at| Num::fraction(at, 2)).into()).unwrap();
        let problem = Server::new(Variant::Classic, line, [0, 1, 2]).unwrap();
        let (work, grid) = (work_functions(&problem).unwrap(), Grid::of(&problem).unwrap());
        let graph = Graph::of(&work.space, 10_000).unwrap();
        for step in &graph.steps {
            let (start, requests) = graph.input(step);
            let Instance { problem, requests, .. } =
                erased::typed_instance::<Server>(&(work.input)(start, &requests));
            let (mut rise, mut generic) = (Num::ZERO, WorkFunction::at(problem.start(Side::Offline)));
            for request in &requests {
                (rise, generic) = generic.after(&problem, request).unwrap();
            }
            assert_eq!(rise, step.opt);
            for (config, units) in grid.configs().iter().zip(&graph.tables[step.to]) {
                let servers = Servers::at(None, config.iter().map(|&point| point.into()).collect());
                assert_eq!(generic.value(&problem, &servers), Some(Num::from(*units) * &grid.unit));
            }
        }
    }
}
