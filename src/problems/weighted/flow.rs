//! The online fractional flow of section 4.1, in floats, integrated from event to event.
//!
//! While the set S of points that hold a class's mass stays the same, each z + delta in it grows by the one factor
//! exp(s / (W |S|)). So a point runs dry, and the request fills, at times that have a closed form.

use super::{Fleet, WeightedServer};
use crate::Side;

/// A mass below this is none.
const DRY: f64 = 1e-13;

#[derive(Clone, Debug)]
pub(super) struct Flow {
    /// The paper's delta, 1/(2l), which is also the mass that serves a request.
    pub delta: f64,
    pub weights: Vec<f64>,
    /// For each class, the points that hold its mass, least first.
    pub masses: Vec<Vec<(u32, f64)>>,
}

impl Flow {
    /// The start that (18) needs: mass 1/(2l) on the first 2l k_j points, which may be more than the problem has.
    pub fn spread(problem: &WeightedServer) -> Flow {
        let (count, delta) = (problem.class_count(), 0.5 / problem.class_count() as f64);
        let spread = |class| {
            (0..(2 * count * problem.servers(Side::Offline, class)) as u32)
                .map(|point| (point, delta))
                .collect()
        };
        Flow {
            delta,
            weights: problem.classes.iter().map(|class| class.weight.to_f64()).collect(),
            masses: (0..count).map(spread).collect(),
        }
    }

    pub fn mass(&self, class: usize, point: u32) -> f64 {
        self.masses[class].iter().find(|held| held.0 == point).map_or(0.0, |held| held.1)
    }

    /// The masses that a class has away from `point`.
    pub fn donors(&self, class: usize, point: u32) -> impl Iterator<Item = (u32, f64)> + Clone {
        self.masses[class].iter().copied().filter(move |held| held.0 != point)
    }

    /// Follows one class until it has moved `mass` or taken `time`. Returns the time, and the factor of growth.
    fn follow(&self, class: usize, point: u32, mut mass: f64, time: f64) -> (f64, f64) {
        let (top, donors) = (1.0 + self.delta, self.donors(class, point));
        let (mut count, mut sum) =
            (donors.clone().count() as f64, donors.clone().map(|held| top - held.1).sum::<f64>());
        let (mut taken, mut growth) = (0.0, 1.0);
        for (_, held) in donors {
            let pace = self.weights[class] * count;
            let dry = top / (top - held);
            let end = (growth + mass / sum).min(growth * ((time - taken) / pace).exp());
            taken += pace * (end.min(dry) / growth).ln();
            if end <= dry {
                return (taken, end);
            }
            mass -= sum * (dry - growth);
            (growth, count, sum) = (dry, count - 1.0, sum - (top - held));
        }
        (if mass < DRY { taken } else { f64::INFINITY }, growth)
    }

    /// How long the flow to `point` lasts, and the lightest class that then has enough there.
    pub fn duration(&self, point: u32) -> (f64, usize) {
        let time = |class| match self.delta - self.mass(class, point) {
            ..DRY => 0.0,
            lacking => self.follow(class, point, lacking, f64::INFINITY).0,
        };
        (0..self.masses.len())
            .rev()
            .map(|class| (time(class), class))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or((0.0, 0))
    }

    /// Lets all classes flow to `point` for so long, and returns what each pays.
    pub fn advance(&mut self, point: u32, time: f64) -> Vec<f64> {
        let classes = 0..self.weights.len();
        let pour = |class: usize| {
            if time == 0.0 {
                return 0.0;
            }
            let (top, (_, growth)) = (1.0 + self.delta, self.follow(class, point, f64::INFINITY, time));
            let left = self.donors(class, point).map(|(at, held)| (at, top - (top - held) * growth));
            let mut left: Vec<_> = left.filter(|held| held.1 > DRY).collect();
            let moved = self.donors(class, point).map(|held| held.1).sum::<f64>()
                - left.iter().map(|held| held.1).sum::<f64>();
            let here = self.mass(class, point) + moved;
            left.insert(left.partition_point(|held| held.1 < here), (point, here));
            self.masses[class] = left;
            moved * self.weights[class]
        };
        classes.map(pour).collect()
    }

    /// Serves a request. Returns the class that does, and the cost.
    pub fn serve(&mut self, point: u32) -> (usize, f64) {
        let (time, class) = self.duration(point);
        (class, self.advance(point, time).iter().sum())
    }

    /// The paper's potential.
    pub fn potential(&self, offline: &Fleet) -> f64 {
        let of_class = |(class, masses): (usize, &Vec<(u32, f64)>)| {
            let unmatched = masses.iter().filter(|held| offline.mass(class, Some(held.0)).is_zero());
            self.weights[class] * unmatched.map(|held| -(-held.1 / (1.0 + self.delta)).ln_1p()).sum::<f64>()
        };
        self.masses.iter().enumerate().map(of_class).sum()
    }
}
