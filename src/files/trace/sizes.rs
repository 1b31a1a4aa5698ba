//! Finds the column of sizes where no flag and no usual heading names it.

use super::headings::Role;
use super::objects::Size;
use super::options::{Capacity, FileFormat, Options, Wanted};
use super::profile::Profile;
use super::question;
use super::sample::Table;
use crate::{Error, Result};

/// The column, or none, beside the `id` and the others that are `taken`.
pub(super) fn choose(
    table: &Table,
    (id, taken): (&[usize], &[usize]),
    (options, wanted): (&Options, Wanted),
    notices: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let role = |at: usize| table.heading(at).and_then(Role::of);
    let is_third = table.is_timed && id == [1] && table.width > 2;
    let is_said = options.format == Some(FileFormat::TimeIdSize);
    if is_third && (is_said || !taken.contains(&2) && role(2).is_none_or(|role| role == Role::Size)) {
        if table.header.is_some() && role(2).is_none() && !is_said {
            notices.push(confirm(table, 2));
        }
        return Ok(vec![2]);
    }
    let free = || (0..table.width).filter(|at| !taken.contains(at));
    // A cell that is no size is refused later, with its line.
    let has_digits = |at: usize| table.cells(at).any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
    let named = Vec::from_iter(free().filter(|&at| role(at) == Some(Role::Size) && has_digits(at)));
    // The size of a row is not that of each id in its list.
    let is_of_list = table.is_json && table.cells(id[id.len() - 1]).any(|cell| cell.starts_with('['));
    let holds_some = |at: usize| {
        let mut sizes = table.cells(at).filter_map(|cell| Size::parse(cell).ok());
        let holds = |capacity: Capacity| {
            capacity.has_unit || sizes.any(|size| size.is_known && capacity.holds(size.bytes))
        };
        options.block.is_some() || wanted.capacity.is_none_or(holds)
    };
    match named[..] {
        [only] if !is_of_list && holds_some(only) => {
            notices.push(confirm(table, only));
            return Ok(named);
        }
        [_, _, ..] if !is_of_list && wanted.capacity.is_some_and(|capacity| capacity.has_unit) => {
            return Err(which_column(table, &named));
        }
        _ => {}
    }
    let could_be_sizes = |at: &usize| {
        role(*at).is_none()
            && table.cells(*at).all(|cell| Size::parse(cell).is_ok())
            && table.cells(*at).any(|cell| !["0", "1", "2"].contains(&cell))
            && !Profile::of(table, *at).look.grows()
    };
    let unused = if named.is_empty() { free().filter(could_be_sizes).take(3).collect() } else { named };
    if !unused.is_empty() {
        let flags = Vec::from_iter(unused.iter().map(|&at| format!("`--size {}`", table.chooser(&[at]))))
            .join(" or ");
        notices.push(match options.block {
            Some(_) => format!("no sizes are read, so each row is one block: {flags} reads them"),
            None => format!("{NO_SIZES}: {flags} reads them, and `--ignore-sizes` confirms it"),
        });
    }
    Ok(Vec::new())
}

/// How every notice of missing sizes starts.
pub(super) const NO_SIZES: &str = "no sizes are read, so every id has size 1";

fn confirm(table: &Table, at: usize) -> String {
    format!(
        "the sizes are taken from {}: `--size {}` confirms that, and `--ignore-sizes` gives every id size 1",
        table.name(at),
        table.chooser(&[at])
    )
}

fn which_column(table: &Table, named: &[usize]) -> Error {
    let alone =
        |&at: &usize| vec![format!("--size {}", table.chooser(&[at])), format!("{} alone", table.name(at))];
    let mut readings = Vec::from_iter(named.iter().map(alone));
    readings.push(vec![format!("--size {}", table.chooser(named)), "their sum".into()]);
    readings.push(vec!["--ignore-sizes".into(), "every id has size 1".into()]);
    let cause = "more than one column could hold the sizes, so give `--size COLUMN`";
    Error::input(format!("{cause}{}", question::shown(table, &readings)))
}
