//! Runs an experiment of the catalogue.

use advsearch_model::parallel;
use serde_json::{Value, json};

use super::list::{find, surveys};
use super::monitor::{Extent, Monitor};
use crate::catalogue::Catalogue;
use crate::entry::{Cell, Survey};
use crate::format::Fields;
use crate::stored::shard::Label;
use crate::{Error, Result, Shard, Watch};

/// The settings of a [`survey`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurveyJob {
    /// The survey, such as `server/metrics`.
    pub name: String,
    /// Its parameters.
    pub parameters: Fields,
    /// The part of the rows to do. [`merge`](super::merge()) joins the parts' JSON reports.
    pub shard: Option<Shard>,
}

impl SurveyJob {
    /// For all rows.
    pub fn new(name: &str, parameters: Fields) -> SurveyJob {
        SurveyJob { name: name.into(), parameters, shard: None }
    }
}

/// The table of a survey.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurveyResult {
    /// The heading of each column.
    pub columns: &'static [&'static str],
    /// The rows that were finished.
    pub rows: Vec<Vec<Cell>>,
    /// How many rows an interrupt has left out.
    pub missing: usize,
    /// What the rows show, in a few lines.
    pub findings: Vec<String>,

    pub(crate) shard: Option<Label>,
}

impl SurveyResult {
    fn of(survey: &Survey, rows: Vec<Vec<Cell>>, missing: usize) -> SurveyResult {
        SurveyResult {
            columns: survey.columns,
            findings: (survey.findings)(&rows),
            rows,
            missing,
            shard: None,
        }
    }
}

/// The survey that `typed` means, and its full name.
fn lookup(catalogue: &Catalogue, typed: &str) -> Result<(Survey, String)> {
    let (entry, name) = find(catalogue, "survey", surveys, typed)?;
    let survey = (entry.surveys)().into_iter().find(|survey| survey.name == name);
    Ok((survey.ok_or_else(|| Error::unknown("survey", name, []))?, format!("{}/{name}", entry.name())))
}

/// Runs an experiment of the catalogue.
pub fn survey(catalogue: &Catalogue, job: &SurveyJob, monitor: &dyn Monitor) -> Result<SurveyResult> {
    let (survey, name) = lookup(catalogue, &job.name)?;
    job.parameters.allow_only(&Vec::from_iter(survey.parameters.iter().map(|parameter| parameter.0)))?;
    let (all, part) = ((survey.jobs)(&job.parameters)?, job.shard.unwrap_or(Shard::WHOLE));
    let identity = json!({"survey": name, "parameters": job.parameters.0, "rows": all.len()});
    let own =
        Vec::from_iter(all.iter().zip(0..).filter(|(_, row)| part.has(*row)).map(|(compute, _)| compute));
    let (watch, done) = (monitor.interruptible(), Watch::default());
    let row = |index: usize| {
        let row = (!watch.is_interrupted()).then(|| watch.until(None, || own[index](watch)));
        done.advance(1);
        row.filter(|_| !watch.is_interrupted())
    };
    let extent = Extent { unit: "rows", total: Some(own.len() as u64), time: None };
    let rows = monitor.showing(&done, extent, || parallel::map_long(own.len(), row));
    let rows = rows.into_iter().flatten().collect::<Result<Vec<_>>>()?;
    let (missing, shard) = (own.len() - rows.len(), job.shard.map(|shard| Label::new(shard, identity)));
    Ok(SurveyResult { shard, ..SurveyResult::of(&survey, rows, missing) })
}

/// The whole table of `total` rows, from each shard's file name and result.
pub(super) fn join(
    catalogue: &Catalogue,
    name: &str,
    total: u64,
    parts: &[(String, Value)],
) -> Result<SurveyResult> {
    let (survey, count) = (lookup(catalogue, name)?.0, parts.len() as u64);
    let row = |number: u64| {
        let (file, result) = &parts[(number % count) as usize];
        let share = Shard::new(number % count + 1, count).map(|part| part.share(total));
        let rows = result["rows"].as_array().filter(|rows| Some(rows.len() as u64) == share);
        let cell = |column: &&str| Some(Cell::parse(rows?[(number / count) as usize][column].as_str()?));
        let cells: Option<Vec<Cell>> = survey.columns.iter().map(cell).collect();
        cells.ok_or_else(|| Error::input(format!("{file}: rows are missing, so run this shard again")))
    };
    Ok(SurveyResult::of(&survey, (0..total).map(row).collect::<Result<_>>()?, 0))
}
