//! Where a lemma fails, in plain values and in words.

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_proofs::lemma::{Breach, Lemma, Pair};

use super::{Sight, sight};
use crate::erased::{Input, Viewer};
use crate::{Num, Result, Run};

/// How many states of a distribution are put into words.
const MAX_SHOWN: usize = 6;

/// Puts an algorithm's run and the offline configuration into words.
pub(in crate::jobs) type Show<'a> = &'a dyn Fn(&Run<AnyProblem>, &AnyValue) -> Result<String>;

/// A state of the algorithm with its chance, and the offline configuration.
pub(in crate::jobs) type State<'a> = (&'a Num, &'a Run<AnyProblem>, &'a AnyValue);

/// The step or the position at which a lemma fails.
pub struct BrokenStep {
    /// What is wrong.
    pub how: String,
    /// Each position before the step, if it is a step that fails.
    pub before: Vec<Sight>,
    /// Each position after it, or else those at which the function's value is wrong.
    pub after: Vec<Sight>,
    /// The same in words, each line after its label.
    pub(crate) lines: Vec<(&'static str, String)>,
}

impl BrokenStep {
    pub(in crate::jobs) fn of(
        lemma: &Lemma,
        breach: Breach,
        (setting, viewer): (&Input, Viewer),
        show: Show,
    ) -> Result<BrokenStep> {
        let (how, before, after) = match &breach {
            Breach::Negative(pair) => {
                let how = match lemma.ratio {
                    Some(_) => format!("the potential is {}, and must never be negative", pair.value),
                    None => "the invariant is false".into(),
                };
                let mut negative = Vec::new();
                for (chance, run, offline) in states(pair) {
                    if (lemma.function)(run, offline)?.is_negative() {
                        negative.push((chance, run, offline));
                    }
                }
                (how, Vec::new(), negative)
            }
            Breach::Start(pair) => {
                let how = format!(
                    "the potential starts at {}, and the problem allows no additive constant",
                    pair.value
                );
                (how, Vec::new(), states(pair))
            }
            Breach::Step { before, request, alg, opt, after } => {
                let (ratio, request) =
                    (lemma.ratio.clone().unwrap_or_default(), setting.show_request(request));
                let how = format!(
                    "on the request {request} the algorithm pays {alg} and the potential goes from {} to {}, which \
                     makes {}, where the offline side pays {opt} and the ratio allows {}",
                    before.value,
                    after.value,
                    alg + &after.value - &before.value,
                    ratio * opt
                );
                (how, states(before), states(after))
            }
        };
        let mut lines = in_words("before", &before, show)?;
        lines.extend(in_words(if before.is_empty() { "at" } else { "after" }, &after, show)?);
        let sights = |states: Vec<State>| {
            states.into_iter().map(|(_, run, offline)| sight(viewer, &lemma.problem, run, offline)).collect()
        };
        Ok(BrokenStep { how, before: sights(before), after: sights(after), lines })
    }
}

fn states(pair: &Pair) -> Vec<State<'_>> {
    pair.online.runs().iter().map(|(chance, run)| (chance, run, &pair.offline)).collect()
}

/// A line for each of the first few `states`.
pub(in crate::jobs) fn in_words(
    label: &'static str,
    states: &[State],
    show: Show,
) -> Result<Vec<(&'static str, String)>> {
    let mut lines = Vec::new();
    for &(chance, run, offline) in states.iter().take(MAX_SHOWN) {
        let chance = if *chance == Num::ONE { String::new() } else { format!(", with chance {chance}") };
        lines.push((label, show(run, offline)? + &chance));
    }
    if states.len() > MAX_SHOWN {
        lines.push((label, format!("and {} more", states.len() - MAX_SHOWN)));
    }
    Ok(lines)
}
