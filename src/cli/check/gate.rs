//! Runs one claim of a config: replay the saved witnesses, hunt, and hold the worst ratio against its limit.

use std::time::Instant;

use serde_json::{Map, Value};

use super::Outcome;
use super::own::Settings;
use super::saved::{RECORD, Saved, Witnesses};
use crate::catalogue::Catalogued;
use crate::cli::quarry::{Quarry, last_moment};
use crate::cli::{exec, show};
use crate::format::Names;
use crate::judge::{Evidence, Examiner, Measured, Ruling, Standing, judge};
use crate::{
    BUDGET, Basis, Bound, Error, Failure, Instance, Num, Ratio, Result, Search, Verdict, Watch, Witness, hunt,
};

/// All that can be said of an input, with the part of it that a violation rests on, or the limit that stood in the way.
type Examined<P> = Result<(Witness<P>, Measured), String>;

pub(super) struct Gate<P: Catalogued> {
    pub quarry: Quarry<P>,
    pub search: Search,
    pub witnesses: Witnesses,
    /// The ratio that the worst input must not pass, in place of the recorded one.
    pub limit: Option<Ratio>,
    pub records: bool,
    pub settings: Settings,
}

impl<P: Catalogued> Gate<P> {
    pub fn run(&self, seed: u64, watch: &Watch) -> Result<Outcome> {
        let deadline = last_moment(&self.search);
        watch.until(deadline, || self.guard(seed, watch)).or_else(|failure| self.failed(failure, deadline))
    }

    fn guard(&self, seed: u64, watch: &Watch) -> Result<Outcome, Failure<P>> {
        let (Quarry { contender, start, .. }, began) = (&self.quarry, Instant::now());
        let claim = self.quarry.claim.as_ref().map(|claim| claim.read_as(self.quarry.is_strict()));
        let saved = self.witnesses.inputs(&self.quarry)?;
        let (mut seen, mut rulings) = (Vec::new(), Vec::new());
        for Saved { path, input, .. } in &saved {
            let doubt = |why| Ruling::new(Verdict::Inconclusive, format!("{}: {why}", path.display()));
            let (witness, measured) = match self.examine(input, claim.as_ref())? {
                Ok(examined) => examined,
                Err(why) => {
                    rulings.push(doubt(why));
                    continue;
                }
            };
            let Ruling { verdict, scope } = judge(claim.as_ref(), Evidence::Input(&measured));
            if verdict == Verdict::Refuted {
                return Ok(self.refuted(format!("{scope}; from {}", path.display()), &witness, verdict));
            }
            if claim.as_ref().is_some_and(|claim| measured.standing(claim) == Standing::Above) {
                rulings.push(doubt(scope));
            }
            seen.push(witness);
        }
        let mut search = self.search.clone();
        search.seed = search.seed.wrapping_add(seed);
        search.time = search.time.map(|time| time.saturating_sub(began.elapsed()));
        let found = hunt(start, contender, claim.as_ref(), &search, watch)?;
        if let Some(worst) = found.worst.as_ref().filter(|_| found.verdict == Verdict::Refuted) {
            return Ok(self.saving(self.refuted(found.scope, worst, found.verdict)));
        }
        let replayed =
            if seen.is_empty() { String::new() } else { format!("; {} saved inputs replayed", seen.len()) };
        rulings.insert(0, Ruling::new(found.verdict, found.scope + &replayed));
        let is_strict =
            self.quarry.is_strict() || claim.is_some_and(|claim| claim.additive == Some(Num::ZERO));
        let is_binding = |Witness { instance, costs }: &&Witness<P>| match costs.basis {
            Basis::Sampled { .. } => false,
            _ if costs.per_turn => Measured::new(instance, contender, costs.clone()).has_lasted(),
            _ => is_strict,
        };
        let binding = seen.iter().chain(&found.worst).filter(is_binding);
        let worst = binding.min_by_key(|witness| std::cmp::Reverse(witness.costs.ratio()));
        let recorded = saved.into_iter().find_map(|saved| saved.recorded);
        self.compare(judge(None, Evidence::Parts(&rulings)), worst, recorded, is_strict)
    }

    fn examine(&self, input: &Instance<P>, claim: Option<&Bound>) -> Result<Examined<P>, Failure<P>> {
        let examiner = Examiner::new(&self.quarry.contender, claim, BUDGET);
        let measured = match examiner.examine(input) {
            Ok(measured) => measured,
            Err(Error::Limit(why)) => return Ok(Err(why)),
            Err(error) => return Err(Failure { error, input: Some(input.clone().into()) }),
        };
        let (instance, measured) =
            examiner.broken_prefix(input, &measured).unwrap_or((input.clone(), measured));
        Ok(Ok((Witness { instance, costs: measured.costs.clone() }, measured)))
    }

    /// Holds the `worst` ratio against the limit or the record. The record only ever follows a run that was judged.
    fn compare(
        &self,
        on_claim: Ruling,
        worst: Option<&Witness<P>>,
        recorded: Option<Ratio>,
        is_strict: bool,
    ) -> Result<Outcome, Failure<P>> {
        let recorded = recorded.filter(|_| self.records && !self.settings.update);
        let limit = self.limit.as_ref().or(recorded.as_ref());
        let with_doubt = |why: String| {
            let doubt = Ruling::new(Verdict::Inconclusive, format!("{why}; {}", on_claim.scope));
            Outcome::from(judge(None, Evidence::Parts(&[on_claim.clone(), doubt])))
        };
        let Some(worst) = worst else {
            let why = "no worst ratio could be measured, since neither a sample nor a finite input gives one";
            return Ok(match limit.is_some() || self.records && self.quarry.claim.is_none() {
                true => with_doubt(why.into()),
                false if self.records => {
                    Ruling { scope: on_claim.scope + "; no ratio is recorded", ..on_claim }.into()
                }
                false => on_claim.into(),
            });
        };
        let ratio = worst.costs.ratio();
        if let Some(Ratio::Finite(limit)) = limit.filter(|limit| ratio > **limit) {
            let bound = Bound::bare(limit).read_as(is_strict);
            let examined = self.examine(&worst.instance, Some(&bound))?;
            let ruling = examined.map(|(_, measured)| judge(Some(&bound), Evidence::Input(&measured)));
            return Ok(match ruling {
                Ok(Ruling { verdict: Verdict::Refuted, .. }) => {
                    let remedy = if self.limit.is_some() { "" } else { " (--update accepts it)" };
                    let scope = format!("the worst ratio has risen from {limit} to {ratio}{remedy}");
                    self.saving(self.refuted(scope, worst, Verdict::Tested))
                }
                Ok(Ruling { scope: why, .. }) | Err(why) => with_doubt(format!(
                    "a ratio of {ratio}, above {limit}, was seen and not confirmed ({why})"
                )),
            });
        }
        let mut outcome = Outcome::from(on_claim);
        outcome.scope += &format!("; the worst ratio is {ratio}");
        if self.records && recorded.is_none() && outcome.verdict == Verdict::Tested {
            self.save(
                &mut outcome,
                Some(RECORD),
                &self.quarry.witness(worst, Verdict::Tested),
                ", now recorded in",
            );
        }
        Ok(outcome)
    }

    fn refuted(&self, scope: String, worst: &Witness<P>, on_claim: Verdict) -> Outcome {
        let witness =
            (show::requests(&worst.instance, &Names::default()), self.quarry.witness(worst, on_claim).into());
        Outcome {
            witness: Some(witness),
            story: self.settings.tells.then(|| self.quarry.story(&worst.instance)),
            ..Ruling::new(Verdict::Refuted, scope).into()
        }
    }

    fn failed(&self, Failure { error, input }: Failure<P>, deadline: Option<Instant>) -> Result<Outcome> {
        let Some(input) = input else {
            return exec::explained(self.quarry.program.as_ref(), Err(error));
        };
        let mut outcome = Outcome::failed(self.quarry.explain(error, &input, deadline));
        outcome.witness =
            Some((show::requests(&input, &Names::default()), self.quarry.subject.input(&input).into()));
        Ok(self.saving(outcome))
    }

    /// `outcome`, once its witness is in the folder.
    fn saving(&self, mut outcome: Outcome) -> Outcome {
        if let Some((_, Value::Object(file))) = outcome.witness.clone() {
            self.save(&mut outcome, None, &file, "; saved as");
        }
        outcome
    }

    /// Saves `file`, and says where after `words`. If it cannot be saved, the verdict still stands.
    fn save(&self, outcome: &mut Outcome, name: Option<&str>, file: &Map<String, Value>, words: &str) {
        match self.witnesses.save(name, file) {
            Ok(path) => outcome.scope += &format!("{words} {}", path.display()),
            Err(error) => {
                outcome.scope += &format!("; not saved: {error}");
                outcome.error.get_or_insert(error);
            }
        }
    }
}
