//! Has the verifier check a certificate's file.

use advsearch_adversaries::erased::check_long_runs;
use advsearch_proofs::erased::verify;

use crate::erased::{Asked, EXEC, Entry};
use crate::exec::Program;
use crate::format::Fields;
use crate::jobs::exact::vetting;
use crate::jobs::question::{self, TRUSTED};
use crate::jobs::words;
use crate::stored::certificate_file;
use crate::{Rejection, Result};

/// What the certificate shows, in words.
pub fn recheck(entry: &Entry, fields: &Fields, program: Option<&Program>) -> Result<String, Rejection> {
    let (problem, certificate) = certificate_file::read(&entry.form, fields, &(entry.stored_fields)())?;
    let asked = match question::asked(entry, fields, program)? {
        Asked::Best if certificate.is_randomized() => Asked::BestRandomized,
        asked => asked,
    };
    verify(&certificate, &problem, &asked.question())?;
    let is_about_program =
        ["algorithm", "against"].iter().any(|name| fields.0.get(*name).is_some_and(|name| name == EXEC));
    if let Some(program) = program.filter(|_| is_about_program) {
        let states = certificate.upper.as_ref().map_or(0, |upper| upper.potential.len());
        check_long_runs(&problem, &vetting::player(entry, program, true)?.erased(), states)?;
    }
    let value = match (certificate.ratio_lower(), certificate.ratio_upper()) {
        (lower, upper) if lower == upper => lower.to_string(),
        (lower, upper) => format!("from {lower} to {upper}"),
    };
    let (asked, parameters) =
        (question::describe(entry.name(), &asked), words::brief((entry.form.write_problem)(&problem), &[]));
    let assumed = if certificate.symmetric { "; assumes that names make no difference" } else { "" };
    let trusted = if is_about_program { TRUSTED } else { "" };
    Ok(format!("{asked} is {value}; {parameters}{assumed}{trusted}"))
}
