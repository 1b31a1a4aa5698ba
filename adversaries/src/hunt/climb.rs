//! The search at a large size: attacks are found at small sizes, and those that go on working climb to the real one.
//!
//! It begins with the basic attacks at the real size. Then each sweep hunts on the lowest rung, and goes up the ladder
//! with one batch on each rung: the best from below, and changes to the best there.

use std::time::Instant;

use advsearch_model::{Error, Halt, Instance, Problem, Watch, parallel};
use advsearch_proofs::judge::Standing;
use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::hunter::Hunter;
use super::inspection::GLANCE;
use super::ladder::{Ladder, Level, Rung, SMALL};
use super::trial::{Ground, Trial};
use super::{Failure, Search, Stop};
use crate::attack::{Attack, Inventor, Stage, lift};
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
/// No batch takes more than this share of all the tries, and no hunt on the lowest rung more than the second.
const SHARES: (u64, u64) = (24, 4);
/// The tries of the first hunt on the lowest rung. There is another, twice as long, each time that the sweeps double.
const SCOUTING: u64 = 1500;
/// In how many ways the input that it finds is read as an attack.
const READINGS: usize = 32;
/// An attack that takes more requests to confirm, beside so many for each unit of size, is first changed at random.
const SLOW_TO_CONFIRM: (u64, u64) = (100_000, 32);
/// How much worse than every attack an input on the lowest rung must be, to throw doubt on a pass.
const UNCARRIED: f64 = 1.1;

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

    fn ladder(&mut self) -> &mut Ladder {
        self.tally.ladder.get_or_insert_default()
    }

    fn inventor(&self, rung: usize) -> Inventor<'_> {
        let stage = &self.stages[rung];
        Inventor { sizes: &stage.sizes, is_endless: self.cycles, has_names: stage.has_names() }
    }

    fn is_top(&self, rung: usize) -> bool {
        rung + 1 == self.stages.len()
    }

    /// How many new attacks a batch on `rung` has.
    fn breadth(&self, rung: usize) -> usize {
        let breadth = BREADTH * if self.is_top(rung) { TOP_SHARE } else { 1 } / self.stages[rung].size();
        breadth.min((self.search.evals / SHARES.0).try_into().unwrap_or(usize::MAX)).clamp(BATCH.0, BATCH.1)
    }

    /// A generator that no other batch or shard has.
    fn next_rng(&mut self) -> Pcg64Mcg {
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

    /// Random attacks, and changes to the best on `rung`. The first sweep has few at the top, since a pass needs it.
    fn inventions_for(&mut self, rung: usize) -> Vec<Attack> {
        let is_brief = self.is_top(rung) && self.sweeps() == 0;
        let (count, rng) = (if is_brief { BATCH.0 } else { self.breadth(rung) }, &mut self.next_rng());
        let (own, inventor) = (self.ladder().rungs[rung].clone(), self.inventor(rung));
        let invent = |_| match own.parent(rng).zip(own.parent(rng)).filter(|_| rng.random_bool(0.6)) {
            Some((parent, donor)) => inventor.child(parent, donor, rng),
            None => inventor.random(rng),
        };
        (0..count).map(invent).collect()
    }

    /// The lowest rung that works, if it is small enough for a search of inputs.
    fn scouted_rung(&self) -> Option<usize> {
        let rung = self.tally.ladder.as_ref()?.rungs.iter().position(|rung| !rung.is_broken)?;
        (self.stages[rung].size() <= SMALL).then_some(rung)
    }

    /// Hunts on the lowest rung, and tries the worst input there as attacks.
    fn scout(&mut self, sweeps: u64) -> Result<(), Failure<P>> {
        while let Some(rung) = self.scouted_rung().filter(|&rung| self.ladder().rungs[rung].kept.is_empty()) {
            self.try_on(rung, self.inventor(rung).basic())?;
            if !self.ladder().rungs[rung].is_broken {
                break;
            }
        }
        let Some(rung) = self.scouted_rung() else { return Ok(()) };
        let (mut rng, left) = (self.next_rng(), self.search.evals.saturating_sub(self.tally.evals));
        let evals = (SCOUTING * (sweeps + 1)).min(self.search.evals / SHARES.1).min(left);
        let search = Search { seed: rng.random(), ..Search::of(evals) };
        let (stage, quiet) = (&self.stages[rung], (&Watch::default(), Instant::now()));
        let Ok(scout) = Hunter::new(&stage.problem, self.contender, None, &search, quiet, None) else {
            return Ok(());
        };
        let (spent, worst) = scout.scout_alone(self.tally.sampled);
        let attacks = worst.as_ref().map_or(Vec::new(), |(input, _)| lift(input, stage, READINGS, &mut rng));
        self.spend(spent.min(evals));
        if let Some((_, ratio)) = worst {
            self.ladder().scouted = self.ladder().scouted.max(Level::of(&ratio));
        }
        // Readings that agree at this size differ at the next, so that is where they are told apart.
        self.try_on(rung, attacks.iter().take(2).cloned().collect())?;
        self.try_on(rung + 1, attacks)
    }

    fn spend(&mut self, evals: u64) {
        self.tally.evals += evals;
        self.watch.advance(evals);
    }

    /// Tries `attacks` on `rung`, tunes the best if it is news, and keeps what is good.
    fn try_on(&mut self, rung: usize, attacks: Vec<Attack>) -> Result<(), Failure<P>> {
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
        // At the top, whatever may be the worst gets its close look from the judge.
        let bar = (!self.is_top(rung)).then(|| self.ladder().rungs[rung].best());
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
                Err(failed) if self.is_top(rung) => return Err(self.failure(failed.0, failed.1)),
                Err(_) => {
                    self.ladder().rungs[rung] = Rung { is_broken: true, kept: Vec::new() };
                    return Ok(Vec::new());
                }
            }
        }
        trials.sort_by_key(|trial| std::cmp::Reverse(trial.merit));
        Ok(trials)
    }

    fn ground(&self, rung: usize, bar: Option<Level>) -> Ground<'_, P> {
        let (stage, is_sampled): (&Stage<P>, _) = (&self.stages[rung], self.tally.sampled);
        Ground { stage, contender: self.contender, is_endless: self.cycles, is_sampled, bar }
    }

    /// A better attack that is a few steps from `start`, and mostly a simpler one, if there is one.
    fn tune(&mut self, rung: usize, start: &Trial<P>) -> Result<Option<Trial<P>>, Failure<P>> {
        let effort = start.merit.effort.0.saturating_sub(SLOW_TO_CONFIRM.1 * self.stages[rung].size() as u64);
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
        let mut glance = Ok(self.inspector.measured(&trial.instance, trial.costs.clone()));
        let standing = glance.as_ref().map_or(Standing::Within, |seen| self.inspector.standing(seen));
        match self.stop().filter(|_| self.worst.is_some()) {
            Some(Stop::Finished) => return Ok(false),
            Some(Stop::Time | Stop::Interrupted) if !standing.is_above() => return Ok(false),
            _ => {}
        }
        // A trial's budget is small, and only the most promising are worth the whole one.
        if standing == Standing::Undecided {
            if trial.merit.level <= self.ladder().rungs.last().map_or(Level::default(), Rung::best) {
                return Ok(false);
            }
            glance = self.glance(&trial.instance, GLANCE);
        }
        match glance.and_then(|glance| self.record(&trial.instance, glance)) {
            Ok(score) if self.cycles => trial.merit.level = trial.merit.level.min(Level::of(&score)),
            Ok(_) => {}
            Err(Error::Limit(_)) => {
                self.tally.skipped += u64::from(Halt::check().is_ok());
                return Ok(false);
            }
            Err(error) => return Err(self.failure(Instance::clone(&trial.instance), error)),
        }
        self.note_carried(trial);
        Ok(true)
    }

    /// Notes how bad one of the best attacks at the top is on the lowest rung too.
    fn note_carried(&mut self, trial: &Trial<P>) {
        let best = self.ladder().rungs.last().map_or(Level::default(), Rung::best);
        if let Some(rung) = self.scouted_rung().filter(|_| trial.merit.level >= best)
            && let Ok(Some(small)) = self.ground(rung, None).try_attack(&trial.attack)
        {
            self.ladder().carried = self.ladder().carried.max(small.merit.level.min(trial.merit.level));
        }
    }

    /// Why a pass would not be earned: a small input is worse than every attack, by a factor that would break the claim.
    pub(super) fn uncarried(&self) -> Option<String> {
        let (ladder, claim) = (self.tally.ladder.as_ref()?, self.inspector.claim.as_ref()?);
        let (scouted, size) = (ladder.scouted.value(), self.stages[self.scouted_rung()?].size());
        let gap = scouted / ladder.carried.value().max(1.0);
        let expected = gap * ladder.rungs.last()?.best().value().max(1.0);
        (!self.tally.sampled && gap > UNCARRIED && expected > claim.ratio.to_f64()).then(|| {
            let ratio = (scouted * 100.0).round() / 100.0;
            format!(
                "at size {size} an input has the ratio {ratio}, and no pattern was found that scales it up"
            )
        })
    }
}
