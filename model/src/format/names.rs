//! The table between users' names for pages and the numbers that the engines use.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::quote;
use crate::{Error, Result};

/// Names, numbered in order of first appearance. They are compared as text: `7` is `"7"`, and `"007"` is not.
#[derive(Clone, Debug, Default)]
pub struct Names {
    all: Vec<Name>,
    /// Integers are kept apart, since traces have millions of them.
    integers: FxHashMap<u64, u32>,
    texts: FxHashMap<Arc<str>, u32>,
}

#[derive(Clone, Debug)]
enum Name {
    Integer(u64),
    Text(Arc<str>),
}

impl Names {
    /// The number for a string or an integer.
    pub fn read(&mut self, value: &Value) -> Result<u32> {
        match value {
            _ if self.all.len() == u32::MAX as usize => {
                Err(Error::input("there are too many different names"))
            }
            Value::String(text) => Ok(self.of_text(text)),
            Value::Number(number) => Ok(self.of_text(&number.to_string())),
            _ => Err(Error::input(format!("{} is not a string or an integer", quote(&value.to_string())))),
        }
    }

    /// The number for a name. There must be fewer than 2^32.
    pub fn of_text(&mut self, text: &str) -> u32 {
        if let Some(integer) = integer(text) {
            return self.of_integer(integer);
        }
        self.texts.get(text).copied().unwrap_or_else(|| {
            let (text, number) = (Arc::<str>::from(text), self.all.len() as u32);
            self.all.push(Name::Text(text.clone()));
            self.texts.insert(text, number);
            number
        })
    }

    /// The same for a name that is an integer.
    #[inline]
    pub fn of_integer(&mut self, integer: u64) -> u32 {
        *self.integers.entry(integer).or_insert_with(|| {
            self.all.push(Name::Integer(integer));
            self.all.len() as u32 - 1
        })
    }

    /// The number of a name that it has.
    pub fn find(&self, name: &str) -> Option<u32> {
        integer(name).map_or_else(|| self.texts.get(name), |integer| self.integers.get(&integer)).copied()
    }

    /// How many names it has.
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Whether it has no names.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The name that `number` stands for, or the number itself if it has none.
    pub fn write(&self, number: u32) -> Value {
        match self.all.get(number as usize) {
            Some(Name::Integer(integer)) if *integer < 1 << 53 => (*integer).into(),
            Some(_) => self.show(number).into(),
            None => number.into(),
        }
    }

    /// The same as plain text.
    pub fn show(&self, number: u32) -> String {
        match self.all.get(number as usize) {
            Some(Name::Integer(integer)) => integer.to_string(),
            Some(Name::Text(text)) => text.to_string(),
            None => number.to_string(),
        }
    }

    /// If every name is an integer below `limit`, empties the table and returns those integers in order.
    pub fn take_integers(&mut self, limit: u32) -> Option<Vec<u32>> {
        let small = |name: &Name| {
            if let Name::Integer(n) = *name { (n < limit.into()).then_some(n as u32) } else { None }
        };
        let integers = self.all.iter().map(small).collect::<Option<_>>()?;
        *self = Names::default();
        Some(integers)
    }
}

/// The integer that `text` is the usual spelling of.
#[inline]
pub fn integer(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| text == "0" || !text.starts_with(['0', '+']))
}
