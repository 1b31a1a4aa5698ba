//! Tells when a row is wider because its id holds a separator, as a path with a space does.

use super::sample::{Row, Table, is_number};

/// What follows the id in the narrowest rows of a table: nothing, or a number.
pub(super) struct NameEnd {
    column: usize,
    narrowest: usize,
}

impl NameEnd {
    pub fn of(table: &Table, column: usize) -> Option<NameEnd> {
        let narrowest = table.rows.iter().map(|row| row.written).filter(|width| *width > column).min()?;
        let mut narrow = table.rows.iter().filter(|row| row.written == narrowest);
        let is_plain = narrowest == column + 1 || narrow.all(|row| is_number(row.cell(column + 1)));
        is_plain.then_some(NameEnd { column, narrowest })
    }

    /// Whether a row of this `width` has something else after its id.
    #[inline]
    pub fn is_passed<'a>(&self, width: usize, cell: impl Fn(usize) -> &'a str) -> bool {
        let (name, next) = (cell(self.column), cell(self.column + 1));
        width > self.narrowest
            && !next.is_empty()
            && !is_number(name)
            && !name.starts_with('"')
            && (self.narrowest == self.column + 1 || !is_number(next))
    }
}

/// Whether some row of the sample goes on with the name in this column.
pub(super) fn may_cut_name(table: &Table, column: usize) -> bool {
    let goes_on = |end: &NameEnd, row: &Row| end.is_passed(row.written, |at| row.cell(at));
    NameEnd::of(table, column).is_some_and(|end| table.rows.iter().any(|row| goes_on(&end, row)))
}
