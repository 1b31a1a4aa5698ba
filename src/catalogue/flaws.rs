//! The slips in an entry's names that would lose a parameter, corrupt a file or hide an algorithm.

use crate::entry::Parameter;
use crate::erased::{EXEC, Entry};
use crate::stored::certificate_file;
use crate::{Error, Result, quote};

/// The fields that an instance and a program's `start` have beside the parameters.
const TAKEN: &[&str] = &["version", "problem", "cycle", "finding", "seed"];

/// Refuses an entry with such a slip. Its claims are left alone, since building them may be real work.
pub fn check(entry: &Entry) -> Result<()> {
    let checked = check_names(entry).and_then(|()| check_parameters(entry));
    checked.map_err(|error| error.at(format!("the entry of {}", quote(entry.name()))))
}

fn check_names(entry: &Entry) -> Result<()> {
    let algorithms = Vec::from_iter(entry.algorithms().iter().map(|algorithm| algorithm.listed.name));
    // A target is written as in `paging/lru,arc`.
    let is_unwritable = |name: &&&str| name.is_empty() || name.contains(['/', ',']);
    if let Some(name) = algorithms.iter().chain([&entry.name()]).find(is_unwritable) {
        return Err(Error::input(format!("{} is no name: it is empty, or holds `/` or `,`", quote(name))));
    }
    each_once("algorithm", algorithms.into_iter().chain([EXEC]))?;
    each_once("construction", (entry.constructions)().iter().map(|construction| construction.listed.name))
}

fn check_parameters(entry: &Entry) -> Result<()> {
    let names = |parameters: &'static [Parameter]| parameters.iter().map(|parameter| parameter.0);
    for algorithm in entry.algorithms() {
        let all = Vec::from_iter(names(entry.listed.parameters).chain(names(algorithm.listed.parameters)));
        let is_taken = |name: &&&str| {
            TAKEN.contains(name) || certificate_file::FIELDS.contains(name) || **name == entry.requests
        };
        if let Some(name) = all.iter().find(is_taken) {
            return Err(Error::input(format!("files use {} for something else: rename it", quote(name))));
        }
        let in_algorithm =
            |error: Error| error.at(format!("with the algorithm {}", quote(algorithm.listed.name)));
        each_once("parameter", all).map_err(in_algorithm)?;
    }
    let Some(fields) = (entry.field_names)() else { return Ok(()) };
    match names(entry.listed.parameters).find(|name| !fields.contains(name)) {
        Some(name) => Err(Error::input(format!("PARAMETERS lists {}, which is no field", quote(name)))),
        None => Ok(()),
    }
}

/// Refuses a name that comes twice.
pub fn each_once<'a>(kind: &str, names: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let mut seen = Vec::new();
    for name in names {
        if seen.contains(&name) {
            return Err(Error::input(format!("the {kind} name {} is already taken", quote(name))));
        }
        seen.push(name);
    }
    Ok(())
}
