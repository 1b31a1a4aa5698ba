//! The question that a certificate answers.

use crate::catalogue::{self, Catalogued};
use crate::exec::Program;
use crate::format::Fields;
use crate::{Adversary, Error, Question, Result};

/// The question that a file's `certificate`, `algorithm`, `adversary` and `against` fields ask.
pub fn question<P: Catalogued>(fields: &Fields, program: Option<&Program>) -> Result<Question<P>> {
    let named = |field| {
        fields
            .text(field)?
            .map(|name| catalogue::entrant::<P>(&name, program, true)?.contender(fields))
            .transpose()
    };
    let adversary = fields.text("adversary")?.map_or(Ok(Adversary::Oblivious), |name| name.parse())?;
    match (fields.text("certificate")?.as_deref(), named("algorithm")?, named("against")?) {
        (Some("best"), None, None) if adversary == Adversary::Oblivious => Ok(Question::Best),
        (Some("ratio"), Some(algorithm), None)
            if !algorithm.start(&P::read(fields)?)?.algorithm().is_randomized() =>
        {
            Ok(Question::Ratio(algorithm, Adversary::Oblivious))
        }
        (Some("ratio"), Some(algorithm), None) => Ok(Question::Ratio(algorithm, adversary)),
        (Some("ratio"), Some(first), Some(second)) if adversary == Adversary::Oblivious => {
            Ok(Question::Relative(first, second))
        }
        (Some("ratio"), Some(_), Some(_)) => {
            Err(Error::input("two algorithms are compared only under the oblivious adversary"))
        }
        _ => Err(Error::input("`certificate` must be `ratio`, with an `algorithm`, or `best`, with none")),
    }
}

/// The question in words.
pub fn describe<P: Catalogued>(asked: &Fields, question: &Question<P>, randomized: bool) -> String {
    let text = |name| asked.text(name).ok().flatten().unwrap_or_default();
    let (problem, algorithm) = (P::NAME, text("algorithm"));
    match question {
        Question::Ratio(_, adversary) => {
            format!("the ratio of {problem}/{algorithm} ({adversary} adversary)")
        }
        Question::Relative(..) => format!("the ratio of {problem}/{algorithm} to {}", text("against")),
        _ if randomized => format!("the best randomized ratio of {problem} (oblivious adversary)"),
        _ => format!("the best deterministic ratio of {problem}"),
    }
}
