//! Finite metric spaces, some of them with edges that servers can stop inside.

use std::sync::OnceLock;

use advsearch_model::parallel;
use advsearch_model::sort;

use super::Place;
use super::tree::{Edge, Tree};
use crate::{Error, Key, Num, Result, Symmetry, counted};

/// The most points whose isometries are looked for, and the most isometries that are worth trying on every state.
const MAX_SYMMETRIC: usize = 64;
const MAX_ISOMETRIES: usize = 720;

/// The most points that are fitted to a tree.
const MAX_EMBEDDED: usize = 2000;

/// The points 0, 1, 2, ... and their distances.
#[derive(Debug)]
pub struct Metric {
    pub(super) shape: Shape,
    points: usize,
    tree: OnceLock<Option<Tree>>,
    symmetry: OnceLock<Symmetry>,
}

#[derive(Debug)]
pub(super) enum Shape {
    Uniform,
    Cycle,
    Matrix(Vec<Vec<Num>>),
    Line(Vec<Num>),
    Tree(Vec<Edge>),
}

impl Metric {
    fn of(shape: Shape, points: usize) -> Metric {
        Metric { shape, points, tree: OnceLock::new(), symmetry: OnceLock::new() }
    }

    fn continuous(shape: Shape, edges: &[Edge]) -> Result<Metric> {
        Ok(Metric { tree: Some(Tree::new(edges)?).into(), ..Metric::of(shape, edges.len() + 1) })
    }

    /// So many points, all at distance 1.
    pub fn uniform(points: usize) -> Metric {
        Metric::of(Shape::Uniform, points)
    }

    /// So many points round a ring, each at distance 1 from the next.
    pub fn cycle(points: usize) -> Metric {
        Metric::of(Shape::Cycle, points)
    }

    /// The four corners of a square, in order round it.
    pub fn square(side: Num, diagonal: Num) -> Result<Metric> {
        let lengths = [Num::ZERO, side.clone(), diagonal, side];
        Metric::matrix((0..4).map(|a| (0..4).map(|b| lengths[(4 + b - a) % 4].clone()).collect()).collect())
    }

    /// Points at these positions on a line, in any order. Servers may stop between them.
    pub fn line(positions: Vec<Num>) -> Result<Metric> {
        let mut order: Vec<(&Num, u32)> = positions.iter().zip(0..).collect();
        sort::by(&mut order, Ord::cmp);
        let edges: Vec<Edge> =
            order.windows(2).map(|pair| (pair[0].1, pair[1].1, pair[1].0 - pair[0].0)).collect();
        match edges.iter().find(|edge| edge.2.is_zero()) {
            Some((a, b, _)) => Err(Error::input(format!("points {a} and {b} are at the same position"))),
            None if positions.is_empty() => Err(Error::input("a line needs a point")),
            None => Metric::continuous(Shape::Line(positions), &edges),
        }
    }

    /// The continuous tree whose edges are `(vertex, vertex, length)`. Requests are at the vertices.
    pub fn tree(edges: Vec<(u32, u32, Num)>) -> Result<Metric> {
        Metric::continuous(Shape::Tree(edges.clone()), &edges)
    }

    /// The metric with these distances. If they are not one, the error names the points that show it.
    pub fn matrix(rows: Vec<Vec<Num>>) -> Result<Metric> {
        let (d, n) = (&rows, rows.len());
        if let Some(row) = rows.iter().position(|row| row.len() != n) {
            return Err(Error::input(format!(
                "the matrix has {}, and row {row} has length {}",
                counted(n as u64, "row"),
                d[row].len()
            )));
        }
        let pair_fault = |(a, b): (usize, usize)| match &d[a][b] {
            far if a == b => (!far.is_zero()).then(|| format!("d({a},{a}) = {far} is not 0")),
            far if *far != d[b][a] => Some(format!("d({a},{b}) = {far}, but d({b},{a}) = {}", d[b][a])),
            far => (!far.is_positive()).then(|| format!("d({a},{b}) = {far} is not above 0")),
        };
        let shortcut = |(a, c): (usize, usize)| {
            let b = (0..n).find(|&b| &d[a][b] + &d[c][b] < d[a][c])?;
            let (far, first, second) = (&d[a][c], &d[a][b], &d[b][c]);
            Some(format!(
                "the points {a}, {b}, {c} break the triangle inequality: \
                 d({a},{c}) = {far} is more than d({a},{b}) + d({b},{c}) = {first} + {second}"
            ))
        };
        let pairs = |a: usize| (a..n).map(move |b| (a, b));
        let fault = (0..n).flat_map(pairs).find_map(pair_fault);
        match fault.or_else(|| parallel::find_first(n, |a| pairs(a).find_map(shortcut))) {
            Some(fault) => Err(Error::input(format!("this is not a metric: {fault}"))),
            None => Ok(Metric::of(Shape::Matrix(rows), n)),
        }
    }

    /// The same for the distances between different points under a norm, which need no check.
    pub(super) fn of_norm(rows: Vec<Vec<Num>>) -> Metric {
        let points = rows.len();
        Metric::of(Shape::Matrix(rows), points)
    }

    /// The same shape with fewer points, if it is uniform, a cycle or a line.
    pub(super) fn with_points(&self, points: usize) -> Option<Metric> {
        match &self.shape {
            Shape::Uniform => Some(Metric::uniform(points)),
            Shape::Cycle => Some(Metric::cycle(points)),
            Shape::Line(positions) => Metric::line(positions.get(..points)?.to_vec()).ok(),
            Shape::Matrix(_) | Shape::Tree(_) => None,
        }
    }

    /// How many points there are.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The distance between two points.
    pub fn between(&self, a: u32, b: u32) -> Num {
        match &self.shape {
            Shape::Uniform => u32::from(a != b).into(),
            Shape::Cycle => (a.abs_diff(b) as usize).min(self.points - a.abs_diff(b) as usize).into(),
            Shape::Matrix(rows) => rows[a as usize][b as usize].clone(),
            Shape::Line(positions) => (&positions[a as usize] - &positions[b as usize]).abs(),
            Shape::Tree(_) => self.edges().map_or(Num::ZERO, |tree| tree.distance(&a.into(), &b.into())),
        }
    }

    /// The greatest distance.
    pub(super) fn diameter(&self) -> Num {
        let farthest = |from: u32| {
            (0..self.points as u32).map(|to| (self.between(from, to), to)).max().unwrap_or_default()
        };
        match &self.shape {
            Shape::Uniform => u32::from(self.points > 1).into(),
            Shape::Cycle => (self.points / 2).into(),
            Shape::Matrix(rows) => rows.iter().flatten().max().cloned().unwrap_or_default(),
            // In a tree, the vertex that is farthest from any other is an end of a longest path.
            Shape::Line(_) | Shape::Tree(_) => farthest(farthest(0).1).0,
        }
    }

    /// The distance between two places.
    pub fn distance(&self, a: &Place, b: &Place) -> Num {
        match self.edges() {
            Some(tree) if !a.is_point() || !b.is_point() => tree.distance(a, b),
            _ => self.between(a.point, b.point),
        }
    }

    /// Whether a server can be at `place`.
    pub fn has(&self, place: &Place) -> bool {
        let inside = |tree: &Tree| place.up.is_positive() && place.up < tree.edge_above(place.point).1;
        (place.point as usize) < self.points && (place.is_point() || self.edges().is_some_and(inside))
    }

    /// The tree that it is, if servers may stop inside edges.
    pub(super) fn edges(&self) -> Option<&Tree> {
        matches!(self.shape, Shape::Line(_) | Shape::Tree(_)).then(|| self.embedding())?
    }

    /// A tree that holds it, if there is one.
    pub(super) fn embedding(&self) -> Option<&Tree> {
        let fit = || Tree::embedding(self.points as u32, |a, b| self.between(a, b));
        self.tree.get_or_init(|| (self.points <= MAX_EMBEDDED).then(fit)?).as_ref()
    }

    /// Writes a multiset of places, so that an isometry only renames the key.
    pub(super) fn key(&self, places: &[Place], key: &mut Key) {
        key.names(places.iter().filter(|place| place.is_point()).map(|place| place.point));
        let Some(tree) = self.edges().filter(|_| !places.iter().all(Place::is_point)) else { return };
        key.set(places.iter().filter(|place| !place.is_point()), |key, place| {
            let (parent, length) = tree.edge_above(place.point);
            key.set([(place.point, place.up.clone()), (parent, length - &place.up)], |key, (end, away)| {
                key.name(end);
                key.number(&away);
            });
        });
    }

    pub(super) fn symmetry(&self) -> Symmetry {
        let find = || match self.shape {
            Shape::Uniform => Symmetry::AllNames,
            _ if self.points > MAX_SYMMETRIC => Symmetry::None,
            _ => {
                let mut group = Vec::new();
                let whole = self.extend_isometry(&mut Vec::new(), &mut group, &mut 1_000_000).is_some();
                if whole && group.len() > 1 { Symmetry::Group(group.into()) } else { Symmetry::None }
            }
        };
        self.symmetry.get_or_init(find).clone()
    }

    /// Lists the isometries that begin with `images`. `None` if they are too many, or the `work` runs out.
    fn extend_isometry(
        &self,
        images: &mut Vec<u32>,
        group: &mut Vec<Vec<u32>>,
        work: &mut u32,
    ) -> Option<()> {
        let next = images.len() as u32;
        if images.len() == self.points {
            group.push(images.clone());
            return (group.len() <= MAX_ISOMETRIES).then_some(());
        }
        for image in 0..self.points as u32 {
            *work = work.checked_sub(1)?;
            if images.iter().zip(0..).all(|(&to, from)| self.between(to, image) == self.between(from, next)) {
                images.push(image);
                self.extend_isometry(images, group, work)?;
                images.pop();
            }
        }
        Some(())
    }
}
