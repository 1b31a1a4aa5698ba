//! Has the verifier check a certificate's file.

use advsearch_proofs::certificate::Grid;
use advsearch_proofs::erased::verify;

use crate::erased::{Asked, Entry};
use crate::format::Fields;
use crate::jobs::exact::vetting;
use crate::jobs::program::Programs;
use crate::jobs::question::{self, TRUSTED};
use crate::jobs::words;
use crate::stored::{certificate_file, grid};
use crate::{Rejection, Result};

/// What the certificate shows, in words.
pub fn recheck(entry: &Entry, fields: &Fields, programs: &Programs) -> Result<String, Rejection> {
    let (problem, certificate) = certificate_file::read(&entry.form, fields, &(entry.stored_fields)())?;
    let grid = grid::read(fields)?;
    let asked = match question::asked(entry, fields, programs)? {
        Asked::Best if certificate.is_randomized() => Asked::BestRandomized,
        asked => asked,
    };
    verify(&certificate, &asked.counted(&problem), &asked.question(), grid.as_ref())?;
    let subjects = vetting::subjects(&asked, &(entry.read_setting)(fields)?, programs);
    let rows = certificate.upper.as_ref().map_or(0, |upper| upper.potential.len());
    let states = grid.as_ref().map_or(rows, Grid::states);
    subjects.iter().try_for_each(|subject| subject.vet_long_runs(states))?;
    let value = match question::bounds(&asked, &certificate) {
        (lower, upper) if lower == upper => lower.to_string(),
        (lower, upper) => format!("from {lower} to {upper}"),
    };
    let (asked, parameters) =
        (question::describe(entry.name(), &asked), words::brief((entry.form.write_problem)(&problem), &[]));
    let assumed = if certificate.symmetric { "; assumes that names make no difference" } else { "" };
    let trusted = if subjects.is_empty() { "" } else { TRUSTED };
    Ok(format!("{asked} is {value}; {parameters}{assumed}{trusted}"))
}
