//! The rules of the k-server problem in its three variants.

use std::sync::Arc;

use super::matching::{matching, matching_distance};
use super::{Metric, Place};
use crate::abilities::{self, ForOptimum, ForProofs, ForSearch};
use crate::{Error, Key, Num, Problem, Requests, Result, SearchHints, Side, Symmetry, counted};

/// What becomes of a server that has just served a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Nothing.
    Classic,
    /// It is frozen: it cannot move for the next request, but may serve it where it stands.
    DelayedA,
    /// It is frozen, and cannot serve the next request at all.
    DelayedB,
}

/// The parameters of the k-server problem. A request is a point, and a move costs the distance travelled.
#[derive(Clone, Debug)]
pub struct Server {
    pub(super) variant: Variant,
    pub(super) metric: Arc<Metric>,
    pub(super) start: Arc<[u32]>,
}

impl Server {
    /// One server on each point of `start`. In a delayed variant the first is frozen, and there must be two.
    pub fn new(variant: Variant, metric: Metric, start: impl IntoIterator<Item = u32>) -> Result<Server> {
        let problem = Server { variant, metric: metric.into(), start: start.into_iter().collect() };
        let points = problem.metric.points();
        if let Some(point) = problem.start.iter().find(|&&point| point as usize >= points) {
            return Err(Error::input(format!(
                "a server starts at point {point}, and the metric has {}, from 0",
                counted(points as u64, "point")
            )));
        }
        match (problem.k(), problem.is_delayed()) {
            (0, _) => Err(Error::input("there must be a server")),
            (1, true) => {
                Err(Error::input("a delayed variant needs at least 2 servers, since one is always frozen"))
            }
            _ => Ok(problem),
        }
    }

    /// How many servers there are.
    pub fn k(&self) -> usize {
        self.start.len()
    }

    /// The space that they move in.
    pub fn metric(&self) -> &Metric {
        &self.metric
    }

    pub(super) fn is_delayed(&self) -> bool {
        self.variant != Variant::Classic
    }

    pub(super) fn in_variant(&self, variant: Variant) -> Server {
        Server { variant, ..self.clone() }
    }

    /// Whether the frozen server serves `point`.
    pub fn is_repeat(&self, servers: &Servers, point: u32) -> bool {
        self.variant == Variant::DelayedA && servers.frozen == Some(point)
    }

    /// `requests` without those that are at the point before, which for the first is the frozen server's.
    pub(super) fn without_repeats(&self, requests: &[u32]) -> Vec<u32> {
        let before = self.start[..1].iter().chain(requests);
        requests
            .iter()
            .zip(before)
            .filter(|(point, before)| point != before)
            .map(|(point, _)| *point)
            .collect()
    }
}

/// One side's servers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Servers {
    frozen: Option<u32>,
    free: Vec<Place>,
}

impl Servers {
    pub(super) fn at(frozen: Option<u32>, mut free: Vec<Place>) -> Servers {
        free.sort_unstable();
        Servers { frozen, free }
    }

    /// The point of the frozen server, in a delayed variant.
    pub fn frozen(&self) -> Option<u32> {
        self.frozen
    }

    /// The places of the others, in order.
    pub fn free(&self) -> &[Place] {
        &self.free
    }

    /// Whether any server is at `point`.
    pub fn covers(&self, point: u32) -> bool {
        self.frozen == Some(point) || self.has_free(point)
    }

    /// Whether one that is not frozen is.
    pub fn has_free(&self, point: u32) -> bool {
        self.free.binary_search(&point.into()).is_ok()
    }

    /// The places of all, in order.
    pub fn places(&self) -> Vec<Place> {
        let mut all = self.clone();
        self.frozen.into_iter().for_each(|point| all.put(point.into()));
        all.free
    }

    fn take(&mut self, place: &Place) -> Option<Place> {
        self.free.binary_search(place).ok().map(|index| self.free.remove(index))
    }

    fn put(&mut self, place: Place) {
        self.free.insert(self.free.partition_point(|other| *other < place), place);
    }
}

/// A move: servers that are not frozen go, all at once, each from one place to another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shifts(pub Vec<(Place, Place)>);

impl Shifts {
    /// The lazy move: one server goes from `from` to the point `to`, unless it is there.
    pub fn one(from: impl Into<Place>, to: u32) -> Shifts {
        Shifts(Some((from.into(), to.into())).filter(|(from, to)| from != to).into_iter().collect())
    }
}

impl Problem for Server {
    type Request = u32;
    type Config = Servers;
    type Move = Shifts;

    fn start(&self, _: Side) -> Servers {
        let (frozen, free) = self.start.split_at(usize::from(self.is_delayed()));
        Servers::at(frozen.first().copied(), free.iter().map(|&point| point.into()).collect())
    }

    fn apply(&self, servers: &mut Servers, &point: &u32, Shifts(shifts): &Shifts) -> Result<Num, String> {
        for (from, to) in shifts {
            servers.take(from).ok_or_else(|| format!("no server that may move is at {}", from.in_words()))?;
            if !self.metric.has(to) {
                return Err(format!("the metric has no {}", to.in_words()));
            }
        }
        shifts.iter().for_each(|(_, to)| servers.put(to.clone()));
        if !self.is_repeat(servers, point) {
            if !servers.has_free(point) {
                return Err(format!("no server that may serve is at point {point}"));
            }
            if let Some(thawed) = servers.frozen.as_mut().map(|frozen| std::mem::replace(frozen, point)) {
                servers.take(&point.into());
                servers.put(thawed.into());
            }
        }
        Ok(shifts.iter().map(|(from, to)| self.metric.distance(from, to)).sum())
    }

    fn moves(&self, servers: &Servers, &point: &u32) -> Vec<Shifts> {
        if self.is_repeat(servers, point) || servers.has_free(point) {
            return vec![Shifts::default()];
        }
        servers.free.chunk_by(|a, b| a == b).map(|same| Shifts::one(same[0].clone(), point)).collect()
    }

    fn requests(&self) -> Requests<u32> {
        Requests::All((0..self.metric.points() as u32).collect())
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, distance: Self::distance, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs {
        move_to: Self::move_to,
        dearest_move: Self::dearest_move,
        symmetry: Self::symmetry,
        key: Self::key,
        ..ForProofs::DEFAULT
    };
    const FOR_SEARCH: ForSearch<Self> = ForSearch {
        search_hints: Self::search_hints,
        sizes: Self::sizes,
        at_size: Self::at_size,
        ..ForSearch::DEFAULT
    };
}

/// Its abilities.
impl Server {
    fn distance(&self, from: &Servers, to: &Servers) -> Option<Num> {
        (from.frozen == to.frozen).then(|| matching_distance(&self.metric, &from.free, &to.free))
    }

    fn move_to(&self, from: &Servers, &point: &u32, to: &Servers) -> Option<Shifts> {
        // Where the servers that may move must be, before one freezes and one thaws.
        let mut goal = to.clone();
        match from.frozen {
            Some(_) if to.frozen == Some(point) && self.is_repeat(from, point) => {}
            Some(thawed) if to.frozen == Some(point) => {
                goal.take(&thawed.into())?;
                goal.put(point.into());
            }
            None if to.has_free(point) => {}
            _ => return None,
        }
        let pairs = matching(&self.metric, &from.free, &goal.free);
        Some(Shifts(pairs.into_iter().map(|(from, to)| (from.clone(), to.clone())).collect()))
    }

    fn dearest_move(&self) -> Num {
        self.metric.diameter()
    }

    fn symmetry(&self) -> Symmetry {
        self.metric.symmetry()
    }

    fn key(&self, servers: &Servers, key: &mut Key) {
        servers.frozen.into_iter().for_each(|point| key.name(point));
        self.metric.key(&servers.free, key);
    }

    /// A matrix or a tree has no smaller likeness, and nor has a start that is not the first k points.
    fn sizes(&self) -> Vec<usize> {
        let is_plain =
            self.start.iter().copied().eq(0..self.k() as u32) && self.metric.with_points(1).is_some();
        if is_plain { vec![self.k(), self.metric.points()] } else { Vec::new() }
    }

    fn at_size(&self, k: usize) -> Option<Server> {
        let points = abilities::alike_at(k, (self.k(), self.metric.points()));
        Server::new(self.variant, self.metric.with_points(points)?, 0..k as u32).ok()
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 6 * self.k() + 14, cycles: true }
    }
}
