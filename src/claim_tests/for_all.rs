//! Tests a property of every input: all short inputs first, and then random ones.

use advsearch_adversaries::{
    Mutator, Sequences, candidate_rng, first_setting, random_setting, shrink_within,
};
use advsearch_model::{Halt, parallel};
use advsearch_proofs::Property;

use super::checked::{Checked, Effort};
use super::settings::{Varied, settings_within};
use crate::format::Format;
use crate::{Domain, Error, Finding, Instance, Result, Verdict};

pub(super) fn run<P: Format>(
    problems: &[P],
    domain: &Domain<P>,
    length: usize,
    property: &Property<P>,
    effort: Effort,
) -> Result<Checked<P>> {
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
    if held == 0 {
        return Ok(Checked::new(Verdict::Inconclusive, "no input met the hypothesis".into()));
    }
    let exhausted = exhausted
        .filter(|(length, _)| *length > 0 && domain.is_plain())
        .map(|(_, words)| format!(", from {words} and random ones"));
    let settings = settings_within(&Vec::from_iter(problems.iter().map(P::write)), &Varied::by(domain));
    Ok(Checked::new(Verdict::Tested, format!("{held} inputs{}; {settings}", exhausted.unwrap_or_default())))
}

const BATCH: usize = 256;

fn refute<P: Format>(
    input: Instance<P>,
    mut how: String,
    domain: &Domain<P>,
    property: &Property<P>,
) -> Result<Checked<P>> {
    let witness = shrink_within(input, domain, |candidate| {
        Halt::check().ok()?;
        let Ok(Finding::Violated(shorter)) = property(candidate) else { return Some(false) };
        how = shorter;
        Some(true)
    });
    match property(&witness) {
        Ok(Finding::Holds | Finding::Vacuous) => {
            Err(Error::Inconsistent("the property gave two answers for one input".into()))
        }
        _ => Ok(Checked::refuted(witness, &how)),
    }
}
