//! The costs so far, at few enough steps to draw.

use super::{POINTS, Point};
use crate::Bound;
use crate::erased::Stride;

pub struct Curve {
    points: Vec<Point>,
    spacing: usize,
    /// The step from which the later costs are counted, or 0.
    later: usize,
    ratio: Option<f64>,
    last: Point,
    /// Where the algorithm is furthest above the claim's ratio. A brief violation would else fall between the points.
    peak: Point,
}

impl Curve {
    /// For about `length` steps.
    pub fn new(length: usize, later: usize, claim: Option<&Bound>) -> Curve {
        let (spacing, ratio) = (length.div_ceil(POINTS).max(1), claim.map(|claim| claim.ratio.to_f64()));
        Curve { points: vec![[0.0; 3]], spacing, later, ratio, last: [0.0; 3], peak: [0.0; 3] }
    }

    pub fn add(&mut self, stride: &Stride) {
        self.last = [stride.number as f64, stride.totals[0].to_f64(), stride.totals[1].to_f64()];
        if stride.number.is_multiple_of(self.spacing) || stride.number == self.later {
            self.points.push(self.last);
        }
        if let Some(ratio) = self.ratio
            && self.last[1] - ratio * self.last[2] > self.peak[1] - ratio * self.peak[2]
        {
            self.peak = self.last;
        }
    }

    /// The costs from the start, and the later ones.
    pub fn finish(mut self) -> (Vec<Point>, Vec<Point>) {
        for point in [self.peak, self.last] {
            if let Err(place) = self.points.binary_search_by(|known| known[0].total_cmp(&point[0])) {
                self.points.insert(place, point);
            }
        }
        let later =
            Vec::from_iter(self.points.iter().filter(|at| self.later > 0 && at[0] >= self.later as f64));
        let later = Vec::from_iter(later.iter().map(|at| [at[0], at[1] - later[0][1], at[2] - later[0][2]]));
        (self.points, later)
    }
}
