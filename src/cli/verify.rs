//! `advsearch verify`: checks saved evidence again, trusting nothing in it.

use std::path::PathBuf;

use advsearch_model::{Halt, printable};
use serde_json::json;

use super::progress::waiting;
use super::signals::interruptible;
use super::table::table;
use super::{Exit, Report, exec, show};
use crate::catalogue::{Catalogued, EXEC, Task, with_problem};
use crate::exec::Program;
use crate::files::read_fields;
use crate::format::Fields;
use crate::stored::witness_file::{self as witness, Recheck};
use crate::{Error, Rejection, Result, Watch, stored::certificate_file as certificate};

#[derive(clap::Args)]
pub struct Args {
    /// Files that advsearch has saved
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    exec: exec::Args,
}

pub fn run(args: Args) -> Result<Report> {
    let mut report = Report::default();
    let (mut rows, mut results) = (Vec::new(), Vec::new());
    let program = args.exec.program();
    // A signal must not lose the results for earlier files.
    let idle = Watch::default();
    let watch = if args.files.len() > 1 { interruptible() } else { &idle };
    let check = |path| {
        watch.until(None, || Halt::check().and_then(|()| recheck(read_fields(path)?, program.as_ref())))
    };
    for path in &args.files {
        let name = path.to_string_lossy();
        let (status, exit, scope) = match waiting(&printable(&name), || check(path)) {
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

/// Checks a certificate or a witness.
pub fn recheck(fields: Fields, program: Option<&Program>) -> Result<Recheck> {
    if fields.0.contains_key("shard") {
        return Err(Error::input("this is the result of a shard, which `merge` checks"));
    }
    let problem = fields.text("problem")?.ok_or_else(|| Error::input("`problem` is missing"))?;
    exec::explained(program, with_problem(&problem, Verify(fields, program)))
}

struct Verify<'a>(Fields, Option<&'a Program>);

impl Task for Verify<'_> {
    type Output = Recheck;

    fn run<P: Catalogued>(self) -> Result<Recheck> {
        let fields = &self.0;
        if !fields.0.contains_key("certificate") {
            return witness::recheck::<P>(fields, self.1);
        }
        let checked = certificate::read(
            &crate::stored::Form::of::<P>(),
            fields,
            &crate::catalogue::stored_fields::<P>(),
        )
        .and_then(|(problem, certificate)| {
            let question = super::question::question::<P>(fields, self.1)?;
            certificate.verify(&problem, &advsearch_model::erased::question(&question))?;
            let problem = problem.typed::<P>().clone();
            let is_about_program = ["algorithm", "against"]
                .iter()
                .any(|name| fields.0.get(*name).is_some_and(|name| name == EXEC));
            if let Some(program) = self.1.filter(|_| is_about_program) {
                let states = certificate.upper.as_ref().map_or(0, |upper| upper.potential.len());
                super::ratio::vet_long_runs(&problem, program, states)?;
            }
            let value = match (certificate.ratio_lower(), certificate.ratio_upper()) {
                (lower, upper) if lower == upper => lower.to_string(),
                (lower, upper) => format!("from {lower} to {upper}"),
            };
            let asked = super::question::describe(fields, &question, certificate.is_randomized());
            let assumed = if certificate.symmetric { "; assumes that names make no difference" } else { "" };
            let trusted = if is_about_program { super::ratio::TRUSTED } else { "" };
            Ok(format!("{asked} is {value}; {}{assumed}{trusted}", show::parameters(&problem)))
        });
        match checked {
            Ok(what) => Ok(Recheck::Valid(what)),
            Err(Rejection::Invalid(why)) => Ok(Recheck::Invalid(why)),
            Err(Rejection::Unchecked(error)) => Err(error),
        }
    }
}
