//! Tests a property of every input: all short inputs first, and then random ones.

use advsearch_adversaries::erased::shrink_within;
use advsearch_adversaries::{Mutator, Sequences, candidate_rng, first_setting, random_setting};
use advsearch_model::erased::AnyProblem;
use advsearch_model::{Halt, parallel};
use advsearch_proofs::twins::{Gauge, Tally};

use super::checked::{Detail, Found, Trial};
use super::settings::{Varied, settings_within};
use crate::{Domain, Error, Finding, Instance, Result, Verdict, counted};

type Property<'a> = &'a (dyn Fn(&Instance<AnyProblem>, &Gauge) -> Result<Finding> + Sync);

pub(super) fn run(
    problems: &[AnyProblem],
    domain: &Domain<AnyProblem>,
    length: usize,
    property: Property,
    trial: Trial,
) -> Result<Found> {
    let (effort, mut tally) = (trial.effort, Tally::default());
    let mut exhausted: Option<(usize, String)> = None;
    for problem in problems {
        let problem = &first_setting(domain, problem)?;
        let listed = effort.evals / if domain.knobs().is_empty() { 2 } else { 20 };
        let mut sequences = Sequences::new(problem, true, length);
        let mut inputs = Vec::new();
        while (inputs.len() as u64) < listed
            && sequences.finished_length() < length
            && let Some(sequence) = sequences.next()
        {
            inputs.push(sequence);
        }
        let finished = sequences.finished_length();
        if exhausted.as_ref().is_none_or(|(shortest, _)| finished < *shortest) {
            exhausted = Some((finished, sequences.describe(finished)));
        }
        let mutator = Mutator::new(problem, length);
        let judge = |index: u64| {
            Halt::check()?;
            let rng = &mut candidate_rng(effort.seed, index);
            let mut input = match inputs.get(index as usize) {
                Some(listed) => Instance::finite(problem, listed.clone()),
                None => Instance::finite(&random_setting(domain, problem, rng), mutator.sequence(rng)),
            };
            domain.fit(&mut input);
            let gauge = Gauge::default();
            Ok::<_, Error>((property(&input, &gauge)?, gauge, input))
        };
        for start in (0..effort.evals).step_by(BATCH) {
            let count = (effort.evals - start).min(BATCH as u64) as usize;
            for judged in parallel::map(count, |index| judge(start + index as u64)) {
                match judged? {
                    (Finding::Violated(how), _, input) => return refute(input, how, domain, property, trial),
                    (finding, gauge, _) => tally.add(&finding, gauge),
                }
            }
        }
    }
    if tally.held() == 0 {
        return Ok(Found::no_evidence());
    }
    let listed = exhausted
        .filter(|(length, _)| *length > 0 && domain.is_plain())
        .map(|(_, words)| format!(", from {words} and random ones"));
    let settings = settings_within(&trial.written(problems), &Varied::by(domain));
    let mut scope = counted(tally.held(), "input") + &listed.unwrap_or_default();
    if !settings.is_empty() {
        scope += &format!("; {settings}");
    }
    Ok(Found { inequalities: tally.inequalities("inputs"), ..Found::new(Verdict::Tested, scope) })
}

const BATCH: usize = 256;

fn refute(
    input: Instance<AnyProblem>,
    mut how: String,
    domain: &Domain<AnyProblem>,
    property: Property,
    trial: Trial,
) -> Result<Found> {
    if trial.detail == Detail::Verdict {
        return Ok(trial.refuted(input, &how));
    }
    let property = |input: &Instance<AnyProblem>| property(input, &Gauge::default());
    let witness = shrink_within(input, domain, &mut |candidate| {
        Halt::check().ok()?;
        let Ok(Finding::Violated(shorter)) = property(candidate) else { return Some(false) };
        how = shorter;
        Some(true)
    });
    match property(&witness) {
        Ok(Finding::Holds | Finding::Vacuous) => {
            Err(Error::Inconsistent("the property gave two answers for one input".into()))
        }
        _ => Ok(trial.refuted(witness, &how)),
    }
}
