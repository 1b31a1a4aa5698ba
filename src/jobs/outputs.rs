//! What a job saves beside its result, and what goes wrong with that.

use std::path::PathBuf;

use serde_json::{Map, Value};

use super::given::Given;
use super::story::Story;
use crate::erased::Input;
use crate::files::OutFile;
use crate::{Error, Result};

/// How many turns of a cycle a plain trace gets.
const TURNS: usize = 100;

/// What a job has saved, and the errors that left its result standing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outputs {
    /// The file that holds the witness or the certificate.
    pub saved: Option<String>,
    /// The file that holds the plain trace, and how many requests it has.
    pub trace: Option<(String, usize)>,
    /// Each file that could not be saved, and the fault of an algorithm that ended a hunt.
    pub errors: Vec<Error>,
    /// The step-throughs for a page, if they were asked for.
    pub(crate) stories: Vec<Result<Story>>,
}

impl Outputs {
    pub(super) fn save(&mut self, out: OutFile, file: &Map<String, Value>) {
        self.record(out.save(file), out);
    }

    /// Keeps what came of saving `out`.
    pub(super) fn record(&mut self, saved: Result<()>, out: OutFile) {
        match saved {
            Ok(()) => self.saved = Some(out.name),
            Err(error) => self.errors.push(error),
        }
    }

    pub(super) fn save_trace(&mut self, out: Option<OutFile>, input: Option<&Input>) {
        let Some((out, input)) = out.zip(input) else { return };
        let finite = if input.is_endless() { input.unrolled(TURNS) } else { input.clone() };
        match out.save_with(|file| finite.write_trace(file)) {
            Ok(()) => self.trace = Some((out.name, finite.length())),
            Err(error) => self.errors.push(error),
        }
    }
}

/// The place for a plain trace of an input with the parameters of `setting`, if one is wanted.
pub(super) fn open_trace(path: &Option<PathBuf>, given: &Given, setting: &Input) -> Result<Option<OutFile>> {
    if path.is_some() && !setting.has_trace_form() {
        return Err(Error::input(format!(
            "an input of {} is not a plain trace: use --out",
            given.entry.name()
        )));
    }
    OutFile::open_if(path, given.path())
}
