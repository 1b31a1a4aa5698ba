//! The report of a potential that was looked for, or checked.

use serde_json::{Value, json};

use super::content::{Report, readable};
use super::field::Field;
use super::table::{objects, table};
use crate::jobs::{AtSize, Conflict, Kind, PotentialResult, Role};

impl From<PotentialResult> for Report {
    fn from(result: PotentialResult) -> Report {
        let (mut report, details) = (Report::of("potential"), result.details);
        report.line("question", &result.question);
        report.verdict(result.verdict, &result.scope);
        if let Some(ratio) = result.ratio {
            report.line(
                "ratio",
                format!("{ratio}{}", if details.is_ratio_fitted { ", at these sizes" } else { "" }),
            );
            report.field(Field::Claim, ratio);
        }
        result.formula.iter().for_each(|formula| report.line("formula", formula));
        report.field(Field::Formula, result.formula);
        report.field(Field::Weights, Value::from_iter(result.weights));
        if details.conflict.is_some() {
            let sums = details.has_pages.then_some("sums over the pages by list, place, bit and held");
            let all = Vec::from_iter(
                sums.into_iter().chain(details.features.iter().map(|(name, _)| name.as_str())),
            );
            report.line(
                "features",
                if all.is_empty() { "none; Python and Rust can pass some".into() } else { all.join("; ") },
            );
        }
        report.field(Field::Features, Value::from_iter(details.features));
        if let Some([rule, script]) = details.theorem {
            report.line("rule", &rule);
            report.field(Field::Rule, rule);
            report.field(Field::Script, script);
        }
        report.kinds(&details.kinds);
        report.sizes(&details.sizes);
        details.conflict.iter().for_each(|conflict| report.conflict(conflict));
        result.witness.iter().for_each(|witness| report.line("witness", &witness.requests));
        report.field(Field::Witness, result.witness.map(|witness| witness.fields));
        details.lines.iter().for_each(|(label, text)| report.line(label, text));
        let notes = details.lines.into_iter().filter(|(label, _)| *label == "note");
        report.field(Field::Notices, notes.map(|(_, note)| note).collect::<Value>());
        if let Some([violations, states]) = details.violations {
            report.field(Field::Violations, violations);
            report.field(Field::States, states);
        }
        report.replay(result.replay, &result.outputs);
        if let Some(file) = &result.outputs.saved {
            report.line("saved", file);
            report.field(Field::Saved, file.as_str());
        }
        report.outputs(result.outputs);
        report
    }
}

impl Report {
    /// Adds the inequality for each kind of step.
    fn kinds(&mut self, kinds: &[Kind]) {
        if kinds.is_empty() {
            return;
        }
        let row = |Kind { name, inequality, steps, least_slack }: &Kind| {
            vec![name.clone(), inequality.clone(), steps.to_string(), least_slack.to_string()]
        };
        let rows = Vec::from_iter(kinds.iter().map(row));
        self.field(Field::Steps, objects(&["step", "inequality", "checked", "least_slack"], rows.clone()));
        self.table(&["step", "inequality", "checked", "least slack"], rows);
    }

    /// Adds how the formula fares at each size. What all of those that were asked for share is said once more.
    fn sizes(&mut self, sizes: &[AtSize]) {
        let role = |at: &AtSize| match at.role {
            Role::Asked => ("asked", ""),
            Role::Added => ("added", "added to the fit"),
            Role::Unseen => ("unseen", "never seen by the fit"),
        };
        let object = |at: &AtSize| {
            let mut one = Report::default();
            one.field(Field::Parameters, at.size.parameters());
            one.field(Field::Role, role(at).0);
            one.verdict(at.ruling.verdict, &at.ruling.scope);
            one.numbers(at);
            Value::from(one.json)
        };
        self.field(Field::Results, sizes.iter().map(object).collect::<Value>());
        if let [only] = Vec::from_iter(sizes.iter().filter(|at| at.role == Role::Asked))[..]
            && only.size.values.is_empty()
        {
            only.proof.iter().flat_map(|proof| &proof.1).for_each(|additive| self.line("additive", additive));
            return self.numbers(only);
        }
        let row = |at: &AtSize| {
            let (states, additive) = at.proof.clone().unzip();
            vec![
                at.size.label(),
                readable(&at.ratio.clone().into()),
                additive.flatten().map(|additive| additive.to_string()).unwrap_or_default(),
                states.map(|states| states.to_string()).unwrap_or_default(),
                at.ruling.verdict.to_string(),
                role(at).1.into(),
            ]
        };
        let rows = Vec::from_iter(sizes.iter().map(row));
        if !rows.is_empty() {
            self.text += &table(&["size", "ratio", "additive", "states", "verdict", ""], &rows);
            self.page.facts.extend(
                sizes
                    .iter()
                    .map(|at| (at.size.label(), format!("{}: {}", at.ruling.verdict, at.ruling.scope))),
            );
        }
    }

    fn numbers(&mut self, at: &AtSize) {
        self.field(Field::Ratio, at.ratio.to_string());
        if let Some((states, additive)) = &at.proof {
            self.field(Field::States, *states);
            self.field(Field::Additive, additive.as_ref().map(ToString::to_string));
        }
    }

    fn conflict(&mut self, conflict: &Conflict) {
        for (weight, term) in &conflict.terms {
            self.line(weight, format!("the weight of {term}"));
        }
        match conflict.terms.is_empty() {
            true => self.line("terms", "no term makes a difference here"),
            false => self.line("the rest", "any other term acts here as a mix of those does"),
        }
        let mut objects = Vec::new();
        for step in &conflict.steps {
            self.line("demand", format!("{} ({}), times {}", step.inequality, step.heading, step.times));
            self.line("  input", &step.input.requests);
            step.lines.iter().for_each(|(label, text)| self.line(&format!("  {label}"), text));
            objects.push(json!({
                "times": step.times.to_string(),
                "demand": step.inequality,
                "about": step.heading,
                "input": step.input.fields,
                "lines": Vec::from_iter(step.lines.iter().map(|(label, text)| format!("{label} {text}"))),
            }));
        }
        self.line("sum", format!("0 <= {}, which is false", conflict.total));
        self.field(Field::Conflict, objects);
        self.field(Field::Terms, Value::from_iter(conflict.terms.clone()));
    }
}
