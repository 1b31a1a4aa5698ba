//! The tests that a certificate may settle for every input. Where none is in reach, a search stands in.

use advsearch_adversaries::{Proof, prove_bound};
use advsearch_model::Halt;
use rayon::prelude::*;

use super::{Checked, Effort, settings, settings_within};
use crate::format::Format;
use crate::{
    Attack, BUDGET, Bound, Contender, Domain, Error, Everywhere, Finding, Goal, Instance, Limits, Potential,
    Ratio, Result, Search, Verdict, Watch, best_randomized, hunt, measure, solve,
};

/// The most states that a claim's proof may take, so that a check stays as quick as a test run.
const MAX_STATES: usize = 30_000;

pub(super) fn competitive<P: Format>(
    bounds: &[(P, Contender<P>, Bound)],
    effort: Effort,
    watch: &Watch,
) -> Result<Checked<P>> {
    let mut search = Search::of(effort.evals);
    search.seed = effort.seed;
    combine(
        bounds,
        |bound| &bound.0,
        |(problem, contender, bound)| {
            match prove_bound(
                problem,
                contender,
                bound,
                &Limits::states(MAX_STATES.min(5 * effort.evals as usize)),
                watch,
            ) {
                Ok(Proof::Holds(states)) => return Ok(Part::Proved(states)),
                Ok(Proof::Broken(input)) => {
                    return match bound
                        .read_as(problem.is_strict())
                        .judge(&measure(&input, contender, BUDGET)?)?
                    {
                        Finding::Violated(how) => Ok(Part::Refuted(Some(input), how)),
                        _ => Err(Error::Inconsistent("the solver's counterexample does not replay".into())),
                    };
                }
                Err(Error::Limit(_)) => {}
                Err(error) => return Err(error),
            }
            let start = Instance::finite(problem, Vec::new());
            let found =
                hunt(&start, contender, Some(bound), &search, watch).map_err(|failure| failure.error)?;
            match found.verdict {
                Verdict::Refuted => Ok(Part::Refuted(found.worst.map(|worst| worst.instance), found.scope)),
                Verdict::Tested => Ok(Part::Searched(found.evals, contender.domain().clone())),
                _ => Err(Error::Limit(found.scope)),
            }
        },
    )
}

pub(super) fn potentials<P: Format>(arguments: &[(P, Contender<P>, Potential<P>)]) -> Result<Checked<P>> {
    combine(
        arguments,
        |argument| &argument.0,
        |(problem, contender, potential)| {
            Ok(match potential.check_everywhere(problem, contender, MAX_STATES)? {
                Everywhere::Holds { states, .. } => Part::Proved(states),
                Everywhere::Broken(input, how) => Part::Refuted(Some(input), how),
            })
        },
    )
}

pub(super) fn ratios<P: Format>(goals: &[(P, Goal<P>, Ratio, Ratio)], watch: &Watch) -> Result<Checked<P>> {
    combine(
        goals,
        |goal| &goal.0,
        |(problem, goal, least, most)| {
            let answer = match goal {
                Goal::Answer(question) => solve(problem, question, &Limits::default(), watch)?,
                Goal::BestRandomized => best_randomized(problem, &Limits::default(), watch)?,
            };
            let (lower, upper) = (answer.certificate.ratio_lower(), answer.certificate.ratio_upper());
            if lower > *most {
                let input = answer.certificate.lower.and_then(|lower| match lower.attack {
                    Attack::Input(input) => Some(input),
                    _ => None,
                });
                return Ok(Part::Refuted(
                    input,
                    format!("a verified certificate shows a ratio of {lower}, above {most}"),
                ));
            }
            if upper < *least {
                return Ok(Part::Refuted(
                    None,
                    format!("a verified certificate shows a ratio of {upper}, below {least}"),
                ));
            }
            if lower >= *least && upper <= *most {
                Ok(Part::Proved(answer.states))
            } else {
                Err(Error::Limit(answer.scope))
            }
        },
    )
}

/// The result at one setting of the parameters.
enum Part<P: Format> {
    /// Over so many states.
    Proved(usize),
    /// Over so many inputs.
    Searched(u64, Domain<P>),
    Refuted(Option<Instance<P>>, String),
}

/// Judges every item. The whole is proved only if each part is, and a refutation outweighs any doubt.
fn combine<P: Format, T: Sync>(
    items: &[T],
    problem: impl Fn(&T) -> &P,
    judge: impl Fn(&T) -> Result<Part<P>> + Sync,
) -> Result<Checked<P>> {
    let (mut proved, mut searched, mut states, mut evals) = (Vec::new(), Vec::new(), 0, 0);
    let mut domain = Domain::default();
    let mut doubt = items.is_empty().then(|| Error::Limit("there is nothing to check".into()));
    for (item, part) in
        items.iter().zip(items.par_iter().with_max_len(1).map(Halt::carry(&judge)).collect::<Vec<_>>())
    {
        let problem = problem(item);
        match part.map_err(|error| error.at(settings([problem]))) {
            Ok(Part::Proved(count)) => {
                proved.push(problem);
                states += count;
            }
            Ok(Part::Searched(count, within)) => {
                domain = within;
                searched.push(problem);
                evals += count;
            }
            Ok(Part::Refuted(witness, how)) => {
                return Ok(Checked {
                    verdict: Verdict::Refuted,
                    scope: format!(
                        "{}: {how}",
                        settings([witness.as_ref().map_or(problem, |input| &input.problem)])
                    ),
                    witness,
                });
            }
            Err(limit @ Error::Limit(_)) => doubt = Some(limit),
            Err(error) => return Err(error),
        }
    }
    let proof = format!("every input ({states} states); {}", settings(proved.iter().copied()));
    let search =
        format!("guided search of {evals} inputs; {}", settings_within(searched.iter().copied(), &domain));
    match (doubt, proved.is_empty(), searched.is_empty()) {
        (Some(doubt), ..) => Err(doubt),
        (None, _, true) => Ok(Checked::new(Verdict::Proved, proof)),
        (None, true, _) => Ok(Checked::new(Verdict::Tested, search)),
        (None, false, _) => {
            Ok(Checked::new(Verdict::Tested, format!("{search}; and a certificate for {proof}")))
        }
    }
}
