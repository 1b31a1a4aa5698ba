//! What a job has to say, in each of its forms.

use std::fmt::Display;

use advsearch_model::printable;
use serde_json::{Map, Value};

use super::exit::Exit;
use super::field::{Bounded, Field};
use super::page::Page;
use super::table::table;
use crate::jobs::{InputSummary, Outputs, Reading};
use crate::stored::shard::{self, Label};
use crate::{Basis, Error, Num, Ratio, Verdict, counted};

/// The longest command that is printed in full.
const MAX_COMMAND: usize = 2000;

/// The result of a job, for a person and for a script.
#[derive(Default)]
pub struct Report {
    pub(super) exit: Exit,
    pub(super) json: Map<String, Value>,
    pub(super) text: String,
    /// Lines that stay at the end of the text.
    pub(super) footer: String,
    pub(super) page: Page,
    /// The command whose report it is.
    pub(super) command: &'static str,
    complaints: Vec<String>,
}

impl Report {
    /// As the command line prints it, without the [`errors`](Self::errors).
    pub fn text(&self) -> String {
        self.text.clone() + &self.footer
    }

    /// As `--json` prints it.
    pub fn json(&self) -> &Map<String, Value> {
        &self.json
    }

    /// As one page that needs no network.
    pub fn html(&self) -> String {
        self.page.markup(self.command, &self.complaints).into_string()
    }

    /// What the command line prints to standard error.
    pub fn errors(&self) -> &[String] {
        &self.complaints
    }

    /// How the command line ends.
    pub fn exit(&self) -> Exit {
        self.exit
    }
}

impl From<Error> for Report {
    fn from(error: Error) -> Report {
        let mut report = Report::default();
        match &error {
            Error::Limit(why) => report.verdict(Verdict::Inconclusive, why),
            _ => report.complain(&error),
        }
        report
    }
}

impl Report {
    pub(super) fn of(command: &'static str) -> Report {
        Report { command, ..Report::default() }
    }

    /// Records an error, and keeps whatever result there is.
    pub(super) fn complain(&mut self, error: &Error) {
        let bug = matches!(error, Error::Inconsistent(_));
        let message =
            format!("{error}{}", if bug { " (this is a bug in advsearch; please report it)" } else { "" });
        self.end_with(error.into());
        self.json.entry(Field::Error.name()).or_insert(message.clone().into());
        self.complaints.push(message.lines().map(printable).collect::<Vec<_>>().join("\n"));
    }

    /// Makes the exit at least as bad as `exit`.
    pub(super) fn end_with(&mut self, exit: Exit) {
        self.exit = self.exit.max(exit);
    }

    /// Adds a JSON field.
    pub(super) fn field(&mut self, field: Field, value: impl Into<Value>) {
        self.json.insert(field.name().into(), value.into());
    }

    /// Adds a labelled line of text.
    pub(super) fn line(&mut self, label: &str, text: impl Display) {
        let text = printable(&text.to_string());
        self.text += &labelled(label, &text);
        self.page.facts.push((label.into(), text));
    }

    /// Adds a line that has its `label` only on the page.
    pub(super) fn sentence(&mut self, label: &str, text: &str) {
        self.text += &format!("{text}\n");
        self.page.facts.push((label.into(), text.into()));
    }

    /// Adds the main table.
    pub(super) fn table(&mut self, heading: &[&str], rows: Vec<Vec<String>>) {
        self.text += &table(heading, &rows);
        let is_used = |at: &usize| rows.iter().any(|row| row.get(*at).is_some_and(|cell| !cell.is_empty()));
        let used = Vec::from_iter((0..rows.iter().map(Vec::len).max().unwrap_or(0)).filter(is_used));
        let cells =
            rows.iter().map(|row| used.iter().filter_map(|&at| row.get(at).cloned()).collect()).collect();
        self.page.table = Some((
            used.iter().filter_map(|&at| heading.get(at)).map(|title| title.to_string()).collect(),
            cells,
        ));
    }

    /// Adds the verdict on a claim that should hold.
    pub(super) fn verdict(&mut self, verdict: Verdict, scope: &str) {
        self.end_with(verdict.into());
        self.field(Field::Verdict, verdict.to_string());
        self.field(Field::Scope, scope);
        self.line("verdict", format!("{verdict}: {scope}"));
    }

    /// Adds an exact number.
    pub(super) fn number(&mut self, field: Field, value: &Num, note: &str) {
        self.exact(field, &value.clone().into(), note);
    }

    fn exact(&mut self, field: Field, value: &Ratio, note: &str) {
        self.field(field, value.to_string());
        self.line(field.name(), format!("{}{note}", readable(value)));
    }

    /// Adds one value if the bounds meet, and otherwise both.
    pub(super) fn bounds(&mut self, fields: Bounded, lower: Ratio, upper: Ratio, note: &str) {
        match lower == upper {
            true => self.exact(fields[0], &lower, note),
            false => self.open_bounds(fields, lower, upper, note),
        }
    }

    /// Adds both bounds, whether or not they meet.
    pub(super) fn open_bounds(&mut self, fields: Bounded, lower: Ratio, upper: Ratio, note: &str) {
        let [exact, at_least, at_most] = fields;
        self.field(at_least, lower.to_string());
        self.field(at_most, upper.to_string());
        self.line(exact.name(), format!("at least {}, at most {}{note}", readable(&lower), readable(&upper)));
    }

    /// Adds how a cost that is not exact is known, and returns the words for it.
    pub(super) fn basis(&mut self, basis: &Basis) -> String {
        match basis {
            Basis::Observed { turns, .. } => {
                self.field(Field::ObservedTurns, *turns);
                format!(", as observed for {}", counted(*turns as u64, "turn"))
            }
            Basis::Sampled { runs, .. } => {
                self.field(Field::Runs, *runs);
                self.field(Field::Adversary, "oblivious");
                format!(", on average over {}", counted(*runs, "run"))
            }
            _ => String::new(),
        }
    }

    /// Says what was read, and how.
    pub(super) fn input(&mut self, input: &InputSummary) {
        let InputSummary { problem, parameters, requests, cycle, reading, is_renamed } = input;
        let mut how = if *cycle > 0 { format!(", then a cycle of {cycle}") } else { String::new() };
        how.extend(is_renamed.then_some(" that is renamed each turn"));
        how.extend(reading.as_ref().map(|reading| format!(", read as {}", reading.format)));
        self.line("input", format!("{}{how}; {problem} {parameters}", counted(*requests as u64, "request")));
        if let Some(Reading { format, notices }) = reading {
            notices.iter().for_each(|notice| self.line("note", notice));
            self.field(Field::Reading, format.as_str());
            self.field(Field::Notices, notices.as_slice());
        }
        self.field(Field::Problem, *problem);
        self.field(Field::Requests, *requests);
    }

    /// Adds the command that replays the result, if there is one.
    pub(super) fn replay(&mut self, command: Option<String>, outputs: &Outputs) {
        let Some(command) = command else { return };
        // After a failure to save, this line may be all that is left of the input.
        let is_too_long = command.len() > MAX_COMMAND && outputs.errors.is_empty();
        self.line(
            "replay",
            if is_too_long { "too long to print; save it with --out FILE" } else { &command },
        );
        self.field(Field::Replay, command);
    }

    /// Adds all of `outputs` but the saved file, which each report has in a place of its own.
    pub(super) fn outputs(&mut self, outputs: Outputs) {
        if let Some((file, requests)) = &outputs.trace {
            self.line("trace", format!("{file}, with {}", counted(*requests as u64, "request")));
        }
        outputs.errors.iter().for_each(|error| self.complain(error));
        self.page.stories = outputs.stories;
    }

    /// Labels it as one part of a job, if it is.
    pub(super) fn shard(&mut self, label: Option<Label>) {
        let Some(label) = label else { return };
        self.field(Field::Version, shard::VERSION);
        self.field(Field::Shard, label.write());
        let (index, count) = (label.shard.index(), label.shard.count());
        self.footer +=
            &labelled("shard", &format!("{index} of {count}; `advsearch merge` joins the results"));
    }
}

pub fn labelled(label: &str, text: &str) -> String {
    format!("{label:<10} {text}\n")
}

/// An exact number with its decimal value. A very long fraction is left to the JSON.
pub fn readable(ratio: &Ratio) -> String {
    match (ratio, ratio.to_string()) {
        (Ratio::Finite(value), exact) if exact.contains('/') && exact.len() > 40 => {
            format!("about {:.6}", value.to_f64())
        }
        (Ratio::Finite(value), exact) if exact.contains('/') => format!("{exact} ({:.4})", value.to_f64()),
        (_, exact) => exact,
    }
}

/// The same for a cost or a ratio that may be a sample's.
pub fn readable_on(basis: &Basis, value: Ratio) -> String {
    if matches!(basis, Basis::Sampled { .. }) { basis.show(value) } else { readable(&value) }
}
