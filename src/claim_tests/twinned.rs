//! Runs one side of a claim's pairs. A search passes only if it refutes its twin, which shows that it could have failed.

use advsearch_model::erased::{self, AnyProblem, typed_instance};
use advsearch_proofs::twins::{Check, Explored, Gauge, Pair};

pub use super::checked::Found;
use super::checked::{Detail, Effort, Trial};
use super::exact::{Part, combine};
use super::hunter::Hunter;
use super::{cases, erase_case, erase_each, for_all, run_plain, within_limits};
use crate::format::Format;
use crate::{Domain, Expected, Finding, Instance, Result, Verdict, Watch};

/// Runs the pair with some index, on the side that is expected to hold or to be refuted.
type Run<'a> = &'a dyn Fn(usize, Expected, Detail) -> Result<Found>;

fn side<P: Format>(pair: &Pair<P>, expected: Expected) -> &Check<P> {
    if expected == Expected::Holds { &pair.sound } else { &pair.faulty }
}

/// Runs the side of `pairs` that should come out as `expected`.
pub fn run<P: Format>(
    pairs: &[Pair<P>],
    expected: Expected,
    hunter: Hunter<P>,
    effort: Effort,
    watch: &Watch,
) -> Result<Found> {
    let run_one = |index: usize, expected, detail| {
        let trial = Trial::of::<P>(effort, detail, watch);
        let found = within_limits(watch, &|| run_check(side(&pairs[index], expected), hunter, trial))?;
        Ok(about(pairs[index].subject, found))
    };
    match expected {
        Expected::Holds => run_sound(pairs.len(), &run_one),
        Expected::Refuted => run_faulty(pairs.len(), &run_one),
    }
}

fn about(subject: Option<&str>, found: Found) -> Found {
    match subject {
        Some(subject) => Found { scope: format!("for {subject}, {}", found.scope), ..found },
        None => found,
    }
}

/// Every part must pass. A proof gives the verdict for its own scope, and the searches are named beside it.
fn run_sound(count: usize, run: Run) -> Result<Found> {
    let (mut proofs, mut searches, mut doubt) = (Vec::new(), Vec::new(), None);
    for index in 0..count {
        let found = earned(run(index, Expected::Holds, Detail::Closeness)?, index, run)?;
        match found.verdict {
            Verdict::Refuted => return Ok(found),
            Verdict::Inconclusive => doubt = doubt.or(Some(found)),
            Verdict::Proved => proofs.push(found),
            Verdict::Tested => searches.push(found),
        }
    }
    let join = |mut whole: Found, part: Found| {
        whole.scope += &format!("; also {}: {}", part.verdict, part.scope);
        whole.inequalities.extend(part.inequalities);
        whole
    };
    Ok(doubt.or_else(|| proofs.into_iter().chain(searches).reduce(join)).unwrap_or_else(Found::no_evidence))
}

/// `found`, unless it is a pass of a search that the twin passes too.
fn earned(found: Found, index: usize, run: Run) -> Result<Found> {
    if found.verdict != Verdict::Tested {
        return Ok(found);
    }
    let twin = run(index, Expected::Refuted, Detail::Verdict)?;
    let scope = match twin.verdict {
        Verdict::Refuted => return Ok(found),
        Verdict::Inconclusive => format!("its twin could not be judged: {}", twin.scope),
        _ => format!("these inputs do not even refute its twin: {}", found.scope),
    };
    Ok(Found { verdict: Verdict::Inconclusive, scope, ..found })
}

/// Every part must be refuted. The first gives the witness.
fn run_faulty(count: usize, run: Run) -> Result<Found> {
    let first = run(0, Expected::Refuted, Detail::Witness)?;
    if first.verdict == Verdict::Refuted {
        for index in 1..count {
            let found = run(index, Expected::Refuted, Detail::Verdict)?;
            if found.verdict != Verdict::Refuted {
                return Ok(found);
            }
        }
    }
    Ok(first)
}

fn run_check<P: Format>(check: &Check<P>, hunter: Hunter<P>, trial: Trial) -> Result<Found> {
    match check {
        Check::ForAll { problems, domain, length, judge } => {
            let property = |input: &_, gauge: &_| judge(&typed_instance(input), gauge);
            for_all::run(&erase_each(problems), &erased::domain(domain), *length, &property, trial)
        }
        Check::Cases { count, build, are_certified } => {
            cases::run(*count, &|index, gauge| build(index, gauge).map(erase_case), *are_certified, trial)
        }
        Check::Everywhere { problems, invariants, explore, .. } => {
            let explore = |invariant: usize, problem: &AnyProblem| {
                Ok(match explore(invariant, problem.typed())? {
                    Explored::Holds(positions, tally) => Part::Proved(positions, tally),
                    Explored::Broken(input, how) => Part::Refuted(Some(erased::instance(&input)), how),
                })
            };
            everywhere(&erase_each(problems), *invariants, &explore, trial)
        }
        Check::Plain(test) => run_plain(test, hunter, trial),
    }
}

fn everywhere(
    problems: &[AnyProblem],
    invariants: usize,
    explore: &(dyn Fn(usize, &AnyProblem) -> Result<Part> + Sync),
    trial: Trial,
) -> Result<Found> {
    let each = Vec::from_iter(problems.iter().flat_map(|problem| vec![problem.clone(); invariants]));
    combine(&each, &|index| explore(index % invariants, &each[index]), "steps", trial)
}

/// What the side of `pairs` that should come out as `expected` says about one saved input.
pub fn replay<P: Format>(pairs: &[Pair<P>], expected: Expected, input: &Instance<P>) -> Result<Finding> {
    let gauge = Gauge::default();
    let covers = |problems: &[P], domain: &Domain<P>| {
        !input.is_endless() && problems.iter().any(|problem| super::covers(problem, domain, input))
    };
    let mut found = Finding::Vacuous;
    for pair in pairs {
        match side(pair, expected) {
            Check::ForAll { problems, domain, judge, .. } if covers(problems, domain) => {
                found = found.and(judge(input, &gauge)?);
            }
            Check::Everywhere { problems, judge, .. } if covers(problems, &Domain::default()) => {
                found = found.and(judge(input, &gauge)?);
            }
            Check::ForAll { .. } | Check::Everywhere { .. } => {}
            Check::Cases { count, build, .. } => {
                for index in 0..*count {
                    found = found.and(super::if_same(build(index, &gauge)?, input));
                }
            }
            Check::Plain(test) => found = found.and(super::replay(test, input)?),
        }
    }
    Ok(found)
}
