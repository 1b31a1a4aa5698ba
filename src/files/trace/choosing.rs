//! Chooses the columns of a table: by the flags, then by the headings and the content.

use advsearch_model::quote;

use super::candidate::{Candidate, candidates};
use super::columns::Columns;
use super::headings::{self, COSTS, Role, SIZES, plain};
use super::options::{FileFormat, Options, Wanted};
use super::sample::Table;
use super::weigh::{self, Choice};
use super::{question, sizes};
use crate::{Error, Result};

impl Columns {
    /// Those that the options name, and otherwise those that the table shows to be meant.
    pub fn choose(
        table: &Table,
        options: &Options,
        wanted: Wanted,
        notices: &mut Vec<String>,
    ) -> Result<Columns> {
        let several = |chosen: &Option<String>, flag| {
            chosen.as_ref().map(|text| find_all(table, text, flag)).transpose()
        };
        let one =
            |chosen: &Option<String>, flag| chosen.as_ref().map(|text| find(table, text, flag)).transpose();
        let size = several(&options.size, "--size")?;
        let (mut cost, count) = (one(&options.cost, "--cost")?, one(&options.count, "--count")?);
        let mut taken = Vec::from_iter(size.iter().flatten().copied().chain(cost).chain(count));
        let is_sum = wanted.requests_are_sizes && options.id.is_none() && size.is_some();
        let is_heading = |chosen: &str| matches!(only(table, &[&plain(chosen)], "--id"), Ok(Some(_)));
        let start = options
            .id
            .as_ref()
            .filter(|id| !table.is_json && !is_heading(id))
            .and_then(|id| id.strip_suffix('-'));
        let chosen = several(&start.map(String::from).or(options.id.clone()), "--id")?;
        let is_second =
            options.format == Some(FileFormat::TimeIdSize) && table.header.is_none() && table.width > 1;
        let (id, device) = match chosen.or(size.clone().filter(|_| is_sum)) {
            Some(id) => (id, None),
            None if is_second => (vec![1], None),
            None => choose_id(table, &taken, wanted, notices).map(|(id, device)| (vec![id], device))?,
        };
        if wanted.sized && cost.is_none() {
            cost = only(table, COSTS, "--cost")?;
        }
        taken.extend(id.iter().copied().chain(cost));
        let size = match size {
            _ if !options.keeps_sizes(wanted) && options.block.is_none() => Vec::new(),
            Some(size) => size,
            None => match only(table, SIZES, "--size")? {
                Some(usual) => vec![usual],
                None => sizes::choose(table, (&id, &taken), (options, wanted), notices)?,
            },
        };
        taken.extend(&size);
        notices.extend(unused_count(table, &taken).filter(|_| count.is_none() && !wanted.requests_are_sizes));
        notices.extend(other_unit(table, &size));
        let cost = cost.filter(|_| wanted.sized);
        Ok(Columns { id, takes_rest: start.is_some(), is_sum, size, cost, count, device })
    }

    /// The error that asks where the requests of `table` are.
    pub fn question(table: &Table, wanted: Wanted) -> Error {
        let all = candidates(table, &[], wanted);
        question::which_column(table, &weigh::possible(&all))
    }
}

/// The column of the id, and one of devices that is to be watched.
fn choose_id(
    table: &Table,
    taken: &[usize],
    wanted: Wanted,
    notices: &mut Vec<String>,
) -> Result<(usize, Option<usize>)> {
    let all = candidates(table, taken, wanted);
    let (chosen, rivals) = match weigh::choose(table, &all, wanted) {
        Choice::Made(chosen, rivals) => (chosen, rivals),
        Choice::Open(candidates) => return Err(question::which_column(table, &candidates)),
    };
    notices.extend((!rivals.is_empty()).then(|| question::doubt(table, chosen, &rivals)));
    if wanted.requests_are_sizes {
        return Ok((chosen.column, None));
    }
    let scope = weigh::scope_of(chosen, &all, table);
    let is_told = |scope: &&Candidate| {
        rivals.iter().any(|rival| rival.column == scope.column && chosen.complements(rival))
    };
    notices.extend(
        scope
            .filter(|scope| !is_told(scope))
            .map(|scope| question::of_scope(table, scope.column, chosen.column)),
    );
    let is_device = |at: &usize| {
        let is_constant = table.cells(*at).all(|cell| cell == table.rows[0].cell(*at));
        table.heading(*at).and_then(Role::of) == Some(Role::Device) && *at != chosen.column && is_constant
    };
    Ok((chosen.column, (0..table.width).rfind(is_device).filter(|_| scope.is_none())))
}

fn other_unit(table: &Table, size: &[usize]) -> Option<String> {
    let &at = size.iter().find(|&&at| table.heading(at).is_some_and(headings::has_other_unit))?;
    Some(format!(
        "the sizes in {} are read as they stand, though they are not in bytes: give the capacity and `--block` as \
         plain numbers in their unit",
        table.name(at)
    ))
}

fn unused_count(table: &Table, taken: &[usize]) -> Option<String> {
    let is_count = |at: &usize| {
        table.heading(*at).and_then(Role::of) == Some(Role::Count)
            && table.cells(*at).all(|cell| cell.parse::<u64>().is_ok())
            && (!table.is_whole || table.cells(*at).any(|cell| cell != "1"))
    };
    let at = (0..table.width).filter(|at| !taken.contains(at)).find(is_count)?;
    let (name, flag) = (table.name(at), table.chooser(&[at]));
    Some(format!(
        "each row counts once, and {name} is not used: `--count {flag}` repeats a row so many times"
    ))
}

fn listed(table: &Table) -> String {
    match &table.header {
        Some(names) => {
            format!(
                "the columns are {}",
                Vec::from_iter(names.iter().take(30).map(|name| quote(name))).join(", ")
            )
        }
        None => format!("there is no header, and the columns are 1 to {}", widest(table)),
    }
}

fn widest(table: &Table) -> usize {
    table.rows.iter().map(|row| row.cells.len()).fold(table.width, usize::max)
}

/// The column with one of these headings.
fn only(table: &Table, headings: &[&str], flag: &str) -> Result<Option<usize>> {
    let has_one =
        |at: &usize| table.heading(*at).is_some_and(|name| headings.contains(&plain(name).as_str()));
    match Vec::from_iter((0..table.width).filter(has_one))[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(Error::input(format!(
            "more than one column could be meant, so give `{flag} COLUMN`: {}",
            listed(table)
        ))),
    }
}

/// The column that is `chosen` by its heading or its number.
fn find(table: &Table, chosen: &str, flag: &str) -> Result<usize> {
    let numbered = chosen.trim().parse::<usize>().ok().filter(|number| (1..=widest(table)).contains(number));
    let found = only(table, &[&plain(chosen)], flag)?.or(numbered.map(|number| number - 1));
    found.ok_or_else(|| {
        Error::input(format!("{flag}: there is no column {}: {}", quote(chosen), listed(table)))
    })
}

/// The same for several, with commas between them.
fn find_all(table: &Table, chosen: &str, flag: &str) -> Result<Vec<usize>> {
    match only(table, &[&plain(chosen)], flag)? {
        Some(whole) => Ok(vec![whole]),
        None => chosen.split(',').map(|column| find(table, column, flag)).collect(),
    }
}
