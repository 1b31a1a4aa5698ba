//! The format of `advsearch.toml`.

use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::files::{Text, with_newlines};
use crate::format::{Fields, check_version};
use crate::{Error, Result, quote};

/// The name that `init` gives the file.
pub const FILE_NAME: &str = "advsearch.toml";

/// The version of the format that is written, and the newest that is read.
const VERSION: usize = 1;

/// Your own claims, for `advsearch check --config`. Paths and commands are relative to this file.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Config {
    /// The version of this format.
    #[serde(rename = "version")]
    #[schemars(range(min = 1, max = 1))]
    _version: Option<usize>,
    /// The folder for witnesses and recorded ratios. The default is `advsearch-witnesses`.
    pub witnesses: Option<PathBuf>,
    /// The claims.
    #[serde(default)]
    pub claim: Vec<Entry>,
}

/// One algorithm at one setting of the parameters.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    /// Its name in reports.
    pub id: String,
    /// The problem, such as `paging`.
    pub problem: String,
    /// The problem's parameters, and the algorithm's.
    #[serde(default)]
    pub parameters: Map<String, Value>,
    /// A shell command that plays the algorithm.
    pub exec: Option<String>,
    /// Or else an algorithm of the catalogue.
    pub algorithm: Option<String>,
    /// The bound, such as `k` or `k*opt + 4`.
    #[schemars(extend("type" = ["string", "number"]))]
    pub claim: Option<Value>,
    /// An algorithm of the catalogue that it must pay the same as, at every step.
    pub same_as: Option<String>,
    /// Or else a shell command that plays such an algorithm.
    pub same_as_exec: Option<String>,
    /// A ratio that the worst input must not pass, in place of the recorded one.
    #[schemars(extend("type" = ["string", "number"]))]
    pub worst: Option<Value>,
    /// Whether to record the worst ratio, and fail when it rises. The default is true.
    pub record: Option<bool>,
    /// How many inputs to try. The default is 3000.
    pub evals: Option<std::num::NonZeroU64>,
    /// A limit on the search, such as `30s`. With one, results can differ between machines.
    pub time: Option<String>,
    /// The seed of the search.
    pub seed: Option<u64>,
    /// The most requests in an input, an opening or a cycle.
    pub length: Option<std::num::NonZeroUsize>,
    /// How long the program may take over one reply. The default is `5s`.
    pub timeout: Option<String>,
}

impl Config {
    /// Reads TOML, or the same fields as JSON.
    pub fn read(path: &Path) -> Result<Config> {
        let text = with_newlines(&Text::open(path)?.whole()?);
        let malformed = |error: &dyn std::fmt::Display| Error::input(error.to_string().trim_end());
        let is_json = text.trim_start().starts_with('{');
        let fields = if is_json {
            Fields::parse(&text)?
        } else {
            Fields(toml::from_str(&text).map_err(|error| malformed(&error))?)
        };
        check_version(&fields, VERSION)?;
        let config: Config = match is_json {
            true => serde_json::from_str(&text).map_err(|error| malformed(&error))?,
            false => toml::from_str(&text).map_err(|error| malformed(&error))?,
        };
        let mut ids = rustc_hash::FxHashSet::default();
        match config.claim.iter().find(|entry| entry.id.is_empty() || !ids.insert(entry.id.to_lowercase())) {
            Some(entry) => Err(Error::input(format!(
                "each claim needs an id of its own, and {} is not one",
                quote(&entry.id)
            ))),
            None if config.claim.is_empty() => {
                Err(Error::input("there is no [[claim]]; `advsearch init` writes an example"))
            }
            None => Ok(config),
        }
    }
}
