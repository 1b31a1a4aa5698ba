//! The label by which the saved parts of one job know each other.

use serde_json::{Value, json};

use crate::format::plain_text;
use crate::{Shard, quote};

/// The version of the format of a shard's result.
pub const VERSION: usize = 1;

/// Which part of which job a result is.
#[derive(Clone, Debug)]
pub struct Label {
    pub shard: Shard,
    job: Value,
}

impl Label {
    /// `job` holds the settings that all parts must share.
    pub fn new(shard: Shard, mut job: Value) -> Label {
        // Another release may search in another order, and then the parts would not cover the whole.
        job["release"] = env!("CARGO_PKG_VERSION").into();
        Label { shard, job }
    }

    pub fn write(&self) -> Value {
        json!({"index": self.shard.index(), "count": self.shard.count(), "job": self.job})
    }
}

/// The first setting in which two jobs differ, in words.
pub fn difference(one: &Value, other: &Value) -> Option<String> {
    let mut names = [one, other].into_iter().filter_map(Value::as_object).flat_map(|job| job.keys());
    let name = names.find(|name| one.get(name) != other.get(name))?;
    let shown = |job: &Value| quote(&plain_text(job.get(name).unwrap_or(&Value::Null)));
    Some(format!("its {name} is {}, not {}", shown(one), shown(other)))
}
