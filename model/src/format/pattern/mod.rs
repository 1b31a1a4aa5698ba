//! A long input of whole numbers in a short line, such as `0 1 1 0, then for ever: 2..1000`.

mod find;
mod parse;

use std::fmt::{self, Display};

use serde_json::{Map, Value, json};

use crate::{Error, Result};

/// Shorter inputs are written one request at a time.
const SHORT: usize = 32;
/// The most parts of a list that a person is shown.
const MAX_SHOWN: usize = 30;

const THEN: &str = ", then ";
const FOR_EVER: &str = "for ever:";
const RENAMED: &str = ", renamed each turn:";
const BECOMES: &str = "->";

/// The lists of an input whose requests are whole numbers.
#[derive(Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Pattern {
    pub(super) requests: Vec<u32>,
    pub(super) cycle: Vec<u32>,
    /// Some names, and what each becomes in the next turn.
    pub(super) renaming: Option<[Vec<u32>; 2]>,
}

/// A stretch of a list.
#[derive(Clone, Debug, PartialEq)]
enum Part {
    /// `offset + slope * i`, where the slope is 0 outside a sweep.
    Number {
        slope: i64,
        offset: i64,
    },
    Repeat(Vec<Part>, usize),
    /// The body, once for each `i` of the range.
    Sweep(Vec<Part>, Range),
}

/// From `first` to `last`, both included, upwards or downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Range {
    first: i64,
    last: i64,
    step: i64,
}

const I: Part = Part::Number { slope: 1, offset: 0 };

impl Pattern {
    /// That of an instance as a file holds it, if its requests are whole numbers.
    pub fn of_fields(fields: &Map<String, Value>) -> Option<Pattern> {
        let list = |value: &Value| value.as_array()?.iter().map(whole).collect::<Option<Vec<u32>>>();
        let renaming = match fields.get("renaming") {
            Some(renaming) => Some([list(&renaming["from"])?, list(&renaming["to"])?]),
            None => None,
        };
        let cycle = fields.get("cycle").map_or(Some(Vec::new()), list)?;
        Some(Pattern { requests: list(fields.get("requests")?)?, cycle, renaming })
    }

    /// The reverse, without the parameters.
    pub fn into_fields(self) -> Map<String, Value> {
        let mut fields = Map::from_iter([("requests".into(), self.requests.into())]);
        fields.extend((!self.cycle.is_empty()).then(|| ("cycle".into(), self.cycle.into())));
        fields.extend(self.renaming.map(|[from, to]| ("renaming".into(), json!({"from": from, "to": to}))));
        fields
    }

    /// Reads what [`text`](Self::text) writes.
    pub fn parse(text: &str) -> Result<Pattern> {
        if text.contains("...") {
            return Err(Error::input(
                "this one was cut short at `...`; use the replay command, or a saved file",
            ));
        }
        if text.contains(RENAMED) && !text.contains(FOR_EVER) {
            return Err(Error::input("only a cycle can be renamed, and there is no `for ever:`"));
        }
        let Some((opening, rest)) = text.split_once(FOR_EVER) else {
            return Ok(Pattern { requests: parse::list(text)?, ..Pattern::default() });
        };
        let opening = opening.trim_end().strip_suffix(THEN.trim_end()).unwrap_or(opening);
        let (cycle, renaming) = match rest.split_once(RENAMED) {
            None => (rest, None),
            Some((cycle, renaming)) => {
                let sides = renaming.split_once(BECOMES);
                let (from, to) = sides.ok_or_else(|| Error::input("a renaming looks like 0 1 2 -> 1 2 0"))?;
                (cycle, Some([parse::list(from)?, parse::list(to)?]))
            }
        };
        match parse::list(cycle)? {
            cycle if cycle.is_empty() => Err(Error::input("no requests follow `for ever:`")),
            cycle => Ok(Pattern { requests: parse::list(opening)?, cycle, renaming }),
        }
    }

    /// All of it in a line, unless listing the requests does as well.
    pub fn text(&self) -> Option<String> {
        self.written(usize::MAX)
    }

    /// The same, with any list that stays long cut off.
    pub(super) fn shown(&self) -> Option<String> {
        self.written(MAX_SHOWN)
    }

    fn written(&self, most_parts: usize) -> Option<String> {
        let size = self.requests.len() + self.cycle.len();
        let (opening, cycle) = (find::parts(&self.requests), find::parts(&self.cycle));
        if self.renaming.is_none() && (size <= SHORT || 4 * (opening.len() + cycle.len()) > size) {
            return None;
        }
        let list = |parts: &[Part], numbers: &[u32]| match parts.len() > most_parts {
            true => format!("{} ... ({} in all)", spaced(&parts[..most_parts]), numbers.len()),
            false => spaced(parts),
        };
        let mut text = list(&opening, &self.requests);
        if !cycle.is_empty() {
            let then = if text.is_empty() { "" } else { THEN };
            text += &format!("{then}{FOR_EVER} {}", list(&cycle, &self.cycle));
        }
        if let Some(sides) = &self.renaming {
            let [from, to] = sides.each_ref().map(|names| list(&find::parts(names), names));
            text += &format!("{RENAMED} {from} {BECOMES} {to}");
        }
        Some(text)
    }
}

pub(super) fn whole(value: &Value) -> Option<u32> {
    value.as_u64()?.try_into().ok()
}

fn spaced(parts: &[Part]) -> String {
    Vec::from_iter(parts.iter().map(Part::to_string)).join(" ")
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Part::Number { slope: 0, offset } => write!(f, "{offset}"),
            Part::Number { slope: 1, offset: 0 } => write!(f, "i"),
            Part::Number { slope: 1, offset } => write!(f, "i{offset:+}"),
            Part::Number { offset, .. } => write!(f, "{offset}-i"),
            Part::Repeat(body, times) => match (body.as_slice(), times) {
                ([number @ Part::Number { .. }], 2) => write!(f, "{number} {number}"),
                ([number @ Part::Number { .. }], _) => write!(f, "{number} x{times}"),
                _ => write!(f, "({}) x{times}", spaced(body)),
            },
            Part::Sweep(body, range) if *body == [I] => write!(f, "{range}"),
            Part::Sweep(body, range) => write!(f, "({} for i in {range})", spaced(body)),
        }
    }
}

impl Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}..{}", self.first, self.last)?;
        if self.step > 1 { write!(f, " by {}", self.step) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dice;

    #[test]
    fn patterns_are_written_as_they_are_read() {
        for (text, size) in [
            ("0 1 1 0, then for ever: 2..1000", 1003),
            ("1 x9900 100", 9901),
            ("(i i for i in 199..100) 100", 0),
            ("for ever: 0..1600 by 16", 101),
            ("(0..99) x3 (i x4 7 i+500 900-i for i in 100..199)", 1000),
            ("for ever: 0..999, renamed each turn: 0..1000 -> 1000 0..999", 1000),
        ] {
            let pattern = Pattern::parse(text).unwrap();
            let written = pattern.text().unwrap();
            if size > 0 {
                assert_eq!((written.as_str(), pattern.requests.len() + pattern.cycle.len()), (text, size));
            }
            assert_eq!(Pattern::parse(&written).unwrap(), pattern);
            assert_eq!(Pattern::of_fields(&Pattern::parse(text).unwrap().into_fields()), Some(pattern));
        }
        assert_eq!(
            Pattern::parse("(i 3-i for i in 2..0) x2").unwrap().requests,
            [2, 1, 1, 2, 0, 3].repeat(2)
        );
    }

    #[test]
    fn any_list_survives_being_written() {
        let mut dice = Dice::seeded(1);
        for _ in 0..2000 {
            let mut numbers = vec![100];
            for _ in 0..dice.uniform(6) {
                let steps = Vec::from_iter((0..=dice.uniform(3)).map(|_| dice.uniform(5) as u32));
                for step in steps.repeat(dice.uniform(6)) {
                    numbers
                        .push((numbers[numbers.len().saturating_sub(steps.len())] + step).saturating_sub(2));
                }
            }
            assert_eq!(parse::list(&spaced(&find::parts(&numbers))).unwrap(), numbers);
        }
    }

    #[test]
    fn bad_patterns_are_refused() {
        let deep = "(".repeat(100_000);
        for text in [
            "a",
            "1..",
            "(1 2",
            "1)",
            "x3",
            "i",
            "0..9 by 0",
            "0..9 by 2",
            "(i-5 for i in 0..9)",
            "4294967296",
            "((0..9999) x9999) x9999",
            "(() x4000000000) x4000000000",
            "for ever:",
            "for ever: 1, renamed each turn: 1 2",
            &deep,
        ] {
            assert!(matches!(Pattern::parse(text), Err(Error::Input(_))), "{text}");
        }
    }
}
