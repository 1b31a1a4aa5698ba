//! Reads every line of a text trace in its layout, and refuses one that does not fit.

use advsearch_model::quote;

use super::access::{Access, Splitter};
use super::cells::Cells;
use super::columns::Columns;
use super::comments::is_rule;
use super::layout::Layout;
use super::oddities::{self, Oddities};
use super::options::Options;
use super::sample::each_data_line;
use super::shape::Shape;
use super::sink::Sink;
use crate::files::Text;
use crate::format::integer;
use crate::{Error, Result, counted};

struct Reader<'a> {
    layout: &'a Layout,
    /// Whether a line is ids between spaces, and that was found and not given, so that a comma speaks against it.
    expects_no_comma: bool,
    cells: Cells,
    oddities: Oddities,
}

pub(super) fn read(
    text: Text,
    layout: &Layout,
    options: &Options,
    splitter: &mut Splitter,
    sink: &mut Sink,
) -> Result<String> {
    let is_list = has_one_id_a_line(layout) || matches!(layout.shape, Shape::Ids);
    let mut reader = Reader {
        layout,
        expects_no_comma: is_list && options.format.is_none() && layout.marks.delimiter.is_none(),
        cells: Cells::new(layout.marks.delimiter),
        oddities: Oddities::new(layout),
    };
    // The commonest trace of all needs no cells.
    let takes_integers = is_list && splitter.is_idle() && options.delimiter.is_none();
    each_data_line(text, options, sink, |number, line, sink| {
        if number <= layout.skipped {
            return Ok(());
        }
        reader.oddities.rows += 1;
        match takes_integers.then(|| integer(line)).flatten() {
            Some(id) => sink.integer(id),
            None => reader.take(number, line, splitter, sink),
        }
    })?;
    sink.notices.extend(reader.oddities.notices(layout));
    sink.notices
        .extend(oddities::leading_count(layout, sink.requests.len()).filter(|_| options.format.is_none()));
    Ok(describe(layout))
}

fn has_one_id_a_line(Layout { table, shape, .. }: &Layout) -> bool {
    matches!(shape, Shape::Table { columns, .. } if table.width == 1 && columns.used().eq([0]) && !columns.takes_rest)
}

impl Reader<'_> {
    #[inline]
    fn take(&mut self, number: usize, line: &str, splitter: &mut Splitter, sink: &mut Sink) -> Result<()> {
        if self.layout.marks.strip(line).is_some() && self.is_comment(number, line) {
            return Ok(());
        }
        self.cells.split(line)?;
        let (cells, layout) = (&self.cells, self.layout);
        match &layout.shape {
            _ if cells.len() == 0 => Ok(()),
            Shape::Lines => splitter.add(&Access::of(line.trim()), sink),
            _ if layout.table.header.as_ref().is_some_and(|header| cells.iter().eq(header)) => {
                Err(Error::input(format!(
                    "the header comes again; `--comment TEXT` passes over lines that start as {}, \
                     and `--id NUMBER` then chooses the column",
                    quote(cells.get(0))
                )))
            }
            _ if self.expects_no_comma && line.bytes().any(|byte| matches!(byte, b',' | b';')) => {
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
                if cells.len() > layout.table.width || cells.written() < layout.table.width {
                    self.check_width(columns, *may_be_uneven)?;
                    self.oddities.uneven.add(number, line);
                }
                self.oddities.row((number, line), cells, layout, columns);
                let address = columns.address();
                let id = if columns.takes_rest { cells.rest(address) } else { cells.with_its_quote(address) };
                columns.take(&|at| if at == address { id } else { cells.get(at) }, splitter, sink)
            }
        }
    }

    /// A line with a mark is data only if it has the pattern of the rows.
    #[cold]
    fn is_comment(&mut self, number: usize, line: &str) -> bool {
        let Layout { marks, pattern, table, header_line, .. } = self.layout;
        let fits = self.cells.split(line).is_ok() && pattern.fits(&self.cells, *marks);
        let is_delimited = marks.delimiter.is_some() && table.width > 1;
        let underlines_header = *header_line == Some(number - 1) && table.width > 1 && is_rule(line);
        if underlines_header || marks.is_note(line) && !is_delimited || marks.is_plain(line) && !fits {
            return true;
        }
        if fits { &mut self.oddities.marked } else { &mut self.oddities.comments }.add(number, line);
        !fits
    }

    /// Refuses a row of another width, unless rows `may_be_uneven` and it has the columns that are read.
    fn check_width(&self, columns: &Columns, may_be_uneven: bool) -> Result<()> {
        let missing = columns.used().find(|at| *at >= self.cells.written());
        if may_be_uneven && missing.is_none() {
            return Ok(());
        }
        let table = &self.layout.table;
        let cause = match (missing, table.width) {
            (Some(missing), _) => format!("and so no {}", table.name(missing)),
            (None, 1) => {
                "where other lines have 1; `--format lines` takes each line as an id, and `--format ids` each field".into()
            }
            (None, width) => format!(
                "where other lines have {width}; `--id {}` reads rows of any width, and `--format ids` takes each field \
                 as a request",
                table.chooser(&columns.id)
            ),
        };
        Err(Error::input(format!(
            "it has {}, {cause}; `--skip N` passes over a title, and `--comment TEXT` over lines that start so",
            counted(self.cells.len() as u64, "field")
        )))
    }
}

fn describe(layout: &Layout) -> String {
    let Layout { skipped, header_line, marks, table, shape, .. } = layout;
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
        Shape::Table { .. } if has_one_id_a_line(layout) => format!("one id a line{top}"),
        Shape::Table { columns, .. } => format!("{kind}{top}: {}", columns.describe(table)),
    }
}
