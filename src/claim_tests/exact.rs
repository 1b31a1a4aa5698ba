//! The tests that a certificate may settle for every input. Where none is in reach, a search stands in.

use advsearch_adversaries::Proof;
use advsearch_adversaries::erased::{self as engine, prove_bound};
use advsearch_model::erased::{self, AnyProblem, typed_instance};
use advsearch_model::parallel;
use advsearch_proofs::erased::{check_everywhere, potential};

use super::{Checked, Effort, finding, settings, settings_within};
use crate::format::Format;
use crate::judge::{Certified, Evidence, Ruling, judge};
use crate::{
    Attack, Bound, Contender, Domain, Error, Everywhere, Finding, Goal, Instance, Limits, Potential, Ratio,
    Result, Search, Verdict, Watch, hunt,
};

/// The most states that a claim's proof may take, so that a check stays as quick as a test run.
const MAX_STATES: usize = 30_000;

pub(super) fn competitive<P: Format>(
    bounds: &[(P, Contender<P>, Bound)],
    effort: Effort,
    watch: &Watch,
) -> Result<Checked<P>> {
    let problems = Vec::from_iter(bounds.iter().map(|bound| &bound.0));
    combine(&problems, &|index| {
        let (problem, contender, bound) = &bounds[index];
        check_bound(problem, contender, bound, effort, watch)
    })
}

fn check_bound<P: Format>(
    problem: &P,
    contender: &Contender<P>,
    bound: &Bound,
    effort: Effort,
    watch: &Watch,
) -> Result<Part<P>> {
    let limits = Limits::states(MAX_STATES.min(5 * effort.evals as usize));
    match prove_bound(&AnyProblem::new(problem), &erased::contender(contender), bound, &limits, watch) {
        Ok(Proof::Holds(states)) => return Ok(Part::Proved(states)),
        Ok(Proof::Broken(input)) => {
            let input = typed_instance(&input);
            return match finding(&input, contender, bound)? {
                Finding::Violated(how) => Ok(Part::Refuted(Some(input), how)),
                _ => Err(Error::Inconsistent("the solver's counterexample does not replay".into())),
            };
        }
        Err(Error::Limit(_)) => {}
        Err(error) => return Err(error),
    }
    let mut search = Search::of(effort.evals);
    search.seed = effort.seed;
    let start = Instance::finite(problem, Vec::new());
    let found = hunt(&start, contender, Some(bound), &search, watch).map_err(|failure| failure.error)?;
    match found.verdict {
        Verdict::Refuted => Ok(Part::Refuted(found.worst.map(|worst| worst.instance), found.scope)),
        Verdict::Tested => Ok(Part::Searched(found.evals, contender.domain().clone())),
        _ => Err(Error::Limit(found.scope)),
    }
}

pub(super) fn potentials<P: Format>(arguments: &[(P, Contender<P>, Potential<P>)]) -> Result<Checked<P>> {
    let problems = Vec::from_iter(arguments.iter().map(|argument| &argument.0));
    combine(&problems, &|index| {
        let (problem, contender, function) = &arguments[index];
        let (problem, contender) = (AnyProblem::new(problem), erased::contender(contender));
        Ok(match check_everywhere(&potential(function), &problem, &contender, MAX_STATES)? {
            Everywhere::Holds { states, .. } => Part::Proved(states),
            Everywhere::Broken(input, how) => Part::Refuted(Some(typed_instance(&input)), how),
        })
    })
}

pub(super) fn ratios<P: Format>(goals: &[(P, Goal<P>, Ratio, Ratio)], watch: &Watch) -> Result<Checked<P>> {
    let problems = Vec::from_iter(goals.iter().map(|goal| &goal.0));
    combine(&problems, &|index| {
        let (problem, goal, least, most) = &goals[index];
        let answer =
            engine::solve(&AnyProblem::new(problem), &engine::goal(goal), &Limits::default(), watch)?;
        let certified =
            Certified { claimed_lower: least.clone(), ..Certified::by(&answer.certificate, answer.scope) };
        let claim = if let Ratio::Finite(most) = most { Some(Bound::bare(most)) } else { None };
        let Ruling { verdict, scope } = judge(claim.as_ref(), Evidence::Certificate(&certified));
        let attack = answer.certificate.lower.filter(|lower| lower.ratio > *most).map(|lower| lower.attack);
        match (verdict, attack) {
            (Verdict::Proved, _) => Ok(Part::Proved(answer.states)),
            (Verdict::Refuted, Some(Attack::Input(input))) => {
                Ok(Part::Refuted(Some(typed_instance(&input)), scope))
            }
            (Verdict::Refuted, _) => Ok(Part::Refuted(None, scope)),
            _ => Err(Error::Limit(scope)),
        }
    })
}

/// The result at one setting of the parameters.
enum Part<P: Format> {
    /// Over so many states.
    Proved(usize),
    /// Over so many inputs.
    Searched(u64, Domain<P>),
    Refuted(Option<Instance<P>>, String),
}

/// Checks each of `problems`, which `check` knows by its index, and has the judge put the parts together.
fn combine<P: Format>(
    problems: &[&P],
    check: &(dyn Fn(usize) -> Result<Part<P>> + Sync),
) -> Result<Checked<P>> {
    let (mut proved, mut searched, mut states, mut evals) = (Vec::new(), Vec::new(), 0, 0);
    let (mut domain, mut rulings, mut witness) = (Domain::default(), Vec::new(), None);
    let parts = parallel::map_long(problems.len(), check);
    for (&problem, part) in problems.iter().zip(parts) {
        match part.map_err(|error| error.at(settings([problem]))) {
            Ok(Part::Proved(count)) => {
                proved.push(problem);
                states += count;
                rulings.push(Ruling::new(Verdict::Proved, ""));
            }
            Ok(Part::Searched(count, within)) => {
                domain = within;
                searched.push(problem);
                evals += count;
                rulings.push(Ruling::new(Verdict::Tested, ""));
            }
            Ok(Part::Refuted(input, how)) => {
                let setting = settings([input.as_ref().map_or(problem, |input| &input.problem)]);
                rulings.push(Ruling::new(Verdict::Refuted, format!("{setting}: {how}")));
                witness = input;
                break;
            }
            Err(Error::Limit(why)) => rulings.push(Ruling::new(Verdict::Inconclusive, why)),
            Err(error) => return Err(error),
        }
    }
    let proof = format!("every input ({states} states); {}", settings(proved.iter().copied()));
    let search =
        format!("guided search of {evals} inputs; {}", settings_within(searched.iter().copied(), &domain));
    let Ruling { verdict, scope } = judge(None, Evidence::Parts(&rulings));
    let scope = match verdict {
        Verdict::Proved => proof,
        Verdict::Tested if proved.is_empty() => search,
        Verdict::Tested => format!("{search}; and a certificate for {proof}"),
        Verdict::Refuted | Verdict::Inconclusive => scope,
    };
    Ok(Checked { verdict, scope, witness })
}
