//! The way through the sizes: their claims, a formula for all of them, and then one size further.

use std::rc::Rc;
use std::time::{Duration, Instant};

use advsearch_model::format::expression::{Expression, Vocabulary};

use super::job::{PotentialJob, Role};
use super::search::{self, Checked, Conflict, Freedom, Stop};
use super::stage::Stage;
use super::subject::{Basis, Context, Falsehood, Subject};
use crate::jobs::range::{Range, Size};
use crate::{Bound, Error, Result};

/// How often a formula that fails at the next larger size is fitted again, with that size too.
const MAX_REFITS: usize = 2;
/// How long after an interrupt the sizes whose ratios are known may still get their formula.
const GRACE: Duration = Duration::from_secs(1);

pub(super) struct Attempt {
    pub stages: Vec<Stage>,
    pub outcome: Outcome,
    /// Why the stages end before the sizes that were asked for do.
    pub cut: Option<String>,
    /// What shows that the claim is false at a larger size.
    pub further_on: Option<Falsehood>,
    pub notes: Vec<String>,
}

pub(super) enum Outcome {
    Checked(Checked),
    Conflict(Conflict),
    False(Falsehood),
    /// A limit was hit before there was a formula.
    Open(String),
}

impl Attempt {
    fn of(stages: Vec<Stage>, outcome: Outcome) -> Attempt {
        Attempt { stages, outcome, cut: None, further_on: None, notes: Vec::new() }
    }

    pub fn over(context: &Context, range: &Range) -> Result<Attempt> {
        let mut claims = Vec::new();
        for size in range.sizes()? {
            match claim_at(context, &size, Role::Asked) {
                Ok(Ok(claim)) => claims.push(claim),
                Ok(Err(falsehood)) => return Ok(Attempt::of(Vec::new(), Outcome::False(falsehood))),
                Err(Error::Limit(why)) => {
                    let so_far = || Attempt::on_either_basis(context, range, &claims, false);
                    return match (!claims.is_empty()).then(|| context.watch.with_grace(GRACE, so_far)) {
                        None | Some(Err(Error::Limit(_))) => Ok(Attempt::of(Vec::new(), Outcome::Open(why))),
                        Some(attempt) => Ok(Attempt { cut: Some(why), ..attempt? }),
                    };
                }
                Err(error) => return Err(error),
            }
        }
        Attempt::on_either_basis(context, range, &claims, true)
    }

    /// What holds from each state holds on average, and states are often few where distributions are endless.
    fn on_either_basis(
        context: &Context,
        range: &Range,
        claims: &[Claimed],
        is_whole: bool,
    ) -> Result<Attempt> {
        let on = |basis| Attempt::on(context, range, claims, basis, is_whole);
        let mut first = on(Basis::EachState)?;
        let is_settled = first.holds() || matches!(first.outcome, Outcome::False(_));
        if is_settled || claims[0].0.basis(context.job) == Basis::EachState {
            return Ok(first);
        }
        let time = claims
            .iter()
            .map(|(subject, _)| subject.time(Basis::Distributions))
            .fold(Duration::ZERO, Duration::saturating_add);
        let mut second =
            context.watch.until(Instant::now().checked_add(time), || on(Basis::Distributions))?;
        match (&first.outcome, &second.outcome) {
            (Outcome::Conflict(_), Outcome::Open(why)) => {
                first.notes.push(format!("that is from each state; one may exist on average, but the distributions are too many: {why}"));
                return Ok(first);
            }
            (
                Outcome::Checked(Checked { stop: Some(Stop::Broken(breakage)), .. }),
                Outcome::Checked(checked),
            ) if matches!(checked.stop, Some(Stop::Limit(_))) => {
                let how = &breakage.how;
                second.notes.push(format!(
                    "the limit is one of distributions, and from a single state it fails: {how}"
                ));
            }
            _ => {}
        }
        Ok(second)
    }

    /// A larger size is looked at only if `claims` are the whole of the range.
    fn on(
        context: &Context,
        range: &Range,
        claims: &[Claimed],
        basis: Basis,
        is_whole: bool,
    ) -> Result<Attempt> {
        let job = context.job;
        let stages = claims.iter().map(|claim| stage_of(context, claim, Role::Asked, basis));
        let stages = stages.collect::<Result<Vec<_>>>()?;
        let outcome = match &job.formula {
            Some(formula) => Outcome::Checked(search::check(context, &stages, formula)?),
            None => match search::find(context, &stages, &freedom(job, range, &stages)) {
                Ok(Ok(checked)) => Outcome::Checked(checked),
                Ok(Err(conflict)) => Outcome::Conflict(conflict),
                Err(Error::Limit(why)) => Outcome::Open(why),
                Err(error) => return Err(error),
            },
        };
        let mut attempt = Attempt::of(stages, outcome);

        // No features can show a claim that is false, and then that is the thing to say. It does not depend on the
        // basis, and so is asked only on the first.
        let is_in_doubt = !attempt.holds() && job.formula.is_none() && basis == Basis::EachState;
        if is_in_doubt && let Some(falsehood) = first_falsehood(context, &attempt.stages)? {
            attempt.outcome = Outcome::False(falsehood);
        }

        let is_wanted = job.formula.is_none() || job.theorem;
        if is_whole && is_wanted && attempt.holds() && !range.names().is_empty() {
            match attempt.go_further(context, range, basis) {
                Err(Error::Limit(why) | Error::Input(why)) => {
                    attempt.notes.push(format!("no larger size was checked: {why}"));
                }
                other => other?,
            }
        }
        Ok(attempt)
    }

    /// Whether there is a formula, and it holds at every stage.
    fn holds(&self) -> bool {
        matches!(self.outcome, Outcome::Checked(Checked { stop: None, .. }))
    }

    /// Checks the formula at a size that the fit never saw. If it fails there, that size joins the fit.
    fn go_further(&mut self, context: &Context, range: &Range, basis: Basis) -> Result<()> {
        for refits in 0..=MAX_REFITS {
            let Outcome::Checked(checked) = &mut self.outcome else { break };
            let known = self.stages.len();
            let larger = match larger_stages(context, range, &self.stages[known - 1].subject.size, basis)? {
                Ok(larger) => larger,
                Err(falsehood) => {
                    self.further_on = Some(falsehood);
                    break;
                }
            };
            let Checked { proofs, stop, .. } = search::check(context, &larger, &checked.formula)?;
            if let Some(index) = proofs.iter().position(|proof| proof.tally.is_idle()) {
                return Err(Error::Limit(larger[index].subject.size.at("no request costs anything")));
            }
            self.stages.extend(larger);
            let is_broken = matches!(stop, Some(Stop::Broken(_)));
            if is_broken && refits < MAX_REFITS && context.job.formula.is_none() {
                match search::find(context, &self.stages, &freedom(context.job, range, &self.stages)) {
                    Ok(Ok(better)) if better.stop.is_none() => {
                        *checked = better;
                        self.stages[known..].iter_mut().for_each(|stage| stage.role = Role::Added);
                        continue;
                    }
                    Ok(_) | Err(Error::Limit(_)) => {}
                    Err(error) => return Err(error),
                }
            }
            checked.proofs.extend(proofs);
            checked.stop = stop;
            if is_broken {
                self.further_on = first_falsehood(context, &self.stages[known..])?;
            }
            break;
        }
        Ok(())
    }
}

/// What refutes the claim at one of `stages`, up to the first at which a limit is hit.
fn first_falsehood(context: &Context, stages: &[Stage]) -> Result<Option<Falsehood>> {
    for Stage { subject, claim, .. } in stages {
        match subject.falsehood(context, claim) {
            Ok(None) => {}
            Err(Error::Limit(_)) => break,
            other => return other.map_err(|error| subject.size.blame(error)),
        }
    }
    Ok(None)
}

fn freedom(job: &PotentialJob, range: &Range, stages: &[Stage]) -> Freedom {
    let divisor = ratio_in_words(job, range, stages).and_then(|ratio| divisor(&ratio, &stages[0], range));
    Freedom { parameters: range.names(), divisor }
}

/// The algorithm at one size, with what is claimed of it there.
type Claimed = (Rc<Subject>, Bound);

fn claim_at(context: &Context, size: &Size, role: Role) -> Result<Result<Claimed, Falsehood>> {
    let claimed = Subject::open(context, size.clone(), role)
        .and_then(|subject| Ok(subject.claim(context)?.map(|claim| (Rc::new(subject), claim))));
    claimed.map_err(|error| size.blame(error))
}

fn stage_of(context: &Context, (subject, claim): &Claimed, role: Role, basis: Basis) -> Result<Stage> {
    Stage::new(context, subject.clone(), claim.clone(), role, basis)
        .map_err(|error| subject.size.blame(error))
}

/// The stages that follow `last`, or else what shows that no ratio holds at one of them.
fn larger_stages(
    context: &Context,
    range: &Range,
    last: &Size,
    basis: Basis,
) -> Result<Result<Vec<Stage>, Falsehood>> {
    let mut stages = Vec::new();
    for size in range.after(last)? {
        match claim_at(context, &size, Role::Unseen)? {
            Ok((_, claim)) if claim.ratio.is_zero() => return Err(Error::Limit(size.at("the ratio is 0"))),
            Ok(claimed) => stages.push(stage_of(context, &claimed, Role::Unseen, basis)?),
            Err(falsehood) => return Ok(Err(falsehood)),
        }
    }
    if stages.is_empty() { Err(Error::Limit("the ranges leave none".into())) } else { Ok(Ok(stages)) }
}

/// The claim as it was written if that is a bare ratio, or else a closed form that has the ratio of each stage.
pub(super) fn ratio_in_words(job: &PotentialJob, range: &Range, stages: &[Stage]) -> Option<String> {
    let Stage { subject, claim, .. } = stages.first()?;
    let is_bare =
        |text: &&str| Bound::parse(text, &subject.variables).is_ok_and(|bound| bound.additive.is_none());
    let guess = || match stages {
        [_] if range.names().is_empty() => Some(claim.ratio.to_string()),
        _ => range.guess(stages.iter().map(|stage| (&stage.subject.size, stage.claim.ratio.clone()))),
    };
    subject.written_claim(job).filter(is_bare).map(|text| text.trim().into()).or_else(guess)
}

/// The first divisor in `ratio` that varies over the range, as it is written.
fn divisor(ratio: &str, stage: &Stage, range: &Range) -> Option<String> {
    let names = Vec::from_iter(stage.subject.variables.iter().map(|(name, _)| name.clone()));
    let varies =
        |divisor: &Expression| divisor.names().iter().any(|&name| range.names().contains(&names[name]));
    let expression = Expression::parse(ratio, Vocabulary::of_claims(&names)).ok()?;
    expression.parts().into_iter().find_map(|part| match part {
        Expression::Reciprocal(divisor, text) if varies(divisor) => Some(text.clone()),
        _ => None,
    })
}
