//! The table of `replay --steps`: the algorithm and an optimal schedule side by side.

use serde_json::Value;

use super::Report;
use super::table::{csv, table};
use super::walk::Walk;
use crate::catalogue::Detail;
use crate::format::{Format, Names};
use crate::{Error, Result};

/// The most text that the table may take, since each row holds two whole configurations.
const MAX_BYTES: usize = 1 << 28;

const COLUMNS: [&str; 10] =
    ["step", "request", "move", "cost", "config", "opt_move", "opt_cost", "opt_config", "potential", "slack"];

pub fn add<P: Format>(report: &mut Report, walk: &Walk<P>, names: &Names, as_csv: bool) -> Result<()> {
    let (problem, mut rows, mut parts, mut bytes) = (walk.problem, Vec::new(), Vec::<Detail>::new(), 0);
    let notes = walk.run(&mut |stride| {
        let mut row = vec![stride.number.to_string(), problem.show_request(stride.request, names)];
        for half in &stride.sides {
            row.extend([
                problem.show_move(&half.action, names),
                half.cost.to_string(),
                problem.show_config(half.config, names),
            ]);
        }
        row.extend(stride.potential.iter().flatten().map(ToString::to_string));
        parts.extend(
            stride.parts.into_iter().map(|part| [vec![("step".into(), row[0].clone())], part].concat()),
        );
        bytes += row.iter().map(|cell| cell.len() + 64).sum::<usize>();
        rows.push(row);
        match bytes + 512 * parts.len() > MAX_BYTES {
            true => Err(Error::input(format!("--steps would print more than {} MiB", MAX_BYTES >> 20))),
            false => Ok(()),
        }
    })?;
    write(report, rows, parts, notes, as_csv);
    Ok(())
}

fn write(report: &mut Report, rows: Vec<Vec<String>>, parts: Vec<Detail>, notes: Vec<String>, as_csv: bool) {
    report.csv = as_csv.then(|| csv(&COLUMNS, &rows));
    report.text += &table(&COLUMNS, &rows);
    if let Some(first) = parts.first() {
        let heading: Vec<&str> = first.iter().map(|(name, _)| name.as_str()).collect();
        let cells = |part: &Detail| part.iter().map(|(_, cell)| cell.clone()).collect();
        report.text += "\nEach step in parts, with the slack of each inequality of the proof:\n";
        report.text += &table(&heading, &Vec::from_iter(parts.iter().map(cells)));
        let filled = |part: Detail| part.into_iter().filter(|(_, cell)| !cell.is_empty()).collect::<Value>();
        report.field("parts", parts.into_iter().map(filled).collect::<Value>());
    }
    report.text.extend(notes.into_iter().chain([String::new()]).map(|note| note + "\n"));
    report.field(
        "steps",
        rows.into_iter().map(|row| COLUMNS.into_iter().zip(row).collect::<Value>()).collect::<Value>(),
    );
}
