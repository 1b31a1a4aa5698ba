//! What a configuration looks like, with nothing said about how it is drawn.

/// A configuration for a report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Picture {
    /// Words.
    Text(String),
    /// The things in a cache.
    Items(Vec<String>),
    /// The load of each machine.
    Loads(Vec<f64>),
    /// Servers on a metric.
    Map(Map),
}

/// Points and servers in the unit square.
#[derive(Clone, Debug, Default)]
pub struct Map {
    /// Where each point is.
    pub points: Vec<[f64; 2]>,
    /// The pairs of points to join.
    pub edges: Vec<[usize; 2]>,
    /// Where each server is, and its label.
    pub servers: Vec<([f64; 2], String)>,
}

impl Map {
    /// The most points that are worth drawing.
    pub(crate) const MAX_POINTS: usize = 32;

    /// So many points round a circle.
    pub(crate) fn ring(count: usize) -> Map {
        let place = |index| (std::f64::consts::TAU * index as f64 / count as f64).sin_cos();
        Map {
            points: (0..count).map(place).map(|(x, y)| [0.5 + x / 4.0, 0.5 - y / 2.0]).collect(),
            ..Map::default()
        }
    }
}
