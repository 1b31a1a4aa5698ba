//! Reads the results of shards, and checks that they are all the parts of one job.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::Value;

use crate::files::read_fields;
use crate::format::{Fields, check_version};
use crate::stored::shard::{VERSION, difference};
use crate::{Error, Result};

/// The job, and each shard's file name and result, in order.
pub fn gather(files: &[PathBuf]) -> Result<(Value, Vec<(String, Value)>)> {
    let (mut parts, mut first) = (BTreeMap::<usize, (String, Value)>::new(), None);
    for path in files {
        let name = advsearch_model::printable(&path.to_string_lossy());
        let mut add = || {
            let fields = read_fields(path)?;
            check_version(&fields, VERSION)?;
            let label = fields.optional("shard", |label| Fields::from_value(label.clone()))?;
            let label = label.ok_or_else(|| Error::input("this is not the result of a shard"))?;
            let count = label.whole("count", 1..=usize::MAX)?;
            let mut job = label.required("job", |job| Fields::from_value(job.clone()))?.0;
            job.insert("count".into(), count.into());
            let (job, index) = (Value::from(job), label.whole("index", 1..=count)?);
            if let Some(what) = difference(&job, &first.get_or_insert((job.clone(), count)).0) {
                return Err(Error::input(format!("this shard is of another job: {what}")));
            }
            match parts.insert(index, (name.clone(), fields.0.into())) {
                Some((other, _)) => Err(Error::input(format!("shard {index} of {count} is also in {other}"))),
                None => Ok(()),
            }
        };
        add().map_err(|error| error.at(&name))?;
    }
    let (job, count) = first.ok_or_else(|| Error::input("there is no file to merge"))?;
    let missing = Vec::from_iter(
        (1..=count).filter(|index| !parts.contains_key(index)).take(20).map(|index| index.to_string()),
    );
    match missing.is_empty() {
        true => Ok((job, parts.into_values().collect())),
        false => Err(Error::input(format!(
            "{} of {count} shards {} missing: {}",
            count - parts.len(),
            if count - parts.len() == 1 { "is" } else { "are" },
            missing.join(", ")
        ))),
    }
}
