//! The algorithm that `best` finds, which every problem has.

use advsearch_proofs::certificate::greedy_player;

use super::{Catalogued, NamedAlgorithm, Parameter, stored_fields};
use crate::format::Fields;
use crate::stored::certificate_file;
use crate::{Certificate, Contender, Error, Limits, Question, Rejection, Result, Verdict, Watch};

pub(super) const PARAMETERS: &[Parameter] = &[
    ("from", "a certificate to take it from (default: solve the game again)"),
    ("randomized", "true for the best randomized one (default: false)"),
];

pub(super) fn best_algorithm<P: Catalogued>() -> NamedAlgorithm<P> {
    NamedAlgorithm::with_parameters(
        "best",
        "The algorithm that `advsearch best` finds",
        PARAMETERS,
        |fields| {
            let (problem, watch) = (P::read(fields)?, Watch::default());
            let answer = match (fields.text("from")?, fields.flag("randomized")?) {
                (Some(path), _) => {
                    return stored_player(&problem, &path).map_err(|error| error.at(crate::quote(&path)));
                }
                (None, true) => crate::best_randomized(&problem, &Limits::default(), &watch)?,
                (None, false) => crate::solve(&problem, &Question::Best, &Limits::default(), &watch)?,
            };
            if answer.verdict != Verdict::Proved && answer.certificate.upper.is_none() {
                return Err(Error::Limit(answer.scope));
            }
            player(&problem, &answer.certificate)
        },
    )
}

fn stored_player<P: Catalogued>(problem: &P, path: &str) -> Result<Contender<P>> {
    let text =
        std::fs::metadata(path).is_ok_and(|found| found.is_file()).then(|| std::fs::read_to_string(path));
    let text = text
        .and_then(|text| text.ok())
        .ok_or_else(|| Error::input("this is not a text file that can be read"))?;
    let fields = Fields::parse(text.trim_start_matches('\u{feff}'))?;
    if fields.text("certificate")?.as_deref() != Some("best") || P::read(&fields)?.write() != problem.write()
    {
        return Err(Error::input("this is not a certificate of `best` for these parameters"));
    }
    player(problem, &certificate_file::read::<P>(&fields, &stored_fields::<P>()).map_err(unusable)?.1)
}

fn player<P: Catalogued>(problem: &P, certificate: &Certificate<P>) -> Result<Contender<P>> {
    let upper =
        certificate.upper.as_ref().ok_or_else(|| Error::input("no competitive algorithm was found"))?;
    let player = match &upper.rule {
        Some(rule) => rule.player(problem),
        None => greedy_player(problem, certificate.symmetric, &upper.potential),
    };
    player.map_err(unusable)
}

fn unusable(rejection: Rejection) -> Error {
    match rejection {
        Rejection::Invalid(cause) => Error::input(format!("the certificate is invalid: {cause}")),
        Rejection::Unchecked(error) => error,
    }
}
