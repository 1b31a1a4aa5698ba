//! The question that a certificate answers.

use advsearch_model::erased::AnyProblem;

use super::program::Programs;
use crate::erased::{Asked, Entry};
use crate::format::Fields;
use crate::{Adversary, Answer, Certificate, Error, Num, Ratio, Result};

/// What a result about a user's program rests on.
pub(super) const TRUSTED: &str = "; this rests on the program's report that equal states act alike";

/// What a file's `certificate`, `algorithm`, `adversary`, `against` and `hits` fields ask.
pub(super) fn asked(entry: &Entry, fields: &Fields, programs: &Programs) -> Result<Asked> {
    let player = |field| match fields.text(field)? {
        Some(name) => programs.player(entry, &name, fields, true).map(Some),
        None => Ok(None),
    };
    let adversary = fields.text("adversary")?.map_or(Ok(Adversary::Oblivious), |name| name.parse())?;
    let counts_hits = fields.flag("hits")?;
    if counts_hits && fields.text("against")?.is_none() {
        return Err(Error::input("--hits compares two algorithms, and needs --against or --against-exec"));
    }
    match (fields.text("certificate")?.as_deref(), player("algorithm")?, player("against")?) {
        (Some("best"), None, None) if adversary == Adversary::Oblivious => Ok(Asked::Best),
        (Some("ratio"), Some(player), None) => {
            let problem = (entry.form.read_problem)(fields)?;
            let is_randomized = player.erased().start(&problem)?.algorithm().is_randomized();
            Ok(Asked::Ratio(player, if is_randomized { adversary } else { Adversary::Oblivious }))
        }
        (Some("ratio"), Some(player), Some(rival)) if adversary == Adversary::Oblivious => {
            Ok(if counts_hits { Asked::Hits(player, rival) } else { Asked::Relative(player, rival) })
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
        Asked::Hits(player, rival) => {
            format!("the share of {}'s hits that {problem}/{} is sure of", rival.name(), player.name())
        }
        Asked::BestRandomized => format!("the best randomized ratio of {problem} (oblivious adversary)"),
        Asked::Best => format!("the best deterministic ratio of {problem}"),
    }
}

/// The least and the most that `certificate` allows the answer to be.
pub(super) fn bounds(asked: &Asked, certificate: &Certificate<AnyProblem>) -> (Ratio, Ratio) {
    let (lower, upper) = (certificate.ratio_lower(), certificate.ratio_upper());
    if matches!(asked, Asked::Hits(..)) { (inverse(&upper), inverse(&lower)) } else { (lower, upper) }
}

/// The least constant that goes with the bound that an answer proves: from the start, and from any position.
pub(super) fn constants(
    asked: &Asked,
    Answer { certificate, grid, .. }: &Answer<AnyProblem>,
) -> Option<[Num; 2]> {
    let is_about_hits = matches!(asked, Asked::Hits(..));
    let Some(upper) = &certificate.upper else {
        // No cache has fewer than no hits.
        return (is_about_hits && certificate.ratio_lower() == Ratio::Infinite).then(Default::default);
    };
    let anywhere = match grid {
        Some(grid) => grid.highest()?,
        None => upper.potential.iter().filter_map(|row| row.value.as_ref()).max()?.clone(),
    };
    let constants = [upper.additive.clone(), anywhere];
    match is_about_hits {
        true => upper.ratio.is_positive().then(|| constants.map(|constant| constant / &upper.ratio)),
        false => Some(constants),
    }
}

fn inverse(ratio: &Ratio) -> Ratio {
    match ratio {
        Ratio::Finite(ratio) => Ratio::of(&Num::ONE, ratio),
        Ratio::Infinite => Num::ZERO.into(),
    }
}
