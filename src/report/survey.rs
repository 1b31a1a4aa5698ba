//! The report of a survey.

use super::content::Report;
use super::exit::Exit;
use super::field::Field;
use super::table::objects;
use crate::counted;
use crate::entry::Cell;
use crate::jobs::SurveyResult;

impl From<SurveyResult> for Report {
    fn from(SurveyResult { columns, rows, missing, mut findings, shard }: SurveyResult) -> Report {
        let mut report = Report::of("survey");
        let texts: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().map(Cell::to_string).collect()).collect();
        let open = rows.iter().flatten().filter(|cell| cell.is_open()).count();
        if open > 0 {
            findings.push(format!(
                "Inconclusive: a limit leaves only bounds for {}.",
                counted(open as u64, "value")
            ));
            report.end_with(Exit::Inconclusive);
        }
        if missing > 0 {
            findings.push(format!("Interrupted, with {} missing.", counted(missing as u64, "row")));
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
