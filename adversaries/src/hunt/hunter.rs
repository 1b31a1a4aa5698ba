//! A hunt's bookkeeping: it measures candidates, keeps the worst, and saves its progress.
//!
//! Every candidate gets a short look. One whose costs are not exact gets a close one before it can become the worst.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use advsearch_model::{
    Basis, Bound, Contender, Costs, Error, Finding, Instance, Num, Problem, Ratio, Result, Watch, Watching,
    is_erratic,
};
use rayon::prelude::*;

use super::journal::Save;
use super::{Failure, Progress, Search, Stop, Tally, Witness};
use crate::archive::{Archive, shape};
use crate::{Mutator, candidate_rng};

/// The longest input that a search takes on.
const MAX_LENGTH: usize = 1_000_000;
/// For how many requests a cycle is watched at first.
pub(super) const GLANCE: usize = 96;
const SAVE_EVERY: Duration = Duration::from_secs(3);

pub(super) struct Hunter<'a, P: Problem> {
    pub problem: &'a P,
    pub contender: &'a Contender<P>,
    pub search: &'a Search,
    pub watch: &'a Watch,
    pub claim: Option<Bound>,
    /// Whether no additive constant is allowed, so that a finite input's ratio counts as a cycle's does.
    pub strict: bool,
    /// Whether endless inputs are worth trying.
    pub cycles: bool,
    pub symmetric: bool,
    pub length: usize,
    /// The work allowed for measuring one input.
    budget: u64,
    started: Instant,
    pub archive: Archive<P>,
    pub worst: Option<(Severity, Witness<P>)>,
    pub tally: Tally,
    save: Option<Save<'a, P>>,
    /// When progress was last saved, unless a worse input has come since.
    saved: Option<Instant>,
    /// Why the method left out inputs that it was asked to try, if it did.
    pub cut_short: Option<Stop>,
}

/// How bad an input is. The fields are in order of importance.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Severity {
    violates: bool,
    /// Whether it is above the claim, even if only by a sample or for a while.
    pub exceeds: bool,
    /// Whether its ratio is a lower bound on the competitive ratio.
    pub binding: bool,
    costs_something: bool,
    pub ratio: Ratio,
}

/// An input to try.
pub(super) struct Candidate<P: Problem> {
    pub instance: Instance<P>,
    /// For how many requests to watch its cycle.
    pub horizon: usize,
    /// How many other runs it took to make.
    pub spent: u64,
}

impl<P: Problem> From<Instance<P>> for Candidate<P> {
    fn from(instance: Instance<P>) -> Self {
        Candidate { instance, horizon: GLANCE, spent: 0 }
    }
}

impl<'a, P: Problem> Hunter<'a, P> {
    pub fn new(
        problem: &'a P,
        contender: &'a Contender<P>,
        claim: Option<&Bound>,
        search: &'a Search,
        watch: &'a Watch,
        save: Option<Save<'a, P>>,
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
        Ok(Hunter {
            problem,
            contender,
            search,
            watch,
            claim: claim.map(|claim| claim.read_as(strict)),
            strict: strict || claim.is_some_and(|claim| claim.additive.as_ref().is_some_and(Num::is_zero)),
            cycles: hints.cycles && run.is_some(),
            symmetric: run.is_some_and(|run| run.algorithm().is_symmetric()),
            length: search.length.unwrap_or(hints.length),
            budget: (longest as u64).saturating_pow(2).saturating_mul(64).clamp(1 << 20, 1 << 27),
            started: Instant::now(),
            archive: Archive::new(),
            worst: None,
            tally: Tally::default(),
            save,
            saved: None,
            cut_short: None,
        })
    }

    /// Finds out whether the algorithm must be sampled, unless that is known, and tries the input that was given.
    pub fn begin(&mut self, start: &Instance<P>, sampled: bool) -> Result<(), Failure<P>> {
        self.tally.sampled = sampled;
        let mutator = Mutator::new(self.problem, self.length);
        for index in 0..4 {
            let mut trial = Instance::finite(self.problem, mutator.sequence(&mut candidate_rng(0, index)));
            trial
                .cycle
                .extend(self.problem.requests().menu().into_iter().filter(|_| self.cycles && index == 0));
            self.contender.domain().fit(&mut trial);
            self.tally.sampled = self.tally.sampled
                || is_erratic(&trial, self.contender, 2).map_err(|error| self.failure(trial, error))?;
        }
        if start.size() > 0 {
            self.try_all(vec![start.clone()])?;
        }
        Ok(())
    }

    pub fn resume(&mut self, Progress { tally, archive, worst }: Progress<P>) -> Result<(), Failure<P>> {
        self.tally = tally;
        self.watch.advance(self.tally.evals);
        for (score, instance) in archive {
            self.archive.offer(shape(&instance), score, instance);
        }
        if let Some(instance) = worst {
            let costs = self.confirm(&instance).map_err(|error| self.failure(instance.clone(), error))?;
            self.worst = Some((self.severity(&costs), Witness { instance, costs }));
        }
        Ok(())
    }

    /// Saves the progress if that is due, or if it is the `last` chance, and only then announces a worse input.
    pub fn checkpoint(&mut self, last: bool) -> Result<()> {
        if last || self.saved.is_none_or(|saved| saved.elapsed() > SAVE_EVERY) {
            if let Some(save) = self.save {
                let worst = self.worst.as_ref().map(|(_, witness)| witness.instance.clone());
                save(&Progress { tally: self.tally.clone(), archive: self.archive.entries(), worst })?;
            }
            self.saved = Some(Instant::now());
            self.worst
                .iter()
                .for_each(|(severity, _)| self.watch.say(format!("worst ratio {}", severity.ratio)));
        }
        Ok(())
    }

    /// Why the search must end now, if it must.
    pub fn stop(&self) -> Option<Stop> {
        let is_enough = |severity: &Severity| {
            severity.violates && self.search.until_refuted
                || severity.binding
                    && severity.ratio == Ratio::Infinite
                    && severity.violates == self.claim.is_some()
        };
        if self.watch.is_interrupted() {
            Some(Stop::Interrupted)
        } else if self.worst.as_ref().is_some_and(|(severity, _)| is_enough(severity)) {
            Some(Stop::Finished)
        } else if self.tally.evals >= self.search.evals {
            Some(Stop::Evals)
        } else {
            self.search.time.filter(|time| self.started.elapsed() >= *time).map(|_| Stop::Time)
        }
    }

    /// Measures `candidates`, and says whether the limits allowed all of them.
    pub fn try_all(&mut self, candidates: Vec<Instance<P>>) -> Result<bool, Failure<P>> {
        self.try_batch(candidates.len(), &|_, index| candidates[index].clone().into())
    }

    /// Makes and measures `count` candidates in parallel, and records them in order.
    pub fn try_batch(
        &mut self,
        count: usize,
        make: &(dyn Fn(&Self, usize) -> Candidate<P> + Sync),
    ) -> Result<bool, Failure<P>> {
        let allowed = (count as u64).min(self.search.evals.saturating_sub(self.tally.evals)) as usize;
        let evaluate = |index: usize| {
            // The very first input is measured whatever the time, so that there is something to report.
            (self.tally.evals + index as u64 == 0 || self.stop().is_none()).then(|| {
                let mut candidate = make(self, index);
                self.contender.domain().fit(&mut candidate.instance);
                let (shape, costs) =
                    (shape(&candidate.instance), self.glance(&candidate.instance, candidate.horizon));
                (candidate, shape, costs)
            })
        };
        // A failure ends the batch, since each one may take as long as a time-out.
        let failed = std::sync::atomic::AtomicUsize::new(usize::MAX);
        let until_failure = |index: usize| {
            use std::sync::atomic::Ordering::Relaxed;
            let measured = (index < failed.load(Relaxed)).then(|| evaluate(index))??;
            if measured.2.as_ref().is_err_and(|error| !matches!(error, Error::Limit(_))) {
                failed.fetch_min(index, Relaxed);
            }
            Some(measured)
        };
        let measured: Vec<_> = (0..allowed).into_par_iter().map(until_failure).collect();
        let mut recorded = 0;
        for (Candidate { instance, spent, .. }, shape, costs) in measured.into_iter().flatten() {
            if self.tally.evals > 0 && self.stop().is_some() {
                break;
            }
            self.tally.evals += 1 + spent;
            self.watch.advance(1 + spent);
            recorded += 1;
            match costs.and_then(|costs| self.record(&instance, costs)) {
                Ok(score) => self.archive.offer(shape, score, instance),
                Err(Error::Limit(_)) => self.tally.skipped += 1,
                Err(error) => return Err(self.failure(instance, error)),
            }
        }
        Ok(recorded == count)
    }

    pub fn glance(&self, instance: &Instance<P>, horizon: usize) -> Result<Costs> {
        let runs = if self.tally.sampled { 4 } else { 0 };
        self.watching(Watching { horizon, runs, budget: self.budget }, |look| {
            look.costs(instance, self.contender)
        })
    }

    pub fn confirm(&self, instance: &Instance<P>) -> Result<Costs> {
        let look = Watching::closely(self.tally.sampled, self.budget);
        self.watching(look, |look| look.against(instance, self.contender, self.claim.as_ref()))
    }

    /// An input whose bounds on the optimum leave the claim undecided gets a second, larger budget.
    fn watching(&self, look: Watching, measure: impl Fn(Watching) -> Result<Costs>) -> Result<Costs> {
        let costs = measure(look)?;
        match costs.opt_lower != costs.opt_upper
            && self.claim.as_ref().is_some_and(|claim| claim.judge(&costs).is_err())
        {
            true => measure(Watching { budget: self.budget.saturating_mul(64).min(1 << 28), ..look }),
            false => Ok(costs),
        }
    }

    /// Counts an input, keeps it if it is the worst, and returns its score.
    fn record(&mut self, instance: &Instance<P>, mut costs: Costs) -> Result<Ratio> {
        let beats = |severity: &Severity| {
            let held = self.worst.as_ref().map(|(held, witness)| (held, Reverse(witness.instance.size())));
            Some((severity, Reverse(instance.size()))) > held
        };
        if costs.basis != Basis::Exact && beats(&self.promise(&costs)) {
            costs = self.confirm(instance)?;
        }
        let (severity, score) = (self.severity(&costs), self.score(&costs));
        let is_worst = beats(&severity);
        match self.claim.as_ref().map_or(Ok(Finding::Holds), |claim| claim.judge(&costs)) {
            Ok(finding) => self.tally.passed += u64::from(finding == Finding::Holds),
            Err(_) => self.tally.undecided += u64::from(!severity.exceeds),
        }
        if is_worst {
            (self.worst, self.saved) =
                (Some((severity, Witness { instance: instance.clone(), costs })), None);
        }
        Ok(score)
    }

    pub fn severity(&self, costs: &Costs) -> Severity {
        let exceeds = self.claim.as_ref().is_some_and(|claim| claim.is_exceeded_by(costs));
        let violates = |claim: &Bound| claim.judge(costs).is_ok_and(|finding| finding.is_violated());
        Severity {
            violates: exceeds && self.claim.as_ref().is_some_and(violates),
            exceeds,
            binding: self.strict || costs.per_turn,
            costs_something: costs.alg.is_positive(),
            ratio: Ratio::of(&sure_cost(costs), &costs.opt_upper),
        }
    }

    /// The severity that `costs` will have if a closer look bears them out.
    pub fn promise(&self, costs: &Costs) -> Severity {
        let severity = self.severity(costs);
        Severity { violates: severity.exceeds && !self.tally.sampled, ..severity }
    }

    /// What the search climbs. Against an additive constant, a finite input's excess matters more than its ratio.
    fn score(&self, costs: &Costs) -> Ratio {
        match &self.claim {
            Some(Bound { ratio, additive: Some(_) }) if !self.strict && !costs.per_turn => {
                (&costs.alg - ratio * &costs.opt_upper).into()
            }
            _ if sure_cost(costs).is_zero() => Num::ZERO.into(),
            _ => costs.ratio(),
        }
    }
}

/// The algorithm's cost, less what may be the luck of a sample.
fn sure_cost(costs: &Costs) -> Num {
    match &costs.basis {
        Basis::Sampled { margin, .. } => (&costs.alg - margin).max(Num::ZERO),
        _ => costs.alg.clone(),
    }
}
