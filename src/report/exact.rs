//! The report of an exact ratio.

use super::content::Report;
use super::field::{Field, RATIO};
use crate::jobs::ExactResult;

impl From<ExactResult> for Report {
    fn from(result: ExactResult) -> Report {
        let mut report = Report::of(if result.is_best { "best" } else { "ratio" });
        report.line("question", &result.question);
        report.verdict(result.verdict, &result.scope);
        report.bounds(RATIO, result.lower, result.upper, if result.is_strict { ", strictly" } else { "" });
        match &result.additive {
            Some(additive) => report.number(Field::Additive, additive, ""),
            None => report.field(Field::Additive, ()),
        }
        report.field(Field::States, result.states);
        report.field(Field::Symmetric, result.is_symmetric);
        report.field(Field::Strict, result.is_strict);
        if let Some(adversary) = result.adversary {
            report.field(Field::Adversary, adversary.to_string());
        }
        if let Some(witness) = &result.witness {
            report.line("witness", &witness.requests);
        }
        report.replay(result.replay, &result.outputs);
        if !result.is_best {
            report.field(Field::Witness, result.witness.map(|witness| witness.fields));
        }
        if let Some(file) = &result.outputs.saved {
            report.line("saved", file);
        }
        report.outputs(result.outputs);
        report
    }
}
