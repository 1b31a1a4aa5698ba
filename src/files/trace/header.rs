//! Finds the header of a table, in a row of its own or in a comment.

use std::cmp::Reverse;

use super::cells::Cells;
use super::comments::Marks;
use super::headings::{heads_requests, is_known, is_prose, is_usual};
use super::options::{FileFormat, Options, Wanted};
use super::sample::{CONVINCING, Row, is_number, is_numeric, usual_width};

/// How many lines may come before a header.
const MAX_TITLE: usize = 20;

pub(super) struct Header {
    pub line: usize,
    pub names: Vec<String>,
    /// Whether the user should hear that this line is not read as what it could also be.
    pub is_doubtful: bool,
}

/// The header among the first `rows`, or else among the `comments` above them.
pub(super) fn find(
    (comments, marks): (&[(usize, String)], Marks),
    rows: &[Row],
    options: &Options,
    wanted: Wanted,
) -> Option<Header> {
    if !options.header.unwrap_or(options.format != Some(FileFormat::Ids)) {
        return None;
    }
    // Of two that are as good, the one with fewer rows above it wins, and then the later.
    let merit = |header: &Header| {
        let above = rows.partition_point(|row| row.number < header.line);
        (is_chosen(&header.names, options), is_mostly_known(&header.names, wanted), Reverse(above))
    };
    let commented = comments.iter().filter_map(|comment| in_comment(comment, marks, rows, options, wanted));
    let (commented, in_row) = (commented.max_by_key(merit), in_row(rows, options, wanted));
    let beats_comment = |(at, header): &(usize, Header)| {
        let Some(commented) = &commented else { return true };
        let is_over_numbers = (0..header.names.len()).any(|column| is_numeric(&rows[at + 1..], column));
        rows[*at].is_words()
            && (is_mostly_known(&header.names, wanted)
                || is_over_numbers
                    && (has_usual(&header.names, wanted) || !has_usual(&commented.names, wanted)))
    };
    in_row.filter(beats_comment).map(|(_, header)| header).or(commented)
}

fn has_usual(names: &[String], wanted: Wanted) -> bool {
    names.iter().any(|name| is_usual(name, wanted))
}

fn is_mostly_known(names: &[String], wanted: Wanted) -> bool {
    2 * names.iter().filter(|name| is_known(name, wanted)).count() > names.len()
}

fn is_chosen(names: &[String], options: &Options) -> bool {
    options.column_names().any(|chosen| names.iter().any(|name| name.eq_ignore_ascii_case(chosen)))
}

/// Such as `# time id size`, `#time,id,size` or `#Fields: date time url`, with a name for each column of the `rows` below it.
fn in_comment(
    (line, text): &(usize, String),
    marks: Marks,
    rows: &[Row],
    options: &Options,
    wanted: Wanted,
) -> Option<Header> {
    let (above, below) = rows.split_at(rows.partition_point(|row| row.number < *line));
    let first = below.first().filter(|_| above.len() < MAX_TITLE)?;
    let is_title = |row: &Row| row.is_words() && (!first.is_words() || row.written != first.written);
    if !above.iter().all(is_title) {
        return None;
    }
    let widths = [usual_width(below).0, first.written];
    let bare = marks.strip(text)?;
    let after_label = bare.split_once(':').map(|(_, names)| names);
    // A first column may be headed `#`.
    let starts_with_cell = |delimiter: u8| bare.trim_start_matches(' ').starts_with(char::from(delimiter));
    let whole = Some(text.as_str()).filter(|_| marks.delimiter.is_some_and(starts_with_cell));
    let ways = [after_label, Some(bare), whole].into_iter().flatten();
    let mut ways =
        ways.flat_map(|names| [Some(b','), marks.delimiter, None].map(|delimiter| (names, delimiter)));
    ways.find_map(|(names, delimiter)| {
        let mut cells = Cells::new(delimiter);
        cells.split(names.trim()).ok()?;
        let names = Vec::from_iter(cells.iter().map(String::from));
        let width = names.len();
        if !widths.contains(&width) || names.iter().any(|name| is_number(name)) {
            return None;
        }
        let is_asked = options.header == Some(true) || is_chosen(&names, options);
        // A name such as `hash_ids` is no prose, and neither is a word between delimiters.
        let reads_as_prose = |name: &String| {
            (delimiter.is_none() && name.chars().all(char::is_alphabetic) || name.contains(' '))
                && is_prose(name, width <= 2)
        };
        let is_evident = match &names[..] {
            [only] => is_usual(only, wanted) && below.iter().all(|row| row.cells.len() == 1),
            _ => is_mostly_known(&names, wanted),
        };
        let is_heading = if delimiter.is_some() { is_known } else { is_usual };
        let is_possible =
            width > 1 && delimiter == marks.delimiter && names.iter().any(|name| is_heading(name, wanted));
        let is_prose =
            names.iter().any(reads_as_prose) && (delimiter.is_none() || !has_usual(&names, wanted));
        let is_header = is_asked || !is_prose && (is_evident || is_possible);
        let is_doubtful = !is_asked && !is_evident && delimiter.is_none();
        is_header.then_some(Header { line: *line, names, is_doubtful })
    })
}

/// The cells of a row, without the `#` that may come before a name.
fn headings(row: &Row) -> Vec<String> {
    let bare = |cell: &String| {
        Some(cell.trim_start_matches('#').trim()).filter(|name| !name.is_empty()).unwrap_or(cell).to_string()
    };
    row.cells.iter().map(bare).collect()
}

/// Which row is the header. All above it must be a title, and none data.
fn in_row(rows: &[Row], options: &Options, wanted: Wanted) -> Option<(usize, Header)> {
    let fits = |&at: &usize| {
        let (row, below, names) = (&rows[at], &rows[at + 1..], &headings(&rows[at]));
        let width = if below.is_empty() { names.len() } else { usual_width(below).0 };
        let is_title = |above: &Row| match width {
            1 => above.text.trim().contains(' ') || above.is_words() && is_numeric(below, 0),
            _ => {
                above.is_words()
                    || above.cells.len() != width && !above.cells.iter().all(|cell| is_number(cell))
            }
        };
        // Words that come again may be ids, unless a number stands under one of them.
        let is_named = has_usual(names, wanted)
            && (!below.iter().any(|other| other.cells == row.cells) || width > 1 && !below[0].is_words());
        let is_over_numbers = width > 1
            && names.len() == width
            && usual_width(below).1 == below.len()
            && (0..width).any(|column| is_numeric(below, column));
        let is_said = options.header == Some(true) && names.len() >= width;
        let is_wide_enough = names.len() == width || names.len() > width && width > 1 && is_numeric(below, 0);
        let is_shown =
            || is_named && is_wide_enough || is_over_numbers || has_known_words(row, below, wanted);
        rows[..at].iter().all(is_title)
            && (is_said || is_chosen(names, options) || row.is_words() && is_shown())
    };
    let mut candidates = (0..rows.len().min(MAX_TITLE)).filter(fits);
    // A title can pass for a header by its place alone, so one that is known by its words comes first.
    let first = candidates.next()?;
    let is_named = |at: &usize| has_usual(&headings(&rows[*at]), wanted);
    let at = [first].into_iter().chain(candidates).find(is_named).unwrap_or(first);
    let names = headings(&rows[at]);
    let is_asked = options.header.is_some() || is_chosen(&names, options);
    let is_doubtful = names.len() == 1 && !is_asked && !is_named(&at) && !is_numeric(&rows[at + 1..], 0);
    Some((at, Header { line: rows[at].number, names, is_doubtful }))
}

/// Whether most cells have the words of a heading, while those `below` do not. A lone one must stand out as well.
fn has_known_words(row: &Row, below: &[Row], wanted: Wanted) -> bool {
    let is_unlike = |other: &Row| !is_mostly_known(&other.cells, wanted);
    let (width, narrowest) =
        (row.cells.len(), below.iter().map(|other| other.cells.len()).min().unwrap_or(0));
    is_mostly_known(&row.cells, wanted)
        && below.iter().take(CONVINCING).all(is_unlike)
        && match width {
            1 => {
                heads_requests(row.cell(0), wanted)
                    && narrowest == 1
                    && usual_width(below).0 == 1
                    && stands_out(row, below, 0)
            }
            // A title such as `Block trace` has fewer words than the rows have cells.
            _ => narrowest > 1 && width >= narrowest && below.iter().any(|other| other.cells.len() >= width),
        }
}

/// Whether the cell is a plain word, where nearly all `below` it have digits or marks.
pub(super) fn stands_out(row: &Row, below: &[Row], column: usize) -> bool {
    let is_word = |cell: &str| cell.len() > 1 && cell.chars().all(|c| c.is_alphabetic() || "_- ".contains(c));
    let words = below.iter().filter(|other| is_word(other.cell(column))).count();
    is_word(row.cell(column))
        && below.len() > 1
        && 10 * words < below.len()
        && below.iter().all(|other| other.cell(column) != row.cell(column))
}
