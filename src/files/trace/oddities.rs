//! Watches every line that is read for one that is unlike the sample, and words the notices.

use super::cells::Cells;
use super::columns::Columns;
use super::layout::Layout;
use super::question;
use super::sample::{CONVINCING, is_number};
use super::shape::Shape;
use super::spaces::NameEnd;
use super::tally::Tally;
use crate::counted;

/// How a row of sums starts.
const TOTALS: [&str; 6] = ["total", "totals", "sum", "grand total", "average", "mean"];

#[derive(Default)]
pub(super) struct Oddities {
    /// The columns in which nearly every row has a number, of the first and the id's.
    numeric: Vec<usize>,
    pub rows: u64,
    /// Lines that are left out though their mark does not stand alone, and lines with a mark that are kept.
    pub comments: Tally,
    pub marked: Tally,
    /// Rows of another width.
    pub uneven: Tally,
    /// Rows with a word in place of a number, or the word for a sum.
    strange: Tally,
    has_second_device: bool,
    /// Rows that go on after the id, where others do not.
    name_end: Option<NameEnd>,
    cut_short: Tally,
}

impl Oddities {
    pub fn new(Layout { table, shape, .. }: &Layout) -> Oddities {
        let Shape::Table { columns, may_be_uneven } = shape else { return Oddities::default() };
        let is_numeric = |at: &usize| {
            let words = table.cells(*at).filter(|cell| !is_number(cell)).count();
            table.rows.len() > 3 && words <= (table.rows.len() / 20).max(1)
        };
        Oddities {
            numeric: [0, columns.address()].into_iter().filter(is_numeric).collect(),
            name_end: NameEnd::of(table, columns.address()).filter(|_| *may_be_uneven && !columns.takes_rest),
            ..Oddities::default()
        }
    }

    #[inline]
    pub fn row(&mut self, (number, line): (usize, &str), cells: &Cells, layout: &Layout, columns: &Columns) {
        let starts_with_digit = |cell: &str| cell.as_bytes().first().is_some_and(u8::is_ascii_digit);
        let is_word = |at: &usize| !starts_with_digit(cells.get(*at)) && !is_number(cells.get(*at));
        let is_total =
            |first: &str| TOTALS.iter().any(|total| total.eq_ignore_ascii_case(first.trim_end_matches(':')));
        let may_be_total = layout.table.width > 1 && !starts_with_digit(line);
        if may_be_total && is_total(cells.get(0)) || self.numeric.iter().any(is_word) {
            self.strange.add(number, line);
        }
        if self.name_end.as_ref().is_some_and(|end| end.is_passed(cells.written(), |at| cells.get(at))) {
            self.cut_short.add(number, line);
        }
        if let Some(device) = columns.device {
            self.has_second_device |= cells.get(device) != layout.table.rows[0].cell(device);
        }
    }

    pub fn notices(&self, layout: &Layout) -> Vec<String> {
        let if_rare = |tally: &Tally| tally.lines().filter(|_| tally.count() <= (self.rows / 20).max(1));
        let mut notices = Vec::new();
        notices.extend(self.comments.lines().map(|lines| {
            format!(
                "left out {lines} as comment: `--comment TEXT` confirms how one starts, and `--comment ''` that \
                 there are none"
            )
        }));
        notices.extend(self.marked.lines().map(|lines| {
            format!(
                "read as data {lines} that could be comment: `--comment TEXT` leaves out lines that start so, and \
                 `--comment ''` none"
            )
        }));
        notices.extend(if_rare(&self.strange).map(|lines| {
            format!("read as data {lines} unlike the rest: `--comment TEXT` leaves out lines that start so")
        }));
        let Shape::Table { columns, .. } = &layout.shape else { return notices };
        // Between spaces, rows often have more to say. Between delimiters, one in a cell shifts the rest.
        let uneven =
            if layout.marks.delimiter.is_some() { self.uneven.lines() } else { if_rare(&self.uneven) };
        notices.extend(uneven.filter(|_| !columns.takes_rest).map(|lines| {
            let fields = counted(layout.table.width as u64, "field");
            format!("columns are counted from the left, also on {lines} with other than {fields}")
        }));
        notices.extend(self.cut_short.lines().map(|lines| {
            let id = layout.table.chooser(&columns.id);
            format!("the id may be cut short on {lines}: `--id {id}-` takes the rest of the line")
        }));
        let device = columns.device.filter(|_| self.has_second_device);
        notices.extend(device.map(|device| question::of_scope(&layout.table, device, columns.address())));
        notices
    }
}

/// The notice for a first line that has nothing but the number of the other `requests`.
pub(super) fn leading_count(layout: &Layout, requests: usize) -> Option<String> {
    let first =
        layout.table.rows.first().filter(|row| row.cells.len() == 1 && layout.table.header.is_none())?;
    (requests > CONVINCING && first.cell(0).parse() == Ok(requests - 1)).then(|| {
        format!(
            "line {0} is read as a request, though it could be the count of the rest: `--skip {0}` passes over it, \
             and `--format ids` confirms that it is one",
            first.number
        )
    })
}
