//! The requests over time, counted in a grid whose size does not depend on theirs.

use super::strips::column_width;
use crate::erased::Input;
use crate::format::Names;

const MAX_ROWS: usize = 64;
/// So few different requests are each named.
const MAX_NAMED: usize = 16;

/// Time goes across, and the different requests go up in the order in which they first come.
#[derive(Clone, Debug)]
pub struct Scatter {
    pub length: usize,
    pub distinct: usize,
    /// How many steps share a column, and how many different requests a row.
    pub width: usize,
    pub height: usize,
    /// For each row and each column, how many requests fall there.
    pub rows: Vec<Vec<usize>>,
    /// The request of each row, if there are few.
    pub names: Vec<String>,
}

impl Scatter {
    /// That of a finite input, unless its requests are all the same.
    pub fn of(input: &Input, names: &Names) -> Option<Scatter> {
        let (ranks, first) = input.ranks(names, MAX_NAMED);
        let distinct = *ranks.iter().max().filter(|highest| **highest > 0)? as usize + 1;
        let (length, width, height) = (ranks.len(), column_width(ranks.len()), distinct.div_ceil(MAX_ROWS));
        let mut rows = vec![vec![0; length.div_ceil(width)]; distinct.div_ceil(height)];
        for (column, ranks) in ranks.chunks(width).enumerate() {
            ranks.iter().for_each(|&rank| rows[rank as usize / height][column] += 1);
        }
        let names = if distinct <= MAX_NAMED { first } else { Vec::new() };
        Some(Scatter { length, distinct, width, height, rows, names })
    }
}
