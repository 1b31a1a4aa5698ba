//! Tells from a trace's name and first lines how it is laid out. Where two readings fit, it asks.

use advsearch_model::quote;
use rustc_hash::FxHashMap;

use super::cells::Cells;
use super::columns::{Columns, is_heading};
use super::{FileFormat, Options, Wanted};
use crate::{Error, Result};

/// How many lines may come before a header.
const MAX_TITLE: usize = 20;
/// So many rows make a pattern in their numbers more than chance.
const CONVINCING: usize = 8;

pub(super) struct Layout {
    /// The number of the last line that is not data.
    pub skipped: usize,
    pub delimiter: Option<u8>,
    pub header: Option<Vec<String>>,
    pub shape: Shape,
}

pub(super) enum Shape {
    /// Each cell is a request.
    Ids,
    /// Each row is.
    Table(Columns),
    /// A row is `start count ignored number`.
    Arc,
}

pub(super) struct Row {
    number: usize,
    text: String,
    cells: Vec<String>,
}

pub(super) fn is_number(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c))
        && cell.replacen(',', ".", 1).parse::<f64>().is_ok()
}

impl Row {
    fn is_words(&self) -> bool {
        !self.cells.iter().any(|cell| is_number(cell))
    }

    fn doubt(&self, why: &str) -> Error {
        Error::input(format!("line {}: {} {why}", self.number, quote(self.text.trim())))
    }
}

fn is_numeric(rows: &[Row], column: usize) -> bool {
    let mut cells = rows.iter().filter_map(|row| row.cells.get(column)).peekable();
    cells.peek().is_some() && cells.all(|cell| is_number(cell))
}

/// The most common number of cells, and how many rows have it.
fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut counts = FxHashMap::<usize, usize>::default();
    rows.iter().for_each(|row| *counts.entry(row.cells.len()).or_default() += 1);
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).unwrap_or((0, 0))
}

pub(super) fn detect(
    mut lines: Vec<(usize, String)>,
    name: &str,
    options: &Options,
    wanted: Wanted,
) -> Result<Layout> {
    let mut skipped = options.skip.unwrap_or(0);
    // Spreadsheets may name the delimiter on a line of its own.
    let named = lines
        .first()
        .and_then(|(_, line)| line.trim_matches(['"', ' ']).strip_prefix("sep=")?.bytes().next());
    if named.is_some() {
        skipped = lines.remove(0).0;
    }
    let delimiter = options
        .delimiter
        .or(named)
        .or_else(|| delimiter(&lines, options.format))
        .filter(|byte| *byte != b' ');
    let (mut cells, mut rows) = (Cells::new(delimiter), Vec::new());
    for (number, text) in lines {
        cells.split(&text).map_err(|error| error.at(format!("line {number}")))?;
        rows.extend((cells.len() > 0).then(|| Row {
            number,
            cells: cells.iter().map(String::from).collect(),
            text,
        }));
    }
    let header = header(&rows, options, wanted).map(|at| &rows[at]);
    let comments = rows.iter().take_while(|row| row.text.trim_start().starts_with("# ")).last();
    skipped = [header, comments].into_iter().flatten().map(|row| row.number).fold(skipped, usize::max);
    let header = header.map(headings);
    let data = &rows[rows.partition_point(|row| row.number <= skipped)..];
    let shape = shape(data, header.as_deref(), (name, delimiter), options, wanted)?;
    Ok(Layout { skipped, delimiter, header, shape })
}

/// The one that the most lines have, if half of them do.
fn delimiter(lines: &[(usize, String)], format: Option<FileFormat>) -> Option<u8> {
    let has = |line: &str, byte: u8| {
        line.trim_matches([' ', '\t']).split('"').step_by(2).any(|part| part.contains(char::from(byte)))
    };
    let count = |byte: &u8| lines.iter().filter(|(_, line)| has(line, *byte)).count();
    let found = [b'|', b',', b';', b'\t']
        .into_iter()
        .max_by_key(count)
        .filter(|byte| 2 * count(byte) >= lines.len().max(1));
    let is_quoted = lines.iter().any(|(_, line)| line.trim_start().starts_with('"'));
    match format {
        Some(FileFormat::Tsv) => Some(b'\t'),
        Some(FileFormat::Csv) => found.or(Some(b',')),
        _ => found.or(is_quoted.then_some(b',')),
    }
}

fn headings(row: &Row) -> Vec<String> {
    let cells = row.cells.iter().skip_while(|cell| *cell == "#");
    cells.map(|cell| cell.trim_start_matches('#').trim().into()).collect()
}

/// Which row is the header. All above it must be a title, and none data.
fn header(rows: &[Row], options: &Options, wanted: Wanted) -> Option<usize> {
    let fits = |&at: &usize| {
        let (row, below, names) = (&rows[at], &rows[at + 1..], headings(&rows[at]));
        let width = if below.is_empty() { names.len() } else { usual_width(below).0 };
        let is_title = |above: &Row| match width {
            1 => above.text.trim().contains(' ') || above.is_words() && is_numeric(below, 0),
            _ => {
                above.is_words()
                    || above.cells.len() != width && !above.cells.iter().all(|cell| is_number(cell))
            }
        };
        let is_chosen =
            options.column_names().any(|chosen| names.iter().any(|name| name.eq_ignore_ascii_case(chosen)));
        // Words that come again may be ids, unless a number stands under one of them.
        let is_known = names.iter().any(|name| is_heading(name, wanted))
            && (!below.iter().any(|other| other.cells == row.cells) || width > 1 && !below[0].is_words());
        let is_over_numbers = width > 1
            && names.len() == width
            && usual_width(below).1 == below.len()
            && (0..width).any(|column| is_numeric(below, column));
        let is_said = options.header == Some(true) && names.len() >= width;
        let is_wide_enough = names.len() == width || names.len() > width && width > 1 && is_numeric(below, 0);
        (is_said || is_chosen || row.is_words() && (is_known && is_wide_enough || is_over_numbers))
            && rows[..at].iter().all(is_title)
    };
    let may_have_one = options.header.unwrap_or(options.format != Some(FileFormat::Ids));
    let mut candidates = (0..rows.len().min(MAX_TITLE)).filter(fits).filter(|_| may_have_one);
    // A title can pass for a header by its place alone, so one that is known by its words comes first.
    let first = candidates.next()?;
    let is_named = |at: &usize| headings(&rows[*at]).iter().any(|name| is_heading(name, wanted));
    [first].into_iter().chain(candidates).find(is_named).or(Some(first))
}

fn shape(
    rows: &[Row],
    header: Option<&[String]>,
    (name, delimiter): (&str, Option<u8>),
    options: &Options,
    wanted: Wanted,
) -> Result<Shape> {
    let Some(first) = rows.first() else { return Ok(Shape::Ids) };
    let (width, count) = usual_width(rows);
    let table = |timed| {
        Columns::choose(header, header.map_or(width, <[_]>::len), timed, options, wanted).map(Shape::Table)
    };
    let is_named = |endings: &[&str]| name.split('.').skip(1).any(|part| endings.contains(&part));
    let is_table =
        matches!(options.format, Some(FileFormat::Csv | FileFormat::Tsv)) || is_named(&["csv", "tsv"]);
    let is_regular = 5 * count >= 4 * rows.len() && (rows.len() > 1 || is_table);
    let numbers =
        |column: usize| rows.iter().filter_map(move |row| row.cells.get(column)?.parse::<f64>().ok());
    let steps_by_one =
        |a: usize, b: usize, lag: usize| numbers(a).zip(numbers(b).skip(lag)).all(|(a, b)| b == a + 1.0);
    let is_timed = width == 3
        && is_regular
        && !wanted.requests_are_sizes
        && is_numeric(rows, 0)
        && is_numeric(rows, 2)
        && numbers(0).is_sorted()
        && (is_table
            || !is_numeric(rows, 1)
            || rows.len() >= CONVINCING && !(steps_by_one(0, 1, 0) && steps_by_one(1, 2, 0)));
    let is_arc = width == 4 && !wanted.requests_are_sizes && (0..4).all(|column| is_numeric(rows, column));
    let stands_out = rows.len() > 2
        && first.is_words()
        && rows[1..].iter().all(|row| row.cells.iter().all(|cell| is_number(cell)));
    match options.format {
        Some(FileFormat::Ids) => Ok(Shape::Ids),
        Some(FileFormat::Arc) => Ok(Shape::Arc),
        Some(FileFormat::TimeIdSize) => table(true),
        None if is_named(&["lis"]) && width == 4 => Ok(Shape::Arc),
        _ if header.is_some() || options.id.is_some() => table(is_timed).map_err(|error| error.at(format!("above line {}", first.number))),
        _ if stands_out && options.header.is_none() => {
            Err(first.doubt("looks like a title or a header: give `--skip 1` to pass over it, or `--header no` if it is data"))
        }
        _ if is_timed || is_named(&["tr"]) && width == 3 => table(true),
        _ if width == 1 && is_regular => table(false),
        None if is_arc && rows.len() >= CONVINCING && steps_by_one(3, 3, 1) => Ok(Shape::Arc),
        None if !is_table && is_list(rows, is_regular, delimiter, wanted) => Ok(Shape::Ids),
        _ => Err(rows.iter().find(|row| row.cells.len() > 1).unwrap_or(first).doubt(&format!(
            "could be one request or several: give `--id COLUMN`{}, `--format ids` if each field is a request, or `--format lines` if each line is",
            match width {
                3 => ", `--format time-id-size`",
                4 => ", `--format arc`",
                _ => "",
            }
        ))),
    }
}

/// Whether the cells can only be requests, and not the columns of a table.
fn is_list(rows: &[Row], is_regular: bool, delimiter: Option<u8>, wanted: Wanted) -> bool {
    let mut columns = FxHashMap::default();
    let mut wanders =
        |(column, cell): (usize, &String)| *columns.entry(cell.clone()).or_insert(column) != column;
    match rows {
        [only] => {
            wanted.requests_are_sizes || !matches!(only.cells.len(), 3 | 4) || !is_number(&only.cells[0])
        }
        _ if is_regular => {
            rows.iter().all(Row::is_words)
                && rows.iter().flat_map(|row| row.cells.iter().enumerate()).any(&mut wanders)
        }
        _ => {
            delimiter.is_none_or(|byte| byte == b'\t')
                && (rows.len() > 20 || rows.iter().all(|row| row.is_words() == rows[0].is_words()))
        }
    }
}
