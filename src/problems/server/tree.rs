//! Continuous trees: distances and walks between places that may lie inside edges.

use super::Place;
use crate::{Error, Num, Result};

/// An edge: two vertices and its length.
pub(super) type Edge = (u32, u32, Num);

/// A tree that hangs from vertex 0.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    parent: Vec<u32>,
    /// Each vertex's distance from the root.
    depth: Vec<Num>,
}

impl Tree {
    /// The tree with these edges, whose vertices are numbered from 0 without gaps.
    pub fn new(edges: &[Edge]) -> Result<Tree> {
        let size = edges.len() + 1;
        let mut neighbours = vec![Vec::new(); size];
        for (u, v, length) in edges {
            if *u.max(v) as usize >= size || !length.is_positive() {
                let rule = format!("{} edges join the vertices 0 to {0}, by lengths above 0", edges.len());
                return Err(Error::input(format!("the edge [{u}, {v}, {length}] does not fit: {rule}")));
            }
            neighbours[*u as usize].push((*v, length));
            neighbours[*v as usize].push((*u, length));
        }
        let mut tree = Tree { parent: vec![u32::MAX; size], depth: vec![Num::ZERO; size] };
        tree.parent[0] = 0;
        let mut waiting = vec![0];
        while let Some(vertex) = waiting.pop() {
            for &(child, length) in &neighbours[vertex as usize] {
                if tree.parent[child as usize] == u32::MAX {
                    tree.parent[child as usize] = vertex;
                    tree.depth[child as usize] = &tree.depth[vertex as usize] + length;
                    waiting.push(child);
                }
            }
        }
        match tree.parent.iter().position(|&parent| parent == u32::MAX) {
            Some(lost) => Err(Error::input(format!("this is not a tree: no path joins 0 and {lost}"))),
            None => Ok(tree),
        }
    }

    /// A tree whose first `points` vertices have the given distances, if there is one. The others are junctions.
    pub fn embedding(points: u32, distance: impl Fn(u32, u32) -> Num) -> Option<Tree> {
        let mut tree =
            Tree { parent: vec![0; points as usize], depth: (0..points).map(|p| distance(0, p)).collect() };
        for point in 1..points {
            // How far the paths from the root to the two points run together.
            let shared = |other: u32| {
                (distance(0, point) + distance(0, other) - distance(point, other)) / Num::from(2)
            };
            let (depth, nearest) = (0..point).map(|other| (shared(other), other)).max()?;
            let fork = tree.above(nearest, &depth);
            let is_fork = depth == tree.depth[point as usize];
            if is_fork && fork.is_point() {
                // The point takes the place of a junction, which is left with nothing below it.
                let junction = fork.point;
                tree.parent[point as usize] = tree.parent[junction as usize];
                tree.parent
                    .iter_mut()
                    .filter(|parent| **parent == junction)
                    .for_each(|parent| *parent = point);
                continue;
            }
            let mut junction = fork.point;
            if !fork.is_point() {
                junction = if is_fork { point } else { tree.add_vertex(depth) };
                tree.parent[junction as usize] =
                    std::mem::replace(&mut tree.parent[fork.point as usize], junction);
            }
            if !is_fork {
                tree.parent[point as usize] = junction;
            }
        }
        let agrees = |a: u32, b: u32| tree.distance(&a.into(), &b.into()) == distance(a, b);
        (0..points).all(|a| (0..a).all(|b| agrees(a, b))).then_some(tree)
    }

    fn add_vertex(&mut self, depth: Num) -> u32 {
        self.parent.push(0);
        self.depth.push(depth);
        self.parent.len() as u32 - 1
    }

    /// The other end of the edge above `vertex`, and its length.
    pub fn edge_above(&self, vertex: u32) -> (u32, Num) {
        let parent = self.parent[vertex as usize];
        (parent, &self.depth[vertex as usize] - &self.depth[parent as usize])
    }

    fn depth_of(&self, place: &Place) -> Num {
        &self.depth[place.point as usize] - &place.up
    }

    /// The least depth on the path between two places.
    fn turn(&self, from: &Place, to: &Place) -> Num {
        let (mut a, mut b) = (from.point as usize, to.point as usize);
        while a != b {
            let deeper = if self.depth[a] > self.depth[b] { &mut a } else { &mut b };
            *deeper = self.parent[*deeper] as usize;
        }
        self.depth_of(from).min(self.depth_of(to)).min(self.depth[a].clone())
    }

    pub fn distance(&self, from: &Place, to: &Place) -> Num {
        self.depth_of(from) + self.depth_of(to) - Num::from(2) * self.turn(from, to)
    }

    /// The place at `depth` on the path from `vertex` to the root.
    fn above(&self, mut vertex: u32, depth: &Num) -> Place {
        while vertex != 0 && self.depth[self.parent[vertex as usize] as usize] >= *depth {
            vertex = self.parent[vertex as usize];
        }
        Place { point: vertex, up: &self.depth[vertex as usize] - depth }
    }

    /// Where a walk of `length` from `from` towards `to` ends. It must not go past.
    pub fn walk(&self, from: &Place, to: &Place, length: &Num) -> Place {
        let (turn, climbed) = (self.turn(from, to), self.depth_of(from) - length);
        match climbed >= turn {
            true => self.above(from.point, &climbed),
            false => self.above(to.point, &(Num::from(2) * turn - climbed)),
        }
    }
}
