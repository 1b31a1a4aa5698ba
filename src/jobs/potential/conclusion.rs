//! From what an attempt has come to, to the verdict and the result.

use super::attempt::{Attempt, Outcome, ratio_in_words};
use super::job::{AtSize, Details, PotentialResult, Role};
use super::kinds::Tally;
use super::search::{Checked, Conflict, Stop};
use super::stage::Stage;
use super::subject::{Context, Falsehood};
use super::theorem;
use crate::files::OutFile;
use crate::jobs::outputs::Outputs;
use crate::jobs::question::TRUSTED;
use crate::jobs::range::Range;
use crate::judge::{Evidence, Ruling, judge};
use crate::{Verdict, counted};

pub(super) fn conclude(
    context: &Context,
    range: &Range,
    attempt: Attempt,
    out: Option<OutFile>,
) -> PotentialResult {
    let Attempt { stages, outcome, cut, further_on, mut notes } = attempt;
    let mut result = PotentialResult {
        question: question(context, range, &stages),
        verdict: Verdict::Inconclusive,
        scope: String::new(),
        ratio: ratio_in_words(context.job, range, &stages),
        formula: None,
        weights: Vec::new(),
        witness: None,
        replay: None,
        outputs: Outputs::default(),
        details: Details::default(),
    };
    if let Some(Stage { ground, subject, .. }) = stages.first() {
        result.details.is_ratio_fitted = stages.len() > 1 && subject.written_claim(context.job).is_none();
        (result.details.features, result.details.has_pages) = (ground.features(), ground.has_pages());
    }
    let mut ruling = match outcome {
        Outcome::Checked(checked) => with_formula(context, &stages, checked, &mut result),
        Outcome::Open(why) => Ruling::new(Verdict::Inconclusive, why),
        Outcome::Conflict(conflict) => {
            let ruling = Ruling::new(Verdict::Inconclusive, no_formula(&conflict, range));
            result.details.conflict = Some(conflict);
            ruling
        }
        Outcome::False(falsehood) => refuted(context, falsehood, &mut result),
    };
    if let Some(why) = cut {
        ruling = judge(None, Evidence::Parts(&[ruling, Ruling::new(Verdict::Inconclusive, why)]));
    }
    // A larger size has a say only in a theorem, which is about that size too.
    match (context.job.theorem && ruling.verdict == Verdict::Proved, further_on) {
        (true, Some(falsehood)) => ruling = refuted(context, falsehood, &mut result),
        (true, None) => ruling = theorem::for_every_size(context, &stages, &mut result, out),
        (false, falsehood) => notes.extend(falsehood.map(|falsehood| falsehood.how)),
    }
    result.details.lines.extend(notes.into_iter().map(|note| ("note", note)));
    PotentialResult { verdict: ruling.verdict, scope: ruling.scope, ..result }
}

fn refuted(context: &Context, Falsehood { how, witness }: Falsehood, result: &mut PotentialResult) -> Ruling {
    (result.witness, result.replay) = witness.unzip();
    Ruling::new(Verdict::Refuted, how + trusted(context))
}

fn question(context: &Context, range: &Range, stages: &[Stage]) -> String {
    let job = context.job;
    let mut words = format!("a potential for {}", job.target.trim_end_matches('/'));
    if let Some(Stage { subject, .. }) = stages.first() {
        if subject.work_functions.is_some() {
            words += ", with any tie-break and from any start";
        } else if subject.is_randomized {
            words += &format!(" ({} adversary)", job.adversary);
        }
    }
    [words, range.in_words()].join("; ").trim_end_matches("; ").into()
}

fn trusted(context: &Context) -> &'static str {
    if context.job.program.is_some() { TRUSTED } else { "" }
}

/// Only the sizes that were asked for have a say in the verdict.
fn with_formula(
    context: &Context,
    stages: &[Stage],
    checked: Checked,
    result: &mut PotentialResult,
) -> Ruling {
    let Checked { formula, weights, proofs, stop } = checked;
    (result.formula, result.weights) = (Some(formula), weights);
    let details = &mut result.details;
    details.sizes = stages.iter().zip(&proofs).map(|(stage, proof)| stage.proved(proof)).collect();
    if let Some((stop, stage)) = stop.zip(stages.get(proofs.len())) {
        let stopped = match stop {
            Stop::Limit(why) => stage.ruled(Verdict::Inconclusive, why),
            Stop::Broken(breakage) if stage.role != Role::Asked => {
                stage.ruled(Verdict::Refuted, breakage.how)
            }
            Stop::Broken(breakage) => {
                let (witness, replay) = stage.subject.witness(context, &breakage.input);
                (result.witness, result.replay) =
                    (Some(witness), (breakage.input.length() > 0).then_some(replay));
                (details.lines, details.violations) = (breakage.lines, breakage.violations);
                stage.ruled(Verdict::Refuted, format!("the formula fails: {}", breakage.how))
            }
        };
        if stage.role != Role::Asked {
            let how = if stopped.ruling.verdict == Verdict::Refuted { "fails" } else { "was not checked" };
            let note = format!("the formula {how} {}", stopped.size.at(&stopped.ruling.scope));
            details.lines.push(("note", note));
        }
        details.sizes.push(stopped);
    }

    let asked = || details.sizes.iter().filter(|at| at.role == Role::Asked);
    let part = |at: &AtSize| Ruling::new(at.ruling.verdict, at.size.at(&at.ruling.scope));
    let ruling = judge(None, Evidence::Parts(&Vec::from_iter(asked().map(part))));
    if ruling.verdict != Verdict::Proved {
        return ruling;
    }
    let (proofs, mut tally) = (&proofs[..asked().count()], Tally::default());
    proofs.iter().for_each(|proof| tally.absorb(&proof.tally));
    details.kinds = tally.kinds(result.ratio.as_deref().unwrap_or("ratio"));
    let states = counted(proofs.iter().map(|proof| proof.states as u64).sum(), stages[0].ground.noun());
    let sizes = if proofs.len() > 1 { " at each size" } else { "" };
    let assumed = match proofs.iter().any(|proof| proof.is_symmetric) {
        true => ", up to renaming (this assumes that names make no difference)",
        false => trusted(context),
    };
    Ruling::new(
        Verdict::Proved,
        format!("for every request sequence{sizes}, by checking all steps from {states}{assumed}"),
    )
}

fn no_formula(conflict: &Conflict, range: &Range) -> String {
    let which = match conflict.size.as_deref() {
        Some("") => "no formula over these features is a potential".into(),
        Some(size) => format!("at {size}, no formula over these features is a potential"),
        None => format!(
            "each size that was fitted has its weights, but none are linear in {}",
            range.names().join(" and ")
        ),
    };
    format!("{which}, since the demands below contradict each other; add a feature, or weaken the claim")
}
