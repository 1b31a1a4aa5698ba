//! The report of a potential or an invariant that has been checked.

use super::content::Report;
use super::field::Field;
use crate::jobs::lemma::LemmaResult;

impl From<LemmaResult> for Report {
    fn from(result: LemmaResult) -> Report {
        let mut report = Report::of("lemma");
        report.line("lemma", &result.heading);
        report.verdict(result.ruling.verdict, &result.ruling.scope);
        result.ratio.iter().for_each(|ratio| report.field(Field::Ratio, ratio.to_string()));
        if let Some((states, additive)) = &result.proof {
            report.field(Field::States, *states);
            if result.ratio.is_some() {
                report.number(Field::Additive, additive, "");
            }
        }
        if let Some((witness, step)) = result.refutation {
            report.line("witness", &witness.requests);
            step.lines.iter().for_each(|(label, text)| report.line(label, text));
            report.field(Field::Witness, witness.fields);
        }
        report.outputs(result.outputs);
        report
    }
}
