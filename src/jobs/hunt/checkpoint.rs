//! Checkpoint files: which hunt it is, and how far it has come.

use std::path::Path;

use serde_json::{Value, json};

use crate::erased::{Entry, Progress};
use crate::files::{OutFile, read_fields};
use crate::format::{Fields, check_version, plain_text};
use crate::stored::shard::difference;
use crate::{Error, Result};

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

    pub fn progress(&self, entry: &Entry) -> Result<Option<Progress>> {
        let instance =
            |value: &Value| (entry.read_input)(&Fields::from_value(value.clone())?).map(|read| read.0);
        let read = |fields: &Fields| {
            Ok(Progress {
                tally: fields.required("tally", |tally| {
                    serde_json::from_value(tally.clone()).map_err(|error| Error::input(error.to_string()))
                })?,
                archive: fields
                    .list("archive", |pair| Ok((plain_text(&pair[0]).parse()?, instance(&pair[1])?)))?,
                worst: fields.optional("worst", instance)?,
            })
        };
        self.stored.as_ref().map(read).transpose().map_err(|error: Error| error.at(&self.out.name))
    }

    pub fn save(&self, Progress { tally, archive, worst }: Progress) -> Result<()> {
        self.out.save(&json!({
            "version": VERSION,
            "checkpoint": self.job,
            "tally": tally,
            "worst": worst.map(|input| input.write()),
            "archive": archive.iter().map(|(score, input)| json!([score.to_string(), input.write()])).collect::<Value>(),
        }))
    }
}
