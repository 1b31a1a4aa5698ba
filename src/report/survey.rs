//! The report of a survey.

use super::content::Report;
use super::exit::Exit;
use super::field::Field;
use super::table::objects;
use crate::entry::Cell;
use crate::jobs::SurveyResult;

impl From<SurveyResult> for Report {
    fn from(SurveyResult { columns, rows, missing, mut findings, shard }: SurveyResult) -> Report {
        let mut report = Report::of("survey");
        let texts: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().map(Cell::to_string).collect()).collect();
        let open = rows.iter().flatten().filter(|cell| cell.is_open()).count();
        if open > 0 {
            findings.push(format!("Inconclusive: {open} values hit a limit, and are shown as bounds."));
            report.end_with(Exit::Inconclusive);
        }
        if missing > 0 {
            findings.push(format!("Interrupted: {missing} rows are missing."));
            report.end_with(Exit::Inconclusive);
        }
        report.table(columns, texts.clone());
        report.text += "\n";
        findings.iter().for_each(|finding| report.sentence("finding", finding));
        report.field(Field::Rows, objects(columns, texts));
        report.field(Field::Findings, findings);
        report.shard(shard);
        report
    }
}
