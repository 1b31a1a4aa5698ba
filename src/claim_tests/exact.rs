//! The tests that a certificate may settle for every input. Where none is in reach, a search stands in.

use advsearch_adversaries::Proof;
use advsearch_adversaries::erased::{self as engine, prove_bound};
use advsearch_model::erased::{self, AnyProblem, typed_instance};
use advsearch_model::parallel;
use advsearch_proofs::erased::{check_everywhere, potential};

use super::checked::{Checked, Effort, erased_finding};
use super::hunter::{Hunted, Hunter};
use super::settings::{Varied, Written, settings, settings_within};
use crate::format::Format;
use crate::judge::{Certified, Evidence, Ruling, judge};
use crate::{
    Attack, Bound, Contender, Error, Everywhere, Finding, Goal, Instance, Limits, Potential, Ratio, Result,
    Search, Verdict, Watch,
};

/// The most states that a claim's proof may take, so that a check stays as quick as a test run.
const MAX_STATES: usize = 30_000;

/// The result at one setting of the parameters.
enum Part {
    /// Over so many states.
    Proved(usize),
    /// Over so many inputs.
    Searched(u64, Varied),
    Refuted(Option<Instance<AnyProblem>>, String),
}

/// Gives the result at the setting with some index.
type Check<'a> = &'a (dyn Fn(usize) -> Result<Part> + Sync);

pub(super) fn competitive<P: Format>(
    bounds: &[(P, Contender<P>, Bound)],
    hunter: Hunter<P>,
    effort: Effort,
    watch: &Watch,
) -> Result<Checked<P>> {
    check_each(bounds.len(), &|index| &bounds[index].0, &|index| {
        let (problem, contender, bound) = &bounds[index];
        let hunt = |search: &Search| hunter(problem, contender, bound, search, watch);
        check_bound(&AnyProblem::new(problem), &erased::contender(contender), bound, &hunt, effort, watch)
    })
}

fn check_bound(
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    bound: &Bound,
    hunt: &dyn Fn(&Search) -> Result<Hunted>,
    effort: Effort,
    watch: &Watch,
) -> Result<Part> {
    match prove(problem, contender, bound, effort, watch)? {
        Some(Proof::Holds(states)) => Ok(Part::Proved(states)),
        Some(Proof::Broken(input)) => replayed(erased_finding(&input, contender, bound)?, input),
        None => {
            let mut search = Search::of(effort.evals);
            search.seed = effort.seed;
            let Hunted { verdict, scope, evals, worst } = hunt(&search)?;
            match verdict {
                Verdict::Refuted => Ok(Part::Refuted(worst, scope)),
                Verdict::Tested => Ok(Part::Searched(evals, Varied::by(contender.domain()))),
                _ => Err(Error::Limit(scope)),
            }
        }
    }
}

/// Nothing, if there are too many states.
fn prove(
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    bound: &Bound,
    effort: Effort,
    watch: &Watch,
) -> Result<Option<Proof<AnyProblem>>> {
    let limits = Limits::states(MAX_STATES.min(5 * effort.evals as usize));
    match prove_bound(problem, contender, bound, &limits, watch) {
        Err(Error::Limit(_)) => Ok(None),
        proof => proof.map(Some),
    }
}

fn replayed(finding: Finding, input: Instance<AnyProblem>) -> Result<Part> {
    match finding {
        Finding::Violated(how) => Ok(Part::Refuted(Some(input), how)),
        _ => Err(Error::Inconsistent("the solver's counterexample does not replay".into())),
    }
}

pub(super) fn potentials<P: Format>(arguments: &[(P, Contender<P>, Potential<P>)]) -> Result<Checked<P>> {
    check_each(arguments.len(), &|index| &arguments[index].0, &|index| {
        let (problem, contender, function) = &arguments[index];
        check_potential(AnyProblem::new(problem), erased::contender(contender), potential(function))
    })
}

fn check_potential(
    problem: AnyProblem,
    contender: Contender<AnyProblem>,
    function: Potential<AnyProblem>,
) -> Result<Part> {
    Ok(match check_everywhere(&function, &problem, &contender, MAX_STATES)? {
        Everywhere::Holds { states, .. } => Part::Proved(states),
        Everywhere::Broken(input, how) => Part::Refuted(Some(input), how),
    })
}

pub(super) fn ratios<P: Format>(goals: &[(P, Goal<P>, Ratio, Ratio)], watch: &Watch) -> Result<Checked<P>> {
    check_each(goals.len(), &|index| &goals[index].0, &|index| {
        let (problem, goal, least, most) = &goals[index];
        check_ratio(AnyProblem::new(problem), engine::goal(goal), [least, most], watch)
    })
}

fn check_ratio(
    problem: AnyProblem,
    goal: Goal<AnyProblem>,
    [least, most]: [&Ratio; 2],
    watch: &Watch,
) -> Result<Part> {
    let answer = engine::solve(&problem, &goal, &Limits::default(), watch)?;
    let certified =
        Certified { claimed_lower: least.clone(), ..Certified::by(&answer.certificate, answer.scope) };
    let claim = if let Ratio::Finite(most) = most { Some(Bound::bare(most)) } else { None };
    let Ruling { verdict, scope } = judge(claim.as_ref(), Evidence::Certificate(&certified));
    let attack = answer.certificate.lower.filter(|lower| lower.ratio > *most).map(|lower| lower.attack);
    match (verdict, attack) {
        (Verdict::Proved, _) => Ok(Part::Proved(answer.states)),
        (Verdict::Refuted, Some(Attack::Input(input))) => Ok(Part::Refuted(Some(input), scope)),
        (Verdict::Refuted, _) => Ok(Part::Refuted(None, scope)),
        _ => Err(Error::Limit(scope)),
    }
}

fn check_each<'a, P: Format>(
    count: usize,
    problem: &dyn Fn(usize) -> &'a P,
    check: Check,
) -> Result<Checked<P>> {
    let mut problems = Vec::new();
    for index in 0..count {
        problems.push(problem(index).write());
    }
    let (Ruling { verdict, scope }, witness) =
        combine(problems, check, |problem| problem.typed::<P>().write())?;
    Ok(Checked { verdict, scope, witness: witness.as_ref().map(typed_instance) })
}

/// Checks each of `problems`, and has the judge put the parts together. A witness comes with a refutation.
fn combine(
    problems: Vec<Written>,
    check: Check,
    write: fn(&AnyProblem) -> Written,
) -> Result<(Ruling, Option<Instance<AnyProblem>>)> {
    let (mut proved, mut searched, mut states, mut evals) = (Vec::new(), Vec::new(), 0, 0);
    let (mut varied, mut rulings, mut witness) = (Varied::default(), Vec::new(), None);
    let parts = parallel::map_long(problems.len(), check);
    for (problem, part) in problems.into_iter().zip(parts) {
        match part.map_err(|error| error.at(settings(std::slice::from_ref(&problem)))) {
            Ok(Part::Proved(count)) => {
                proved.push(problem);
                states += count;
                rulings.push(Ruling::new(Verdict::Proved, ""));
            }
            Ok(Part::Searched(count, within)) => {
                varied = within;
                searched.push(problem);
                evals += count;
                rulings.push(Ruling::new(Verdict::Tested, ""));
            }
            Ok(Part::Refuted(input, how)) => {
                let setting = settings(&[input.as_ref().map_or(problem, |input| write(&input.problem))]);
                rulings.push(Ruling::new(Verdict::Refuted, format!("{setting}: {how}")));
                witness = input;
                break;
            }
            Err(Error::Limit(why)) => rulings.push(Ruling::new(Verdict::Inconclusive, why)),
            Err(error) => return Err(error),
        }
    }
    let proof = format!("every input ({states} states); {}", settings(&proved));
    let search = format!("guided search of {evals} inputs; {}", settings_within(&searched, &varied));
    let Ruling { verdict, scope } = judge(None, Evidence::Parts(&rulings));
    let scope = match verdict {
        Verdict::Proved => proof,
        Verdict::Tested if proved.is_empty() => search,
        Verdict::Tested => format!("{search}; and a certificate for {proof}"),
        Verdict::Refuted | Verdict::Inconclusive => scope,
    };
    Ok((Ruling::new(verdict, scope), witness))
}
