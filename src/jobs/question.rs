//! The question that a certificate answers.

use crate::erased::{Asked, Entry};
use crate::exec::Program;
use crate::format::Fields;
use crate::{Adversary, Error, Result};

/// What a result about a user's program rests on.
pub(super) const TRUSTED: &str = "; this rests on the program's report that equal states act alike";

/// What a file's `certificate`, `algorithm`, `adversary` and `against` fields ask.
pub(super) fn asked(entry: &Entry, fields: &Fields, program: Option<&Program>) -> Result<Asked> {
    let player = |field| match fields.text(field)? {
        Some(name) => ((entry.entrant)(&name, program, true)?.player)(fields).map(Some),
        None => Ok(None),
    };
    let adversary = fields.text("adversary")?.map_or(Ok(Adversary::Oblivious), |name| name.parse())?;
    match (fields.text("certificate")?.as_deref(), player("algorithm")?, player("against")?) {
        (Some("best"), None, None) if adversary == Adversary::Oblivious => Ok(Asked::Best),
        (Some("ratio"), Some(player), None) => {
            let problem = (entry.form.read_problem)(fields)?;
            let is_randomized = player.erased().start(&problem)?.algorithm().is_randomized();
            Ok(Asked::Ratio(player, if is_randomized { adversary } else { Adversary::Oblivious }))
        }
        (Some("ratio"), Some(player), Some(rival)) if adversary == Adversary::Oblivious => {
            Ok(Asked::Relative(player, rival))
        }
        (Some("ratio"), Some(_), Some(_)) => {
            Err(Error::input("two algorithms are compared only under the oblivious adversary"))
        }
        _ => Err(Error::input("`certificate` must be `ratio`, with an `algorithm`, or `best`, with none")),
    }
}

/// The question in words.
pub(super) fn describe(problem: &str, asked: &Asked) -> String {
    match asked {
        Asked::Ratio(player, adversary) => {
            format!("the ratio of {problem}/{} ({adversary} adversary)", player.name())
        }
        Asked::Relative(player, rival) => {
            format!("the ratio of {problem}/{} to {}", player.name(), rival.name())
        }
        Asked::BestRandomized => format!("the best randomized ratio of {problem} (oblivious adversary)"),
        Asked::Best => format!("the best deterministic ratio of {problem}"),
    }
}
