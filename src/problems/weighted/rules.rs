//! The rules of the weighted k-server problem.

use std::sync::Arc;

use advsearch_model::sort;

use crate::abilities::{ForOptimum, ForProofs, ForSearch};
use crate::problems::paging::{Page, belady};
use crate::problems::shared::beam;
use crate::{Error, Key, Num, Optimum, Problem, Requests, Result, SearchHints, Side, Symmetry};

/// The servers of one weight.
#[derive(Clone, Debug)]
pub(super) struct Class {
    pub weight: Num,
    /// Where each of the optimum's starts, unless the start is free.
    pub start: Vec<Option<u32>>,
}

/// The parameters of the weighted k-server problem. Classes are numbered from the heaviest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WeightedServer {
    /// How many points there are.
    pub points: u32,
    /// The algorithm has this many times the servers of each class, rounded down. They start with the others.
    pub augment: Num,
    /// The epsilon of the offline rounding, between 0 and 1.
    pub epsilon: Num,
    /// Whether parts of servers may move.
    pub fractional: bool,
    pub(super) classes: Arc<[Class]>,
}

impl WeightedServer {
    /// One server for each weight. With no `start`, a server's first placing is free.
    pub fn new(points: u32, weights: &[Num], start: Option<&[u32]>) -> Result<WeightedServer> {
        if weights.is_empty()
            || start.is_some_and(|start| start.len() != weights.len() || start.iter().any(|&p| p >= points))
        {
            return Err(Error::input(
                "there must be a server, and `start` must give a point for each weight",
            ));
        }
        let mut servers: Vec<_> =
            weights.iter().enumerate().map(|(i, weight)| (weight, start.map(|start| start[i]))).collect();
        sort::by(&mut servers, |a, b| b.0.cmp(a.0));
        let class = |same: &[(&Num, Option<u32>)]| Class {
            weight: same[0].0.clone(),
            start: same.iter().map(|s| s.1).collect(),
        };
        let classes = servers.chunk_by(|a, b| a.0 == b.0).map(class).collect();
        Ok(WeightedServer {
            points,
            augment: Num::ONE,
            epsilon: Num::fraction(1, 2),
            fractional: false,
            classes,
        })
    }

    /// The same, with so many times the servers for the algorithm.
    pub fn augmented(self, augment: impl Into<Num>) -> WeightedServer {
        WeightedServer { augment: augment.into(), ..self }
    }

    /// The number of classes, which the paper calls l.
    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    /// How many servers of a class `side` has.
    pub fn servers(&self, side: Side, class: usize) -> usize {
        let count = self.classes[class].start.len();
        if side == Side::Offline {
            count
        } else {
            (&self.augment * Num::from(count)).floor().to_usize().unwrap_or(count)
        }
    }

    pub(super) fn is_free(&self) -> bool {
        self.classes[0].start[0].is_none()
    }

    /// The problem in which the optimum has the algorithm's servers.
    pub(super) fn for_all_augmented(&self) -> WeightedServer {
        let grown = |(index, class): (usize, &Class)| Class {
            weight: class.weight.clone(),
            start: class.start.iter().copied().cycle().take(self.servers(Side::Online, index)).collect(),
        };
        WeightedServer {
            classes: self.classes.iter().enumerate().map(grown).collect(),
            ..self.clone().augmented(1)
        }
    }

    /// Each miss of a cache with a slot for every server moves one, of at least the least weight.
    fn paging_bound(&self, requests: &[u32]) -> Num {
        let starts = || self.classes.iter().flat_map(|class| &class.start);
        let pages: Vec<Page> = starts().flatten().chain(requests).map(|&point| Page(point)).collect();
        let misses = belady(&pages, starts().count(), false).upper - Num::from(starts().count());
        misses.max(Num::ZERO) * &self.classes[self.classes.len() - 1].weight
    }
}

/// A class, and a point or no place yet.
type Spot = (u32, Option<u32>);

/// One side's servers: the mass at each spot that has any, in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fleet(Vec<(Spot, Num)>);

impl Fleet {
    /// Where a class has servers, and how many. Those that are not placed yet come first.
    pub fn of_class(&self, class: usize) -> impl Iterator<Item = (Option<u32>, &Num)> {
        let from = self.0.partition_point(|(spot, _)| (spot.0 as usize) < class);
        self.0[from..]
            .iter()
            .take_while(move |(spot, _)| spot.0 as usize == class)
            .map(|(spot, mass)| (spot.1, mass))
    }

    /// How many servers of a class are at a point, or are not placed.
    pub fn mass(&self, class: usize, point: Option<u32>) -> Num {
        self.0
            .binary_search_by_key(&(class as u32, point), |held| held.0)
            .map_or(Num::ZERO, |at| self.0[at].1.clone())
    }

    /// Whether a whole server's worth is at `point`.
    pub fn covers(&self, point: u32) -> bool {
        let mut there = Num::ZERO;
        for ((_, at), mass) in &self.0 {
            if *at == Some(point) {
                there += mass;
            }
        }
        there >= Num::ONE
    }

    /// Returns whether the mass there is still at least zero.
    fn add(&mut self, spot: Spot, change: &Num) -> bool {
        let at = self.0.binary_search_by_key(&spot, |held| held.0).unwrap_or_else(|at| {
            self.0.insert(at, (spot, Num::ZERO));
            at
        });
        self.0[at].1 += change;
        self.0[at].1.is_positive() || self.0.remove(at).1.is_zero()
    }

    /// One entry for each whole server of a class that `other` does not have at the same point.
    fn beyond(&self, other: &Fleet, class: usize) -> Vec<Option<u32>> {
        let extra = |(point, mass): (Option<u32>, &Num)| {
            (point, (mass - other.mass(class, point)).to_usize().unwrap_or(0))
        };
        self.of_class(class).map(extra).flat_map(|(point, count)| std::iter::repeat_n(point, count)).collect()
    }
}

/// A server, or a part of one, that moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shift {
    /// Its class.
    pub class: usize,
    /// Where it is, unless it has not been placed.
    pub from: Option<u32>,
    /// Where it goes.
    pub to: u32,
    /// How much of it goes.
    pub amount: Num,
}

impl Shift {
    /// The move of one whole server.
    pub fn one(class: usize, from: Option<u32>, to: u32) -> Vec<Shift> {
        vec![Shift { class, from, to, amount: Num::ONE }]
    }
}

impl Problem for WeightedServer {
    type Request = u32;
    type Config = Fleet;
    type Move = Vec<Shift>;

    fn start(&self, side: Side) -> Fleet {
        let mut fleet = Fleet(Vec::new());
        for (index, class) in self.classes.iter().enumerate() {
            for &point in class.start.iter().cycle().take(self.servers(side, index)) {
                fleet.add((index as u32, point), &Num::ONE);
            }
        }
        fleet
    }

    fn apply(&self, fleet: &mut Fleet, &point: &u32, shifts: &Vec<Shift>) -> Result<Num, String> {
        let mut cost = Num::ZERO;
        for Shift { class, from, to, amount } in shifts {
            let is_allowed = *amount == Num::ONE || self.fractional && amount.is_positive();
            if !is_allowed || *class >= self.classes.len() || *to >= self.points {
                return Err(format!("{amount} of a server of class {class} cannot move to point {to}"));
            }
            if !fleet.add((*class as u32, *from), &-amount) {
                let place = from.map_or("unplaced".into(), |point| format!("at point {point}"));
                return Err(format!("class {class} does not have {amount} {place}"));
            }
            fleet.add((*class as u32, Some(*to)), amount);
            if from.is_some_and(|from| from != *to) {
                cost += amount * &self.classes[*class].weight;
            }
        }
        if fleet.covers(point) { Ok(cost) } else { Err(format!("no server is at point {point}")) }
    }

    /// Within a class, a server that has not been placed is as good as any.
    fn moves(&self, fleet: &Fleet, &point: &u32) -> Vec<Vec<Shift>> {
        if fleet.covers(point) {
            return vec![Vec::new()];
        }
        let is_choice =
            |((class, from), _): &&(Spot, Num)| from.is_none() || fleet.mass(*class as usize, None).is_zero();
        fleet
            .0
            .iter()
            .filter(is_choice)
            .map(|((class, from), _)| Shift::one(*class as usize, *from, point))
            .collect()
    }

    /// Whole moves lose something against fractional ones, so with those no certificate is offered.
    fn requests(&self) -> Requests<u32> {
        let points = (0..self.points).collect();
        if self.fractional { Requests::Sample(points) } else { Requests::All(points) }
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, distance: Self::distance, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs {
        move_to: Self::move_to,
        symmetry: Self::symmetry,
        offline_view: Self::offline_view,
        dearest_move: Self::dearest_move,
        key: Self::key,
        ..ForProofs::DEFAULT
    };
    const FOR_SEARCH: ForSearch<Self> =
        ForSearch { least_cost: Self::least_cost, search_hints: Self::search_hints, ..ForSearch::DEFAULT };
}

/// Its abilities.
impl WeightedServer {
    fn fast_optimum(&self, requests: &[u32], budget: u64) -> Option<Optimum<Vec<Shift>>> {
        let last: rustc_hash::FxHashMap<u32, usize> = requests.iter().copied().zip(0..).collect();
        let lightest = &self.classes[self.classes.len() - 1].weight;
        let mut ends: Vec<usize> = last.values().copied().collect();
        ends.sort_unstable();
        // Each point that is still to come needs a server that is there, or is not placed, or moves.
        let outlook = |time: usize, fleet: &Fleet| {
            let is_of_use = |point: &u32| last.get(point).is_some_and(|end| *end >= time);
            let ready = fleet.0.iter().map(|((_, at), mass)| {
                at.as_ref().map_or(mass.to_usize().unwrap_or(0), |p| is_of_use(p).into())
            });
            let coming = ends.len() - ends.partition_point(|&end| end < time);
            (Num::from(coming.saturating_sub(ready.sum())) * lightest, 0)
        };
        let found = beam::search(self, requests, budget.saturating_mul(4), &outlook)?;
        let lower = if found.is_exact() { found.lower } else { found.lower.max(self.paging_bound(requests)) };
        Some(Optimum { lower, ..found })
    }

    /// A server of `from` that is not placed can stand in for any. One that is placed pays once to do so.
    fn distance(&self, from: &Fleet, to: &Fleet) -> Option<Num> {
        let astray = |((class, point), mass): &(Spot, Num)| {
            let extra = point.map_or(Num::ZERO, |_| mass - to.mass(*class as usize, *point));
            extra.max(Num::ZERO) * &self.classes[*class as usize].weight
        };
        Some(from.0.iter().map(astray).sum())
    }

    fn move_to(&self, from: &Fleet, &point: &u32, to: &Fleet) -> Option<Vec<Shift>> {
        let of_class = |class: usize| {
            let pairs = from.beyond(to, class).into_iter().zip(to.beyond(from, class));
            pairs.map(move |(from, to)| Some(Shift { class, from, to: to?, amount: Num::ONE }))
        };
        to.covers(point).then(|| (0..self.classes.len()).flat_map(of_class).collect())?
    }

    fn symmetry(&self) -> Symmetry {
        Symmetry::AllNames
    }

    fn offline_view(&self) -> WeightedServer {
        self.clone().augmented(1)
    }

    fn least_cost(&self, fleet: &Fleet, &point: &u32) -> Num {
        let is_free = fleet.covers(point) || fleet.0.iter().any(|(spot, _)| spot.1.is_none());
        if is_free { Num::ZERO } else { self.classes[self.classes.len() - 1].weight.clone() }
    }

    fn dearest_move(&self) -> Num {
        self.classes.iter().map(|class| &class.weight).max().cloned().unwrap_or_default()
    }

    fn key(&self, fleet: &Fleet, key: &mut Key) {
        for class in 0..self.classes.len() {
            let whole = fleet.of_class(class).map(|(point, mass)| (point, mass.to_usize()));
            let whole: Option<Vec<_>> =
                whole.map(|(point, count)| Some(std::iter::repeat_n(point, count?).flatten())).collect();
            match whole {
                Some(points) => key.names(points.into_iter().flatten()),
                None => key.hide(),
            }
        }
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 32, cycles: !self.fractional }
    }
}
