//! The results of `check` as JUnit XML, which CI services display.

use advsearch_model::printable;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::Value;

use super::check::details;
use crate::jobs::{CheckResult, ClaimResult};
use crate::{Expected, Verdict};

/// The claims as JUnit XML. A violated one is a failure, and one that could not be judged is an error.
pub fn junit(result: &CheckResult) -> String {
    let mut suite = TestSuite::new("advsearch");
    suite.add_test_cases(result.claims.iter().map(case));
    suite.add_test_cases(result.skipped.iter().map(|id| TestCase::new(id, TestCaseStatus::skipped())));
    let mut report = Report::new("advsearch");
    report.add_test_suite(suite);
    report.to_string().expect("text can always be written to memory")
}

fn case(claim: &ClaimResult) -> TestCase {
    let details = xml_text(&format!("{}: {}", claim.verdict, details(claim)));
    let mut status = match (claim.expected, claim.verdict) {
        _ if claim.has_passed() => TestCaseStatus::success(),
        // This is so even if its witness could not be saved.
        (Expected::Holds, Verdict::Refuted) => TestCaseStatus::non_success(NonSuccessKind::Failure),
        _ => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let witness = claim.witness.as_ref().map(|witness| Value::from(witness.fields.clone()).to_string());
    let error = claim.error.as_ref().map(ToString::to_string);
    let lines = error.iter().chain(&witness).flat_map(|text| text.lines());
    status.set_message(&details).set_description(Vec::from_iter(lines.map(xml_text)).join("\n"));
    let mut case = TestCase::new(xml_text(&claim.id), status);
    case.set_classname("advsearch").set_time(claim.time).set_system_out(details);
    case
}

/// One line with the characters escaped that XML cannot hold.
fn xml_text(text: &str) -> String {
    printable(text).replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff")
}
