//! What the catalogue holds.

use crate::catalogue::Catalogue;
use crate::erased::{Entry, Listed};
use crate::z3::THEOREMS;
use crate::{Error, Result};

/// The problems of a catalogue.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Each of them, or the one that was asked for.
    pub problems: Vec<ListedProblem>,
    pub(crate) is_whole: bool,
}

/// A problem, and all that its entry names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListedProblem {
    /// The problem itself.
    pub problem: Listed,
    /// Its algorithms.
    pub algorithms: Vec<Listed>,
    /// Its named inputs.
    pub constructions: Vec<Listed>,
    /// Its experiments.
    pub surveys: Vec<Listed>,
    /// The ways of its own to find an optimum.
    pub methods: Vec<Listed>,
    /// The id and the statement of each claim and each Z3 proof.
    pub claims: Vec<(&'static str, &'static str)>,
}

/// Lists every problem, or `only` one.
pub fn list(catalogue: &Catalogue, only: Option<&str>) -> Result<Listing> {
    let problems = match only {
        Some(name) => vec![describe(catalogue.entry(name)?)],
        None => catalogue.entries().iter().map(describe).collect(),
    };
    Ok(Listing { problems, is_whole: only.is_none() })
}

fn describe(entry: &Entry) -> ListedProblem {
    let mut claims = Vec::from_iter((entry.claims)().iter().map(|claim| (claim.id(), claim.words())));
    let proofs = THEOREMS.iter().filter(|theorem| entry.theorems.contains(&theorem.id()));
    claims.extend(proofs.map(|theorem| (theorem.id(), theorem.statement())));
    ListedProblem {
        problem: entry.listed,
        algorithms: entry.algorithms().iter().map(|algorithm| algorithm.listed).collect(),
        constructions: constructions(entry),
        surveys: surveys(entry),
        methods: (entry.methods)(),
        claims,
    }
}

pub(super) fn constructions(entry: &Entry) -> Vec<Listed> {
    (entry.constructions)().iter().map(|construction| construction.listed).collect()
}

pub(super) fn surveys(entry: &Entry) -> Vec<Listed> {
    let surveys = (entry.surveys)().into_iter();
    surveys
        .map(|survey| Listed { name: survey.name, about: survey.about, parameters: survey.parameters })
        .collect()
}

/// The problem and the name that `typed` means, among the things of some `kind` that each entry `lists`. It may leave
/// out the problem if no other has the name.
pub(super) fn find<'a>(
    catalogue: &'a Catalogue,
    kind: &str,
    lists: fn(&Entry) -> Vec<Listed>,
    typed: &str,
) -> Result<(&'a Entry, &'static str)> {
    let mut all = Vec::new();
    for entry in catalogue.entries() {
        all.extend(
            lists(entry)
                .iter()
                .map(|listed| (entry, listed.name, format!("{}/{}", entry.name(), listed.name))),
        );
    }
    let matches = Vec::from_iter(all.iter().filter(|(_, name, full)| *name == typed || full == typed));
    match matches.as_slice() {
        [(entry, name, _)] => Ok((entry, name)),
        [] => {
            let spelled =
                all.iter().map(|(_, name, full)| if typed.contains('/') { full.as_str() } else { name });
            Err(Error::unknown(kind, typed, spelled))
        }
        several => {
            let choices = Vec::from_iter(several.iter().map(|(.., full)| full.as_str())).join(", ");
            Err(Error::input(format!("several problems have `{typed}`: choose from {choices}")))
        }
    }
}
