//! The steps of a product, with the problem taken out.

use std::ops::Range;

use crate::Num;

/// Positions as the cells of a table: a row for each state of the algorithm, and a column for each offline half that is
/// written in as many names. Cell 0 is the start. Some cells may be out of reach.
pub struct Tables {
    /// Where each row's cells begin, and then where the last one's end.
    pub(super) first_cells: Vec<usize>,
    /// The same for its transitions.
    pub(super) first_transitions: Vec<usize>,
    pub(super) transitions: Vec<Transition>,
    /// The offline side's moves under each effect.
    pub(super) moves: Vec<Moves>,
    pub(super) costs: Vec<Num>,
}

/// What the algorithm does on one request.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    /// What it pays, as a place in [`Tables::costs`].
    pub alg: u32,
    /// The row that it goes to.
    pub next: u32,
    /// The number of its effect, which is all that the offline moves beside it depend on.
    pub effect: u32,
}

/// The offline moves under one effect, column by column.
pub(super) struct Moves {
    /// Where each column's moves begin, and then where the last one's end.
    pub firsts: Vec<u32>,
    pub moves: Vec<Move>,
}

/// What the adversary does beside a transition.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    /// What it pays, as a place in [`Tables::costs`].
    pub opt: u32,
    /// The column that it goes to.
    pub next: u32,
}

/// A step of both sides from one cell.
#[derive(Clone, Copy, Debug)]
pub struct Stride {
    /// What the algorithm pays, as a place in [`Tables::costs`].
    pub alg: u32,
    /// The same for the adversary.
    pub opt: u32,
    /// The cell that it leads to.
    pub cell: usize,
}

impl Tables {
    /// How many rows there are. They are numbered breadth first.
    pub fn rows(&self) -> usize {
        self.first_cells.len() - 1
    }

    /// How many cells there are.
    pub fn cells(&self) -> usize {
        self.first_cells[self.rows()]
    }

    /// The cells of `row`.
    #[inline]
    pub fn cells_of(&self, row: usize) -> Range<usize> {
        self.first_cells[row]..self.first_cells[row + 1]
    }

    /// The transitions of `row`, which cover every request.
    #[inline]
    pub fn transitions(&self, row: usize) -> &[Transition] {
        &self.transitions[self.first_transitions[row]..self.first_transitions[row + 1]]
    }

    /// How many effects there are.
    pub fn effects(&self) -> usize {
        self.moves.len()
    }

    /// The offline moves under `effect`, from each column in turn.
    pub fn moves(&self, effect: usize) -> impl Iterator<Item = &[Move]> {
        let Moves { firsts, moves } = &self.moves[effect];
        firsts.windows(2).map(|ends| &moves[ends[0] as usize..ends[1] as usize])
    }

    /// Each cost that either side can pay.
    pub fn costs(&self) -> &[Num] {
        &self.costs
    }

    /// The row of `cell`.
    pub fn row_of(&self, cell: usize) -> usize {
        self.first_cells.partition_point(|&first| first <= cell) - 1
    }

    /// Every step from `cell`, which is in `row`.
    #[inline]
    pub fn strides(&self, row: usize, cell: usize) -> impl Iterator<Item = Stride> {
        let column = cell - self.first_cells[row];
        self.transitions(row).iter().flat_map(move |&Transition { alg, next, effect }| {
            let (Moves { firsts, moves }, first_target) =
                (&self.moves[effect as usize], self.first_cells[next as usize]);
            let own = &moves[firsts[column] as usize..firsts[column + 1] as usize];
            own.iter().map(move |&Move { opt, next }| Stride { alg, opt, cell: first_target + next as usize })
        })
    }
}
