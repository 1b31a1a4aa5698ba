//! Reads every line of a text trace in its layout, and watches for lines that speak against it.

use super::access::{Access, Splitter};
use super::cells::Cells;
use super::columns::Columns;
use super::layout::Layout;
use super::options::Options;
use super::sample::{each_data_line, is_number};
use super::shape::Shape;
use super::sink::Sink;
use super::tally::Tally;
use crate::files::Text;
use crate::{Error, Result, counted};

/// How a row of sums starts.
const TOTALS: [&str; 6] = ["total", "totals", "sum", "grand total", "average", "mean"];

struct Reader<'a> {
    layout: &'a Layout,
    /// Whether the layout was found and not given, so that a line which speaks against it is refused.
    is_found: bool,
    cells: Cells,
    /// The columns in which nearly every row has a number, of the first and the id's.
    numeric: Vec<usize>,
    rows: u64,
    /// Lines that are left out though their mark does not stand alone, and lines with a mark that are kept.
    comments: Tally,
    marked: Tally,
    /// Rows that are kept though they have another width, a word in place of a number, or the word for a sum.
    uneven: Tally,
    strange: Tally,
}

pub(super) fn read(
    text: Text,
    layout: &Layout,
    options: &Options,
    splitter: &mut Splitter,
    sink: &mut Sink,
) -> Result<String> {
    let mut reader = Reader {
        layout,
        is_found: options.format.is_none(),
        cells: Cells::new(layout.marks.delimiter),
        numeric: numeric_columns(layout),
        rows: 0,
        comments: Tally::default(),
        marked: Tally::default(),
        uneven: Tally::default(),
        strange: Tally::default(),
    };
    each_data_line(text, options, sink, |number, line, sink| match number > layout.skipped {
        true => reader.take(number, line, splitter, sink),
        false => Ok(()),
    })?;
    sink.notices.extend(reader.notices());
    Ok(describe(layout))
}

fn numeric_columns(Layout { table, shape, .. }: &Layout) -> Vec<usize> {
    let Shape::Table { columns, .. } = shape else { return Vec::new() };
    let is_numeric = |at: &usize| {
        let words = table.cells(*at).filter(|cell| !is_number(cell)).count();
        table.rows.len() > 3 && words <= (table.rows.len() / 20).max(1)
    };
    [0, columns.address()].into_iter().filter(is_numeric).collect()
}

impl Reader<'_> {
    #[inline]
    fn take(&mut self, number: usize, line: &str, splitter: &mut Splitter, sink: &mut Sink) -> Result<()> {
        if self.layout.marks.strip(line).is_some() && self.is_comment(number, line) {
            return Ok(());
        }
        self.cells.split(line)?;
        self.rows += 1;
        let (cells, layout) = (&self.cells, self.layout);
        let is_lone = matches!(layout.shape, Shape::Ids) || layout.table.width == 1;
        let is_spaced = self.is_found && layout.marks.delimiter.is_none();
        match &layout.shape {
            _ if cells.len() == 0 => Ok(()),
            Shape::Lines => splitter.add(&Access::of(line.trim()), sink),
            _ if layout.table.header.as_ref().is_some_and(|header| cells.iter().eq(header)) => {
                Err(Error::input("the header comes again"))
            }
            _ if is_lone && is_spaced && line.bytes().any(|byte| matches!(byte, b',' | b';')) => {
                Err(Error::input(
                    "this line has a comma or a semicolon, unlike those before; `--format lines` takes each line as an id",
                ))
            }
            Shape::Ids => cells
                .iter()
                .filter(|cell| !cell.is_empty())
                .try_for_each(|cell| splitter.add(&Access::of(cell), sink)),
            Shape::Arc => match (cells.get(0).parse(), cells.get(1).parse(), cells.len()) {
                (Ok(start), Ok(count), 4) => sink.run(start, count),
                _ => Err(Error::input(
                    "an ARC line has four whole numbers: start, count, and two that are not used",
                )),
            },
            Shape::Table { columns, may_be_uneven } => {
                self.check_row(number, line, columns, *may_be_uneven)?;
                let cells = &self.cells;
                let id = cells.with_its_quote(columns.address());
                let cell = |at| if at == columns.address() { id.as_ref() } else { cells.get(at) };
                columns.take(&cell, splitter, sink)
            }
        }
    }

    /// A line with a mark is data only if it has the pattern of the rows.
    #[cold]
    fn is_comment(&mut self, number: usize, line: &str) -> bool {
        let Layout { marks, pattern, table, .. } = self.layout;
        let fits = self.cells.split(line).is_ok() && pattern.fits(self.cells.len(), |at| self.cells.get(at));
        let is_row = marks.delimiter.is_some() && table.width > 1;
        if marks.is_plain(line) && !(fits && (is_row || !line.trim_start().starts_with('#'))) {
            return true;
        }
        if fits { &mut self.marked } else { &mut self.comments }.add(number, line);
        !fits
    }

    #[inline]
    fn check_row(&mut self, number: usize, line: &str, columns: &Columns, may_be_uneven: bool) -> Result<()> {
        let (cells, width) = (&self.cells, self.layout.table.width);
        if cells.len() > width || cells.written() < width {
            if !may_be_uneven || columns.used().any(|at| at >= cells.written()) {
                return Err(self.wrong_width(columns, may_be_uneven));
            }
            self.uneven.add(number, line);
        }
        let is_word = |at: &usize| {
            !cells.get(*at).starts_with(|c: char| c.is_ascii_digit()) && !is_number(cells.get(*at))
        };
        let first = cells.get(0).trim_end_matches(':');
        let is_total =
            width > 1 && first.len() > 2 && TOTALS.iter().any(|total| total.eq_ignore_ascii_case(first));
        if is_total || self.numeric.iter().any(is_word) {
            self.strange.add(number, line);
        }
        Ok(())
    }

    fn wrong_width(&self, columns: &Columns, may_be_uneven: bool) -> Error {
        let (table, fields) = (&self.layout.table, counted(self.cells.len() as u64, "field"));
        let pass_over = "`--skip N` passes over a title, and `--comment TEXT` over lines that start so";
        if let Some(missing) = columns.used().find(|at| *at >= self.cells.written()).filter(|_| may_be_uneven)
        {
            return Error::input(format!("it has {fields}, and so no {}; {pass_over}", table.name(missing)));
        }
        let other_reading = match table.width {
            1 => "`--format lines` takes each line as an id, and `--format ids` each field".into(),
            _ => format!(
                "`--id {}` reads rows of any width, and `--format ids` takes each field as a request",
                table.chooser(columns.id())
            ),
        };
        Error::input(format!(
            "it has {fields}, where other lines have {}; {other_reading}; {pass_over}",
            table.width
        ))
    }

    fn notices(&self) -> impl Iterator<Item = String> + use<> {
        let is_rare = |tally: &&Tally, share: u64| tally.count() <= (self.rows / share).max(1);
        let comments = self.comments.lines().map(|lines| {
            format!("left out {lines} as comment: `--comment TEXT` says how a comment starts, and `--comment ''` that there are none")
        });
        let marked = Some(&self.marked).filter(|tally| is_rare(tally, 4)).and_then(Tally::lines).map(|lines| {
            format!("{lines} could be comment, and is read as data: `--comment TEXT` leaves out lines that start so, and `--comment ''` none")
        });
        // Between spaces, rows often have more to say. Between delimiters, one in a cell shifts the rest.
        let is_shifted = |tally: &&Tally| self.layout.marks.delimiter.is_some() || is_rare(tally, 20);
        let uneven = Some(&self.uneven).filter(is_shifted).and_then(Tally::lines).map(|lines| {
            format!(
                "columns are counted from the left, also on {lines} with other than {}",
                counted(self.layout.table.width as u64, "field")
            )
        });
        let strange = Some(&self.strange).filter(|tally| is_rare(tally, 20)).and_then(Tally::lines).map(|lines| {
            format!("{lines} is unlike the rest, and is read as data: `--comment TEXT` leaves out lines that start so")
        });
        [comments, marked, uneven, strange].into_iter().flatten()
    }
}

fn describe(Layout { skipped, header_line, marks, table, shape, .. }: &Layout) -> String {
    let kind = match marks.delimiter {
        None => "columns with spaces".into(),
        Some(b',') => "CSV".into(),
        Some(b'\t') => "TSV".into(),
        Some(other) => format!("CSV with `{}`", char::from(other)),
    };
    let top = match (header_line, skipped) {
        (Some(line), _) => format!(" under a header on line {line}"),
        (None, 0) => String::new(),
        (None, line) => format!(" after line {line}"),
    };
    match shape {
        Shape::Ids => format!("several ids a line{top}"),
        Shape::Lines => format!("whole lines as ids{top}"),
        Shape::Arc => format!("ARC lines{top}"),
        Shape::Table { columns, .. } if table.width == 1 && columns.used().all(|at| at == 0) => {
            format!("one id a line{top}")
        }
        Shape::Table { columns, .. } => format!("{kind}{top}: {}", columns.describe(table)),
    }
}
