//! The folder in which one claim of a config keeps its witnesses.

use std::path::{Path, PathBuf};

use advsearch_model::sort;
use serde_json::{Map, Value};

use super::claim::Outcome;
use crate::erased::{Entry, Input, Player};
use crate::files::{OutFile, io_error, read_fields};
use crate::format::{Fields, VERSION, check_version, plain_text};
use crate::jobs::witness::WitnessFile;
use crate::{Ratio, Result};

/// The witness that holds the recorded ratio.
pub const RECORD: &str = "worst.json";

#[derive(Clone)]
pub struct Witnesses<'a> {
    entry: &'a Entry,
    folder: PathBuf,
    /// The parameters as the config has them today.
    parameters: Fields,
}

/// A witness from the folder.
pub struct Saved {
    pub path: PathBuf,
    pub input: Input,
    /// The ratio that it had, if it is the record and the problem's parameters are still the same.
    pub recorded: Option<Ratio>,
}

impl<'a> Witnesses<'a> {
    /// Those of the claim `id`, within the config's folder of witnesses.
    pub fn of(entry: &'a Entry, root: &Path, id: &str, parameters: Fields) -> Witnesses<'a> {
        Witnesses { entry, folder: root.join(file_name(id)), parameters }
    }

    /// The saved inputs at today's parameters. One that no longer fits them is passed over, and a damaged one is an error.
    pub fn inputs(&self, player: &Player, start: &Input) -> Result<Vec<Saved>> {
        let files = std::fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let mut paths = Vec::from_iter(files.map(|file| file.path()));
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
        sort::by(&mut paths, Ord::cmp);
        let mut saved = Vec::new();
        for path in paths {
            saved.extend(self.read(&path, player, start).map_err(|error| error.at(path.display()))?);
        }
        Ok(saved)
    }

    fn read(&self, path: &Path, player: &Player, start: &Input) -> Result<Option<Saved>> {
        let mut fields = read_fields(path)?;
        check_version(&fields, VERSION)?;
        if fields.text("problem")?.is_some_and(|problem| problem != self.entry.name()) {
            return Ok(None);
        }
        let (today, varied) = (WitnessFile::of(player, start).fields, player.varied());
        let is_fixed = |name: &str| {
            !varied.contains(&name)
                && ![self.entry.requests, "cycle", "renaming", "finding", "version"].contains(&name)
        };
        // A parameter of the algorithm is part of the algorithm, and a change to that is what a record guards.
        let of_problem = self.entry.listed.parameters.iter().map(|(name, _)| *name).chain(["problem"]);
        let is_same =
            of_problem.filter(|name| is_fixed(name)).all(|name| fields.0.get(name) == today.get(name));
        let stated = fields.0.get("finding").and_then(|finding| finding.get("ratio"));
        let recorded =
            stated.filter(|_| is_same && path.ends_with(RECORD)).map(|ratio| plain_text(ratio).parse());
        let recorded = recorded.transpose()?;
        fields.0.retain(|name, _| !is_fixed(name));
        fields
            .0
            .extend(today.into_iter().chain(self.parameters.0.clone()).filter(|(name, _)| is_fixed(name)));
        match (self.entry.read_input)(&fields) {
            Ok((input, _)) => Ok(player.admits(&input).then(|| Saved { path: path.into(), input, recorded })),
            Err(error) if is_same => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// `outcome`, once its witness is in the folder.
    pub fn keeping(&self, mut outcome: Outcome) -> Outcome {
        if let Some(file) = outcome.witness.clone() {
            self.keep(&mut outcome, None, &file, "; saved as");
        }
        outcome
    }

    /// Saves `file`, and says where after `words`. If it cannot be saved, the verdict still stands.
    pub fn keep(&self, outcome: &mut Outcome, name: Option<&str>, file: &WitnessFile, words: &str) {
        match self.save(name, &file.fields) {
            Ok(path) => outcome.scope += &format!("{words} {}", path.display()),
            Err(error) => {
                outcome.scope += &format!("; not saved: {error}");
                outcome.error.get_or_insert(error);
            }
        }
    }

    /// Saves a witness under `name`, or under one that comes from its content.
    fn save(&self, name: Option<&str>, witness: &Map<String, Value>) -> Result<PathBuf> {
        let path = self.folder.join(name.map_or_else(
            || format!("{}.json", digest(&Value::from(witness.clone()).to_string())),
            String::from,
        ));
        std::fs::create_dir_all(&self.folder).map_err(|error| io_error(error).at(self.folder.display()))?;
        OutFile::open(&path, None)?.save(witness).map(|()| path)
    }
}

/// `id` if it is a harmless file name, and otherwise one that is made from it.
fn file_name(id: &str) -> String {
    let safe: String =
        id.chars().take(80).map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect();
    if safe == id { safe } else { format!("{safe}-{}", digest(id)) }
}

/// A hash that is the same in every release and on every machine, since saved files are found by it.
fn digest(text: &str) -> String {
    let mut sum = flate2::Crc::new();
    sum.update(text.as_bytes());
    format!("{:08x}", sum.sum())
}
