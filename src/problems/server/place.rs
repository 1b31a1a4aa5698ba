//! Where a server can be.

use crate::Num;

/// Where a server is: at a point, or on a line or a tree inside an edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    /// The point, or the end of the edge that is further from point 0.
    pub point: u32,
    /// How far it is from there towards point 0. This is less than the edge's length.
    pub up: Num,
}

impl From<u32> for Place {
    fn from(point: u32) -> Place {
        Place { point, up: Num::ZERO }
    }
}

impl Place {
    /// Whether it is a point, and not inside an edge.
    pub fn is_point(&self) -> bool {
        self.up.is_zero()
    }

    /// For a message, which may be about a place that the metric lacks.
    pub(super) fn in_words(&self) -> String {
        match self.is_point() {
            true => format!("point {}", self.point),
            false => format!("point {} moved by {} towards point 0", self.point, self.up),
        }
    }
}
