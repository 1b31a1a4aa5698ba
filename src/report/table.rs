//! Tables: in aligned columns, as JSON, or as CSV.

use advsearch_model::printable;
use serde_json::Value;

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

/// Each row as an object, with a field for each heading.
pub fn objects(heading: &[&str], rows: Vec<Vec<String>>) -> Value {
    rows.into_iter().map(|row| heading.iter().copied().zip(row).collect::<Value>()).collect()
}

/// The rows as CSV. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub fn csv(heading: &[&str], rows: &[Vec<String>]) -> String {
    let cell = |text: &str| {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
        let text = format!("{}{}", if is_formula { "'" } else { "" }, printable(text));
        if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    let line = |row: &Vec<String>| {
        Vec::from_iter((0..heading.len()).map(|at| cell(row.get(at).map_or("", String::as_str)))).join(",")
            + "\n"
    };
    heading.join(",") + "\n" + &String::from_iter(rows.iter().map(line))
}
