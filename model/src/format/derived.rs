//! The written form of a problem whose types derive serde's traits.

use std::fmt::Debug;

use serde::de::{self, DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use super::lenient::from_value;
use super::{Fields, Format, Names, number_value, plain_text, read_number};
use crate::{Error, Num, Problem, Requests, Result, quote};

/// Gives a problem its [`Format`] from serde.
///
/// The problem is a struct, and each field is a parameter. Requests are written as serde writes them, and a program
/// replies `{"move": ...}`. Text is taken for a number, a flag, a list or `null`, since that is what `key=value` words
/// give.
pub trait SerdeFormat:
    Problem<Request: Serialize + DeserializeOwned, Move: DeserializeOwned> + Serialize + DeserializeOwned
{
    /// The value of `problem` in a file.
    const NAME: &'static str;

    /// Refuses parameters that make no sense.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// Refuses a request that is none of this problem's. The default can tell only where there are finitely many.
    fn check_request(&self, request: &Self::Request) -> Result<()> {
        let is_known = match self.requests() {
            Requests::All(all) => all.contains(request),
            Requests::Names { request: named, limit: Some(limit), .. } => {
                (0..limit).any(|name| named(name) == *request)
            }
            Requests::Names { limit: None, .. } | Requests::Sample(_) => true,
        };
        match is_known {
            true => Ok(()),
            false => Err(Error::input(format!(
                "{} is no request at these parameters",
                quote(&plain_text(&written(request)))
            ))),
        }
    }
}

impl<P: SerdeFormat> Format for P {
    const NAME: &'static str = <P as SerdeFormat>::NAME;
    const REPLY: &'static str = r#"{"move":...}"#;

    fn read(fields: &Fields) -> Result<P> {
        let problem: P = from_fields(fields.0.iter().map(|(name, value)| (name.as_str(), value)))?;
        // Otherwise a witness or a certificate would be about other parameters.
        let is_kept = read_back::<P>(&problem.write()).is_ok_and(|again| is_alike(&again, &problem));
        problem.check()?;
        match is_kept {
            true => Ok(problem),
            false => Err(Error::input(format!(
                "serde does not read the parameters of {} back as it writes them",
                <P as SerdeFormat>::NAME
            ))),
        }
    }

    /// A null is left out, unless the field's default is another value.
    fn write(&self) -> Vec<(&'static str, Value)> {
        let mut values = if let Value::Object(values) = written(self) { values } else { Map::new() };
        let names = parameter_names::<P>().unwrap_or_default().iter();
        let mut all = Vec::from_iter(names.filter_map(|&name| Some((name, values.remove(name)?))));
        if all.iter().any(|(_, value)| value.is_null()) {
            let present = Vec::from_iter(all.iter().filter(|(_, value)| !value.is_null()).cloned());
            if let Ok(defaults) = read_back::<P>(&present).map(|problem| written(&problem)) {
                all.retain(|(name, value)| !value.is_null() || !defaults[name].is_null());
            }
        }
        all
    }

    fn field_names() -> Option<&'static [&'static str]> {
        parameter_names::<P>()
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<P::Request> {
        let request = from_value(value.clone())?;
        self.check_request(&request).map(|()| request)
    }

    fn write_request(&self, request: &P::Request, _: &Names) -> Value {
        written(request)
    }

    fn read_move(&self, _: &P::Config, _: &P::Request, reply: &Fields) -> Result<P::Move> {
        reply.allow_only(&["move"])?;
        let action = reply.0.get("move").ok_or_else(|| Error::input("`move` is missing"))?;
        from_value(action.clone()).map_err(|error| error.at("`move`"))
    }
}

/// The problem that those of `fields` give which are its own.
fn from_fields<'a, P: SerdeFormat>(fields: impl Iterator<Item = (&'a str, &'a Value)>) -> Result<P> {
    let names = parameter_names::<P>().ok_or_else(|| {
        let name = <P as SerdeFormat>::NAME;
        Error::input(format!("the parameters of {name} must be the named fields of a struct, none flattened"))
    })?;
    from_value(
        fields.filter(|(name, _)| names.contains(name)).map(|(name, value)| (name, value.clone())).collect(),
    )
}

fn read_back<P: SerdeFormat>(parameters: &[(&str, Value)]) -> Result<P> {
    from_fields(parameters.iter().map(|(name, value)| (*name, value)))
}

/// Whether two values print the same, in whatever order a hash map lists its entries.
fn is_alike(first: &dyn Debug, second: &dyn Debug) -> bool {
    let letters = |value: &dyn Debug| {
        let mut letters = format!("{value:?}").into_bytes();
        letters.sort_unstable();
        letters
    };
    letters(first) == letters(second)
}

/// A value that JSON cannot hold is written as the reason, which no reader will take for the value.
fn written(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or_else(|error| error.to_string().into())
}

/// The names of the fields of `P`, if it is a struct.
fn parameter_names<P: DeserializeOwned>() -> Option<&'static [&'static str]> {
    let mut names = None;
    P::deserialize(NameCatcher(&mut names)).err().and(names)
}

/// Reads nothing. A derived `Deserialize` tells it the names of the fields.
struct NameCatcher<'a>(&'a mut Option<&'static [&'static str]>);

impl<'de> Deserializer<'de> for NameCatcher<'_> {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("only the names are wanted"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        *self.0 = Some(names);
        self.deserialize_any(visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        self.deserialize_struct(name, &[], visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// As a number is written in an instance.
impl Serialize for Num {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        number_value(self).serialize(serializer)
    }
}

/// From an integer, a decimal or `"p/q"`.
impl<'de> Deserialize<'de> for Num {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Num, D::Error> {
        read_number(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
