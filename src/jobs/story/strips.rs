//! Which steps cost each side something, over the whole of an input.

use crate::Num;

/// About how many columns a picture over time has.
const COLUMNS: usize = 200;

/// How many of `length` steps share a column.
pub fn column_width(length: usize) -> usize {
    length.div_ceil(COLUMNS).max(1)
}

#[derive(Clone, Debug, Default)]
pub struct Strips {
    pub steps: usize,
    /// How many steps share a column. The last may have fewer.
    pub width: usize,
    /// In each column, how many steps each side pays for.
    pub columns: Vec<[usize; 2]>,
}

impl Strips {
    /// For about `length` steps.
    pub fn new(length: usize) -> Strips {
        Strips { width: column_width(length), ..Strips::default() }
    }

    pub fn add(&mut self, costs: &[Num; 2]) {
        let column = self.steps / self.width;
        self.columns.resize(column + 1, [0; 2]);
        for (paid, cost) in self.columns[column].iter_mut().zip(costs) {
            *paid += usize::from(!cost.is_zero());
        }
        self.steps += 1;
    }
}
