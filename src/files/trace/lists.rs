//! Weighs whether the cells of a line are requests, the columns of a table, or the words of one name.

use rustc_hash::FxHashMap;

use super::options::Wanted;
use super::profile::{Look, Profile};
use super::sample::{CONVINCING, Row, Table, is_number};

/// What several cells on a line are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    Requests,
    /// Requests, though they do not show it.
    PerhapsRequests,
    Columns,
    /// The parts of a path with spaces.
    OneName,
}

/// Weighs rows that could be lists. The `table` has the columns that all of them have.
pub(super) fn weigh(table: &Table, wanted: Wanted) -> Contents {
    let rows = &table.rows;
    if rows.len() == 1 {
        return Contents::Requests;
    }
    let looks = Vec::from_iter((0..table.width.min(CONVINCING)).map(|at| Profile::of(table, at).look));
    let first_rises = looks.first().is_some_and(|look| look.grows());
    if wanted.requests_are_sizes {
        return if first_rises && table.width > 1 { Contents::PerhapsRequests } else { Contents::Requests };
    }
    let (wanders, columns_mix) = (wanders(rows), columns_mix(rows, table.width.max(2)));
    let is_never_id = |look: &Look| matches!(look, Look::Verbs | Look::Clock);
    if !columns_mix
        && table.width > 1
        && rows.len() > 2
        && (looks.iter().any(is_never_id) || differ_in_kind(table))
    {
        return Contents::Columns;
    }
    if !wanders && are_paths(rows) {
        return Contents::OneName;
    }
    match wanders && columns_mix && !(first_rises && table.width > 1) && are_codes(rows) {
        true => Contents::Requests,
        false => Contents::PerhapsRequests,
    }
}

fn placed(rows: &[Row]) -> impl Iterator<Item = (usize, &str)> {
    rows.iter().flat_map(|row| row.cells.iter().map(String::as_str).enumerate())
}

/// Whether any value comes in two columns.
pub(super) fn any_wanders(rows: &[Row]) -> bool {
    let mut columns = FxHashMap::default();
    placed(rows).any(|(column, cell)| *columns.entry(cell).or_insert(column) != column)
}

/// Whether a value that comes again is in another column about as often as in a list, where columns mean nothing.
fn wanders(rows: &[Row]) -> bool {
    let (mut last_column, mut heights) = (FxHashMap::default(), FxHashMap::<usize, f64>::default());
    let (mut cells, mut repeats, mut moves) = (0.0, 0.0, 0.0);
    for (column, cell) in placed(rows) {
        cells += 1.0;
        *heights.entry(column).or_default() += 1.0;
        if let Some(last) = last_column.insert(cell, column) {
            repeats += 1.0;
            moves += f64::from(last != column);
        }
    }
    let chance = 1.0 - heights.values().map(|height| (height / cells).powi(2)).sum::<f64>();
    moves > 0.0 && moves >= 0.6 * chance * repeats
}

/// Whether the values of each of the first columns come in other columns too, about as often as any.
fn columns_mix(rows: &[Row], width: usize) -> bool {
    let mut only_column = FxHashMap::default();
    for (column, cell) in placed(rows) {
        only_column
            .entry(cell)
            .and_modify(|only: &mut Option<usize>| *only = only.filter(|only| *only == column))
            .or_insert(Some(column));
    }
    let mixed_share = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.cells.get(column));
        let mixed = cells.clone().filter(|cell| only_column[cell.as_str()].is_none()).count();
        mixed as f64 / cells.count().max(1) as f64
    };
    let shares = Vec::from_iter((0..width.min(CONVINCING)).map(mixed_share));
    let most = shares.iter().copied().fold(0.0, f64::max);
    most > 0.0 && shares.iter().all(|share| *share >= most / 3.0)
}

/// Whether two columns are unlike in every row: numbers and words, or short numbers and far longer ones.
fn differ_in_kind(table: &Table) -> bool {
    let columns = || 0..table.width.min(CONVINCING);
    let is_numeric = |at: &usize| table.cells(*at).all(is_number);
    let is_words = |at: usize| !table.cells(at).any(is_number);
    let lengths = |at: usize| table.cells(at).map(str::len);
    // A constant may be a first block that all lists share.
    let varies = |at: &usize| table.cells(*at).any(|cell| cell != table.rows[0].cell(*at));
    let short = columns().filter(is_numeric).filter(varies).filter_map(|at| lengths(at).max()).min();
    let long = columns().filter(is_numeric).filter_map(|at| lengths(at).min()).max();
    table.rows.len() > 3
        && (columns().any(|at| is_numeric(&at)) && columns().any(is_words)
            || short.zip(long).is_some_and(|(short, long)| short + 3 <= long))
}

/// Whether every line is a path, and some cell is not.
fn are_paths(rows: &[Row]) -> bool {
    let is_path = |text: &str| text.contains(['/', '\\']);
    let starts_alike = |row: &Row| row.cells.iter().all(|cell| is_path(cell));
    rows.iter().all(|row| row.is_words() && is_path(&row.text))
        && rows.iter().any(|row| row.cells.len() == 1)
        && !rows.iter().all(starts_alike)
}

/// Whether the cells are numbers, letters or codes, and not words that could make up a title or a query.
fn are_codes(rows: &[Row]) -> bool {
    let is_code =
        |cell: &str| cell.len() == 1 || cell.starts_with('/') || cell.contains(|c: char| c.is_ascii_digit());
    placed(rows).all(|(_, cell)| is_code(cell))
}
