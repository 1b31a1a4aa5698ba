//! An arena as the product of its two sides, each of which is listed once.
//!
//! A deterministic algorithm's steps do not depend on the offline side. The offline side's depend only on the request,
//! and on how the algorithm's names change. So the rules are asked about each half, and never about a whole position,
//! whose steps are then look-ups in [`Tables`]. The positions and the steps are those of the [`Arena`].

mod draft;
mod halves;
mod listing;
mod tables;

use self::listing::Keys;
pub use self::tables::{Move, Stride, Tables, Transition};
use super::{Arena, Position};
use crate::{Mixture, Problem, Requests, Result};

/// How large a product may be.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// The most states of the algorithm.
    pub rows: usize,
    /// The most cells.
    pub cells: usize,
    /// The most offline moves, under all effects together.
    pub moves: usize,
    /// About the most bytes, with `cell_bytes` for each cell.
    pub bytes: usize,
    /// What the caller will keep for each cell.
    pub cell_bytes: usize,
}

/// The tables of an arena, and the way from a position to its cell.
pub struct Product<P: Problem> {
    arena: Arena<P>,
    tables: Tables,
    rows: Keys,
    offline: Keys,
    /// The column of each offline half.
    columns: Vec<u32>,
    is_opaque: [bool; 2],
}

impl<P: Problem> Product<P> {
    /// Whether `arena` may have a product: the adversary is oblivious, no one rolls dice, the problem is not strict, and
    /// any symmetry is of names.
    pub fn suits(arena: &Arena<P>) -> bool {
        let rolls_dice = |mixture: &Mixture<P>| mixture.runs()[0].1.algorithm().is_randomized();
        !arena.is_adaptive()
            && !arena.problem.is_strict()
            && !arena.start.mixture().into_iter().chain(arena.start.rival()).any(rolls_dice)
            && (!arena.is_symmetric() || matches!(arena.requests, Requests::Names { .. }))
    }

    /// The product of `arena`, if that suits one and it fits `room`. With symmetry, the algorithm must also keep its
    /// names in some order.
    pub fn new(arena: &Arena<P>, room: Room) -> Result<Option<Self>> {
        if Product::suits(arena) { draft::tabulate(arena, room) } else { Ok(None) }
    }

    /// The arena.
    pub fn arena(&self) -> &Arena<P> {
        &self.arena
    }

    /// Its steps.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    /// Whether the algorithm, and whether its rival, ever only reports its costs.
    pub fn is_opaque(&self) -> [bool; 2] {
        self.is_opaque
    }

    /// The cell of `position`. Every position that can come about has one, if keys tell states apart.
    pub fn cell(&self, position: &Position<P>) -> Result<Option<usize>> {
        let cell = |[online, offline]: [Vec<u8>; 2]| {
            let row = self.rows.get_index_of(online.as_slice())?;
            let column = self.columns[self.offline.get_index_of(offline.as_slice())?];
            Some(self.tables.cells_of(row).start + column as usize)
        };
        Ok(self.arena.half_keys(position)?.and_then(cell))
    }
}
