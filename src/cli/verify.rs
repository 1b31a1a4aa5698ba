//! `advsearch verify`: checks saved evidence again, trusting nothing in it.

use std::path::{Path, PathBuf};

use advsearch_model::printable;
use serde_json::json;

use super::progress::waiting;
use super::table::table;
use super::{Exit, Report};
use crate::catalogue::{Catalogued, Task, with_problem};
use crate::files::Text;
use crate::format::Fields;
use crate::witness::{self, Recheck};
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Args {
    /// Files that advsearch has saved
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

pub fn run(args: Args) -> Result<Report> {
    let mut report = Report::default();
    let (mut rows, mut results) = (Vec::new(), Vec::new());
    for path in &args.files {
        let name = path.to_string_lossy();
        let (status, exit, scope) = match waiting(&printable(&name), || verify(path)) {
            Ok(Recheck::Valid(what)) => ("valid", Exit::Done, what),
            Ok(Recheck::Invalid(why)) => ("invalid", Exit::Violated, why),
            Err(Error::Limit(why)) => ("inconclusive", Exit::Inconclusive, why),
            Err(error) => {
                report.complain(&error.clone().at(&name));
                ("error", (&error).into(), error.to_string())
            }
        };
        report.exit = report.exit.max(exit);
        results.push(json!({"file": name, "status": status, "scope": scope}));
        if status != "error" {
            rows.push(vec![name.to_string(), status.into(), scope]);
        }
    }
    report.text = table(&[], &rows);
    report.field("results", results);
    Ok(report)
}

fn verify(path: &Path) -> Result<Recheck> {
    let fields = Fields::parse(&Text::open(path)?.whole()?)?;
    let problem = fields.text("problem")?.ok_or_else(|| Error::input("`problem` is missing"))?;
    with_problem(&problem, Verify(fields))
}

struct Verify(Fields);

impl Task for Verify {
    type Output = Recheck;

    fn run<P: Catalogued>(self) -> Result<Recheck> {
        witness::recheck::<P>(&self.0)
    }
}
