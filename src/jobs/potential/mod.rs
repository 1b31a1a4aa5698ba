//! Finds a potential as a short formula, or checks a given one.

mod conclusion;
mod ground;
mod job;
mod kinds;
mod memo;
mod positions;
mod search;
mod stage;
mod subject;
mod terms;
mod theorem;
mod work;

use std::rc::Rc;

use advsearch_model::format::expression::{Expression, Vocabulary};

use self::conclusion::Outcome;
pub(crate) use self::job::{AtSize, Role};
pub use self::job::{OwnFeatures, PotentialJob, PotentialResult};
pub(crate) use self::kinds::Kind;
pub(crate) use self::search::Conflict;
use self::search::{Checked, Freedom, Stop};
use self::stage::Stage;
use self::subject::{Basis, Context, Falsehood, Subject};
use super::monitor::{Extent, Monitor};
use super::program::Programs;
use super::range::{Range, Size};
use crate::catalogue::Catalogue;
use crate::files::OutFile;
use crate::{Adversary, Bound, Error, Result};

/// How often a formula that fails at the next larger size is fitted again, with that size too.
const MAX_REFITS: usize = 2;

/// Finds a formula that proves an algorithm's ratio at each size of a range, or checks the one that is given.
pub fn potential(
    catalogue: &Catalogue,
    job: &PotentialJob,
    monitor: &dyn Monitor,
) -> Result<PotentialResult> {
    if job.adversary == Adversary::AdaptiveOffline {
        return Err(Error::input(
            "a potential of one offline configuration shows nothing about that adversary",
        ));
    }
    let out = OutFile::open_if(&job.out, job.source.file.as_deref())?;
    let (range, watch) = (Range::of(&job.source), monitor.interruptible());
    let context = Context { catalogue, job, programs: Programs::new(&job.program, &None), watch };
    let work = || {
        let attempt = Attempt::best(&context, &range)?;
        conclusion::conclude(&context, &range, attempt, out)
    };
    let result = monitor.showing(watch, Extent::default(), || watch.until(None, work));
    result.map_err(|error| context.programs.explained(error))
}

/// The work on one [`Basis`].
struct Attempt {
    stages: Vec<Stage>,
    /// The ratio as an expression.
    ratio: Option<String>,
    outcome: Outcome,
    /// Why no larger size was checked.
    note: Option<String>,
}

impl Attempt {
    /// What holds from each state holds on average, and states are often few where distributions are endless.
    fn best(context: &Context, range: &Range) -> Result<Attempt> {
        let mut claims = Vec::new();
        for size in range.sizes()? {
            match claim_at(context, &size, Role::Asked)? {
                Ok(claim) => claims.push(claim),
                Err(falsehood) => {
                    let outcome = Outcome::False(size, falsehood);
                    return Ok(Attempt { stages: Vec::new(), ratio: None, outcome, note: None });
                }
            }
        }
        let on = |basis| {
            let stages = claims.iter().map(|claim| stage_of(context, claim, Role::Asked, basis));
            Attempt::on(context, range, stages.collect::<Result<_>>()?, basis)
        };
        match (on(Basis::EachState)?, claims[0].0.basis(context.job)) {
            (first, Basis::Distributions) if !first.outcome.is_settled() => on(Basis::Distributions),
            (first, _) => Ok(first),
        }
    }

    fn on(context: &Context, range: &Range, stages: Vec<Stage>, basis: Basis) -> Result<Attempt> {
        let ratio = ratio_in_words(context.job, range, &stages);
        if let Some(formula) = &context.job.formula {
            let outcome = Outcome::Checked(search::check(context, &stages, formula)?);
            return Ok(Attempt { stages, ratio, outcome, note: None });
        }
        let divisor = ratio.as_ref().and_then(|ratio| divisor(ratio, &stages[0], range));
        let freedom = Freedom { parameters: range.names(), divisor };
        let outcome = match search::find(context, &stages, &freedom) {
            Ok(Ok(checked)) => Outcome::Checked(checked),
            Ok(Err(conflict)) => Outcome::Conflict(conflict),
            Err(Error::Limit(why)) => Outcome::Open(why),
            Err(error) => return Err(error),
        };
        let mut attempt = Attempt { stages, ratio, outcome, note: None };
        if !attempt.outcome.is_settled() {
            attempt.look_for_falsehood(context)?;
        } else if !freedom.parameters.is_empty() {
            attempt.note = match attempt.go_further(context, range, &freedom, basis) {
                Err(Error::Limit(why) | Error::Input(why)) => {
                    Some(format!("no larger size was checked: {why}"))
                }
                other => other.map(|()| None)?,
            };
            // The larger sizes may be just what a guess has lacked.
            attempt.ratio = attempt.ratio.or_else(|| ratio_in_words(context.job, range, &attempt.stages));
        }
        Ok(attempt)
    }

    /// No features can show a claim that is false, and then that is the thing to say.
    fn look_for_falsehood(&mut self, context: &Context) -> Result<()> {
        for Stage { subject, claim, .. } in &self.stages {
            match subject.falsehood(context, claim) {
                Ok(None) => continue,
                Ok(Some(falsehood)) => self.outcome = Outcome::False(subject.size.clone(), falsehood),
                Err(Error::Limit(_)) => {}
                Err(error) => return Err(subject.size.blame(error)),
            }
            break;
        }
        Ok(())
    }

    /// Checks the formula at a size that the fit never saw. If it fails there, that size joins the fit.
    fn go_further(
        &mut self,
        context: &Context,
        range: &Range,
        freedom: &Freedom,
        basis: Basis,
    ) -> Result<()> {
        for refits in 0..=MAX_REFITS {
            let Outcome::Checked(checked) = &mut self.outcome else { break };
            let known = self.stages.len();
            let larger = larger_stages(context, range, &self.stages[known - 1].subject.size, basis)?;
            let Checked { proofs, stop, .. } = search::check(context, &larger, &checked.formula)?;
            if let Some(index) = proofs.iter().position(|proof| proof.tally.is_idle()) {
                return Err(Error::Limit(larger[index].subject.size.at("no request costs anything")));
            }
            self.stages.extend(larger);
            if matches!(stop, Some(Stop::Broken(_))) && refits < MAX_REFITS {
                match search::find(context, &self.stages, freedom) {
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
            break;
        }
        Ok(())
    }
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

fn larger_stages(context: &Context, range: &Range, last: &Size, basis: Basis) -> Result<Vec<Stage>> {
    let stage = |size: &Size| match claim_at(context, size, Role::Unseen)? {
        Ok((_, claim)) if claim.ratio.is_zero() => Err(Error::Limit(size.at("the ratio is 0"))),
        Ok(claimed) => stage_of(context, &claimed, Role::Unseen, basis),
        Err(falsehood) => Err(Error::Limit(size.at(falsehood.how))),
    };
    match range.after(last)? {
        none if none.is_empty() => Err(Error::Limit("the ranges leave none".into())),
        sizes => sizes.iter().map(stage).collect(),
    }
}

/// The claim as it was written if that is a bare ratio, or else a closed form that has the ratio of each stage.
fn ratio_in_words(job: &PotentialJob, range: &Range, stages: &[Stage]) -> Option<String> {
    let Stage { subject, claim, .. } = &stages[0];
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
