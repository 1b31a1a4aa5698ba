//! Lays a metric out in the plane: a line as it is, a tree from its root down, and any other round a circle.

use super::metric::Shape;
use super::tree::Tree;
use super::{Metric, Place, Servers};
use crate::entry::Map;

/// A frozen server has a star.
pub(super) fn map(metric: &Metric, servers: &Servers) -> Map {
    let (count, tree) = (metric.points(), metric.edges());
    let mut map = Map::ring(count);
    match (&metric.shape, tree) {
        (Shape::Line(positions), _) => {
            map.points = fitted(positions.iter().map(|x| [x.to_f64(), 0.0]).collect())
        }
        (_, Some(tree)) => {
            let mut points = vec![[0.0; 2]; count];
            hang(tree, 0, 0.0, &mut points, &mut 0.0);
            map.points = fitted(points);
        }
        (Shape::Cycle, _) => map.edges = (0..count).map(|point| [point, (point + 1) % count]).collect(),
        _ => {}
    }
    map.edges.extend(
        tree.into_iter()
            .flat_map(|tree| (1..count).map(|point| [point, tree.edge_above(point as u32).0 as usize])),
    );
    let locate = |place: &Place| {
        let from = map.points[place.point as usize];
        let Some((parent, length)) =
            tree.filter(|_| !place.is_point()).map(|tree| tree.edge_above(place.point))
        else {
            return from;
        };
        [0, 1].map(|axis| {
            from[axis] + (map.points[parent as usize][axis] - from[axis]) * (&place.up / &length).to_f64()
        })
    };
    let frozen = servers.frozen().map(|point| (locate(&point.into()), "*".to_string()));
    map.servers = servers.free().iter().map(|place| (locate(place), String::new())).chain(frozen).collect();
    map
}

/// Puts each leaf in a column of its own, and every other vertex over the middle of its leaves.
fn hang(tree: &Tree, vertex: usize, depth: f64, points: &mut [[f64; 2]], leaves: &mut f64) {
    let first = *leaves;
    for child in 1..points.len() {
        let (parent, length) = tree.edge_above(child as u32);
        if parent as usize == vertex {
            hang(tree, child, depth + length.to_f64(), points, leaves);
        }
    }
    *leaves = leaves.max(first + 1.0);
    points[vertex] = [(first + *leaves) / 2.0, depth];
}

fn fitted(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    for axis in [0, 1] {
        let (least, most) = points
            .iter()
            .fold((f64::MAX, f64::MIN), |(least, most), at| (least.min(at[axis]), most.max(at[axis])));
        points
            .iter_mut()
            .for_each(|at| at[axis] = if most > least { (at[axis] - least) / (most - least) } else { 0.5 });
    }
    points
}
