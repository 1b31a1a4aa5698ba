//! Prints what a command has come to. Nothing else writes to standard output.

use std::io::{BufWriter, ErrorKind, Write};

use super::terminal::Terminal;
use crate::jobs::{Generated, Monitor};
use crate::report::{Exit, Report};

pub enum Output {
    Report(Report),
    /// A report, with the table that takes the place of its text.
    Csv(Report, String),
    /// An instance that may be too large to hold.
    Instance(Generated),
}

impl Output {
    pub fn print(self, json: bool) -> Exit {
        let (mut exit, mut complaints) = match &self {
            Output::Report(report) | Output::Csv(report, _) => (report.exit(), report.errors().to_vec()),
            Output::Instance(_) => (Exit::Done, Vec::new()),
        };
        let mut out = BufWriter::new(std::io::stdout().lock());
        // A reader that has seen enough, as `head` does, changes no verdict.
        if let Err(error) = self.write(json, &mut out).and_then(|()| out.flush())
            && error.kind() != ErrorKind::BrokenPipe
        {
            complaints.push(format!("cannot write the result: {error}"));
            exit = Exit::BadInput;
        }
        for complaint in complaints {
            // With standard error closed there is nowhere left to complain.
            let _ = writeln!(std::io::stderr(), "error: {complaint}");
        }
        exit
    }

    fn write(&self, json: bool, out: &mut dyn Write) -> std::io::Result<()> {
        match self {
            Output::Instance(generated) => generated.write(out),
            Output::Report(report) | Output::Csv(report, _) if json => {
                serde_json::to_writer(&mut *out, report.json())?;
                writeln!(out)
            }
            Output::Report(report) => {
                report.text_parts().iter().try_for_each(|part| out.write_all(part.as_bytes()))
            }
            Output::Csv(report, csv) => {
                report.facts().iter().for_each(|(label, text)| Terminal.notice(&format!("{label}: {text}")));
                out.write_all(csv.as_bytes())
            }
        }
    }
}
