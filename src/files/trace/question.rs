//! Asks the user which reading is meant: the first rows as a table, and the flags of each reading.

use super::candidate::Candidate;
use super::sample::{Table, is_numeric};
use super::spaces::may_cut_name;
use super::weigh;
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
    readings.extend(weigh::two_part_key(candidates).map(|both| {
        reading(
            format!("--id {}", table.chooser(&both)),
            "the two make one key, as a disk and an address do".into(),
        )
    }));
    let cut_short = candidates.iter().find(|candidate| may_cut_name(table, candidate.column));
    readings.extend(cut_short.map(|cut| {
        reading(format!("--id {}-", cut.column + 1), "the id runs to the end of the line".into())
    }));
    if table.header.is_some() {
        let cause = "more than one column could hold the requests, or none, so give `--id COLUMN`";
        return Error::input(format!("{cause}{}", shown(table, &readings)));
    }
    let are_numeric = |columns: &[usize]| columns.iter().all(|&at| is_numeric(&table.rows, at));
    let formats = [
        (table.width == 3 && are_numeric(&[0, 2]), "time-id-size", "the columns are these three"),
        (table.width == 4 && are_numeric(&[0, 1, 2, 3]), "arc", "a line is `start count ignored number`"),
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
    let partner = rivals.iter().find(|rival| table.header.is_some() && chosen.complements(rival));
    let both = partner.map(|partner| {
        let (first, last) = (chosen.column.min(partner.column), chosen.column.max(partner.column));
        format!("`--id {}` makes one key of both", table.chooser(&[first, last]))
    });
    format!(
        "the requests are taken from {}, which {}, and {} confirms that; {}",
        table.name(chosen.column),
        chosen.evidence(),
        flag(chosen),
        Vec::from_iter(rivals.iter().take(3).map(other).chain(both)).join("; ")
    )
}

/// The notice for an id that may need its `scope`.
pub(super) fn of_scope(table: &Table, scope: usize, id: usize) -> String {
    format!(
        "equal values of {} count as one id, whatever their {}: `--id {}` keeps them apart, and `--id {}` confirms it",
        table.name(id),
        table.name(scope),
        table.chooser(&[scope, id]),
        table.chooser(&[id])
    )
}
