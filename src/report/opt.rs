//! The report of an optimum.

use super::content::Report;
use super::costs::{BOUNDS, PER_TURN};
use super::field::{Field, OPT};
use super::table::table;
use crate::jobs::OptResult;

impl From<OptResult> for Report {
    fn from(result: OptResult) -> Report {
        let (mut report, is_endless) = (Report::of("opt"), result.input.cycle > 0);
        report.input(&result.input);
        report.field(Field::Method, result.method.name);
        if !result.method.about.is_empty() {
            report.line("method", result.method.about);
        }
        if let Some(resources) = result.resources {
            report.line("resources", resources);
            report.field(Field::Resources, resources);
        }
        report.field(Field::PerTurn, is_endless);
        let note = match (is_endless, result.ran_out) {
            (true, _) => PER_TURN,
            (false, true) => BOUNDS,
            (false, false) => "",
        };
        report.bounds(OPT, result.lower.into(), result.upper.into(), note);
        match result.schedule {
            Ok(_) if is_endless => {}
            Ok(moves) => add_schedule(&mut report, result.requests, moves, result.length),
            Err(error) => report.complain(&error),
        }
        report
    }
}

/// The table has a row for each of `requests`, which are the first of `length`.
fn add_schedule(report: &mut Report, requests: Vec<String>, moves: Vec<String>, length: usize) {
    let steps = (1usize..).zip(requests).zip(&moves);
    let rows = Vec::from_iter(
        steps.map(|((step, request), action)| vec![step.to_string(), request, action.clone()]),
    );
    report.text += &format!("\n{}", table(&["step", "request", "move"], &rows));
    if rows.len() < length {
        report.text += &format!("... and {} more; --steps prints them all\n", length - rows.len());
    }
    report.field(Field::Schedule, moves);
}
