//! The report of shards that have been joined.

use super::content::Report;
use super::exit::Exit;
use super::field::{Field, RATIO};
use crate::jobs::{MergeResult, Merged, MergedHunt};

impl From<MergeResult> for Report {
    fn from(MergeResult { shards, merged }: MergeResult) -> Report {
        let mut report = match merged {
            Merged::Hunt(hunt) => of_hunt(*hunt),
            Merged::Survey(survey) => Report::from(*survey),
            Merged::Invalid { file, why } => {
                let mut report = Report::of("merge");
                report.end_with(Exit::Violated);
                report.field(Field::Error, format!("{file}: its witness is invalid: {why}"));
                report.line("invalid", format!("the witness of {file}: {why}"));
                report
            }
        };
        report.field(Field::Shards, shards);
        report
    }
}

fn of_hunt(hunt: MergedHunt) -> Report {
    let mut report = Report::of("merge");
    report.verdict(hunt.verdict, &hunt.scope);
    report.field(Field::Evals, hunt.evals);
    if let Some((witness, ratio)) = hunt.witness.zip(hunt.ratio) {
        report.bounds(RATIO, ratio.clone(), ratio, "");
        if let Some(file) = &hunt.outputs.saved {
            report.line("saved", file);
        }
        report.replay(hunt.replay, &hunt.outputs);
        report.field(Field::Witness, witness.fields);
    }
    report.outputs(hunt.outputs);
    report
}
