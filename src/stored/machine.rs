//! The file of a cache that has been learned.

use advsearch_adversaries::learn::{Alphabet, Machine};
use serde_json::{Map, Value, json};

use crate::format::{Fields, check_version, read_list, read_whole};
use crate::{Error, Result};

/// The version of the format that is written, and the newest that is read.
const VERSION: usize = 1;

/// The algorithm that plays such a file.
pub const LEARNED: &str = "learned";

const ALPHABETS: [(Alphabet, &str); 2] = [(Alphabet::Recency, "recency"), (Alphabet::Pages, "pages")];

/// The file for `machine`, which was learned with these `parameters` of the problem.
pub fn write(parameters: Map<String, Value>, machine: &Machine) -> Map<String, Value> {
    let mut file = Map::from_iter([("version".to_string(), VERSION.into())]);
    file.extend(parameters);
    file.insert("alphabet".into(), alphabet_name(machine.alphabet).into());
    let row = |steps: &[(u32, bool)]| Value::from_iter(steps.iter().map(|(next, hit)| json!([next, hit])));
    file.insert("machine".into(), machine.steps.chunks(machine.pages).map(row).collect());
    file
}

pub fn alphabet_name(alphabet: Alphabet) -> &'static str {
    ALPHABETS[usize::from(alphabet == Alphabet::Pages)].1
}

/// Reads a machine. The file's other fields must be among the problem's `parameters`.
pub fn read(fields: &Fields, parameters: &[&str]) -> Result<Machine> {
    check_version(fields, VERSION)?;
    let Some(rows) = fields.0.get("machine").and_then(Value::as_array).filter(|rows| !rows.is_empty()) else {
        return Err(Error::input("this has no `machine` with a state; `advsearch learn --out` saves one"));
    };
    fields.allow_only(&[&["version", "problem", "alphabet", "machine"], parameters].concat())?;
    let pages = fields.whole("pages", 1..=Machine::MAX_PAGES)?;
    let alphabet =
        fields.choice("alphabet", &ALPHABETS)?.ok_or_else(|| Error::input("`alphabet` is missing"))?;
    let step = |value: &Value| match value.as_array().map(Vec::as_slice) {
        Some([next, Value::Bool(hit)]) => Ok((read_whole(next, 0..=rows.len() - 1)? as u32, *hit)),
        _ => Err(Error::input("expected the next state and whether it is a hit, as in [3, true]")),
    };
    let row = |value: &Value| match read_list(value, step)? {
        steps if steps.len() == pages => Ok(steps),
        _ => Err(Error::input(format!("a state has one step for each of the {pages} pages"))),
    };
    let steps = fields.required("machine", |value| read_list(value, row))?.concat();
    Ok(Machine { alphabet, pages, steps })
}
