//! Shards: the flag, and the label by which `merge` knows the parts of one job.

use serde_json::{Value, json};

use super::Report;
use crate::files::OutFile;
use crate::{Result, Shard};

/// The version of the format of a shard's result.
pub const VERSION: usize = 1;
const MAX_SHARDS: u64 = 1_000_000;

/// Reads `I/N`.
pub fn parse(text: &str) -> Result<Shard, String> {
    let shard = text
        .split_once('/')
        .and_then(|(index, count)| Shard::new(index.trim().parse().ok()?, count.trim().parse().ok()?));
    shard
        .filter(|shard| shard.count() <= MAX_SHARDS)
        .ok_or_else(|| format!("expected I/N, with I from 1 to N and N up to {MAX_SHARDS}"))
}

/// Labels `report` as one part of `job`, and saves it to `out`.
pub fn label(report: &mut Report, shard: Shard, mut job: Value, out: Option<OutFile>) {
    // Another release may search in another order, and then the parts would not cover the whole.
    job["release"] = env!("CARGO_PKG_VERSION").into();
    report.field("version", VERSION);
    report.field("shard", json!({"index": shard.index(), "count": shard.count(), "job": job}));
    report.line(
        "shard",
        format!("{} of {}; `advsearch merge` joins the results", shard.index(), shard.count()),
    );
    match out.map(|out| out.save(&report.json).map(|()| out.name)) {
        Some(Ok(name)) => report.line("saved", name),
        Some(Err(error)) => report.complain(&error),
        None => {}
    }
}

/// The first setting in which two jobs differ, in words.
pub fn difference(one: &Value, other: &Value) -> Option<String> {
    let mut names = [one, other].into_iter().filter_map(Value::as_object).flat_map(|job| job.keys());
    let name = names.find(|name| one.get(name) != other.get(name))?;
    let shown = |job: &Value| crate::quote(&crate::format::plain_text(job.get(name).unwrap_or(&Value::Null)));
    Some(format!("its {name} is {}, not {}", shown(one), shown(other)))
}
