//! Checkpoint files: which hunt it is, and how far it has come.

use std::path::Path;

use advsearch_adversaries::Progress;
use serde_json::{Value, json};

use super::shard::difference;
use crate::files::{OutFile, read_fields};
use crate::format::{Fields, Format, Names, check_version, plain_text, read_instance, write_instance};
use crate::{Error, Instance, Result};

/// The version of the format that is written, and the newest that is read.
const VERSION: usize = 1;

pub struct Checkpoint {
    out: OutFile,
    job: Value,
    /// What the file held when it was opened.
    stored: Option<Fields>,
}

impl Checkpoint {
    /// The checkpoint of `job` at `path`. A file that holds anything else is refused, and so never replaced.
    pub fn open(path: &Path, job: Value) -> Result<Checkpoint> {
        let out = OutFile::open(path, None)?;
        let read = || {
            let fields = read_fields(path)?;
            check_version(&fields, VERSION)?;
            let stored =
                fields.0.get("checkpoint").ok_or_else(|| Error::input("this is not a checkpoint"))?;
            match difference(stored, &job) {
                Some(what) => Err(Error::input(format!("this is the checkpoint of another hunt: {what}"))),
                None => Ok(fields),
            }
        };
        let is_new = !std::fs::metadata(path).is_ok_and(|found| found.len() > 0);
        let stored = (!is_new).then(read).transpose().map_err(|error| error.at(&out.name))?;
        Ok(Checkpoint { out, job, stored })
    }

    pub fn progress<P: Format>(&self) -> Result<Option<Progress<P>>> {
        let instance =
            |value: &Value| read_instance::<P>(&Fields::from_value(value.clone())?).map(|read| read.0);
        let read = |fields: &Fields| {
            Ok(Progress {
                tally: fields.required("tally", |tally| {
                    serde_json::from_value(tally.clone()).map_err(|error| Error::input(error.to_string()))
                })?,
                archive: fields
                    .list("archive", |entry| Ok((plain_text(&entry[0]).parse()?, instance(&entry[1])?)))?,
                worst: fields.optional("worst", instance)?,
            })
        };
        self.stored.as_ref().map(read).transpose().map_err(|error: Error| error.at(&self.out.name))
    }

    pub fn save<P: Format>(&self, Progress { tally, archive, worst }: &Progress<P>) -> Result<()> {
        let written = |input: &Instance<P>| write_instance(input, &Names::default());
        self.out.save(&json!({
            "version": VERSION,
            "checkpoint": self.job,
            "tally": tally,
            "worst": worst.as_ref().map(written),
            "archive": archive.iter().map(|(score, input)| json!([score.to_string(), written(input)])).collect::<Value>(),
        }))
    }
}
