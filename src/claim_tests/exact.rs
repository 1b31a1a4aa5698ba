//! The tests that a certificate may settle for every input. Where none is in reach, a search stands in.

use advsearch_adversaries::Proof;
use advsearch_adversaries::erased::{self as engine, prove_bound};
use advsearch_model::erased::{self, AnyProblem};
use advsearch_proofs::erased::{check_everywhere, potential};
use advsearch_proofs::twins::{Gauge, Tally};

use super::checked::{Detail, Found, Trial, erased_finding};
use super::hunter::{Hunted, Hunter};
use super::settings::{Varied, settings, settings_within};
use crate::format::Format;
use crate::judge::{Certified, Evidence, Ruling, judge};
use crate::{
    Adversary, Attack, BUDGET, Bound, Contender, Costs, Error, Everywhere, Finding, Goal, Instance, Limits,
    Num, Potential, Question, Ratio, Result, Search, Verdict, Watch, counted, measure,
};

/// The most states that a claim's proof may take, so that a check stays as quick as a test run.
const MAX_STATES: usize = 30_000;

/// The result at one setting of the parameters.
pub(super) enum Part {
    /// Over so many states.
    Proved(usize, Tally),
    /// Over so many inputs.
    Searched(u64, Varied, Tally),
    Refuted(Option<Instance<AnyProblem>>, String),
}

/// So many things that have held, of which `gauge` has seen the worst.
fn tally_of(count: u64, gauge: Gauge) -> Tally {
    let mut tally = Tally::default();
    tally.add_many(count, &Finding::Holds, gauge);
    tally
}

pub(super) fn competitive<P: Format>(
    bounds: &[(P, Contender<P>, Bound)],
    hunter: Hunter<P>,
    trial: Trial,
) -> Result<Found> {
    let problems = Vec::from_iter(bounds.iter().map(|bound| AnyProblem::new(&bound.0)));
    let check = |index: usize| {
        let (problem, contender, bound) = &bounds[index];
        let hunt = |search: &Search| hunter(problem, contender, bound, search, trial.watch);
        check_bound(&problems[index], &erased::contender(contender), bound, &hunt, trial)
    };
    combine(&problems, &check, "settings", trial)
}

fn check_bound(
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    bound: &Bound,
    hunt: &dyn Fn(&Search) -> Result<Hunted>,
    trial: Trial,
) -> Result<Part> {
    let (gauge, limits) = (Gauge::default(), Limits::states(MAX_STATES.min(5 * trial.effort.evals as usize)));
    match prove_bound(problem, contender, bound, &limits, trial.watch) {
        Ok(Proof::Holds(states)) => {
            if trial.detail == Detail::Closeness {
                note_ratio(
                    &gauge,
                    &least_ratio(problem, contender, bound, &limits, trial.watch)?,
                    &bound.ratio,
                );
            }
            Ok(Part::Proved(states, tally_of(1, gauge)))
        }
        Ok(Proof::Broken(input)) => replayed(erased_finding(&input, contender, bound)?, input),
        Err(Error::Limit(_)) => {
            let mut search = Search::of(trial.effort.evals);
            search.seed = trial.effort.seed;
            search.until_refuted = trial.detail == Detail::Verdict;
            let Hunted { verdict, scope, evals, worst } = hunt(&search)?;
            match verdict {
                Verdict::Refuted => Ok(Part::Refuted(worst.map(|worst| worst.0), scope)),
                Verdict::Tested => {
                    let claim = bound.read_as(contender.is_judged_strictly(problem));
                    worst.iter().for_each(|(_, costs)| note_costs(&gauge, costs, &claim));
                    Ok(Part::Searched(evals, Varied::by(contender.domain()), tally_of(evals, gauge)))
                }
                _ => Err(Error::Limit(scope)),
            }
        }
        Err(error) => Err(error),
    }
}

/// The least ratio that holds with the constant of `bound`, which has been proved.
///
/// It starts from the ratio in the long run. Each input that breaks a ratio with that constant gives a higher one.
fn least_ratio(
    problem: &AnyProblem,
    contender: &Contender<AnyProblem>,
    bound: &Bound,
    limits: &Limits,
    watch: &Watch,
) -> Result<Ratio> {
    let goal = Goal::Answer(Question::Ratio(contender.clone(), Adversary::Oblivious));
    let mut least = engine::solve(problem, &goal, limits, watch)?.certificate.ratio_lower();
    while let (Ratio::Finite(ratio), Some(additive)) = (&least, &bound.additive)
        && let Proof::Broken(input) =
            prove_bound(problem, contender, &Bound::with_additive(ratio, additive), limits, watch)?
    {
        let costs = measure(&input, contender, BUDGET)?;
        let higher = Ratio::of(&(costs.alg - additive), &costs.opt_upper);
        if higher <= least {
            break;
        }
        least = higher;
    }
    Ok(least)
}

fn note_ratio(gauge: &Gauge, ratio: &Ratio, limit: &Num) {
    if let Ratio::Finite(ratio) = ratio {
        gauge.note("the ratio", ratio, limit);
    }
}

fn note_costs(gauge: &Gauge, costs: &Costs, claim: &Bound) {
    match claim.allows(&costs.opt_upper, costs.per_turn) {
        Some(allowed) if allowed == &claim.ratio * &costs.opt_upper => {
            note_ratio(gauge, &costs.ratio(), &claim.ratio)
        }
        Some(allowed) => gauge.note("the cost", &costs.alg, &allowed),
        None => {}
    }
}

fn replayed(finding: Finding, input: Instance<AnyProblem>) -> Result<Part> {
    match finding {
        Finding::Violated(how) => Ok(Part::Refuted(Some(input), how)),
        _ => Err(Error::Inconsistent("the solver's counterexample does not replay".into())),
    }
}

pub(super) fn potentials<P: Format>(
    arguments: &[(P, Contender<P>, Potential<P>)],
    trial: Trial,
) -> Result<Found> {
    let problems = Vec::from_iter(arguments.iter().map(|argument| AnyProblem::new(&argument.0)));
    let check = |index: usize| {
        let (_, contender, function) = &arguments[index];
        check_potential(&problems[index], erased::contender(contender), potential(function))
    };
    combine(&problems, &check, "settings", trial)
}

fn check_potential(
    problem: &AnyProblem,
    contender: Contender<AnyProblem>,
    function: Potential<AnyProblem>,
) -> Result<Part> {
    let gauge = Gauge::default();
    Ok(match check_everywhere(&function, problem, &contender, MAX_STATES, &gauge)? {
        Everywhere::Holds { states, .. } => Part::Proved(states, tally_of(1, gauge)),
        Everywhere::Broken(input, how) => Part::Refuted(Some(input), how),
    })
}

pub(super) fn ratios<P: Format>(goals: &[(P, Goal<P>, Ratio, Ratio)], trial: Trial) -> Result<Found> {
    let problems = Vec::from_iter(goals.iter().map(|goal| AnyProblem::new(&goal.0)));
    let check = |index: usize| {
        let (_, goal, least, most) = &goals[index];
        check_ratio(&problems[index], engine::goal(goal), [least, most], trial)
    };
    combine(&problems, &check, "settings", trial)
}

fn check_ratio(
    problem: &AnyProblem,
    goal: Goal<AnyProblem>,
    [least, most]: [&Ratio; 2],
    trial: Trial,
) -> Result<Part> {
    let answer = engine::solve(problem, &goal, &Limits::default(), trial.watch)?;
    let certified =
        Certified { claimed_lower: least.clone(), ..Certified::by(&answer.certificate, answer.scope) };
    let gauge = Gauge::default();
    for limit in [least, most] {
        if let Ratio::Finite(limit) = limit {
            note_ratio(&gauge, &certified.lower, limit);
        }
    }
    let claim = if let Ratio::Finite(most) = most { Some(Bound::bare(most)) } else { None };
    let Ruling { verdict, scope } = judge(claim.as_ref(), Evidence::Certificate(&certified));
    let attack = answer.certificate.lower.filter(|lower| lower.ratio > *most).map(|lower| lower.attack);
    match (verdict, attack) {
        (Verdict::Proved, _) => Ok(Part::Proved(answer.states, tally_of(1, gauge))),
        (Verdict::Refuted, Some(Attack::Input(input))) => Ok(Part::Refuted(Some(input), scope)),
        (Verdict::Refuted, _) => Ok(Part::Refuted(None, scope)),
        _ => Err(Error::Limit(scope)),
    }
}

/// Checks each of `problems`, and has the judge put the parts together. A proof's tally counts in `unit`.
pub(super) fn combine(
    problems: &[AnyProblem],
    check: &(dyn Fn(usize) -> Result<Part> + Sync),
    unit: &'static str,
    trial: Trial,
) -> Result<Found> {
    let (mut proved, mut states, mut of_proofs) = (Vec::new(), 0, Tally::default());
    let (mut searched, mut evals, mut of_searches) = (Vec::new(), 0, Tally::default());
    let (mut varied, mut rulings) = (Varied::default(), Vec::new());
    let parts = trial.each(problems.len(), check, |part| matches!(part, Part::Refuted(..)));
    for (problem, part) in trial.written(problems).into_iter().zip(parts) {
        let setting = settings(std::slice::from_ref(&problem));
        match part.map_err(|error| error.at(&setting)) {
            Ok(Part::Proved(count, tally)) => {
                proved.push(problem);
                states += count;
                of_proofs.merge(tally);
                rulings.push(Ruling::new(Verdict::Proved, ""));
            }
            Ok(Part::Searched(count, within, tally)) => {
                varied = within;
                searched.push(problem);
                evals += count;
                of_searches.merge(tally);
                rulings.push(Ruling::new(Verdict::Tested, ""));
            }
            Ok(Part::Refuted(Some(input), how)) => return Ok(trial.refuted(input, &how)),
            Ok(Part::Refuted(None, how)) => {
                return Ok(Found::new(Verdict::Refuted, format!("{setting}: {how}")));
            }
            Err(Error::Limit(why)) => rulings.push(Ruling::new(Verdict::Inconclusive, why)),
            Err(error) => return Err(error),
        }
    }
    let proof = format!("every input ({}); {}", counted(states as u64, "state"), settings(&proved));
    let search =
        format!("guided search of {}; {}", counted(evals, "input"), settings_within(&searched, &varied));
    let Ruling { verdict, scope } = judge(None, Evidence::Parts(&rulings));
    let scope = match verdict {
        Verdict::Proved if of_proofs.held() == 0 => return Ok(Found::no_evidence()),
        Verdict::Proved => proof,
        Verdict::Tested if proved.is_empty() => search,
        Verdict::Tested => format!("{search}; and a certificate for {proof}"),
        Verdict::Refuted | Verdict::Inconclusive => scope,
    };
    let inequalities = [of_searches.inequalities("inputs"), of_proofs.inequalities(unit)].concat();
    Ok(Found { inequalities, ..Found::new(verdict, scope) })
}
