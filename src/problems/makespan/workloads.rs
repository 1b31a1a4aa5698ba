//! What the formats of published scheduling instances share.

use serde_json::Value;

use crate::format::number_value;
use crate::{Error, Num, Result, quote};

pub(super) fn words(line: &str) -> Vec<&str> {
    line.split(|c: char| c.is_whitespace() || c == ';').filter(|word| !word.is_empty()).collect()
}

/// A job's size.
pub(super) fn number(word: &str, line: usize) -> Result<Num> {
    let size = word.parse::<Num>().ok().filter(|size| !size.is_negative());
    size.ok_or_else(|| Error::input(format!("line {line}: {} is not a job's size", quote(word))))
}

/// The same as a request.
pub(super) fn size(word: &str, line: usize) -> Result<Value> {
    number(word, line).map(|size| number_value(&size))
}
