//! A cache that `advsearch learn` has turned into a state machine.

use std::sync::Arc;

use advsearch_adversaries::learn::{Machine, Naming};
use serde_json::Value;

use super::{Cache, Move, Page, Paging};
use crate::entry::{NamedAlgorithm, Parameter};
use crate::format::{Fields, Format, plain_text};
use crate::stored::{machine, read_named};
use crate::{Algorithm, Contender, Dice, Error, Key, Result, quote};

const PARAMETERS: &[Parameter] = &[("from", "the file that `advsearch learn --out` has saved")];

/// Plays a machine, at the size and within the pages that it was learned with. It reports only hits and misses.
pub fn learned() -> NamedAlgorithm<Paging> {
    NamedAlgorithm::with_parameters(
        machine::LEARNED,
        "A machine that `advsearch learn` has found",
        PARAMETERS,
        build,
    )
    .with_defaults(take_parameters)
}

/// The fields of the machine's file, which `from` names or holds.
fn file(from: &Value) -> Result<Fields> {
    if from.is_object() { Fields::from_value(from.clone()) } else { read_named(&plain_text(from)) }
}

/// A file that cannot be read is reported when the algorithm is built.
fn take_parameters(fields: &mut Fields) {
    let Some(Ok(file)) = fields.0.get("from").map(file) else { return };
    for (name, value) in
        file.0.into_iter().filter(|(name, _)| ["k", "pages", "bypass"].contains(&name.as_str()))
    {
        fields.0.entry(name).or_insert(value);
    }
}

fn build(fields: &Fields) -> Result<Contender<Paging>> {
    let read = |from: &Value| {
        let file = file(from)?;
        let machine = machine::read(&file, &["k", "h", "pages", "bypass"])?;
        match file.text("problem")?.as_deref() {
            Some(Paging::NAME) => Ok((Paging::read(&file)?.k, Arc::new(machine))),
            _ => Err(Error::input("`problem` must be paging")),
        }
    };
    let from = fields.required("from", |from| Ok(from.clone()))?;
    let (k, machine) = read(&from).map_err(|error| error.at(quote(&plain_text(&from))))?;
    let is_symmetric = machine.is_symmetric();
    Ok(Contender::try_online(move |problem: &Paging| {
        if problem.k != k || problem.pages.is_none_or(|pages| pages as usize > machine.pages) {
            return Err(Error::input(format!("the machine is for k={k} and up to pages={}", machine.pages)));
        }
        let naming = Naming::new(machine.alphabet, machine.pages);
        Ok(Learned { machine: machine.clone(), is_symmetric, state: 0, naming })
    }))
}

#[derive(Clone)]
struct Learned {
    machine: Arc<Machine>,
    is_symmetric: bool,
    state: u32,
    naming: Naming,
}

impl Algorithm<Paging> for Learned {
    fn serve(&mut self, _: &Paging, _: &Cache, page: &Page, _: &mut Dice) -> Result<Move> {
        let unknown = || Error::input(format!("the machine knows only pages={}", self.machine.pages));
        let symbol = self.naming.request_page(page.0).ok_or_else(unknown)?;
        let (next, hit) = self.machine.step(self.state, symbol);
        self.state = next;
        Ok(if hit { Move::Hit } else { Move::Miss })
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Paging>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        key.word(self.state);
        self.naming.recent().iter().for_each(|&page| key.name(page));
    }

    fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }
}
