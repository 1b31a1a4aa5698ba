//! `advsearch survey`: runs an experiment of the catalogue, and prints its table.

use std::path::PathBuf;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::list::{Kind, find};
use super::merge::Part;
use super::progress::{Goal, showing};
use super::signals::interruptible;
use super::table::table;
use super::{Exit, Report, shard};
use crate::catalogue::{Catalogued, Cell, Job, Survey, Task, with_problem};
use crate::files::OutFile;
use crate::format::Fields;
use crate::{Error, Result, Shard, Watch};

#[derive(clap::Args)]
pub struct Args {
    /// The survey, such as server/metrics
    name: String,

    /// Its parameters
    #[arg(value_name = "KEY=VALUE")]
    words: Vec<String>,

    /// Do part I of N of the rows
    #[arg(long, value_name = "I/N", value_parser = shard::parse)]
    shard: Option<Shard>,

    /// Save this part's result here, for `merge`
    #[arg(long, value_name = "FILE", requires = "shard")]
    out: Option<PathBuf>,
}

struct Lookup(&'static str);

impl Task for Lookup {
    type Output = Survey;

    fn run<P: Catalogued>(self) -> Result<Survey> {
        P::surveys()
            .into_iter()
            .find(|survey| survey.name == self.0)
            .ok_or_else(|| Error::unknown("survey", self.0, []))
    }
}

pub fn run(args: Args) -> Result<Report> {
    let (problem, name) = find(Kind::Survey, &args.name)?;
    let survey = with_problem(problem, Lookup(name))?;
    let fields = Fields::from_words(args.words.iter().map(String::as_str))?;
    fields.allow_only(&Vec::from_iter(survey.parameters.iter().map(|parameter| parameter.0)))?;
    let (jobs, part) = ((survey.jobs)(&fields)?, args.shard.unwrap_or(Shard::WHOLE));
    let label = json!({"survey": format!("{problem}/{name}"), "parameters": fields.0, "rows": jobs.len()});
    let jobs =
        Vec::from_iter(jobs.into_iter().zip(0..).filter(|(_, row)| part.has(*row)).map(|(job, _)| job));
    let out = args.out.as_deref().map(|path| OutFile::open(path, None)).transpose()?;
    let (watch, done) = (interruptible(), Watch::default());
    let run = |job: &Job| {
        let row = (!watch.is_interrupted()).then(|| watch.until(None, || job(watch)));
        done.advance(1);
        row.filter(|_| !watch.is_interrupted())
    };
    let goal = Goal { unit: "rows", total: Some(jobs.len() as u64), time: None };
    let rows: Vec<_> = showing(&done, goal, || jobs.par_iter().with_max_len(1).filter_map(run).collect());
    let rows = rows.into_iter().collect::<Result<Vec<_>>>()?;
    let mut report = report(&survey, &rows, jobs.len() - rows.len());
    if let Some(part) = args.shard {
        shard::label(&mut report, part, label, out);
    }
    Ok(report)
}

/// The whole table of `total` rows, from the rows that each shard has of it.
pub fn merge(name: &str, total: u64, parts: &[Part]) -> Result<Report> {
    let (problem, name) = find(Kind::Survey, name)?;
    let (survey, count) = (with_problem(problem, Lookup(name))?, parts.len() as u64);
    let row = |number: u64| {
        let Part(file, result) = &parts[(number % count) as usize];
        let share = Shard::new(number % count + 1, count).map(|part| part.share(total));
        let rows = result["rows"].as_array().filter(|rows| Some(rows.len() as u64) == share);
        let cell = |column: &&str| Some(Cell::parse(rows?[(number / count) as usize][column].as_str()?));
        survey
            .columns
            .iter()
            .map(cell)
            .collect::<Option<_>>()
            .ok_or_else(|| Error::input(format!("{file}: rows are missing, so run this shard again")))
    };
    Ok(report(&survey, &(0..total).map(row).collect::<Result<Vec<_>>>()?, 0))
}

fn report(survey: &Survey, rows: &[Vec<Cell>], missing: usize) -> Report {
    let texts: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(Cell::to_string).collect()).collect();
    let mut report = Report { text: table(survey.columns, &texts) + "\n", ..Report::default() };
    let mut findings = (survey.findings)(rows);
    let open = rows.iter().flatten().filter(|cell| cell.is_open()).count();
    findings.extend(
        (open > 0).then(|| format!("Inconclusive: {open} values hit a limit, and are shown as bounds.")),
    );
    findings.extend((missing > 0).then(|| format!("Interrupted: {missing} rows are missing.")));
    if open + missing > 0 {
        report.exit = Exit::Inconclusive;
    }
    report.text.extend(findings.iter().map(|line| format!("{line}\n")));
    let object = |row: Vec<String>| survey.columns.iter().copied().zip(row).collect::<Value>();
    report.field("rows", texts.into_iter().map(object).collect::<Value>());
    report.field("findings", findings);
    report
}
