//! A problem's entry in the catalogue, without its type.

use std::any::TypeId;

use super::algorithm::{Algorithm, Construction, Listed, entrant};
use super::guest::{Guest, Viewer, admit};
use super::input::{Input, erase};
use super::optimum::solver;
use super::statement::Statement;
use crate::entry::{self, Catalogued, Hunch, Survey, TextFormat};
use crate::exec::Program;
use crate::format::{Fields, Names, read_instance};
use crate::stored::Form;
use crate::z3::Sample;
use crate::{Error, Instance, Result, quote};

/// What [`Catalogued`] says of a problem.
#[derive(Clone)]
#[allow(clippy::type_complexity)]
pub struct Entry {
    pub listed: Listed,
    pub is_builtin: bool,
    /// The field that holds a finite input's requests.
    pub requests: &'static str,
    /// The parameter that one replay may take several values of.
    pub size: Option<&'static str>,
    pub columns: &'static [&'static str],
    pub theorems: &'static [&'static str],
    pub form: Form,
    pub viewer: Viewer,
    pub guest: Option<Guest>,
    /// The type of the problem.
    pub problem: TypeId,
    /// The algorithms that a user has added. Each hides any other of its name.
    pub added: Vec<Algorithm>,

    /// The parameters, as an input with no requests.
    pub read_setting: fn(&Fields) -> Result<Input>,
    pub read_input: fn(&Fields) -> Result<(Input, Names)>,
    /// The parameters that it can read, if they are known apart from the list.
    pub field_names: fn() -> Option<&'static [&'static str]>,
    pub stored_fields: fn() -> Vec<&'static str>,
    pub text_formats: fn() -> Vec<TextFormat>,
    pub hunch: Option<fn(&str, &Fields) -> Option<Hunch>>,

    own_algorithms: fn() -> Vec<Algorithm>,
    pub algorithm: fn(&str) -> Result<Algorithm>,
    entrant: fn(&str, Option<&Program>, bool) -> Result<Algorithm>,
    admit: fn(&Guest) -> Algorithm,
    pub constructions: fn() -> Vec<Construction>,
    pub claims: fn() -> Vec<Box<dyn Statement>>,
    pub surveys: fn() -> Vec<Survey>,
    /// The ways of its own to solve an input.
    pub methods: fn() -> Vec<Listed>,
    /// One of those or of the general ways, by its name.
    pub method: fn(&str) -> Result<Listed>,
    pub samples: fn(u64) -> Result<Vec<(&'static str, Sample)>>,
}

impl Entry {
    pub fn of<P: Catalogued>() -> Entry {
        Entry {
            listed: Listed { name: P::NAME, about: P::ABOUT, parameters: P::PARAMETERS },
            is_builtin: false,
            requests: P::REQUESTS,
            size: P::SIZE,
            columns: P::COLUMNS,
            theorems: P::FOR_Z3.theorems,
            form: Form::of::<P>(),
            viewer: Viewer::of::<P>(),
            guest: None,
            problem: TypeId::of::<P>(),
            added: Vec::new(),
            read_setting: |fields| Ok(erase(Instance::finite(&P::read(fields)?, Vec::new()))),
            read_input: |fields| read_instance::<P>(fields).map(|(input, names)| (erase(input), names)),
            field_names: P::field_names,
            stored_fields: entry::stored_fields::<P>,
            text_formats: P::text_formats,
            hunch: P::FOR_FILES.hunch,
            own_algorithms: || each(entry::algorithms::<P>(), Algorithm::of),
            algorithm: |name| entry::algorithm::<P>(name).map(Algorithm::of),
            entrant: |name, program, trusted| entrant::<P>(name, program, trusted).map(Algorithm::of),
            admit: admit::<P>,
            constructions: || each(P::constructions(), Construction::of),
            claims: super::statement::of::<P>,
            surveys: P::surveys,
            methods: || each(P::methods(), |(name, about, _)| Listed { name, about, parameters: &[] }),
            method: |name| solver::<P>(name).map(|(name, about, _)| Listed { name, about, parameters: &[] }),
            samples: P::samples,
        }
    }

    pub fn name(&self) -> &'static str {
        self.listed.name
    }

    pub fn algorithms(&self) -> Vec<Algorithm> {
        let mut all = (self.own_algorithms)();
        all.retain(|own| self.added.iter().all(|added| added.listed.name != own.listed.name));
        all.extend(self.added.iter().cloned());
        all
    }

    /// The algorithm called `name`, or a user's program, which may be `trusted` for its states.
    pub fn entrant(&self, name: &str, program: Option<&Program>, trusted: bool) -> Result<Algorithm> {
        match (&self.guest, self.added.iter().find(|added| added.listed.name == name)) {
            (Some(guest), _) if guest.name == name => Ok((self.admit)(guest)),
            (_, Some(added)) => Ok(added.clone()),
            _ => (self.entrant)(name, program, trusted),
        }
    }

    /// Refuses an input that would be written with a parameter that no file may have.
    pub fn check_listed(&self, input: &Input) -> Result<()> {
        // Writing a built-in problem can take as much memory as its trace does.
        if self.is_builtin {
            return Ok(());
        }
        let is_listed = |name: &str| self.listed.parameters.iter().any(|known| known.0 == name);
        match input.parameters().keys().find(|name| *name != "problem" && !is_listed(name)) {
            Some(name) => Err(Error::input(format!("the problem's PARAMETERS must list {}", quote(name)))),
            None => Ok(()),
        }
    }

    pub fn construction(&self, name: &str) -> Result<Construction> {
        let mut all = (self.constructions)();
        match all.iter().position(|known| known.listed.name == name) {
            Some(index) => Ok(all.swap_remove(index)),
            None => Err(Error::unknown("construction", name, all.iter().map(|known| known.listed.name))),
        }
    }
}

/// `collect` would compile several times as much for each problem.
fn each<A, B>(items: Vec<A>, erase: fn(A) -> B) -> Vec<B> {
    let mut erased = Vec::new();
    for item in items {
        erased.push(erase(item));
    }
    erased
}
