//! Fractional solutions, in exact numbers.

use std::collections::BTreeMap;

use super::WeightedServer;
use crate::{Num, Problem, Side};

/// The mass of one class at one point: each time at which it changes, and what it becomes. It is zero before the first.
pub(super) type Profile = Vec<(usize, Num)>;

/// The profile of each class and point. Time 0 is the start, and request t is at time t, from 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Solution(pub BTreeMap<(usize, u32), Profile>);

impl Solution {
    /// The solution that is at the problem's start, if that is pinned, and has not moved yet.
    pub fn starting(problem: &WeightedServer) -> Solution {
        let (mut solution, fleet) = (Solution::default(), problem.start(Side::Offline));
        for class in 0..problem.class_count() {
            for (point, mass) in fleet.of_class(class) {
                point.into_iter().for_each(|point| solution.set(class, point, 0, mass.clone()));
            }
        }
        solution
    }

    /// Sets a mass from `time` on, which must not be before an earlier change to it.
    pub fn set(&mut self, class: usize, point: u32, time: usize, mass: Num) {
        let profile = self.0.entry((class, point)).or_default();
        profile.pop_if(|last| last.0 == time);
        if profile.last().map_or(&Num::ZERO, |last| &last.1) != &mass {
            profile.push((time, mass));
        }
    }

    pub fn mass(&self, class: usize, point: u32, time: usize) -> Num {
        let profile = self.0.get(&(class, point)).map_or(&[][..], Vec::as_slice);
        profile[..profile.partition_point(|change| change.0 <= time)]
            .last()
            .map_or(Num::ZERO, |change| change.1.clone())
    }

    /// Each change, as its class, its time and the rise.
    fn changes(&self) -> impl Iterator<Item = (usize, usize, Num)> {
        self.0.iter().flat_map(|(&(class, _), profile)| {
            let before = [&Num::ZERO].into_iter().chain(profile.iter().map(|change| &change.1));
            Vec::from_iter(
                profile.iter().zip(before).map(|((time, mass), before)| (class, *time, mass - before)),
            )
        })
    }

    /// The weight of all the mass that arrives anywhere after the start.
    pub fn cost(&self, problem: &WeightedServer) -> Num {
        let rises = self.changes().filter(|(_, time, rise)| *time > 0 && rise.is_positive());
        rises.map(|(class, _, rise)| rise * &problem.classes[class].weight).sum()
    }

    /// The most mass that a class has at any one time.
    pub fn peak(&self, class: usize) -> Num {
        let mut rises: BTreeMap<usize, Num> = BTreeMap::new();
        self.changes()
            .filter(|change| change.0 == class)
            .for_each(|(_, time, rise)| *rises.entry(time).or_default() += rise);
        let mut total = Num::ZERO;
        rises.into_values().fold(Num::ZERO, |peak, rise| {
            total += rise;
            peak.max(total.clone())
        })
    }

    /// The least mass of all classes that any request finds.
    pub fn least_cover(&self, problem: &WeightedServer, requests: &[u32]) -> Option<Num> {
        let cover = |(&point, time): (&u32, usize)| {
            (0..problem.class_count()).map(|class| self.mass(class, point, time)).sum()
        };
        requests.iter().zip(1..).map(cover).min()
    }

    /// Whether it meets the constraints of the relaxation, and has no more at the start than a pinned start gives.
    pub fn is_feasible(&self, problem: &WeightedServer, requests: &[u32]) -> bool {
        let start = problem.start(Side::Offline);
        let starts_well =
            |&(class, point): &(usize, u32)| self.mass(class, point, 0) <= start.mass(class, Some(point));
        self.0.values().flatten().all(|change| !change.1.is_negative())
            && (problem.is_free() || self.0.keys().all(starts_well))
            && (0..problem.class_count())
                .all(|class| self.peak(class) <= problem.servers(Side::Offline, class).into())
            && self.least_cover(problem, requests).is_none_or(|cover| cover >= Num::ONE)
    }
}
