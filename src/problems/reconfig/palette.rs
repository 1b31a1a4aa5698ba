//! The names of colours, and rounds as they are written.

use std::collections::BTreeSet;
use std::sync::Arc;

use advsearch_model::sort;
use serde_json::Value;

use super::{Colour, Round};
use crate::format::{Fields, plain_text, read_list};
use crate::problems::shared::letter;
use crate::{Error, Result, counted, quote};

/// How many colours there are when nothing names any.
pub(super) const INVENTED: usize = 4;

const MAX_COLOURS: usize = 10_000;
const MAX_ROUND: usize = 50_000;

/// Names in order.
#[derive(Clone, Debug)]
pub(super) struct Palette(Arc<[String]>);

/// The names in a round: a list, or text with one letter for each job, where `-` is no job.
fn names_in(round: &Value, is_colour: impl Fn(&str) -> bool) -> Result<Vec<String>> {
    let name = |job: &Value| match job {
        Value::String(_) | Value::Number(_) => Ok(plain_text(job)),
        _ => Err(Error::input(format!("{} is not a string or an integer", quote(&job.to_string())))),
    };
    match round {
        Value::Array(_) => read_list(round, name),
        Value::String(text) if is_colour(text) => Ok(vec![text.clone()]),
        Value::String(text) => Ok(text.chars().filter(|letter| *letter != '-').map(String::from).collect()),
        _ => Err(Error::input(format!("a round is a list of colours, not {}", quote(&round.to_string())))),
    }
}

impl Palette {
    pub fn letters(count: usize) -> Palette {
        Palette(sort::distinct((0..count).map(letter)).into_iter().collect())
    }

    /// The declared `names`, or if there are none, those that the requests in `fields` use.
    pub fn read(names: &mut dyn Iterator<Item = String>, fields: &Fields) -> Result<Palette> {
        let mut declared = BTreeSet::new();
        declared.extend(names);
        if declared.is_empty() {
            for part in ["requests", "cycle"] {
                let declare = |round: &Value| names_in(round, |_| false).map(|names| declared.extend(names));
                fields.optional(part, |value| read_list(value, declare))?;
            }
        }
        match declared.len() {
            0 => Ok(Palette::letters(INVENTED)),
            1..=MAX_COLOURS => Ok(Palette(declared.into_iter().collect())),
            _ => Err(Error::input(format!("there may be at most {MAX_COLOURS} colours"))),
        }
    }

    pub fn names(&self) -> &[String] {
        &self.0
    }

    pub fn name(&self, colour: Colour) -> &str {
        &self.0[colour as usize]
    }

    /// Reads one colour.
    pub fn read_colour(&self, value: &Value) -> Result<Colour> {
        self.read_round(&vec![value.clone()].into(), None).map(|round| round.jobs()[0])
    }

    /// Reads a round of at most `rate` jobs.
    pub fn read_round(&self, value: &Value, rate: Option<usize>) -> Result<Round> {
        let find = |name: &str| self.0.binary_search_by(|known| known.as_str().cmp(name)).ok();
        let colour = |name: String| match find(&name) {
            Some(index) => Ok(index as Colour),
            None => Err(Error::unknown("colour", &name, self.0.iter().map(String::as_str))),
        };
        let round: Round =
            names_in(value, |text| find(text).is_some())?.into_iter().map(colour).collect::<Result<_>>()?;
        match rate.unwrap_or(MAX_ROUND).min(MAX_ROUND) {
            most if round.jobs().len() > most => {
                Err(Error::input(format!("this round may have at most {}", counted(most as u64, "job"))))
            }
            _ => Ok(round),
        }
    }

    pub fn write_round(&self, round: &Round) -> Value {
        round.jobs().iter().map(|&colour| self.name(colour)).collect()
    }

    pub fn show(&self, colours: impl IntoIterator<Item = Colour>) -> String {
        let names: Vec<&str> = colours.into_iter().map(|colour| self.name(colour)).collect();
        let short = names.iter().all(|name| name.chars().count() == 1);
        if names.is_empty() { "-".into() } else { names.join(if short { "" } else { "+" }) }
    }
}
