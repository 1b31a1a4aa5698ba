//! The report of a comparison of two algorithms.

use super::content::Report;
use super::field::Field;
use super::table::objects;
use crate::jobs::DiffResult;

impl From<DiffResult> for Report {
    fn from(result: DiffResult) -> Report {
        let mut report = Report::of("diff");
        report.line("diff", &result.heading);
        if !result.is_fault {
            report.verdict(result.verdict, &result.scope);
            report.field(Field::Evals, result.evals);
        }
        result.states.into_iter().for_each(|states| report.field(Field::States, states));
        result.setting.iter().for_each(|setting| report.line("setting", setting));
        if let Some(witness) = &result.witness {
            report.line(if result.is_fault { "input" } else { "witness" }, &witness.requests);
        }
        report.field(Field::Witness, result.witness.map(|witness| witness.fields));
        if let Some(file) = &result.outputs.saved {
            report.line("saved", file);
            report.field(Field::Saved, file.as_str());
        }
        report.replay(result.replay, &result.outputs);
        report.outputs(result.outputs);
        if !result.steps.is_empty() {
            report.field(Field::Steps, objects(DiffResult::COLUMNS, result.steps.clone()));
            report.table(DiffResult::COLUMNS, result.steps);
            report.text.extend(result.legend.map(|legend| format!("{legend}\n")));
            report.page.is_table_last = true;
        }
        report
    }
}
