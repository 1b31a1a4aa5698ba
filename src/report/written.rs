//! The reports of the jobs that only write files.

use super::content::Report;
use super::field::Field;
use crate::counted;
use crate::jobs::{Generated, Initialised};

impl From<Generated> for Report {
    fn from(generated: Generated) -> Report {
        let mut report = Report::of("gen");
        if let Some(file) = &generated.saved {
            let count = generated.requests();
            let requests = count
                .to_usize()
                .map_or(format!("{count} requests"), |count| counted(count as u64, "request"));
            report.line("saved", format!("{file}, with {requests}"));
            report.field(Field::Saved, file.as_str());
        }
        report.field(Field::Requests, generated.requests().to_usize());
        report
    }
}

impl From<Initialised> for Report {
    fn from(Initialised { files, next }: Initialised) -> Report {
        let mut report = Report::of("init");
        files.iter().for_each(|file| report.line("saved", file.display()));
        report.line("next", next);
        report.field(Field::Files, Vec::from_iter(files.iter().map(|file| file.to_string_lossy())));
        report
    }
}
