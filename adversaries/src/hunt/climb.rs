//! The search at a large size: attacks are found at small sizes, and those that go on working climb to the real one.
//!
//! It begins with the basic attacks at the real size. Then each sweep hunts on the lowest rung, and goes up the ladder
//! with one batch on each rung: the best from below, and changes to the best there.

use advsearch_model::{Error, Halt, Problem, parallel};
use advsearch_proofs::judge::Standing;
use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::hunter::Hunter;
use super::inspection::GLANCE;
use super::ladder::{Ladder, Level, Rung, SMALL};
use super::trial::{Ground, Trial};
use super::{Failure, Stop};
use crate::attack::{Attack, Inventor};
use crate::candidate_rng;

/// A batch below the top has so many new attacks over its size, so that each rung takes about the same time.
const BREADTH: usize = 2048;
/// The top gets so many times that, since some faults show only there.
const TOP_SHARE: usize = 32;
/// The fewest and the most attacks in a batch.
const BATCH: (usize, usize) = (4, 256);
const MAX_CLIMBERS: usize = 12;
/// The most tries at tuning an attack, and the same at the top for one that is quick to confirm.
const TUNING: (usize, usize) = (96, 8);
/// No batch takes more than this share of all the tries.
const BATCH_SHARE: u64 = 40;
/// An attack that takes more requests to confirm, beside so many for each unit of size, is first changed at random.
const SLOW_TO_CONFIRM: (u64, u64) = (100_000, 32);

type Trials<P> = Result<Vec<Trial<P>>, Failure<P>>;

impl<P: Problem> Hunter<'_, P> {
    /// How many sweeps of the ladder are done.
    pub(super) fn sweeps(&self) -> u64 {
        let steps = self.tally.ladder.as_ref().map_or(0, |ladder| ladder.steps);
        steps.saturating_sub(1) / (self.stages.len() as u64 + 1)
    }

    /// Does the next batch.
    pub(super) fn climb(&mut self) -> Result<(), Failure<P>> {
        let (count, sweeps) = (self.stages.len(), self.sweeps());
        let ladder = self.tally.ladder.get_or_insert_default();
        ladder.rungs.resize_with(count, Rung::default);
        let top = count - 1;
        match self.ladder().steps.checked_sub(1).map(|steps| steps as usize % (count + 1)) {
            None => self.try_on(top, self.inventor(top).basic())?,
            Some(0) if sweeps == 0 || (sweeps + 1).is_power_of_two() => self.scout(sweeps)?,
            Some(0) => {}
            Some(step) => {
                let climbers = self.climbers_to(step - 1);
                self.try_on(step - 1, climbers)?;
                let inventions = self.inventions_for(step - 1);
                self.try_on(step - 1, inventions)?
            }
        }
        // A batch that the clock has cut short does not count as done.
        self.ladder().steps += u64::from(!matches!(self.stop(), Some(Stop::Time | Stop::Interrupted)));
        Ok(())
    }

    pub(super) fn ladder(&mut self) -> &mut Ladder {
        self.tally.ladder.get_or_insert_default()
    }

    pub(super) fn inventor(&self, rung: usize) -> Inventor<'_> {
        let stage = &self.stages[rung];
        Inventor { sizes: &stage.sizes, is_endless: self.cycles, has_names: stage.has_names() }
    }

    fn is_top(&self, rung: usize) -> bool {
        self.stages[rung].is_last
    }

    /// How many new attacks a batch on `rung` has.
    fn breadth(&self, rung: usize) -> usize {
        let breadth = BREADTH * if self.is_top(rung) { TOP_SHARE } else { 1 } / self.stages[rung].size();
        breadth
            .min((self.search.evals / BATCH_SHARE).try_into().unwrap_or(usize::MAX))
            .clamp(BATCH.0, BATCH.1)
    }

    /// A generator that no other batch or shard has.
    pub(super) fn next_rng(&mut self) -> Pcg64Mcg {
        let (seed, shard) = (self.search.seed, self.search.shard);
        self.ladder().drawn += 1;
        candidate_rng(!seed, self.ladder().drawn.wrapping_mul(shard.count()).wrapping_add(shard.index()))
    }

    /// The best attacks from the rung below. Where tries are cheap, each comes in a second reading too.
    fn climbers_to(&mut self, rung: usize) -> Vec<Attack> {
        let count = self.breadth(rung).min(MAX_CLIMBERS);
        let rungs = &mut self.tally.ladder.get_or_insert_default().rungs;
        let Some(below) = rungs[..rung].iter().rposition(|below| !below.is_broken) else { return Vec::new() };
        let mut climbers = rungs[below].climbers(count);
        let sizes = &self.stages[below].sizes;
        if sizes[0] <= SMALL {
            climbers.extend(Vec::from_iter(climbers.iter().map(|attack| attack.reread(sizes))));
        }
        climbers
    }

    /// Random attacks, and changes to the best on `rung`. The first sweep ends with the long basic ones instead.
    fn inventions_for(&mut self, rung: usize) -> Vec<Attack> {
        if self.is_top(rung) && self.sweeps() == 0 {
            return self.inventor(rung).long();
        }
        let (count, rng) = (self.breadth(rung), &mut self.next_rng());
        let (own, inventor) = (self.ladder().rungs[rung].clone(), self.inventor(rung));
        let invent = |_| match own.parent(rng).zip(own.parent(rng)).filter(|_| rng.random_bool(0.6)) {
            Some((parent, donor)) => inventor.child(parent, donor, rng),
            None => inventor.random(rng),
        };
        (0..count).map(invent).collect()
    }

    pub(super) fn spend(&mut self, evals: u64) {
        self.tally.evals += evals;
        self.watch.advance(evals);
    }

    /// Tries `attacks` on `rung`, tunes the best if it is news, and keeps what is good.
    pub(super) fn try_on(&mut self, rung: usize, attacks: Vec<Attack>) -> Result<(), Failure<P>> {
        let mut trials = self.trials(rung, attacks)?;
        if let Some(first) =
            trials.first().filter(|first| first.merit.level > self.ladder().rungs[rung].best())
            && let Some(tuned) = self.tune(rung, first)?
        {
            trials.insert(0, tuned);
        }
        for mut trial in trials {
            if self.is_top(rung) && !self.weigh(&mut trial)? {
                continue;
            }
            self.ladder().rungs[rung].offer(trial.attack, trial.merit);
        }
        Ok(())
    }

    /// What comes of as many of `attacks` as the limits allow, from the best on.
    fn trials(&mut self, rung: usize, attacks: Vec<Attack>) -> Trials<P> {
        let left = self.search.evals.saturating_sub(self.tally.evals).try_into().unwrap_or(usize::MAX);
        let Rung { is_broken, kept } = &self.ladder().rungs[rung];
        let mut fresh = indexmap::IndexSet::<Attack>::from_iter(attacks);
        fresh.retain(|attack| !is_broken && kept.iter().all(|member| member.attack != *attack));
        fresh.truncate(left);
        let bar = self.ladder().rungs[rung].best();
        let (ground, is_first) = (self.ground(rung, bar), self.tally.passed == 0);
        let try_one = |index| {
            (is_first && index == 0 || self.stop().is_none()).then(|| ground.try_attack(&fresh[index]))
        };
        let outcomes = Vec::from_iter(parallel::map_until(fresh.len(), try_one, Result::is_err));
        let mut trials = Vec::new();
        for outcome in outcomes {
            match outcome {
                Ok(trial) => {
                    self.spend(1);
                    trials.extend(trial);
                }
                Err(Failure { error, input: Some(input) }) if self.is_top(rung) => {
                    return Err(self.failure(*input, error));
                }
                Err(_) => {
                    self.ladder().rungs[rung] = Rung::BROKEN;
                    return Ok(Vec::new());
                }
            }
        }
        if self.is_top(rung) {
            let claimed = self.inspector.claim.as_ref().map(|claim| Level::of(&claim.ratio.clone().into()));
            let is_a_doubt = |trial: &&Trial<P>| trial.is_too_slow && Some(trial.merit.level) > claimed;
            self.ladder().set_aside += trials.iter().filter(is_a_doubt).count() as u64;
        }
        trials.retain(|trial| !trial.is_too_slow);
        trials.sort_by_key(|trial| std::cmp::Reverse(trial.merit));
        Ok(trials)
    }

    pub(super) fn ground(&self, rung: usize, bar: Level) -> Ground<'_, P> {
        let (stage, is_sampled) = (&self.stages[rung], self.tally.sampled);
        Ground { stage, contender: self.contender, is_endless: self.cycles, is_sampled, bar }
    }

    /// A better attack that is a few steps from `start`, and mostly a simpler one, if there is one.
    fn tune(&mut self, rung: usize, start: &Trial<P>) -> Result<Option<Trial<P>>, Failure<P>> {
        let effort = u64::from(start.merit.effort.0)
            .saturating_sub(SLOW_TO_CONFIRM.1 * self.stages[rung].size() as u64);
        let is_slow = self.is_top(rung) && effort > SLOW_TO_CONFIRM.0;
        let most = if self.is_top(rung) && !is_slow { TUNING.1 } else { TUNING.0 };
        let (mut tuned, mut left) = (None::<Trial<P>>, most.min(2 * self.breadth(rung)));
        while left > 0 {
            let (best, rng) = (tuned.as_ref().unwrap_or(start), &mut self.next_rng());
            let mut attacks = best.attack.simpler();
            if is_slow {
                attacks.extend((0..16).map(|_| self.inventor(rung).child(&best.attack, &best.attack, rng)));
            }
            attacks.truncate(left);
            left -= attacks.len().max(1);
            match self.trials(rung, attacks)?.into_iter().next().filter(|found| found.merit > best.merit) {
                Some(better) => tuned = Some(better),
                None if is_slow => {}
                None => break,
            }
        }
        Ok(tuned)
    }

    /// Lays a trial at the real size before the judge, and gives it the ratio that a close look finds.
    /// It says whether that could be done.
    fn weigh(&mut self, trial: &mut Trial<P>) -> Result<bool, Failure<P>> {
        let seen = self.inspector.measured(&trial.instance, trial.costs.clone());
        let standing = self.inspector.standing(&seen);
        match self.stop().filter(|_| self.worst.is_some()) {
            Some(Stop::Finished) => return Ok(false),
            Some(Stop::Time | Stop::Interrupted) if !standing.is_above() => return Ok(false),
            _ => {}
        }
        // A trial's budget is small, and only the most promising are worth the whole one.
        let glance = match standing {
            Standing::Undecided if trial.merit.level <= self.ladder().best_at_the_top() => return Ok(false),
            Standing::Undecided => self.glance(&trial.instance, GLANCE),
            _ => Ok(seen),
        };
        match glance.and_then(|glance| self.record(&trial.instance, glance)) {
            Ok(score) if self.cycles => trial.merit.level = trial.merit.level.min(Level::of(&score)),
            Ok(_) => {}
            Err(Error::Limit(_)) => {
                self.tally.skipped += u64::from(Halt::check().is_ok());
                return Ok(false);
            }
            Err(error) => return Err(self.failure(trial.instance.clone(), error)),
        }
        self.note_carried(trial);
        Ok(true)
    }
}
