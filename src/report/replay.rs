//! The report of a replay.

use serde_json::{Value, json};

use super::content::{Report, readable_on};
use super::field::Field;
use super::table::{self, table};
use super::{compare, costs};
use crate::entry::Detail;
use crate::jobs::{ReplayResult, Shrunk, Steps, Stretch};
use crate::{Basis, counted};

/// The table of a replay as CSV: that of its steps if it has them, and otherwise that of its results.
pub fn csv(result: &ReplayResult) -> String {
    match &result.steps {
        Some(steps) => table::csv(Steps::COLUMNS, &steps.rows),
        None => table::csv(&compare::heading(result), &compare::rows(result)),
    }
}

impl From<ReplayResult> for Report {
    fn from(mut result: ReplayResult) -> Report {
        let mut report = Report::of("replay");
        if let Some(steps) = result.steps.take() {
            add_steps(&mut report, steps);
        }
        report.page.facts.extend(result.file.take().map(|file| ("file".into(), file)));
        report.page.requests = result.requests.take();
        report.input(&result.input);
        match result.results.as_slice() {
            [only] => costs::add(&mut report, only),
            _ => compare::add(&mut report, &result),
        }
        match result.stretch {
            Some(stretch) => add_stretch(&mut report, stretch),
            None if result.is_stretch_sought => {
                report.line("stretch", "there is none where the algorithm pays more than the optimum");
                report.field(Field::Stretch, ());
            }
            None => {}
        }
        if let Some(file) = &result.outputs.saved {
            report.line("saved", file);
        }
        report.outputs(result.outputs);
        report
    }
}

fn add_steps(report: &mut Report, Steps { rows, parts, notes }: Steps) {
    report.text += &table(Steps::COLUMNS, &rows);
    if let Some(first) = parts.first() {
        let heading = Vec::from_iter(first.iter().map(|(name, _)| name.as_str()));
        let cells = |part: &Detail| part.iter().map(|(_, cell)| cell.clone()).collect();
        report.text += "\nEach step in parts, with the slack of each inequality of the proof:\n";
        report.text += &table(&heading, &Vec::from_iter(parts.iter().map(cells)));
        let filled = |part: Detail| part.into_iter().filter(|(_, cell)| !cell.is_empty()).collect::<Value>();
        report.field(Field::Parts, parts.into_iter().map(filled).collect::<Value>());
    }
    report.text.extend(notes.into_iter().chain([String::new()]).map(|note| note + "\n"));
    report.field(Field::Steps, table::objects(Steps::COLUMNS, rows));
}

fn add_stretch(report: &mut Report, Stretch { from, to, alg, opt, shrunk }: Stretch) {
    report
        .line("stretch", format!("requests {from} to {to}: the algorithm pays {alg} and the optimum {opt}"));
    report.field(
        Field::Stretch,
        json!({"from": from, "to": to, "alg": alg.to_string(), "opt": opt.to_string()}),
    );
    let Shrunk { witness, length, costs } = match shrunk {
        Ok(shrunk) => shrunk,
        Err(why) => return report.line("witness", format!("none: {why}")),
    };
    let how = match costs.basis {
        Basis::Sampled { runs, .. } => format!(", on average over {}", counted(runs, "run")),
        _ => String::new(),
    };
    let alg = costs.basis.show(costs.alg.clone());
    let paid = format!("it pays {alg} against {} from a fresh start{how}", costs.opt_upper);
    report.line(
        "shrunk",
        format!(
            "to {}, on which {paid}: {}",
            counted(length as u64, "request"),
            readable_on(&costs.basis, costs.ratio())
        ),
    );
    report.line("witness", witness.requests);
    report.field(Field::Witness, witness.fields);
}
