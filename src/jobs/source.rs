//! What a job is run on, as it is given.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::files::trace::Options;
use crate::format::Fields;
use crate::{Error, Result, quote};

/// What a job is run on: parameters, and at most one file. The parameters win over those in the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Source {
    /// The parameters of the problem and the algorithm, and perhaps `requests` and `cycle`.
    pub parameters: Fields,
    /// An instance or a trace. `-` is standard input.
    pub file: Option<PathBuf>,
    /// How to read the file.
    pub options: Options,
}

impl Source {
    /// From `key=value` words and a file's name, as on the command line.
    pub fn from_words(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<Source> {
        let words = Vec::from_iter(words);
        Source::parse(&Vec::from_iter(words.iter().map(AsRef::as_ref)))
    }

    fn parse(words: &[&OsStr]) -> Result<Source> {
        let (parameters, paths): (Vec<&OsStr>, Vec<&OsStr>) =
            words.iter().partition(|word| is_parameter(word));
        if let [first, second, ..] = paths.as_slice() {
            let (first, second) = (quote(&first.to_string_lossy()), quote(&second.to_string_lossy()));
            return Err(Error::input(format!(
                "expected one file and key=value words, not {first} and {second}"
            )));
        }
        Ok(Source {
            parameters: Fields::from_words(parameters.iter().filter_map(|word| word.to_str()))?,
            file: paths.first().map(PathBuf::from),
            options: Options::default(),
        })
    }
}

/// Whether a word is `key=value`. A file that happens to have such a name is still a file.
fn is_parameter(word: &OsStr) -> bool {
    let key = word.to_str().and_then(|text| text.split_once('=')).map(|(key, _)| key);
    key.is_some_and(|key| !key.contains(['/', '.'])) && !Path::new(word).is_file()
}

/// Splits `PROBLEM/ALGORITHM`. With no algorithm, the name is empty, and the lookup lists the choices.
pub(super) fn split_target(target: &str) -> (&str, &str) {
    target.split_once('/').unwrap_or((target, ""))
}
