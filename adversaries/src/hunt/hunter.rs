//! A hunt's bookkeeping: it has candidates measured, keeps the worst, and saves its progress.

use std::time::{Duration, Instant};

use advsearch_model::{
    Basis, Bound, Contender, Error, Halt, Instance, Problem, Ratio, Result, Watch, abilities, is_erratic,
    parallel,
};
use advsearch_proofs::judge::{Measured, Standing, counts_finite_inputs};

use super::inspection::{Exhibit, GLANCE, Inspector, Scrutiny, Severity};
use super::journal::Save;
use super::ladder::stages;
use super::{Failure, Progress, Search, Stop, Tally};
use crate::archive::{Archive, shape};
use crate::attack::Stage;
use crate::{Mutator, candidate_rng};

const SAVE_EVERY: Duration = Duration::from_secs(3);

pub(super) struct Hunter<'a, P: Problem> {
    pub problem: &'a P,
    pub contender: &'a Contender<P>,
    pub search: &'a Search,
    pub watch: &'a Watch,
    pub inspector: Inspector<'a, P>,
    /// Whether endless inputs are worth trying.
    pub cycles: bool,
    pub symmetric: bool,
    pub length: usize,
    /// At a large size, the sizes that attacks climb, which end with that one.
    pub stages: Vec<Stage<P>>,
    /// Whether it works for another hunt, at a size that nobody has asked about.
    pub is_scout: bool,
    started: Instant,
    pub archive: Archive<P>,
    pub worst: Option<Exhibit<P>>,
    pub tally: Tally,
    save: Option<Save<'a, P>>,
    /// When progress was last saved, unless a worse input has come since.
    saved: Option<Instant>,
    /// Why the method left out inputs that it was asked to try, if it did.
    pub cut_short: Option<Stop>,
    /// Whether an algorithm that was taken to be deterministic has answered one input in two ways.
    pub is_erratic: bool,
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
        (watch, started): (&'a Watch, Instant),
        save: Option<Save<'a, P>>,
    ) -> Result<Self> {
        let hints = abilities::search_hints(problem);
        let longest = search.longest_input(problem)?;
        let run = contender.is_online().then(|| contender.start(problem)).transpose()?;
        let rival = contender.rival().map(|rival| {
            rival.is_online().then(|| rival.start(&abilities::offline_view(problem))).transpose()
        });
        let mut runs = vec![run];
        runs.extend(rival.transpose()?);
        let strict = contender.is_judged_strictly(problem);
        let rolls_dice = runs.iter().flatten().any(|run| run.algorithm().is_randomized());
        let takes = |smaller: &P| contender.start_on(smaller, &[]).is_ok();
        let may_climb = search.may_climb() && contender.domain().is_plain() && !rolls_dice;
        Ok(Hunter {
            problem,
            contender,
            search,
            watch,
            inspector: Inspector {
                contender,
                claim: claim.map(|claim| claim.read_as(strict)),
                strict: counts_finite_inputs(strict, claim),
                budget: (longest as u64).saturating_pow(2).saturating_mul(64).clamp(1 << 20, 1 << 27),
                dearest_move: Default::default(),
            },
            cycles: hints.cycles && runs.iter().all(Option::is_some),
            symmetric: runs.iter().all(|run| run.as_ref().is_some_and(|run| run.algorithm().is_symmetric())),
            length: search.length.unwrap_or(hints.length),
            stages: may_climb.then(|| stages(problem, &takes)).flatten().unwrap_or_default(),
            is_scout: false,
            started,
            archive: Archive::new(),
            worst: None,
            tally: Tally::default(),
            save,
            saved: None,
            cut_short: None,
            is_erratic: false,
        })
    }

    /// Finds out whether the algorithm must be sampled, unless that is known, and tries the input that was given.
    pub fn begin(&mut self, start: &Instance<P>, sampled: bool) -> Result<(), Failure<P>> {
        self.tally.sampled = sampled;
        let mutator = Mutator::new(self.problem, self.length);
        for index in 0..4 {
            let mut trial = Instance::finite(self.problem, mutator.sequence(&mut candidate_rng(0, index)));
            if self.cycles && index == 0 {
                trial.cycle = self.problem.requests().menu();
            }
            self.contender.domain().fit(&mut trial);
            self.tally.sampled = self.tally.sampled
                || is_erratic(&trial, self.contender, 2).map_err(|error| self.failure(trial, error))?;
        }
        if start.size() > 0 {
            let mut inputs = self.inspector.telling_prefixes(start, self.tally.sampled);
            inputs.push(start.clone());
            self.try_all(inputs)?;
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
            let confirmed = self.glance(&instance, GLANCE).and_then(|glance| self.confirm(&instance, glance));
            self.worst = Some(confirmed.map_err(|error| match error {
                Error::Limit(_) => error.into(),
                _ => self.failure(instance, error),
            })?);
        }
        Ok(())
    }

    /// Saves the progress if that is due, or if it is the `last` chance, and only then announces a worse input.
    pub fn checkpoint(&mut self, last: bool) -> Result<()> {
        if last || self.saved.is_none_or(|saved| saved.elapsed() > SAVE_EVERY) {
            // A hunt that has not begun must begin again.
            if let Some(save) = self.save.filter(|_| self.tally.evals > 0) {
                let worst = self.worst.as_ref().map(|worst| worst.source().clone());
                save(&Progress { tally: self.tally.clone(), archive: self.archive.entries(), worst })?;
            }
            self.saved = Some(Instant::now());
            self.worst
                .iter()
                .for_each(|worst| self.watch.say(format!("worst ratio {}", worst.severity.ratio)));
        }
        Ok(())
    }

    /// The end of the search's time, and `overtime` more.
    pub fn deadline(&self, overtime: Duration) -> Option<Instant> {
        self.started.checked_add(self.search.time?.checked_add(overtime)?)
    }

    /// Why the search must end now, if it must.
    pub fn stop(&self) -> Option<Stop> {
        let is_enough = |severity: &Severity| {
            severity.violates && self.search.until_refuted
                || severity.binding
                    && severity.ratio == Ratio::Infinite
                    && severity.violates == self.inspector.claim.is_some()
        };
        if self.watch.is_interrupted() {
            Some(Stop::Interrupted)
        } else if self.is_erratic || self.worst.as_ref().is_some_and(|worst| is_enough(&worst.severity)) {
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
            // The very first input is begun whatever the time, so that there is something to report.
            (self.tally.evals + index as u64 == 0 || self.stop().is_none()).then(|| {
                let mut candidate = make(self, index);
                self.contender.domain().fit(&mut candidate.instance);
                let glance = self.glance(&candidate.instance, candidate.horizon);
                (shape(&candidate.instance), candidate, glance)
            })
        };
        // A failure ends the batch, since each one may take as long as a time-out.
        let has_failed = |(.., glance): &(_, _, Result<Measured>)| {
            glance.as_ref().is_err_and(|error| !matches!(error, Error::Limit(_)))
        };
        let measured = Vec::from_iter(parallel::map_until(allowed, evaluate, has_failed));
        let mut recorded = 0;
        for (shape, Candidate { instance, spent, .. }, glance) in measured {
            let is_a_finding = match &glance {
                Ok(glance) => self.inspector.standing(glance).is_above(),
                Err(error) => !matches!(error, Error::Limit(_)),
            };
            match self.stop().filter(|_| self.tally.evals > 0) {
                Some(Stop::Finished | Stop::Evals) => break,
                // What has been seen is not lost to the clock.
                Some(Stop::Time | Stop::Interrupted) if !is_a_finding => continue,
                _ => {}
            }
            match glance.and_then(|glance| self.record(&instance, glance)) {
                Ok(score) => self.archive.offer(shape, score, instance),
                Err(Error::Limit(_)) if Halt::check().is_err() => continue,
                Err(Error::Limit(_)) => self.tally.skipped += 1,
                Err(error) => return Err(self.failure(instance, error)),
            }
            self.tally.evals += 1 + spent;
            self.watch.advance(1 + spent);
            recorded += 1;
        }
        Ok(recorded == count)
    }

    pub fn glance(&self, instance: &Instance<P>, horizon: usize) -> Result<Measured> {
        self.inspector.glance(instance, horizon, self.tally.sampled)
    }

    fn scrutiny(&self) -> Scrutiny {
        let persists = self.worst.as_ref().is_none_or(|worst| !worst.severity.exceeds);
        Scrutiny { sampled: self.tally.sampled, persists }
    }

    /// Whether an input of this severity and size would be the worst so far.
    fn beats(&self, severity: &Severity, size: usize) -> bool {
        let Some(worst) = &self.worst else { return true };
        // Where only attacks reach, a tie is not worth confirming, and a shorter input may be far slower to measure.
        let is_shorter = size < worst.source().bulk() && !self.is_beyond_rounds();
        *severity > worst.severity || *severity == worst.severity && is_shorter
    }

    /// Whether a sample is above the worst one. Its few runs have so wide a margin that it would seldom beat that.
    fn has_higher_mean(&self, promise: &Severity, glance: &Measured) -> bool {
        let is_below = |worst: &Exhibit<P>| worst.measured.costs.ratio() < glance.costs.ratio();
        self.tally.sampled && promise.binding && self.worst.as_ref().is_some_and(is_below)
    }

    /// A close look at an input, which a black box also has to repeat if it is to be the worst.
    fn confirm(&mut self, instance: &Instance<P>, glance: Measured) -> Result<Exhibit<P>> {
        let mut exhibit = self.inspector.confirm(instance, glance, self.scrutiny())?;
        if self.beats(&exhibit.severity, exhibit.source().bulk()) {
            self.is_erratic |= !self.inspector.repeat(&mut exhibit)?;
        }
        Ok(exhibit)
    }

    /// Counts an input, keeps it if it is the worst, and returns its score.
    pub fn record(&mut self, instance: &Instance<P>, glance: Measured) -> Result<Ratio> {
        let (mut standing, mut score) = (self.inspector.standing(&glance), self.inspector.score(&glance));
        let promise = self.inspector.promise(instance, &glance, self.scrutiny());
        if self.beats(&promise, instance.bulk()) || self.has_higher_mean(&promise, &glance) {
            let is_exact = glance.costs.basis == Basis::Exact;
            let exhibit = self.confirm(instance, glance)?;
            standing = self.inspector.standing(&exhibit.measured);
            if !is_exact
                && exhibit.unscaled.is_none()
                && exhibit.instance.is_endless() == instance.is_endless()
            {
                score = self.inspector.score(&exhibit.measured);
            }
            if self.beats(&exhibit.severity, exhibit.source().bulk()) {
                (self.worst, self.saved) = (Some(exhibit), None);
            }
        }
        self.tally.passed += u64::from(standing == Standing::Within);
        self.tally.undecided += u64::from(standing == Standing::Undecided);
        Ok(score)
    }
}
