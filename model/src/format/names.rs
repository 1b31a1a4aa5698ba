//! The table between users' names for pages and the numbers that the engines use.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::Value;

use crate::error::quote;
use crate::{Error, Result};

/// Names, numbered in order of first appearance. They are compared as text: `7` is `"7"`, and `"007"` is not.
#[derive(Clone, Debug, Default)]
pub struct Names(IndexSet<Box<str>, FxBuildHasher>);

impl Names {
    /// The number for a string or an integer.
    pub fn read(&mut self, value: &Value) -> Result<u32> {
        let index = match value {
            Value::String(text) => self.index(text),
            Value::Number(number) => self.index(&number.to_string()),
            _ => {
                return Err(Error::input(format!(
                    "{} is not a string or an integer",
                    quote(&value.to_string())
                )));
            }
        };
        index.try_into().map_err(|_| Error::input("there are more than 2^32 different names"))
    }

    /// The number of a name that it has.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.0.get_index_of(name).map(|index| index as u32)
    }

    /// Whether it has no names.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn index(&mut self, text: &str) -> usize {
        self.0.get_index_of(text).unwrap_or_else(|| self.0.insert_full(text.into()).0)
    }

    /// The name that `number` stands for, or the number itself if it has none.
    pub fn write(&self, number: u32) -> Value {
        match self.0.get_index(number as usize) {
            Some(text) => integer(text).map_or_else(|| Value::from(&**text), Value::from),
            None => number.into(),
        }
    }

    /// The same as plain text.
    pub fn show(&self, number: u32) -> String {
        self.0.get_index(number as usize).map_or_else(|| number.to_string(), |text| text.to_string())
    }

    /// If every name is an integer below `limit`, empties the table and returns those integers in order.
    pub fn take_integers(&mut self, limit: u32) -> Option<Vec<u32>> {
        let integers = self.0.iter().map(|text| integer(text).filter(|number| *number < limit));
        let integers = integers.collect::<Option<_>>()?;
        *self = Names::default();
        Some(integers)
    }
}

/// The integer that `text` is the usual spelling of.
fn integer(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| text == "0" || !text.starts_with(['0', '+']))
}
