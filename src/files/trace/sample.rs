//! The first lines of a text trace, by which its layout is told.

use advsearch_model::quote;

use super::options::Options;
use super::sink::Sink;
use crate::files::Text;
use crate::files::lines::each_line;
use crate::{Error, Result};

const MAX_LINES: usize = 4000;
/// So many rows make a pattern in them more than chance.
pub(super) const CONVINCING: usize = 8;

/// Whether a line is left once the options have had their say. Some published traces have a `*` between their parts.
#[inline]
fn is_data(number: usize, line: &str, options: &Options) -> bool {
    !options.passes_over(number, line) && line.trim_ascii() != "*"
}

/// Gives `take` each line that may hold requests, with its number.
pub(super) fn each_data_line(
    text: Text,
    options: &Options,
    sink: &mut Sink,
    mut take: impl FnMut(usize, &str, &mut Sink) -> Result<()>,
) -> Result<()> {
    let encodings = each_line(text.reader(), |number, line| match is_data(number, line, options) {
        true => take(number, line, sink),
        false => Ok(()),
    })?;
    sink.notices.extend(encodings.notice());
    Ok(())
}

pub(super) struct Sample {
    /// Each with its number.
    pub lines: Vec<(usize, String)>,
    /// Whether the file has no more.
    pub is_whole: bool,
}

impl Sample {
    /// A line that may be cut off is used only if there is no other.
    pub fn of(text: &Text, options: &Options) -> Result<Sample> {
        let (head, is_whole) = text.first_bytes();
        let wanted = options.skip.unwrap_or(0).saturating_add(2 * MAX_LINES);
        let enough = memchr::memchr2_iter(b'\n', b'\r', head).nth(wanted);
        let end = enough.or(memchr::memrchr2(b'\n', b'\r', head).filter(|_| !is_whole));
        let mut lines = Vec::new();
        each_line(&head[..end.unwrap_or(head.len())], |number, line| {
            let is_taken = lines.len() < MAX_LINES && is_data(number, line, options);
            lines.extend(is_taken.then(|| (number, line.to_string())));
            Ok(())
        })?;
        let is_whole = is_whole && end.is_none() && lines.len() < MAX_LINES;
        match lines.is_empty() && !is_whole {
            true => Err(Error::input(
                "the start of the file holds no request to tell the layout by; `--format lines` needs none",
            )),
            false => Ok(Sample { lines, is_whole }),
        }
    }
}

/// The value of a cell, which may have a decimal comma.
pub(super) fn number(cell: &str) -> Option<f64> {
    let cell =
        Some(cell).filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c)))?;
    cell.parse().or_else(|_| cell.replacen(',', ".", 1).parse()).ok()
}

pub(super) fn is_number(cell: &str) -> bool {
    number(cell).is_some()
}

pub(super) struct Row {
    pub number: usize,
    pub text: String,
    pub cells: Vec<String>,
    /// How many cells it has with the empty ones at its end.
    pub written: usize,
}

impl Row {
    /// A cell past the end is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn is_words(&self) -> bool {
        !self.cells.iter().any(|cell| is_number(cell))
    }

    pub fn doubt(&self, why: &str) -> Error {
        Error::input(format!("line {}: {} {why}", self.number, quote(self.text.trim())))
    }
}

/// Whether some row has this column, and each that does has a number in it.
pub(super) fn is_numeric(rows: &[Row], column: usize) -> bool {
    let mut cells = rows.iter().filter_map(|row| row.cells.get(column)).peekable();
    cells.peek().is_some() && cells.all(|cell| is_number(cell))
}

/// The most common number of cells, and how many rows have it.
pub(super) fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut counts = rustc_hash::FxHashMap::<usize, usize>::default();
    rows.iter().for_each(|row| *counts.entry(row.cells.len()).or_default() += 1);
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).unwrap_or((0, 0))
}

/// The rows of a sample that are data.
pub(super) struct Table {
    pub header: Option<Vec<String>>,
    pub rows: Vec<Row>,
    /// How many columns may be chosen from.
    pub width: usize,
    /// Whether the columns are fields, which have no order and may hold lists.
    pub is_json: bool,
    pub is_whole: bool,
    /// Whether it has the shape of `time id size`.
    pub is_timed: bool,
    /// The flags that pass over what stands above the rows, each after a space.
    pub top_flags: String,
}

impl Table {
    pub fn heading(&self, column: usize) -> Option<&str> {
        self.header.as_ref()?.get(column).map(String::as_str)
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// A column's name in a sentence.
    pub fn name(&self, column: usize) -> String {
        let heading = self.heading(column).filter(|heading| !heading.is_empty());
        heading.map_or_else(|| format!("column {}", column + 1), quote)
    }

    /// What chooses these columns after a flag: each one's heading if a shell leaves it as it is, or else its number.
    pub fn chooser(&self, columns: &[usize]) -> String {
        let is_plain = |heading: &&str| {
            let same = self.header.iter().flatten().filter(|other| other.eq_ignore_ascii_case(heading));
            heading.starts_with(|c: char| c.is_ascii_alphabetic())
                && heading.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
                && same.count() == 1
        };
        let word = |&at: &usize| {
            self.heading(at).filter(is_plain).map_or_else(|| (at + 1).to_string(), String::from)
        };
        Vec::from_iter(columns.iter().map(word)).join(",")
    }
}
