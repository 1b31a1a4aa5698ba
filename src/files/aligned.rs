//! Rows of text in aligned columns.

use advsearch_model::printable;

/// A cell wider than this pushes its own row along, and no other.
const MAX_WIDTH: usize = 48;

/// The rows as lines. A column with nothing under its heading takes no room.
pub fn table(heading: &[&str], rows: &[Vec<String>]) -> String {
    let heading: Vec<String> = heading.iter().map(|title| title.to_string()).collect();
    let all = || std::iter::once(&heading).filter(|heading| !heading.is_empty()).chain(rows);
    let columns = all().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        let widths = all().filter_map(|row| Some(row.get(column)?.chars().count()));
        let used = rows.iter().any(|row| row.get(column).is_some_and(|cell| !cell.is_empty()));
        used.then(|| widths.filter(|width| *width <= MAX_WIDTH).max().unwrap_or(0))
    };
    let widths: Vec<Option<usize>> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let cell = |(cell, width): (&String, &Option<usize>)| {
            width.map(|width| format!("{:<width$}", printable(cell)))
        };
        format!("{}\n", row.iter().zip(&widths).filter_map(cell).collect::<Vec<_>>().join("  ").trim_end())
    };
    all().map(line).collect()
}
