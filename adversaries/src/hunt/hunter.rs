//! A hunt's bookkeeping: it measures candidates, keeps the worst, and words the verdict.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use advsearch_model::{
    Bound, Contender, Costs, Error, Finding, Instance, Num, Problem, Ratio, Result, Verdict, Watch, measure,
};
use rayon::prelude::*;

use super::{Failure, Hunt, Method, Search, Stop, Witness};
use crate::archive::{Archive, Shape, shape};
use crate::shrink_within;

/// The most inputs that shrinking tries.
const SHRINK_EVALS: u32 = 4000;
/// The longest input that a search takes on.
const MAX_LENGTH: usize = 1_000_000;

pub(super) struct Hunter<'a, P: Problem> {
    pub problem: &'a P,
    pub contender: &'a Contender<P>,
    pub search: &'a Search,
    watch: &'a Watch,
    pub claim: Option<Bound>,
    /// Whether no additive constant is allowed, so that a finite input's ratio counts as a cycle's does.
    pub strict: bool,
    /// Whether endless inputs can be measured.
    pub cycles: bool,
    pub symmetric: bool,
    pub length: usize,
    /// The work allowed for measuring one input.
    budget: u64,
    started: Instant,
    pub archive: Archive<P>,
    worst: Option<(Severity, Witness<P>)>,
    pub evals: u64,
    /// Inputs that were evidence for the claim.
    passed: u64,
    /// Inputs whose costs could not be found exactly within the budget.
    skipped: u64,
    /// Inputs whose bounds on the optimum lie on both sides of the claim.
    undecided: u64,
    /// What has been searched in full, in words.
    pub exhausted: Option<String>,
    /// Why the method left out inputs that it was asked to try, if it did.
    pub cut_short: Option<Stop>,
}

/// How bad an input is. The fields are in order of importance.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Severity {
    violates: bool,
    /// Whether its ratio is a lower bound on the competitive ratio.
    binding: bool,
    costs_something: bool,
    ratio: Ratio,
}

type Measured<P> = (Instance<P>, Shape, Result<Costs>);

impl<'a, P: Problem> Hunter<'a, P> {
    pub fn new(
        problem: &'a P,
        contender: &'a Contender<P>,
        claim: Option<&Bound>,
        search: &'a Search,
        watch: &'a Watch,
    ) -> Result<Self> {
        let hints = problem.search_hints();
        let longest = hints.length.max(search.length.unwrap_or(0));
        if longest > MAX_LENGTH {
            return Err(Error::input(format!(
                "these parameters need inputs of {longest} requests, and a search goes up to {MAX_LENGTH}"
            )));
        }
        if problem.requests().menu().is_empty() {
            return Err(Error::input("the problem has no requests to search with"));
        }
        let run = contender.is_online().then(|| contender.start(problem)).transpose()?;
        let strict = contender.is_judged_strictly(problem);
        let length = search.length.unwrap_or(hints.length);
        Ok(Hunter {
            problem,
            contender,
            search,
            watch,
            claim: claim.map(|claim| claim.read_as(strict)),
            strict: strict || claim.is_some_and(|claim| claim.additive.as_ref().is_some_and(Num::is_zero)),
            cycles: hints.cycles && run.as_ref().is_some_and(|run| run.identity(problem).is_ok()),
            symmetric: run.is_some_and(|run| run.algorithm().is_symmetric()),
            length,
            budget: (length.max(hints.length) as u64)
                .saturating_pow(2)
                .saturating_mul(64)
                .clamp(1 << 20, 1 << 27),
            started: Instant::now(),
            archive: Archive::new(),
            worst: None,
            evals: 0,
            passed: 0,
            skipped: 0,
            undecided: 0,
            exhausted: None,
            cut_short: None,
        })
    }

    /// Why the search must end now, if it must.
    pub fn stop(&self) -> Option<Stop> {
        let unbeatable = |severity: &Severity| severity.binding && severity.ratio == Ratio::Infinite;
        if self.watch.is_interrupted() {
            Some(Stop::Interrupted)
        } else if self.worst.as_ref().is_some_and(|(severity, _)| unbeatable(severity)) {
            Some(Stop::Finished)
        } else if self.evals >= self.search.evals {
            Some(Stop::Evals)
        } else {
            self.search.time.filter(|time| self.started.elapsed() >= *time).map(|_| Stop::Time)
        }
    }

    /// How many inputs could not be judged.
    pub fn left_out(&self) -> u64 {
        self.skipped + self.undecided
    }

    /// Measures `candidates`, and says whether the limits allowed all of them.
    pub fn try_all(&mut self, candidates: Vec<Instance<P>>) -> Result<bool, Failure<P>> {
        self.try_batch(candidates.len(), |_, index| candidates[index].clone())
    }

    /// Makes and measures `count` candidates in parallel, and records them in order.
    pub fn try_batch(
        &mut self,
        count: usize,
        make: impl Fn(&Self, usize) -> Instance<P> + Sync,
    ) -> Result<bool, Failure<P>> {
        let allowed = (count as u64).min(self.search.evals.saturating_sub(self.evals)) as usize;
        let evaluate = |index| {
            // The very first input is measured whatever the time, so that there is something to report.
            (self.evals + index as u64 == 0 || self.stop().is_none()).then(|| {
                let mut instance = make(self, index);
                self.contender.domain().fit(&mut instance);
                let (shape, costs) = (shape(&instance), self.measure(&instance));
                self.watch.advance(1);
                (instance, shape, costs)
            })
        };
        let measured: Vec<Measured<P>> = (0..allowed).into_par_iter().filter_map(evaluate).collect();
        let whole = measured.len() == count;
        measured.into_iter().try_for_each(|measured| self.record(measured))?;
        Ok(whole)
    }

    /// An input whose bounds on the optimum leave the claim undecided gets a second, larger budget.
    fn measure(&self, instance: &Instance<P>) -> Result<Costs> {
        let costs = measure(instance, self.contender, self.budget)?;
        match self.claim.as_ref().is_some_and(|claim| claim.judge(&costs).is_err()) {
            true => measure(instance, self.contender, self.budget.saturating_mul(64).min(1 << 28)),
            false => Ok(costs),
        }
    }

    fn record(&mut self, (instance, shape, costs): Measured<P>) -> Result<(), Failure<P>> {
        self.evals += 1;
        let costs = match costs {
            Ok(costs) => costs,
            Err(Error::Limit(_)) => {
                self.skipped += 1;
                return Ok(());
            }
            Err(error) => return Err(self.failure(instance, error)),
        };
        let severity = self.severity(&costs);
        match self.claim.as_ref().map_or(Ok(Finding::Holds), |claim| claim.judge(&costs)) {
            Ok(finding) => self.passed += u64::from(finding == Finding::Holds),
            Err(_) => self.undecided += 1,
        }
        let beats = |(held, witness): &(Severity, Witness<P>)| {
            (&severity, Reverse(instance.size())) > (held, Reverse(witness.instance.size()))
        };
        let score = self.score(&costs);
        if self.worst.as_ref().is_none_or(beats) {
            self.watch.say(format!("worst ratio {}", severity.ratio));
            self.worst = Some((severity, Witness { instance: instance.clone(), costs }));
        }
        self.archive.offer(shape, score, instance);
        Ok(())
    }

    fn severity(&self, costs: &Costs) -> Severity {
        let violates = |claim: &Bound| claim.judge(costs).is_ok_and(|finding| finding.is_violated());
        Severity {
            violates: self.claim.as_ref().is_some_and(violates),
            binding: self.strict || costs.per_turn,
            costs_something: costs.alg.is_positive(),
            ratio: costs.ratio(),
        }
    }

    /// What the search climbs. Against an additive constant, a finite input's excess matters more than its ratio.
    fn score(&self, costs: &Costs) -> Ratio {
        match &self.claim {
            Some(Bound { ratio, additive: Some(_) }) if !self.strict && !costs.per_turn => {
                (&costs.alg - ratio * &costs.opt_upper).into()
            }
            _ if costs.alg.is_zero() => costs.alg.clone().into(),
            _ => costs.ratio(),
        }
    }

    fn failure(&self, instance: Instance<P>, error: Error) -> Failure<P> {
        let kind = std::mem::discriminant(&error);
        let fails = |costs: &Result<Costs>| costs.as_ref().is_err_and(|e| std::mem::discriminant(e) == kind);
        let (input, costs) = self.shrink(instance, Err(error.clone()), fails);
        Failure { error: costs.err().unwrap_or(error), input: Some(Box::new(input)) }
    }

    /// Shrinks `instance`, which has these `costs`, for as long as its costs satisfy `keeps`.
    fn shrink(
        &self,
        instance: Instance<P>,
        mut costs: Result<Costs>,
        keeps: impl Fn(&Result<Costs>) -> bool,
    ) -> (Instance<P>, Result<Costs>) {
        let (began, mut tried) = (Instant::now(), 0);
        let allowed = self.search.time.map_or(Duration::MAX, |time| (time / 4).max(Duration::from_secs(1)));
        let small = shrink_within(instance, self.contender.domain(), |candidate| {
            tried += 1;
            if tried > SHRINK_EVALS || self.watch.is_interrupted() || began.elapsed() > allowed {
                return None;
            }
            let measured = self.measure(candidate);
            Some(keeps(&measured).then(|| costs = measured).is_some())
        });
        (small, costs)
    }

    pub fn finish(mut self) -> Hunt<P> {
        let stop = match self.search.method {
            Method::Guided => self.stop(),
            Method::Exhaustive | Method::Cruel => self.cut_short,
        };
        let stop = stop.unwrap_or(Stop::Finished);
        let worst = self.worst.take().and_then(|(severity, Witness { instance, costs })| {
            self.watch.say(format!("shrinking, at ratio {}", severity.ratio));
            let as_bad = |costs: &Result<Costs>| costs.as_ref().is_ok_and(|c| self.severity(c) >= severity);
            let (instance, costs) = self.shrink(instance, Ok(costs), as_bad);
            Some(Witness { instance, costs: costs.ok()? })
        });
        let (verdict, scope) = self.verdict(worst.as_ref(), stop);
        Hunt { verdict, scope, worst, evals: self.evals, stop }
    }

    fn verdict(&self, worst: Option<&Witness<P>>, stop: Stop) -> (Verdict, String) {
        let finding = self.claim.as_ref().zip(worst).map(|(claim, worst)| claim.judge(&worst.costs));
        if let Some(Ok(Finding::Violated(how))) = finding {
            return (Verdict::Refuted, how);
        }
        let outcome = if self.claim.is_some() { "no violation" } else { "nothing worse" };
        let mut scope = format!("{outcome} in {} inputs{}", self.passed, self.contender.domain().describe());
        if let Some(exhausted) = self.exhausted.as_ref().filter(|_| self.contender.domain().is_plain()) {
            scope += &format!(", including {exhausted}");
        }
        if self.skipped > 0 {
            scope += &format!("; {} more were too large to measure exactly", self.skipped);
        }
        if self.undecided > 0 {
            scope += &format!("; bounds on the optimum left {} more undecided", self.undecided);
        }
        let doubt = match stop {
            Stop::Interrupted => "interrupted".to_string(),
            Stop::Evals | Stop::Time if self.search.method != Method::Guided => {
                "the limit on inputs or time came before the method finished".to_string()
            }
            _ if 100 * self.undecided > self.passed => "over one input in a hundred is undecided".to_string(),
            _ if self.passed > self.skipped => return (Verdict::Tested, scope),
            _ if self.skipped > 0 => "most inputs could not be judged".to_string(),
            _ => "only an endless input can test a bare ratio, and none was measured; claim c*opt + b"
                .to_string(),
        };
        (Verdict::Inconclusive, format!("{doubt}: {scope}"))
    }
}
