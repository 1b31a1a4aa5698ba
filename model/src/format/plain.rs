//! Values that a scripting language can hash, compare and take apart.

use std::fmt;

use serde_json::Value;

use super::read_number;
use crate::rules::key::Token;
use crate::{Key, Num};

/// A request, a configuration or an algorithm's state, for code that does not know its type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Plain {
    None,
    Flag(bool),
    Number(Num),
    Text(String),
    Tuple(Vec<Plain>),
    Set(Vec<Plain>),
}

impl Plain {
    /// A whole or an exact number.
    pub fn number(number: impl Into<Num>) -> Plain {
        Plain::Number(number.into())
    }

    /// Items whose order matters.
    pub fn tuple(items: impl IntoIterator<Item = Plain>) -> Plain {
        Plain::Tuple(items.into_iter().collect())
    }

    /// Items whose order does not.
    pub fn set(items: impl IntoIterator<Item = Plain>) -> Plain {
        Plain::Set(items.into_iter().collect())
    }

    /// The index that it is, if it is one.
    pub fn index(&self) -> Option<u32> {
        if let Plain::Number(number) = self { number.to_usize()?.try_into().ok() } else { None }
    }

    /// A list becomes a tuple, and an object a tuple of pairs.
    pub fn of_json(value: &Value) -> Plain {
        let pair =
            |(name, value): (&String, _)| Plain::tuple([Plain::Text(name.clone()), Plain::of_json(value)]);
        match value {
            Value::Null => Plain::None,
            Value::Bool(flag) => Plain::Flag(*flag),
            Value::Number(_) => read_number(value).map_or(Plain::None, Plain::Number),
            Value::String(text) => Plain::Text(text.clone()),
            Value::Array(items) => Plain::tuple(items.iter().map(Plain::of_json)),
            Value::Object(fields) => Plain::tuple(fields.iter().map(pair)),
        }
    }

    /// The parts of `key` as a tuple, or the group itself if it has just one. A hidden state is `None`.
    pub fn of_key(key: &Key) -> Plain {
        if key.is_hidden() {
            return Plain::None;
        }
        let parts = group(&mut key.tokens.iter());
        match parts.as_slice() {
            [only @ (Plain::Tuple(_) | Plain::Set(_))] => only.clone(),
            _ => Plain::Tuple(parts),
        }
    }
}

impl fmt::Display for Plain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |items: &[Plain]| Vec::from_iter(items.iter().map(Plain::to_string)).join(" ");
        match self {
            Plain::None => f.write_str("none"),
            Plain::Flag(flag) => flag.fmt(f),
            Plain::Number(number) => number.fmt(f),
            Plain::Text(text) => f.write_str(text),
            Plain::Tuple(items) => write!(f, "({})", joined(items)),
            Plain::Set(items) => write!(f, "{{{}}}", joined(items)),
        }
    }
}

/// The parts up to the end of the group that is open.
fn group(tokens: &mut std::slice::Iter<Token>) -> Vec<Plain> {
    let mut parts = Vec::new();
    loop {
        parts.push(match tokens.next() {
            Some(Token::Word(number) | Token::Name(number)) => Plain::number(*number),
            Some(Token::List) => Plain::Tuple(group(tokens)),
            Some(Token::Set) => Plain::Set(group(tokens)),
            Some(Token::End) | None => return parts,
        });
    }
}
