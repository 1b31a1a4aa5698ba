//! The end of a hunt: it shrinks the worst input or the one that failed, and words the verdict.

use std::time::{Duration, Instant};

use advsearch_model::{
    Basis, Costs, Error, Finding, Instance, Problem, Result, Verdict, Watching, is_erratic,
};

use super::hunter::{GLANCE, Hunter, Severity};
use super::{Failure, Hunt, Method, Shard, Stop, Witness};
use crate::{Sequences, shrink_within};

/// The most inputs that shrinking tries.
const SHRINK_EVALS: u32 = 4000;
/// How long a failing input is shrunk for. Each try may take as long as the algorithm's time-out.
const SHRINK_FAILURE: Duration = Duration::from_secs(5);

impl<P: Problem> Hunter<'_, P> {
    /// The failure on `instance`, with a small finite input that fails in the same way if there is one.
    pub fn failure(&self, instance: Instance<P>, mut error: Error) -> Failure<P> {
        let (kind, began) = (std::mem::discriminant(&error), Instant::now());
        let mut fails = |input: &Instance<P>| {
            let failed =
                self.glance(input, GLANCE).err().filter(|other| std::mem::discriminant(other) == kind);
            failed.map(|other| error = other).is_some()
        };
        let unrolled = |power: u32| Instance::finite(&instance.problem, instance.unrolled(4usize.pow(power)));
        let mut longer = (0..10).take_while(|_| instance.is_endless()).map(unrolled);
        let finite = longer.by_ref().take_while(|input| input.size() < 1 << 22).find(&mut fails);
        let input = self.shrink(finite.unwrap_or_else(|| instance.clone()), &mut |input| {
            (began.elapsed() < SHRINK_FAILURE).then(|| fails(input))
        });
        Failure { error, input: Some(Box::new(input)) }
    }

    fn shrink(
        &self,
        instance: Instance<P>,
        keeps: &mut dyn FnMut(&Instance<P>) -> Option<bool>,
    ) -> Instance<P> {
        let (began, mut tried) = (Instant::now(), 0);
        let allowed = self.search.time.map_or(Duration::MAX, |time| (time / 4).max(Duration::from_secs(1)));
        shrink_within(instance, self.contender.domain(), |candidate| {
            tried += 1;
            (tried <= SHRINK_EVALS && !self.watch.is_interrupted() && began.elapsed() < allowed)
                .then(|| keeps(candidate))?
        })
    }

    fn shrink_worst(&self, severity: &Severity, Witness { instance, mut costs }: Witness<P>) -> Witness<P> {
        self.watch.say(format!("shrinking, at ratio {}", severity.ratio));
        let seems_as_bad = |input: &Instance<P>, horizon| {
            self.glance(input, horizon).ok().filter(|seen| self.promise(seen) >= *severity)
        };
        // What shows only after a long warm-up needs a long look at every try.
        let horizon =
            [GLANCE, 8 * GLANCE].into_iter().find(|&horizon| seems_as_bad(&instance, horizon).is_some());
        let horizon = horizon.filter(|_| !self.tally.sampled).unwrap_or(if self.tally.sampled {
            GLANCE
        } else {
            Watching::LONG
        });
        let instance = self.shrink(instance, &mut |input| {
            let confirmed =
                |seen: Costs| if seen.basis == Basis::Exact { Some(seen) } else { self.confirm(input).ok() };
            let as_bad = seems_as_bad(input, horizon)
                .and_then(confirmed)
                .filter(|seen| self.severity(seen) >= *severity);
            Some(as_bad.map(|seen| costs = seen).is_some())
        });
        Witness { instance, costs }
    }

    /// The result, or `None` if the worst input shows that the algorithm should have been sampled.
    pub fn finish(mut self) -> Result<Option<Hunt<P>>, Failure<P>> {
        let stop = match self.search.method {
            Method::Guided => self.stop(),
            Method::Exhaustive | Method::Cruel => self.cut_short,
        };
        let stop = stop.unwrap_or(Stop::Finished);
        self.checkpoint(true)?;
        let worst = self.worst.take().map(|(severity, witness)| self.shrink_worst(&severity, witness));
        if let Some(Witness { instance, .. }) = worst.as_ref().filter(|_| !self.tally.sampled)
            && is_erratic(instance, self.contender, 16)
                .map_err(|error| self.failure(instance.clone(), error))?
        {
            return Ok(None);
        }
        let length =
            Some(self.tally.exhausted).filter(|length| *length > 0 && self.contender.domain().is_plain());
        let exhausted = length.map(|length| {
            (length, Sequences::new(self.problem, self.symmetric, self.length).describe(length))
        });
        let (verdict, scope) = self.verdict(worst.as_ref(), stop, exhausted.as_ref().map(|all| &all.1));
        Ok(Some(Hunt { verdict, scope, worst, evals: self.tally.evals, stop, exhausted }))
    }

    fn verdict(
        &self,
        worst: Option<&Witness<P>>,
        stop: Stop,
        exhausted: Option<&String>,
    ) -> (Verdict, String) {
        match self
            .claim
            .as_ref()
            .zip(worst)
            .map(|(claim, worst)| (claim.judge(&worst.costs), claim.is_exceeded_by(&worst.costs)))
        {
            Some((Ok(Finding::Violated(how)), _)) => return (Verdict::Refuted, how),
            Some((Err(doubt), true)) => return (Verdict::Inconclusive, doubt.to_string()),
            _ => {}
        }
        let (tally, is_part) = (&self.tally, self.search.shard != Shard::WHOLE);
        let outcome = if self.claim.is_some() { "no violation" } else { "nothing worse" };
        let mut scope = format!("{outcome} in {} inputs{}", tally.passed, self.contender.domain().describe());
        if let Some(exhausted) = exhausted {
            scope +=
                &format!(", including {}{exhausted}", if is_part { "this shard's part of " } else { "" });
        }
        if tally.sampled {
            scope += "; the algorithm is treated as randomized, and its costs are sampled";
        }
        if tally.skipped > 0 {
            scope += &format!("; {} more were too large to measure exactly", tally.skipped);
        }
        if tally.undecided > 0 {
            scope += &format!("; bounds on the optimum left {} more undecided", tally.undecided);
        }
        let doubt = match stop {
            Stop::Interrupted => "interrupted",
            Stop::Evals | Stop::Time if self.search.method != Method::Guided => {
                "the limit on inputs or time came before the method finished"
            }
            _ if 100 * tally.undecided > tally.passed => "over one input in a hundred is undecided",
            _ if tally.passed > tally.skipped || is_part && tally.evals == 0 => {
                return (Verdict::Tested, scope);
            }
            _ if tally.skipped > 0 => "most inputs could not be judged",
            _ => "only an endless input can test a bare ratio, and none was measured; claim c*opt + b",
        };
        (Verdict::Inconclusive, format!("{doubt}: {scope}"))
    }
}
