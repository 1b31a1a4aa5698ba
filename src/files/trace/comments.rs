//! Tells comments and banners from data. An id may start with `#`, so a mark alone does not make a comment.

use super::cells::Cells;
use super::sample::{Row, is_number};

const MARKS: [&str; 6] = ["#", "//", "%", ";", "--", "=="];

/// How many lines may be a banner.
const MAX_BANNER: usize = 20;

/// The marks that may start a comment in one file.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    /// It starts an empty cell, and no comment.
    pub delimiter: Option<u8>,
    pub are_used: bool,
}

impl Marks {
    /// What follows the mark, if the line starts with one.
    #[inline]
    pub fn strip(self, line: &str) -> Option<&'_ str> {
        let line = line.trim_ascii_start();
        let first = *line.as_bytes().first().filter(|first| self.are_used && first.is_ascii_punctuation())?;
        let is_marked = self.delimiter != Some(first) && MARKS.iter().any(|mark| line.starts_with(mark));
        if is_rule(line) { Some("") } else { is_marked.then(|| line.trim_start_matches(char::from(first))) }
    }

    /// Whether the mark stands alone, as in `# a note`.
    pub fn is_plain(self, line: &str) -> bool {
        self.strip(line).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
    }

    /// Whether it is a note after `#`, which no id between spaces could be.
    pub fn is_note(self, line: &str) -> bool {
        let has_text = self.strip(line).is_some_and(|rest| rest.starts_with(' ') && !rest.trim().is_empty());
        has_text && line.trim_start().starts_with('#')
    }

    /// Where marks `start_ids`, only a note may.
    pub fn may_be_comment(self, line: &str, start_ids: bool) -> bool {
        if start_ids { self.is_note(line) } else { self.strip(line).is_some() }
    }

    /// The number of the last of the notes that the `lines` start with. A bare `#` may stand among them.
    pub fn end_of_notes(self, lines: &[(usize, String)]) -> Option<usize> {
        let top =
            || lines.iter().take_while(|(_, line)| self.is_plain(line) && line.trim_start().starts_with('#'));
        top().any(|(_, line)| self.is_note(line)).then(|| top().last().map(|(number, _)| *number))?
    }

    /// Whether these marks start most of the `lines` below the first without one, so that they are part of the ids.
    pub fn start_ids(self, lines: &[(usize, String)]) -> bool {
        let below = lines.iter().skip_while(|(_, line)| self.strip(line).is_some());
        let marked = below.clone().filter(|(_, line)| self.strip(line).is_some() && !self.is_plain(line));
        below.clone().next().is_none() || 2 * marked.count() > below.count()
    }
}

/// Such as `-----+-----` or `|---|:--|`, under the header of a table for people.
pub(super) fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+|: \t".contains(&byte)) && (line.contains("---") || line.contains("==="))
}

/// What all rows of data have in common.
pub(super) struct Pattern {
    narrowest: usize,
    widest: usize,
    /// The columns in which each has a number.
    numeric: Vec<usize>,
}

/// A number in any radix.
fn is_figure(cell: &str) -> bool {
    let digits = cell.strip_prefix("0x").or(Some(cell).filter(|cell| cell.len() >= 8));
    is_number(cell) || digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

impl Pattern {
    pub fn of<'a>(rows: impl Iterator<Item = &'a Row> + Clone) -> Pattern {
        let widths = rows.clone().map(|row| row.cells.len());
        let (narrowest, widest) = (widths.clone().min().unwrap_or(0), widths.max().unwrap_or(usize::MAX));
        let numeric = (0..narrowest).filter(|&at| rows.clone().all(|row| is_figure(row.cell(at))));
        Pattern { narrowest, widest, numeric: numeric.collect() }
    }

    fn has_width(&self, width: usize) -> bool {
        (self.narrowest..=self.widest).contains(&width)
    }

    /// Whether the `cells` of a line that starts with a mark could be a row.
    pub fn fits(&self, cells: &Cells, marks: Marks) -> bool {
        let first = cells.get(0);
        let is_odd_first =
            marks.strip(first).is_some_and(is_figure) || marks.delimiter.is_some() && self.narrowest > 1;
        let has_number =
            |at: &usize| is_figure(cells.get(*at)) || *at == 0 && is_odd_first && !marks.is_plain(first);
        self.has_width(cells.len()) && self.numeric.iter().all(has_number)
    }
}

/// How many of the first rows are a banner: they lack a number that all later rows have, and differ in width too.
pub(super) fn banner(rows: &[Row]) -> usize {
    let is_banner = |count: &usize| {
        let (top, body) = rows.split_at(*count);
        let pattern = Pattern::of(body.iter().take(100));
        let lacks_number = |row: &Row| pattern.numeric.iter().any(|&at| !is_figure(row.cell(at)));
        let is_other =
            |row: &Row| !pattern.has_width(row.cells.len()) || row.is_words() && pattern.narrowest > 1;
        top.iter().all(|row| lacks_number(row) && is_other(row))
    };
    (1..=MAX_BANNER.min(rows.len().saturating_sub(1) / 2)).find(is_banner).unwrap_or(0)
}
