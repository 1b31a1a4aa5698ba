//! Tables: in aligned columns, as JSON, or as CSV.

use advsearch_model::printable;
use serde_json::Value;

pub use crate::files::aligned::table;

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
