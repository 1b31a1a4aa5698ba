//! The report of an exact ratio.

use super::content::Report;
use super::field::{Field, RATIO};
use crate::Verdict;
use crate::jobs::ExactResult;

impl From<ExactResult> for Report {
    fn from(result: ExactResult) -> Report {
        let mut report = Report::of(if result.is_best { "best" } else { "ratio" });
        report.line("question", &result.question);
        report.verdict(result.verdict, &result.scope);
        let is_open = result.verdict == Verdict::Inconclusive && result.lower == result.upper;
        let note = match result {
            ExactResult { is_about_hits: true, .. } => ", with hits >= ratio * the rival's hits - additive",
            ExactResult { is_strict: true, .. } => ", strictly",
            _ => "",
        };
        match is_open {
            true => report.open_bounds(RATIO, result.lower, result.upper, note),
            false => report.bounds(RATIO, result.lower, result.upper, note),
        }
        match &result.additive {
            Some(additive) => report.number(Field::Additive, additive, ""),
            None => report.field(Field::Additive, ()),
        }
        if !result.is_best {
            if let Some(anywhere) = &result.additive_anywhere {
                report.line(
                    "anywhere",
                    format!("{anywhere}, the constant from any position that can be reached"),
                );
            }
            report.field(
                Field::AdditiveAnywhere,
                result.additive_anywhere.map(|anywhere| anywhere.to_string()),
            );
        }
        if result.is_about_hits {
            report.field(Field::Hits, true);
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
