//! Tells where in its rows a trace has the requests. Where no reading clearly wins, it asks.

use advsearch_model::quote;

use super::columns::Columns;
use super::header;
use super::headings::is_known;
use super::layout::{Detector, telling};
use super::lists::{self, Contents};
use super::options::FileFormat;
use super::sample::{CONVINCING, Row, Table, is_number, is_numeric, usual_width};
use super::spaces::may_cut_name;
use crate::{Num, Result};

pub(super) enum Shape {
    /// Each cell is a request.
    Ids,
    /// Each line is.
    Lines,
    /// Each row is.
    Table { columns: Columns, may_be_uneven: bool },
    /// A row is `start count ignored number`.
    Arc,
}

impl Detector<'_> {
    fn is_named(&self, endings: &[&str]) -> bool {
        self.name.split('.').skip(1).any(|part| endings.contains(&part))
    }

    fn is_said_to_be_table(&self) -> bool {
        matches!(self.options.format, Some(FileFormat::Csv | FileFormat::Tsv))
            || self.is_named(&["csv", "tsv"])
    }

    pub fn shape(&mut self, table: &mut Table, delimiter: Option<u8>) -> Result<Shape> {
        let rows = telling(&table.rows);
        let Some(first) = rows.first() else { return Ok(Shape::Ids) };
        let (width, count) = usual_width(rows);
        let is_regular = 5 * count >= 4 * rows.len() && (rows.len() > 1 || self.is_said_to_be_table());
        let options = self.options;
        let is_chosen = options.id.is_some()
            || options.count.is_some()
            || options.size.is_some() && self.wanted.requests_are_sizes;
        let is_named_timed = self.is_named(&["tr"]) && table.header.is_none() && options.id.is_none();
        let is_timed = width == 3 && (is_named_timed || is_regular && self.is_timed(rows));
        let is_below_title = rows.len() > 2
            && first.is_words()
            && first.cell(0).parse::<Num>().is_err()
            && rows[1..].iter().all(|row| row.cells.iter().all(|cell| is_number(cell)));
        let is_list = options.format.is_none()
            && !self.is_said_to_be_table()
            && self.could_be_lists(rows, is_regular, delimiter);
        let is_arc = width == 4 && options.format.is_none() && self.is_arc(rows);
        table.is_timed = is_timed || options.format == Some(FileFormat::TimeIdSize);
        match options.format {
            Some(FileFormat::Ids) => Ok(Shape::Ids),
            Some(FileFormat::Arc) => Ok(Shape::Arc),
            Some(FileFormat::TimeIdSize) => self.columns(table, false),
            None if self.is_named(&["lis"]) && width == 4 => Ok(Shape::Arc),
            _ if table.header.is_some() || is_chosen => self.columns(table, options.id.is_some()),
            _ if is_below_title && options.header.is_none() => Err(first.doubt(&format!(
                "looks like a title or a header: give `--skip {}` to pass over it, or `--header no` if it is data",
                first.number
            ))),
            _ if is_timed || width == 1 && is_regular => self.columns(table, false),
            _ if is_arc => {
                let is_plain = rows.iter().all(|row| row.cell(2) == "0");
                self.notices.extend((!is_plain).then(|| {
                    "the third number of an ARC line is 0, and here it is not: `--format arc` confirms the format, \
                     and `--id COLUMN` reads a table"
                        .into()
                }));
                Ok(Shape::Arc)
            }
            _ => self.several_cells(table, is_list),
        }
    }

    /// Rows with no header, no flag and no well-known shape to go by.
    fn several_cells(&mut self, table: &mut Table, is_list: bool) -> Result<Shape> {
        let widths = || table.rows.iter().map(|row| row.cells.len());
        let is_uneven = widths().min() != widths().max();
        let narrow = |width: &usize| 20 * widths().filter(|own| own < width).count() <= table.rows.len();
        table.width = (1..=table.width.min(1000)).rev().find(narrow).unwrap_or(1);
        match lists::weigh(table, self.wanted) {
            Contents::Requests if is_list => Ok(Shape::Ids),
            Contents::PerhapsRequests if is_list => {
                let by_column = if table.width > 1 { "`--id COLUMN` reads one column, " } else { "" };
                self.notices.push(format!(
                    "each field is read as a request, though a line could be just one: {by_column}`--format lines` \
                     takes each line as an id, and `--format ids` confirms this reading"
                ));
                Ok(Shape::Ids)
            }
            Contents::OneName if !self.is_said_to_be_table() => {
                self.notices.push(
                    "each line is read as one path with spaces: `--format lines` confirms that, and `--format ids` \
                     takes each field as a request"
                        .into(),
                );
                Ok(Shape::Lines)
            }
            contents => {
                // Rows that may be lists are not read as a table unasked.
                let may_be_lists = contents == Contents::Requests && !self.wanted.requests_are_sizes;
                if table.width == 1 || may_be_lists || is_uneven && contents != Contents::Columns {
                    return Err(Columns::question(table, self.wanted));
                }
                self.columns(table, is_uneven)
            }
        }
    }

    fn columns(&mut self, table: &Table, may_be_uneven: bool) -> Result<Shape> {
        let columns = Columns::choose(table, self.options, self.wanted, self.notices)?;
        if may_be_uneven && self.options.id.is_none() && may_cut_name(table, columns.address()) {
            return Err(Columns::question(table, self.wanted));
        }
        if table.header.is_none() && self.options.header.is_none() {
            self.notices.extend(self.doubt_of_first_row(table, columns.address()));
        }
        Ok(Shape::Table { columns, may_be_uneven })
    }

    /// A first row that is read as data, though its id could be a heading.
    fn doubt_of_first_row(&self, table: &Table, column: usize) -> Option<String> {
        let (first, below) = table.rows.split_first()?;
        let times = |cell: &str| table.cells(column).filter(|other| *other == cell).count();
        // The header of files that were joined comes again, now and then.
        let is_rare = times(first.cell(column)) <= (below.len() / 50).max(1);
        let is_lone = first.is_words() && first.cell(column).len() > 1 && below.len() > 1 && is_rare;
        let others_repeat =
            || below.len() >= CONVINCING && below.iter().take(100).all(|row| times(row.cell(column)) > 1);
        let second = below.first()?;
        let is_known =
            is_known(first.cell(column), self.wanted) && !is_known(second.cell(column), self.wanted);
        // Data frames head their columns 0, 1, 2, after an index that has no heading.
        let numbers_columns = |row: &Row| {
            let names = row.cells.iter().skip_while(|cell| cell.is_empty());
            row.cells.len() > 1 && names.zip(0..).all(|(cell, number)| cell.parse() == Ok(number))
        };
        let is_numbering = numbers_columns(first) && !numbers_columns(second);
        (is_numbering || is_lone && (is_known || header::stands_out(first, below, column) || others_repeat())).then(|| {
            format!(
                "line {} ({}) is read as a request, though it is unlike the rest: `--header yes` takes it as a \
                 header, and `--header no` confirms that it is none",
                first.number,
                quote(first.text.trim())
            )
        })
    }

    /// Whether rows of three cells have a rising number first and a number last.
    fn is_timed(&self, rows: &[Row]) -> bool {
        let is_run = || steps_by_one(rows, (0, 1), 0) && steps_by_one(rows, (1, 2), 0);
        !self.wanted.requests_are_sizes
            && is_numeric(rows, 0)
            && is_numeric(rows, 2)
            && numbers(rows, 0).is_sorted()
            && (self.is_said_to_be_table() || !is_numeric(rows, 1) || rows.len() >= CONVINCING && !is_run())
    }

    /// Whether rows of four cells are numbers, of which the last counts the rows.
    fn is_arc(&self, rows: &[Row]) -> bool {
        !self.wanted.requests_are_sizes
            && rows.len() >= CONVINCING
            && (0..4).all(|column| is_numeric(rows, column))
            && steps_by_one(rows, (3, 3), 1)
    }

    /// Whether the rows have the shape of lists of requests, whatever they hold.
    fn could_be_lists(&self, rows: &[Row], is_regular: bool, delimiter: Option<u8>) -> bool {
        match rows {
            [only] => {
                self.wanted.requests_are_sizes
                    || !matches!(only.cells.len(), 3 | 4)
                    || !is_number(&only.cells[0])
            }
            _ if is_regular => rows.iter().all(Row::is_words) && lists::any_wanders(rows),
            _ => {
                delimiter.is_none_or(|byte| byte == b'\t')
                    && (rows.len() > 20 || rows.iter().all(|row| row.is_words() == rows[0].is_words()))
            }
        }
    }
}

fn numbers(rows: &[Row], column: usize) -> impl Iterator<Item = f64> {
    rows.iter().filter_map(move |row| row.cells.get(column)?.parse().ok())
}

/// Whether each number of the second column is one more than that of the first, `lag` rows above.
fn steps_by_one(rows: &[Row], (first, second): (usize, usize), lag: usize) -> bool {
    numbers(rows, first).zip(numbers(rows, second).skip(lag)).all(|(from, to)| to == from + 1.0)
}
