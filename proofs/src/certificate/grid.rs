//! Checks a potential that has a number for each cell of a product, which is the compact form of a large one.
//!
//! The argument is that of the rows in `upper`: the inequality holds on every step, and the adversary can collect each
//! value. Only the positions come from tables, and the numbers are machine integers.

use advsearch_model::product::{Product, Room, Stride, Tables};
use advsearch_model::{Arena, Halt, Num, Problem, parallel};

use super::{Checked, Rejection, Upper, reports, require};

/// The greatest value, and the greatest cost in the same units. A sum of three still fits a machine word.
const MAX_NUMBER: i64 = 1 << 61;

/// A potential, cell by cell. It stands in the place of the rows of an [`Upper`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    /// How many of its units make one unit of cost.
    pub scale: Num,
    /// The potential at each cell, or [`Grid::UNREACHED`].
    pub values: Vec<i64>,
    /// As a row's rank.
    pub ranks: Vec<u32>,
}

impl Grid {
    /// The value of a cell that no input leads to.
    pub const UNREACHED: i64 = -1;

    /// The potential at `cell`.
    pub fn value(&self, cell: usize) -> Option<Num> {
        self.values.get(cell).filter(|&&value| value >= 0).map(|&value| Num::from(value) / &self.scale)
    }

    /// The greatest potential.
    pub fn highest(&self) -> Option<Num> {
        self.values.iter().max().map(|&value| Num::from(value) / &self.scale)
    }

    /// How many cells have a value.
    pub fn states(&self) -> usize {
        self.values.iter().filter(|&&value| value >= 0).count()
    }

    /// The product that it is about, made from the rules.
    pub(super) fn product<P: Problem>(&self, arena: &Arena<P>) -> Checked<Product<P>> {
        let cells = self.values.len();
        let product = Product::new(
            arena,
            Room { rows: cells, cells, moves: usize::MAX, bytes: usize::MAX, cell_bytes: 0 },
        )?;
        product
            .ok_or_else(|| Rejection::Invalid(format!("the positions do not make a grid of {cells} cells")))
    }

    /// Checks that it shows the ratio and the constant of `upper`.
    pub fn check<P: Problem>(&self, product: &Product<P>, upper: &Upper) -> Checked {
        self.check_tables(product.tables(), upper)?;
        Ok(reports::check_sides(product.arena(), product.is_opaque())?)
    }

    fn check_tables(&self, tables: &Tables, Upper { ratio, additive, .. }: &Upper) -> Checked {
        let cells = tables.cells();
        require(self.values.len() == cells && self.ranks.len() == cells, || {
            format!("the grid does not have one value and one rank for each of {cells} cells")
        })?;
        require(!ratio.is_negative(), || "the ratio is negative".into())?;
        require(self.scale.is_positive(), || "the scale is not positive".into())?;
        require(self.values.iter().all(|value| (Grid::UNREACHED..=MAX_NUMBER).contains(value)), || {
            "a value is negative, or too large".into()
        })?;
        require(self.value(0).as_ref() == Some(additive), || {
            "the constant is not the first potential".into()
        })?;
        let in_units = |factor: &Num| {
            let whole =
                |cost: &Num| (cost * factor).to_i64().filter(|units| (0..=MAX_NUMBER).contains(units));
            let costs: Option<Vec<i64>> = tables.costs().iter().map(whole).collect();
            costs.ok_or_else(|| Rejection::Invalid("a cost is not a whole number of the grid's units".into()))
        };
        let (paid, allowed) = (in_units(&self.scale)?, in_units(&(&self.scale * ratio))?);
        let fault = |row| self.check_row(tables, row, &paid, &allowed).err();
        parallel::find_first(tables.rows(), fault).map_or(Ok(()), Err)
    }

    /// For each cost, `paid` has it in the grid's units, and `allowed` has that times the ratio.
    fn check_row(&self, tables: &Tables, row: usize, paid: &[i64], allowed: &[i64]) -> Checked {
        Halt::check()?;
        for cell in tables.cells_of(row).filter(|&cell| self.values[cell] != Grid::UNREACHED) {
            let (value, rank) = (self.values[cell], self.ranks[cell]);
            let (mut is_closed, mut holds, mut is_least) = (true, true, value == 0);
            tables.strides(row, cell).for_each(|Stride { alg, opt, cell: after }| {
                let needed = paid[alg as usize] - allowed[opt as usize] + self.values[after];
                is_closed &= self.values[after] != Grid::UNREACHED;
                holds &= needed <= value;
                is_least |= (needed == value) & (self.ranks[after] < rank);
            });
            let fault = |cause| move || format!("cell {cell} of the potential: {cause}");
            require(is_closed, fault("a position after it is missing"))?;
            require(holds, fault("a step needs more than its value"))?;
            require(is_least, fault("its value is not the least that works"))?;
        }
        Ok(())
    }
}
