//! Tests a statement on inputs that it builds itself.

use advsearch_model::Halt;
use advsearch_model::erased::AnyProblem;
use advsearch_proofs::twins::{Gauge, Tally};

use super::checked::{Found, Trial};
use super::settings::in_brief;
use crate::{Finding, Instance, Result, Verdict, counted};

type Build<'a> = &'a (dyn Fn(usize, &Gauge) -> Result<(Instance<AnyProblem>, Finding)> + Sync);

/// An error in any case comes before a violation in another. Cases that `are_certified` cover every input.
pub(super) fn run(count: usize, build: Build, are_certified: bool, trial: Trial) -> Result<Found> {
    let judge = |index| {
        Halt::check()?;
        let gauge = Gauge::default();
        build(index, &gauge).map(|(input, finding)| (input, finding, gauge))
    };
    let (mut held, mut tally, mut refuted) = (Vec::new(), Tally::default(), None);
    for case in trial.each(count, &judge, |(_, finding, _)| finding.is_violated()) {
        let (input, finding, gauge) = case?;
        tally.add(&finding, gauge);
        match finding {
            Finding::Violated(how) if refuted.is_none() => refuted = Some(trial.refuted(input, &how)),
            Finding::Holds => held.push(input.problem),
            _ => {}
        }
    }
    if let Some(refuted) = refuted {
        return Ok(refuted);
    }
    let settings = in_brief(&trial.written(&held));
    let (verdict, scope, unit) = match held.len() {
        0 => return Ok(Found::no_evidence()),
        _ if are_certified => {
            (Verdict::Proved, "every input, by the certificates of exact ratios".into(), "settings")
        }
        count => (Verdict::Tested, counted(count as u64, "constructed input"), "inputs"),
    };
    Ok(Found {
        inequalities: tally.inequalities(unit),
        ..Found::new(verdict, format!("{scope}; {settings}"))
    })
}
