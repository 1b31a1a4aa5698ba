//! Finds what separates the cells of a line.

use super::options::{FileFormat, Options};
use super::sample::is_number;

/// Of two that are on as many lines, the later is the likelier.
const DELIMITERS: [u8; 4] = *b"|,;\t";

/// The text of a line that is not in quotes.
fn unquoted(line: &str) -> impl Iterator<Item = &str> {
    line.trim_matches([' ', '\t']).split('"').step_by(2)
}

fn occurrences(line: &str, delimiter: u8) -> usize {
    unquoted(line).map(|part| part.bytes().filter(|byte| *byte == delimiter).count()).sum()
}

/// Whether some cell is a number when the line is cut at the `delimiter`.
fn leaves_number(line: &str, delimiter: u8) -> bool {
    line.split(char::from(delimiter)).any(|cell| is_number(cell.trim()))
}

/// The one that the most lines have, if half of them do, and another that would do as well.
pub(super) fn find(lines: &[&str], options: &Options) -> (Option<u8>, Option<u8>) {
    let count = |delimiter: &u8| lines.iter().filter(|line| occurrences(line, *delimiter) > 0).count();
    let found =
        DELIMITERS.into_iter().max_by_key(count).filter(|found| 2 * count(found) >= lines.len().max(1));
    let is_quoted = lines.iter().any(|line| line.trim_start().starts_with('"'));
    match (options.format, found) {
        (Some(FileFormat::Tsv), _) | (_, Some(b'\t')) => (Some(b'\t'), None),
        (None, Some(found)) if is_inside_field(lines, found, options) => (Some(b' '), Some(found)),
        (_, Some(found)) => weigh(lines, found),
        (Some(FileFormat::Csv), None) => (Some(b','), None),
        (_, None) => (is_quoted.then_some(b','), None),
    }
}

/// Whether spaces separate the columns, as in blkparse's `8,0 3 1 0.01 697 Q W` or a log with `10:00:00,123`.
fn is_inside_field(lines: &[&str], found: u8, options: &Options) -> bool {
    let is_spaced = |line: &&&str| {
        let fields = || line.split_whitespace();
        let is_in_first =
            fields().next().is_some_and(|first| is_number(first) && first.contains(char::from(found)));
        fields().count() > 2 * occurrences(line, found) + 2
            && fields().any(is_number)
            && (is_in_first || !leaves_number(line, found) && options.id.is_none())
    };
    10 * lines.iter().filter(is_spaced).count() > 9 * lines.len()
}

/// Where another delimiter cuts every line alike, the one that leaves a column of numbers wins.
fn weigh(lines: &[&str], found: u8) -> (Option<u8>, Option<u8>) {
    let cuts_alike = |delimiter: &u8| {
        let cuts = occurrences(lines[0], *delimiter);
        *delimiter != found && cuts > 0 && lines.iter().all(|line| occurrences(line, *delimiter) == cuts)
    };
    // Numbers with decimal commas are no sign of another delimiter.
    let is_only_in_numbers = |delimiter: &u8| {
        let cells = lines.iter().flat_map(|line| line.split(char::from(found)));
        let mut holding = cells.filter(|cell| cell.contains(char::from(*delimiter)));
        holding.all(|cell| cell.split(char::from(*delimiter)).all(|part| is_number(part.trim())))
    };
    let leaves_numbers = |delimiter: u8| lines.iter().all(|line| leaves_number(line, delimiter));
    let Some(rival) = DELIMITERS.into_iter().filter(cuts_alike).find(|rival| !is_only_in_numbers(rival))
    else {
        let has_spaced_number = |line: &&str| line.split_whitespace().any(is_number);
        let is_spaced = !leaves_numbers(found) && lines.iter().all(has_spaced_number);
        return (Some(found), is_spaced.then_some(b' '));
    };
    match (leaves_numbers(found), leaves_numbers(rival)) {
        (true, false) => (Some(found), None),
        (false, true) => (Some(rival), Some(found)),
        _ => (Some(found), Some(rival)),
    }
}

/// The flag that chooses it.
pub(super) fn flag(delimiter: u8) -> String {
    match delimiter {
        b'\t' => "`--delimiter tab`".into(),
        b' ' => "`--delimiter space`".into(),
        _ => format!("`--delimiter '{}'`", char::from(delimiter)),
    }
}
