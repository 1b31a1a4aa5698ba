//! Asks the user which reading is meant: the first rows as a table, and the flags of each reading.

use super::sample::Table;
use super::weigh::Candidate;
use crate::Error;
use crate::files::aligned::table as aligned;

const ROWS: usize = 5;
const COLUMNS: usize = 12;
const READINGS: usize = 12;
const LETTERS: usize = 24;

/// The error for a table whose requests may be in any of these columns.
pub(super) fn which_column(table: &Table, candidates: &[&Candidate]) -> Error {
    let reading = |flags: String, why: String| vec![format!("{flags}{}", table.top_flags), why];
    let of_column = |candidate: &&Candidate| {
        let why = format!("{} {}", table.name(candidate.column), candidate.evidence());
        reading(format!("--id {}", table.chooser(&[candidate.column])), why)
    };
    let mut readings = Vec::from_iter(candidates.iter().take(READINGS).map(of_column));
    if table.header.is_some() {
        let cause = "more than one column could hold the requests, or none, so give `--id COLUMN`";
        return Error::input(format!("{cause}{}", shown(table, &readings)));
    }
    let formats = [
        (table.width == 3, "time-id-size", "the columns are these three"),
        (table.width == 4, "arc", "a line is `start count ignored number`"),
        (true, "ids", "each field is a request"),
        (true, "lines", "each line is a request"),
    ];
    let fitting = formats.into_iter().filter(|(fits, ..)| *fits);
    readings.extend(fitting.map(|(_, flag, why)| reading(format!("--format {flag}"), why.into())));
    let row = table.rows.iter().find(|row| row.cells.len() > 1).unwrap_or(&table.rows[0]);
    row.doubt(&format!(
        "could be one request or several, so give `--id COLUMN` or a format{}",
        shown(table, &readings)
    ))
}

/// The first rows, and under them the flags of each reading with its reason.
pub(super) fn shown(table: &Table, readings: &[Vec<String>]) -> String {
    let width =
        table.rows.iter().take(ROWS).map(|row| row.cells.len()).fold(table.width, usize::max).min(COLUMNS);
    let line = |label: String, cells: &[String]| {
        [vec![label], cells.iter().take(width).map(|cell| cut(cell)).collect()].concat()
    };
    let mut rows = vec![line("column".into(), &Vec::from_iter((1..=width).map(|number| number.to_string())))];
    rows.extend(table.header.as_ref().map(|header| line("heading".into(), header)));
    rows.extend(table.rows.iter().take(ROWS).map(|row| line(format!("line {}", row.number), &row.cells)));
    let indented = |rows: &[Vec<String>]| {
        String::from_iter(aligned(&[], rows).lines().map(|line| format!("\n  {line}")))
    };
    format!(":\n{}\n{}", indented(&rows), indented(readings))
}

fn cut(cell: &str) -> String {
    match cell.char_indices().nth(LETTERS) {
        Some((end, _)) => format!("{}...", &cell[..end]),
        None => cell.into(),
    }
}

/// The notice for a choice that these `rivals` leave in doubt.
pub(super) fn doubt(table: &Table, chosen: &Candidate, rivals: &[&Candidate]) -> String {
    let flag = |candidate: &Candidate| format!("`--id {}`", table.chooser(&[candidate.column]));
    let other = |rival: &&Candidate| {
        format!("{} takes {}, which {}", flag(rival), table.name(rival.column), rival.evidence())
    };
    format!(
        "the requests are taken from {}, which {}, and {} confirms that; {}",
        table.name(chosen.column),
        chosen.evidence(),
        flag(chosen),
        Vec::from_iter(rivals.iter().take(3).map(other)).join("; ")
    )
}
