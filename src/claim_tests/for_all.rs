//! Tests a property of every input: all short inputs first, and then random ones.

use advsearch_adversaries::erased::shrink_within;
use advsearch_adversaries::{Mutator, Sequences, candidate_rng, first_setting, random_setting};
use advsearch_model::erased::{self, AnyProblem, typed_instance};
use advsearch_model::{Halt, parallel};
use advsearch_proofs::Property;

use super::checked::{Checked, Effort};
use super::settings::{Varied, settings_within};
use crate::format::Format;
use crate::{Domain, Error, Finding, Instance, Result, Verdict};

type AnyProperty<'a> = &'a (dyn Fn(&Instance<AnyProblem>) -> Result<Finding> + Sync);

enum Outcome {
    /// On so many inputs, with words for those that were listed in full.
    Held(u64, String),
    Broken(Instance<AnyProblem>, String),
}

pub(super) fn run<P: Format>(
    problems: &[P],
    domain: &Domain<P>,
    length: usize,
    property: &Property<P>,
    effort: Effort,
) -> Result<Checked<P>> {
    let (mut erased_problems, mut written) = (Vec::new(), Vec::new());
    for problem in problems {
        erased_problems.push(AnyProblem::new(problem));
        written.push(problem.write());
    }
    let (domain, property) = (erased::domain(domain), |input: &_| property(&typed_instance(input)));
    Ok(match search(&erased_problems, &domain, length, &property, effort)? {
        Outcome::Broken(witness, how) => Checked::refuted(typed_instance(&witness), &how),
        Outcome::Held(0, _) => Checked::new(Verdict::Inconclusive, "no input met the hypothesis".into()),
        Outcome::Held(count, listed) => {
            let settings = settings_within(&written, &Varied::by(&domain));
            Checked::new(Verdict::Tested, format!("{count} inputs{listed}; {settings}"))
        }
    })
}

fn search(
    problems: &[AnyProblem],
    domain: &Domain<AnyProblem>,
    length: usize,
    property: AnyProperty,
    effort: Effort,
) -> Result<Outcome> {
    let mut held = 0;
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
            property(&input).map(|finding| (finding, input))
        };
        for start in (0..effort.evals).step_by(BATCH) {
            let count = (effort.evals - start).min(BATCH as u64) as usize;
            for judged in parallel::map(count, |index| judge(start + index as u64)) {
                match judged? {
                    (Finding::Violated(how), input) => return refute(input, how, domain, property),
                    (finding, _) => held += u64::from(finding == Finding::Holds),
                }
            }
        }
    }
    let exhausted = exhausted
        .filter(|(length, _)| *length > 0 && domain.is_plain())
        .map(|(_, words)| format!(", from {words} and random ones"));
    Ok(Outcome::Held(held, exhausted.unwrap_or_default()))
}

const BATCH: usize = 256;

fn refute(
    input: Instance<AnyProblem>,
    mut how: String,
    domain: &Domain<AnyProblem>,
    property: AnyProperty,
) -> Result<Outcome> {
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
        _ => Ok(Outcome::Broken(witness, how)),
    }
}
