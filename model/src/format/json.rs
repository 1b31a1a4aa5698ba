//! JSON with nothing lost: decimals keep their digits, and a repeated field is an error.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::quote;
use crate::{Error, Result};

const MAX_DEPTH: usize = 32;
/// Each value takes far more memory than its text does.
const MAX_VALUES: usize = 50_000_000;

/// Parses `text`. A number that is not a 64-bit integer becomes a string of its digits, so no float rounds it.
pub fn parse_json(text: &str) -> Result<Value> {
    if text.len() > MAX_VALUES && text.bytes().filter(|byte| *byte == b',').count() > MAX_VALUES {
        return Err(Error::input(format!(
            "the JSON has more than {MAX_VALUES} values; a trace may be longer"
        )));
    }
    convert(decode(text)?, 0)
}

fn decode<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| Error::input(format!("malformed JSON: {error}")))
}

fn convert(raw: &RawValue, depth: usize) -> Result<Value> {
    if depth > MAX_DEPTH {
        return Err(Error::input(format!("the JSON nests more than {MAX_DEPTH} deep")));
    }
    let text = raw.get();
    match text.as_bytes()[0] {
        b'[' => {
            let raw_items = decode::<Vec<&RawValue>>(text)?;
            // Collecting would leave room for up to four times as many.
            let mut items = Vec::with_capacity(raw_items.len());
            for item in raw_items {
                items.push(convert(item, depth + 1)?);
            }
            Ok(items.into())
        }
        b'{' => {
            let mut fields = Map::new();
            for (name, value) in decode::<Entries>(text)?.0 {
                if fields.contains_key(&name) {
                    return Err(Error::input(format!("the field {} is given twice", quote(&name))));
                }
                fields.insert(name, convert(value, depth + 1)?);
            }
            Ok(fields.into())
        }
        b'-' | b'0'..=b'9' => Ok(text.parse::<i64>().map_or_else(|_| text.into(), Value::from)),
        _ => decode(text),
    }
}

/// An object's fields in order, repeats included.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn digits_survive() {
        let value =
            parse_json(r#" {"a": [1, 0.10000000000000000001, 18446744073709551616, 1e400], "b": true} "#);
        let expected =
            json!({"a": [1, "0.10000000000000000001", "18446744073709551616", "1e400"], "b": true});
        assert_eq!(value, Ok(expected));
    }

    #[test]
    fn faults_are_named() {
        let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
        for (text, cause) in
            [("{\"k\":1,\"k\":2}", "twice"), ("{\n\"k\":}", "line 2"), (&deep, "nests"), ("", "EOF")]
        {
            assert!(parse_json(text).unwrap_err().to_string().contains(cause), "{cause}");
        }
    }
}
