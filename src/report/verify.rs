//! The report of files that have been checked again.

use serde_json::Value;

use super::content::Report;
use super::exit::Exit;
use super::field::Field;
use crate::jobs::{Status, VerifyResult};

impl From<VerifyResult> for Report {
    fn from(result: VerifyResult) -> Report {
        let (mut report, mut rows, mut results) = (Report::of("verify"), Vec::new(), Vec::new());
        for (path, status) in result.files {
            let file = path.to_string_lossy();
            let (word, exit, scope) = match &status {
                Status::Valid(what) => ("valid", Exit::Done, what.clone()),
                Status::Invalid(why) => ("invalid", Exit::Violated, why.clone()),
                Status::Inconclusive(why) => ("inconclusive", Exit::Inconclusive, why.clone()),
                Status::Error(error) => ("error", error.into(), error.to_string()),
            };
            report.end_with(exit);
            let fields = [(Field::File, &*file), (Field::Status, word), (Field::Scope, &scope)];
            results.push(Value::from_iter(fields.map(|(field, text)| (field.name(), text))));
            match status {
                Status::Error(error) => report.complain(&error.at(&file)),
                _ => rows.push(vec![file.into(), word.into(), scope]),
            }
        }
        report.table(&[], rows);
        report.field(Field::Results, results);
        report
    }
}
