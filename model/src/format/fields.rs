//! Named values from a file or from `key=value` words, and readers that say what is wrong with one.

use std::ops::RangeInclusive;

use serde_json::{Map, Value};

use super::parse_json;
use crate::quote;
use crate::{Error, Num, Result};

/// The fields of an instance, before any problem has read them.
#[derive(Clone, Debug, Default)]
pub struct Fields(pub Map<String, Value>);

impl Fields {
    /// The fields of a JSON object.
    pub fn parse(text: &str) -> Result<Fields> {
        Fields::from_value(parse_json(text)?)
    }

    /// The fields of `value`, which must be an object.
    pub fn from_value(value: Value) -> Result<Fields> {
        match value {
            Value::Object(fields) => Ok(Fields(fields)),
            _ => {
                Err(Error::input("expected a JSON object, such as {\"problem\": \"paging\", \"k\": 2, ...}"))
            }
        }
    }

    /// The fields of `key=value` words. A value that starts with `[` or `{` is JSON, and any other is text.
    pub fn from_words<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Fields> {
        let mut fields = Map::new();
        for word in words {
            let (name, text) = word
                .split_once('=')
                .ok_or_else(|| Error::input(format!("{} is not of the form key=value", quote(word))))?;
            let value = match text.starts_with(['[', '{']) {
                true => parse_json(text).map_err(|error| error.at(quote(name)))?,
                false => text.into(),
            };
            if fields.insert(name.to_string(), value).is_some() {
                return Err(Error::input(format!("{} is given twice", quote(name))));
            }
        }
        Ok(Fields(fields))
    }

    /// Refuses any field that is not among the `known` ones.
    pub fn allow_only(&self, known: &[&str]) -> Result<()> {
        match self.0.keys().find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(Error::unknown("parameter", name, known.iter().copied())),
            None => Ok(()),
        }
    }

    /// The field `name` as `read` understands it, if it is there.
    pub fn optional<T>(&self, name: &str, read: impl FnOnce(&Value) -> Result<T>) -> Result<Option<T>> {
        let Some(value) = self.given(name) else { return Ok(None) };
        match read(value) {
            Ok(read) => Ok(Some(read)),
            Err(error) => Err(in_field(name, error)),
        }
    }

    fn given(&self, name: &str) -> Option<&Value> {
        self.0.get(name).filter(|value| !value.is_null())
    }

    /// The field `name` as `read` understands it.
    pub fn required<T>(&self, name: &str, read: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        self.optional(name, read)?.ok_or_else(|| missing(name))
    }

    /// A whole number within `range`, which must be there.
    pub fn whole(&self, name: &str, range: RangeInclusive<usize>) -> Result<usize> {
        self.required(name, |value| read_whole(value, range))
    }

    /// A whole number within `range`, or `default` if the field is not there.
    pub fn whole_or(&self, name: &str, range: RangeInclusive<usize>, default: usize) -> Result<usize> {
        Ok(self.optional(name, |value| read_whole(value, range))?.unwrap_or(default))
    }

    /// The items of a list as `read` understands them, and none if the field is not there.
    pub fn list<T>(&self, name: &str, read: impl FnMut(&Value) -> Result<T>) -> Result<Vec<T>> {
        Ok(self.optional(name, |value| read_list(value, read))?.unwrap_or_default())
    }

    /// Text, if the field is there.
    pub fn text(&self, name: &str) -> Result<Option<String>> {
        self.optional(name, |value| value.as_str().map(String::from).ok_or_else(|| expected("text", value)))
    }

    /// The one of the named `choices` that the field names, if it is there.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(T, &str)]) -> Result<Option<T>> {
        self.optional(name, |value| {
            let text = plain_text(value);
            let found = choices.iter().find(|choice| choice.1.eq_ignore_ascii_case(text.trim()));
            found
                .map(|choice| choice.0)
                .ok_or_else(|| Error::unknown(name, &text, choices.iter().map(|choice| choice.1)))
        })
    }

    /// The same fields, and the `defaults` for those that are not there.
    pub fn or(&self, defaults: &[(&str, &str)]) -> Fields {
        let defaults = defaults.iter().map(|&(name, value)| (name.into(), value.into()));
        Fields(defaults.chain(self.0.clone()).collect())
    }

    /// `true` or `false`, and false if the field is not there.
    pub fn flag(&self, name: &str) -> Result<bool> {
        self.or_flag(name, false)
    }

    /// `true` or `false`, and `default` if the field is not there.
    pub fn or_flag(&self, name: &str, default: bool) -> Result<bool> {
        let read = |value: &Value| {
            let written = value.as_str().and_then(|text| text.to_lowercase().parse().ok());
            value.as_bool().or(written).ok_or_else(|| expected("true or false", value))
        };
        Ok(self.optional(name, read)?.unwrap_or(default))
    }
}

fn in_field(name: &str, error: Error) -> Error {
    error.at(format!("`{name}`"))
}

fn missing(name: &str) -> Error {
    Error::input(format!("`{name}` is missing: give {name}=VALUE"))
}

fn expected(what: &str, value: &Value) -> Error {
    Error::input(format!("expected {what}, not {}", quote(&plain_text(value))))
}

/// A value as it is typed in a `key=value` word: text without quotes, and anything else as JSON.
pub fn plain_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// Reads an integer, a decimal or `"p/q"`.
pub fn read_number(value: &Value) -> Result<Num> {
    match value {
        Value::Number(number) => number.as_i64().map_or_else(|| number.to_string().parse(), |n| Ok(n.into())),
        Value::String(text) => text.parse(),
        _ => Err(expected("a number", value)),
    }
}

/// Reads a number that is above zero.
pub fn read_positive(value: &Value) -> Result<Num> {
    Some(read_number(value)?).filter(Num::is_positive).ok_or_else(|| expected("a number above 0", value))
}

/// Reads a number that is zero or more.
pub fn read_non_negative(value: &Value) -> Result<Num> {
    Some(read_number(value)?)
        .filter(|n| !n.is_negative())
        .ok_or_else(|| expected("a number of at least 0", value))
}

/// Reads a whole number within `range`.
pub fn read_whole(value: &Value, range: RangeInclusive<usize>) -> Result<usize> {
    let whole = read_number(value).ok().and_then(|number| number.to_usize()).filter(|n| range.contains(n));
    whole.ok_or_else(|| match range.into_inner() {
        (least, usize::MAX) => expected(&format!("a whole number of at least {least}"), value),
        (least, most) => expected(&format!("a whole number from {least} to {most}"), value),
    })
}

/// Reads an array, or text with commas or spaces between the items.
pub fn read_list<T>(value: &Value, mut read: impl FnMut(&Value) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    each_item(value, &mut |item| read(item).map(|item| items.push(item)))?;
    Ok(items)
}

fn each_item(value: &Value, take: &mut dyn FnMut(&Value) -> Result<()>) -> Result<()> {
    let mut take =
        |number: usize, item: &Value| take(item).map_err(|error| error.at(format!("item {number}")));
    match value {
        Value::Array(items) => (1..).zip(items).try_for_each(|(number, item)| take(number, item)),
        Value::String(text) => {
            let words = text.split([',', ' ']).filter(|word| !word.is_empty());
            (1..).zip(words).try_for_each(|(number, word)| take(number, &word.into()))
        }
        _ => Err(expected("a list", value)),
    }
}

/// A number for an instance: an integer where every JSON reader keeps it exact, and otherwise a string.
pub fn number_value(number: &Num) -> Value {
    number
        .to_usize()
        .filter(|whole| (*whole as u64) < 1 << 53)
        .map_or_else(|| number.to_string().into(), Value::from)
}
