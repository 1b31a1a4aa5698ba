//! The report of a cache that has been learned.

use advsearch_adversaries::learn::{Alphabet, Machine};

use super::content::Report;
use super::field::Field;
use crate::counted;
use crate::jobs::LearnResult;
use crate::stored::machine::alphabet_name;

/// The most states, and the most pages, of a machine that is printed.
const MAX_PRINTED: (usize, usize) = (20, 12);

impl From<LearnResult> for Report {
    fn from(result: LearnResult) -> Report {
        let mut report = Report::of("learn");
        report.line("learn", &result.heading);
        report.verdict(result.verdict, &result.scope);
        result.notes.iter().for_each(|note| report.line("note", note));
        report.field(Field::Notices, result.notes);
        report.line(
            "states",
            format!("{}{}", if result.machine.is_some() { "" } else { "at least " }, result.states),
        );
        report.field(Field::States, result.states);
        let LearnResult { queries, requests, test_requests, .. } = result;
        report.line(
            "queries",
            format!(
                "{queries}, with {}, of which {test_requests} were tests before and after",
                counted(requests, "request")
            ),
        );
        report.field(Field::Queries, queries);
        report.field(Field::Requests, requests);
        report.field(Field::TestRequests, test_requests);
        if let Some(machine) = &result.machine {
            report.field(Field::Alphabet, alphabet_name(machine.alphabet));
            report.field(Field::Symmetric, machine.is_symmetric());
            let matches = if result.matches.is_empty() {
                "no built-in policy".into()
            } else {
                result.matches.join(", ")
            };
            report.line("matches", format!("{matches}, at these parameters"));
        }
        report.field(Field::Matches, result.matches);
        if let Some((name, witness)) = result.nearest {
            let percent = (1000.0 * result.agreement).floor() / 10.0;
            report.line("nearest", format!("{name}, which agrees on {percent}% of some random requests"));
            report.line("witness", format!("{}, whose last request separates them", witness.requests));
            report.field(Field::Nearest, name);
            report.field(Field::Witness, witness.fields);
        }
        if let Some(file) = &result.outputs.saved {
            report.line("saved", file);
            report.field(Field::Saved, file.as_str());
        }
        result.drawn.iter().for_each(|file| report.line("drawn", file));
        let is_small =
            |machine: &Machine| machine.states() <= MAX_PRINTED.0 && machine.pages <= MAX_PRINTED.1;
        result.machine.filter(is_small).iter().for_each(|machine| steps(&mut report, machine));
        report.outputs(result.outputs);
        report
    }
}

/// Adds a row for each state, with the answer to each request and the state after it.
fn steps(report: &mut Report, machine: &Machine) {
    let kind = if machine.alphabet == Alphabet::Recency { "rank" } else { "page" };
    let symbols = Vec::from_iter((0..machine.pages).map(|symbol| format!("{kind} {symbol}")));
    let heading = Vec::from_iter(["state"].into_iter().chain(symbols.iter().map(String::as_str)));
    let cell = |(next, hit): &(u32, bool)| format!("{} {next}", if *hit { "hit" } else { "miss" });
    let row = |(state, steps): (usize, &[_])| {
        [state.to_string()].into_iter().chain(steps.iter().map(cell)).collect()
    };
    report.table(&heading, machine.steps.chunks(machine.pages).enumerate().map(row).collect());
}
