//! The results of `check` as JUnit XML, which CI services display.

use advsearch_model::printable;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{Exit, Row};
use crate::Result;
use crate::files::OutFile;

/// One line with the characters escaped that XML cannot hold.
fn xml_text(text: &str) -> String {
    printable(text).replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff")
}

/// A violated claim is a failure, and one that could not be judged is an error.
pub(super) fn save(out: &OutFile, rows: &[Row], skipped: &[String]) -> Result<()> {
    let mut suite = TestSuite::new("advsearch");
    for row in rows {
        let details = xml_text(&format!("{}: {}", row.outcome.verdict, row.details()));
        let mut status = match row.exit {
            Exit::Done => TestCaseStatus::success(),
            _ if row.is_violated() => TestCaseStatus::non_success(NonSuccessKind::Failure),
            _ => TestCaseStatus::non_success(NonSuccessKind::Error),
        };
        let witness = row.outcome.witness.as_ref().map(|(_, saved)| saved.to_string());
        let error = row.outcome.error.as_ref().map(ToString::to_string);
        status.set_message(&details).set_description(
            Vec::from_iter(error.iter().chain(&witness).flat_map(|text| text.lines()).map(xml_text))
                .join("\n"),
        );
        let mut case = TestCase::new(xml_text(&row.id), status);
        case.set_classname("advsearch").set_time(row.time).set_system_out(details);
        suite.add_test_case(case);
    }
    suite.add_test_cases(skipped.iter().map(|id| TestCase::new(id, TestCaseStatus::skipped())));
    let mut report = Report::new("advsearch");
    report.add_test_suite(suite);
    out.save_with(|file| report.serialize(file).map_err(std::io::Error::other))
}
