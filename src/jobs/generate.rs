//! Writes a named construction as an instance.

use std::io::Write;
use std::path::PathBuf;

use super::given::Given;
use super::list::{constructions, find};
use super::monitor::Monitor;
use super::source::Source;
use crate::catalogue::Catalogue;
use crate::erased::Written;
use crate::files::OutFile;
use crate::{Num, Result};

/// The settings of [`generate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenerateJob {
    /// The construction, such as `makespan/list-tight`. The problem may be left out if no other has the name.
    pub name: String,
    /// The parameters.
    pub source: Source,
    /// Where to save the instance.
    pub out: Option<PathBuf>,
}

impl GenerateJob {
    /// For an instance that is not saved.
    pub fn new(name: &str, source: Source) -> GenerateJob {
        GenerateJob { name: name.into(), source, out: None }
    }
}

/// An instance that has been constructed.
#[non_exhaustive]
pub struct Generated {
    /// The file that holds it, if it was saved.
    pub saved: Option<String>,
    written: Written,
}

impl Generated {
    /// How many requests it has.
    pub fn requests(&self) -> &Num {
        &self.written.requests
    }

    /// Writes it as one line of JSON. A large one is made as it is written, and never held whole.
    pub fn write(&self, to: &mut dyn Write) -> std::io::Result<()> {
        (self.written.write)(to)
    }
}

/// Builds a named construction.
pub fn generate(catalogue: &Catalogue, job: &GenerateJob, monitor: &dyn Monitor) -> Result<Generated> {
    let (entry, name) = find(catalogue, "construction", constructions, &job.name)?;
    let mut given = Given::open(catalogue, Some(entry.name()), &job.source)?;
    let (out, construction) = (OutFile::open_if(&job.out, given.path())?, entry.construction(name)?);
    let mut parameters = construction.listed.parameters.to_vec();
    if let Some(opponent) = given.fields.text("algorithm")? {
        parameters.extend((entry.algorithm)(&opponent)?.listed.parameters);
    }
    given.allow(&parameters, false)?;
    let written = monitor.waiting("building", || (construction.written)(&given.fields))?;
    if written.is_streamed {
        monitor.notice(&format!("{} requests", written.requests));
    }
    let saved = out.map(|out| out.save_with(&written.write).map(|()| out.name)).transpose()?;
    Ok(Generated { saved, written })
}
