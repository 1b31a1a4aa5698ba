//! Reads a value for serde as every reader here does: text may stand for a number, a flag or a list.

use serde::Deserializer;
use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde_json::Value;

use super::{plain_text, read_list};
use crate::{Error, Result, quote};

type Failure = serde_json::Error;

pub(super) fn from_value<T: DeserializeOwned>(value: Value) -> Result<T> {
    T::deserialize(Lenient(value)).map_err(|error| Error::input(error.to_string()))
}

struct Lenient(Value);

impl Lenient {
    /// The number or the flag that text spells, or else the value as it is.
    fn scalar(self) -> Value {
        let spelled = self.0.as_str().and_then(|text| serde_json::from_str(&text.to_lowercase()).ok());
        spelled.filter(|value: &Value| value.is_number() || value.is_boolean()).unwrap_or(self.0)
    }
}

macro_rules! scalars {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
            self.scalar().$method(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Lenient {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        match self.0 {
            Value::Array(items) => {
                SeqDeserializer::new(items.into_iter().map(Lenient)).deserialize_any(visitor)
            }
            Value::Object(fields) => visitor.visit_map(Entries { rest: fields.into_iter(), current: None }),
            other => other.deserialize_any(visitor),
        }
    }

    scalars! {
        deserialize_bool deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        if self.0.is_number() {
            visitor.visit_string(plain_text(&self.0))
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        let items = read_list(&self.0, |item| Ok(item.clone())).map_err(<Failure as de::Error>::custom)?;
        Lenient(items.into()).deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Failure> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        if self.0.is_null() || self.0 == "null" { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Failure> {
        visitor.visit_newtype_struct(self)
    }

    /// A problem with no parameters is given as no fields.
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Failure> {
        if self.0.as_object().is_some_and(|fields| fields.is_empty()) {
            visitor.visit_unit()
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        let mut names = self.0.as_object().into_iter().flat_map(|fields| fields.keys());
        match names.find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(de::Error::unknown_field(name, known)),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        self.0.deserialize_enum(name, variants, visitor)
    }

    serde::forward_to_deserialize_any! { char str bytes byte_buf unit tuple_struct map identifier ignored_any }
}

impl IntoDeserializer<'_, Failure> for Lenient {
    type Deserializer = Lenient;

    fn into_deserializer(self) -> Lenient {
        self
    }
}

/// The fields of an object. An error in a value names its field.
struct Entries {
    rest: serde_json::map::IntoIter,
    current: Option<(String, Value)>,
}

impl<'de> MapAccess<'de> for Entries {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Failure> {
        self.current = self.rest.next();
        self.current.as_ref().map(|(name, _)| seed.deserialize(Lenient(name.as_str().into()))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Failure> {
        let (name, value) = self.current.take().unwrap_or_default();
        seed.deserialize(Lenient(value))
            .map_err(|error| de::Error::custom(format!("{}: {error}", quote(&name))))
    }
}
