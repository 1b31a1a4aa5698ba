//! `--trace`: a witness as a plain trace, for another simulator.

use std::path::{Path, PathBuf};

use super::Report;
use crate::catalogue::Catalogued;
use crate::files::OutFile;
use crate::{Error, Instance, Result};

/// How many turns of a cycle are written.
const TURNS: usize = 100;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also save the witness here as a plain trace, with 100 turns of its cycle
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}

impl Args {
    pub fn open<P: Catalogued>(&self, problem: &P, read: Option<&Path>) -> Result<Option<OutFile>> {
        let Some(path) = &self.trace else { return Ok(None) };
        match problem.requests().menu().first().and_then(|request| problem.trace_line(0, request)) {
            Some(_) => OutFile::open(path, read).map(Some),
            None => Err(Error::input(format!("an input of {} is not a plain trace: use --out", P::NAME))),
        }
    }
}

pub fn save<P: Catalogued>(out: Option<OutFile>, witness: Option<&Instance<P>>, report: &mut Report) {
    let Some((out, witness)) = out.zip(witness) else { return };
    let requests = witness.unrolled(TURNS);
    let saved = out.save_with(|file| {
        for (time, (header, line)) in requests
            .iter()
            .enumerate()
            .filter_map(|(time, request)| witness.problem.trace_line(time, request))
            .enumerate()
        {
            if time == 0 && !header.is_empty() {
                writeln!(file, "{header}")?;
            }
            writeln!(file, "{line}")?;
        }
        Ok(())
    });
    match saved {
        Ok(()) => report.line("trace", format!("{}, with {} requests", out.name, requests.len())),
        Err(error) => report.complain(&error),
    }
}
