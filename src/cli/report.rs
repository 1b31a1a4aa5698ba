//! What a command has to say, in both of its forms.

use std::fmt::Display;

use advsearch_model::printable;
use serde_json::{Map, Value};

use super::Exit;
use super::page::Page;
use crate::{Basis, Error, Num, Ratio, Verdict};

/// Writes a result that may be too large to hold.
pub type Writer = Box<dyn FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>>;

#[derive(Default)]
pub struct Report {
    pub exit: Exit,
    /// The result for a script.
    pub json: Map<String, Value>,
    /// The result for a person.
    pub text: String,
    /// A result that takes the place of both.
    pub stream: Option<Writer>,
    /// The result as CSV, if that was asked for.
    pub csv: Option<String>,
    /// The result for `--html`.
    pub page: Page,
    /// What goes to standard error in either case.
    pub complaints: Vec<String>,
}

impl Report {
    pub fn failure(error: &Error) -> Report {
        let mut report = Report::default();
        match error {
            Error::Limit(why) => report.verdict(Verdict::Inconclusive, why),
            _ => report.complain(error),
        }
        report
    }

    /// Records an error, and keeps whatever result there is.
    pub fn complain(&mut self, error: &Error) {
        let bug = matches!(error, Error::Inconsistent(_));
        let message =
            format!("{error}{}", if bug { " (this is a bug in advsearch; please report it)" } else { "" });
        self.exit = self.exit.max(error.into());
        self.json.entry("error").or_insert(message.clone().into());
        self.complaints.push(message.lines().map(printable).collect::<Vec<_>>().join("\n"));
    }

    /// Records the failure of a side job, such as saving a file, if there was one.
    pub fn attempt(&mut self, done: Option<Result<(), Error>>) {
        if let Some(Err(error)) = done {
            self.complain(&error);
        }
    }

    /// Adds a JSON field.
    pub fn field(&mut self, name: &str, value: impl Into<Value>) {
        self.json.insert(name.into(), value.into());
    }

    /// Adds a labelled line of text.
    pub fn line(&mut self, label: &str, text: impl Display) {
        let text = printable(&text.to_string());
        self.text += &format!("{label:<10} {text}\n");
        self.page.facts.push((label.into(), text));
    }

    /// Adds the main table.
    pub fn table(&mut self, heading: &[&str], rows: Vec<Vec<String>>) {
        self.text += &super::table::table(heading, &rows);
        let is_used = |at: &usize| rows.iter().any(|row| !row[*at].is_empty());
        let used = Vec::from_iter((0..heading.len()).filter(is_used));
        let cells = rows.iter().map(|row| used.iter().map(|&at| row[at].clone()).collect()).collect();
        self.page.table = Some((used.iter().map(|&at| heading[at].into()).collect(), cells));
    }

    /// Adds the verdict on a claim that should hold.
    pub fn verdict(&mut self, verdict: Verdict, scope: &str) {
        self.exit = self.exit.max(verdict.into());
        self.field("verdict", verdict.to_string());
        self.field("scope", scope);
        self.line("verdict", format!("{verdict}: {scope}"));
    }

    /// Adds a value as `name`, or bounds that do not meet as `name_lower` and `name_upper`.
    pub fn bounds(&mut self, name: &str, lower: impl Into<Ratio>, upper: impl Into<Ratio>, note: &str) {
        let (lower, upper) = (lower.into(), upper.into());
        if lower == upper {
            self.field(name, lower.to_string());
            return self.line(name, format!("{}{note}", readable(&lower)));
        }
        self.field(&format!("{name}_lower"), lower.to_string());
        self.field(&format!("{name}_upper"), upper.to_string());
        self.line(name, format!("at least {}, at most {}{note}", readable(&lower), readable(&upper)));
    }

    /// Adds how a cost that is not exact is known, and returns the words for it.
    pub fn basis(&mut self, basis: &Basis) -> String {
        match basis {
            Basis::Observed { turns, .. } => {
                self.field("observed_turns", *turns);
                format!(", as observed for {turns} turns")
            }
            Basis::Sampled { runs, .. } => {
                self.field("runs", *runs);
                self.field("adversary", "oblivious");
                format!(", on average over {runs} runs")
            }
            _ => String::new(),
        }
    }

    /// Adds an exact number.
    pub fn number(&mut self, name: &str, value: &Num, note: &str) {
        self.bounds(name, value.clone(), value.clone(), note);
    }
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
