//! Finds a formula that the verifier accepts at every size, or the demands that rule all formulas out.
//!
//! The fit begins with the smallest size. Any size at which its formula fails joins it, so the large ones are most often
//! only checked.

use advsearch_adversaries::potential::{self, Blame, Column, Fit, Origin, Sheet};
use advsearch_model::Halt;
use advsearch_model::format::expression::{Observation, write};

use super::ground::{Breakage, Check, Lines, Proof};
use super::stage::Stage;
use super::subject::Context;
use super::terms::{self, Scale, Term, Tier, Weighted};
use crate::jobs::witness::WitnessFile;
use crate::{Error, Num, Result};

/// What the weights may depend on.
pub(super) struct Freedom {
    pub parameters: Vec<String>,
    /// The divisor of the ratio, if it has one that varies.
    pub divisor: Option<String>,
}

/// A formula, and how far the verifier has got with it.
pub(super) struct Checked {
    pub formula: String,
    pub weights: Vec<(String, String)>,
    /// One for each of the first stages.
    pub proofs: Vec<Proof>,
    /// What happened at the next, if there is one.
    pub stop: Option<Stop>,
}

pub(super) enum Stop {
    Broken(Breakage),
    Limit(String),
}

/// Demands that no weights meet together, though they meet any fewer.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    /// Some terms, each after the name of its weight. In these demands any other acts as a mix of them does.
    pub terms: Vec<(String, String)>,
    pub steps: Vec<Demanded>,
    /// They add up to 0 <= this.
    pub total: Num,
    /// The size that they are all about, if they are, so that not even weights of its own would do.
    pub size: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Demanded {
    pub times: Num,
    /// The size, and what is demanded there.
    pub heading: String,
    /// As an inequality over the weights.
    pub inequality: String,
    pub input: WitnessFile,
    pub lines: Lines,
}

/// Has the verifier check `formula` at each of `stages`, up to the first at which it is not proved.
pub(super) fn check(context: &Context, stages: &[Stage], formula: &str) -> Result<Checked> {
    let mut checked =
        Checked { formula: formula.into(), weights: Vec::new(), proofs: Vec::new(), stop: None };
    for stage in stages {
        match stage.check(context, formula) {
            Ok(Check::Holds(proof)) => checked.proofs.push(proof),
            Ok(Check::Broken(breakage)) => checked.stop = Some(Stop::Broken(breakage)),
            Err(Error::Limit(why)) => checked.stop = Some(Stop::Limit(why)),
            Err(error) => return Err(stage.subject.size.blame(error)),
        }
        if checked.stop.is_some() {
            break;
        }
    }
    Ok(checked)
}

/// A formula that is broken at none of `stages`, or a conflict.
pub(super) fn find(
    context: &Context,
    stages: &[Stage],
    freedom: &Freedom,
) -> Result<Result<Checked, Conflict>> {
    let mut fitted = vec![0];
    loop {
        context.watch.say("fitting".into());
        let seen = Vec::from_iter(fitted.iter().map(|&index| &stages[index]));
        let (formula, weights) = match fit(&seen, freedom, &[Tier::Plain, Tier::WithConstant, Tier::Wide])? {
            Ok(found) => found,
            Err(conflict) => return plainest(&seen, conflict).map(Err),
        };
        let checked = Checked { weights, ..check(context, stages, &formula)? };
        let next = checked.proofs.len();
        match checked.stop {
            Some(Stop::Broken(Breakage { how, .. })) if fitted.contains(&next) => {
                return Err(Error::Inconsistent(format!("the verifier rejects the fit {formula}: {how}")));
            }
            Some(Stop::Broken(_)) => fitted.insert(fitted.partition_point(|known| *known < next), next),
            _ => return Ok(Ok(checked)),
        }
    }
}

/// A conflict within the smallest size that has one, or else the one `across` them.
fn plainest(stages: &[&Stage], across: Conflict) -> Result<Conflict> {
    let numbers = Freedom { parameters: Vec::new(), divisor: None };
    for stage in stages {
        if let Err(conflict) = fit(&[stage], &numbers, &[Tier::Wide])? {
            return Ok(Conflict { size: Some(stage.subject.size.label()), ..conflict });
        }
    }
    Ok(across)
}

type Found = (String, Vec<(String, String)>);

/// The formula from the first of `tiers` that has one, with its weights. Otherwise the conflict in the last.
fn fit(stages: &[&Stage], freedom: &Freedom, tiers: &[Tier]) -> Result<Result<Found, Conflict>> {
    let scales = Scale::all(&freedom.parameters, freedom.divisor.as_ref());
    let demands =
        stages.iter().map(|stage| stage.ground.demands().map_err(|error| stage.subject.size.blame(error)));
    let demands = demands.collect::<Result<Vec<_>>>()?;
    let mut last = (Vec::new(), Vec::new());
    for &tier in tiers {
        let seen = demands.iter().flat_map(|demands| demands.observations());
        let terms = terms::offered(tier, &stages[0].ground.features(), &freedom.parameters, seen);
        let sheets = stages.iter().map(|stage| sheet(stage, &terms, &scales)).collect::<Result<Vec<_>>>()?;
        let column = |index: usize| {
            let (term, scale) = (index / scales.len(), index % scales.len());
            Column { term, scale, price: (terms[term].price * scales[scale].price()).into() }
        };
        match potential::fit(&sheets, &Vec::from_iter((0..terms.len() * scales.len()).map(column)))? {
            Fit::Weights(weights) => {
                let weighted = Weighted {
                    scales: &scales,
                    terms: terms.iter().zip(weights.chunks(scales.len())).collect(),
                };
                return Ok(Ok((weighted.text(), weighted.weights())));
            }
            Fit::Conflict(blames) => last = (terms, blames),
        }
    }
    conflict(stages, &last.0, last.1).map(Err)
}

fn sheet<'a>(stage: &'a Stage, terms: &[Term], scales: &[Scale]) -> Result<Sheet<'a>> {
    let demands = stage.ground.demands()?;
    let terms = terms.iter().map(|term| stage.read(&term.text())).collect::<Result<Vec<_>>>()?;
    let values = |seen| Halt::check().and_then(|()| terms.iter().map(|term| term.value(seen)).collect());
    let scale = |scale: &Scale| stage.read(&scale.text())?.value(&Observation::default());
    Ok(Sheet {
        demands,
        terms: demands.observations().map(values).collect::<Result<_>>()?,
        scales: scales.iter().map(scale).collect::<Result<_>>()?,
    })
}

fn conflict(stages: &[&Stage], terms: &[Term], blames: Vec<Blame>) -> Result<Conflict> {
    let mut plainest_first = Vec::from_iter(0..terms.len());
    plainest_first.sort_by_key(|&term| terms[term].price);
    let names = (1..).map(|number| format!("w{number}"));
    let changed = Vec::from_iter(potential::independent(&blames, plainest_first).into_iter().zip(names));
    let mut steps = Vec::new();
    for Blame { sheet, origin, times, changes, bound } in &blames {
        let Stage { subject, ground, .. } = stages[*sheet];
        let (input, lines) = ground.tell(*origin)?;
        let left = Vec::from_iter(changed.iter().map(|(term, name)| (changes[*term].clone(), name.clone())));
        let what = match origin {
            Origin::Step(..) => "a step",
            Origin::Floor(_) => "the potential is never negative",
            Origin::Start => "the potential starts at the additive constant at most",
        };
        steps.push(Demanded {
            times: times.clone(),
            heading: subject.size.at(what),
            inequality: format!("{} <= {bound}", write::sum(&left)),
            input: WitnessFile::of(&subject.player, &input),
            lines,
        });
    }
    Ok(Conflict {
        terms: changed.into_iter().map(|(term, name)| (name, terms[term].text())).collect(),
        steps,
        total: blames.iter().map(|blame| &blame.times * &blame.bound).sum(),
        size: None,
    })
}
