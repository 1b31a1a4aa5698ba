//! Costs that cannot be worked out, only watched: a black box on a cycle, and a black box that is random.

use super::cycle_run::LONG_RUN;
use crate::costs::yardstick::yardstick_rate;
use crate::{
    Basis, Contender, Costs, CycleRun, Estimate, Instance, Num, Pace, Problem, Ratio, Result, Trail, measure,
    sampled_cost, with_epilogue, yardstick_cost,
};

/// For about how many requests a close look at a sample follows a cycle.
const CLOSE_SAMPLE: usize = 512;
/// How many runs must have stopped paying, for a start to be over.
const QUIET_RUNS: u64 = 8;

/// How closely to watch an algorithm where its exact cost is out of reach.
#[derive(Clone, Copy, Debug)]
pub struct Watching {
    /// About how many requests of a cycle to serve.
    pub horizon: usize,
    /// How many runs to average, for an algorithm whose chances cannot be listed. Otherwise 0.
    pub runs: u64,
    /// The most steps of work on an optimum or an expectation.
    pub budget: u64,
}

impl Watching {
    /// The horizon on which a verdict may rest.
    pub const LONG: usize = LONG_RUN;

    /// The most requests for which a cycle is repeated so that its excess passes a claim's constant.
    #[doc(hidden)]
    pub const LONGEST: usize = 2_000_000;

    /// Close enough for a verdict.
    pub fn closely(sampled: bool, budget: u64) -> Watching {
        match sampled {
            true => Watching { horizon: CLOSE_SAMPLE, runs: Estimate::MIN_RUNS as u64, budget },
            false => Watching { horizon: Watching::LONG, runs: 0, budget },
        }
    }

    /// The costs of `instance`: exact if the algorithm's state comes round again within the horizon.
    pub fn costs<P: Problem>(&self, instance: &Instance<P>, contender: &Contender<P>) -> Result<Costs> {
        if self.runs > 0 {
            return Ok(self.sample(instance, contender, 0)?.0);
        }
        let Some(mut run) = CycleRun::if_deterministic(instance, contender)? else {
            return measure(instance, contender, self.budget);
        };
        run.extend_to(self.turns(instance))?;
        let ((alg, basis), (opt_lower, opt_upper)) = (run.rate(), run.yardstick(self.budget)?);
        Ok(Costs { alg, opt_lower, opt_upper, per_turn: true, basis })
    }

    /// How many turns of the cycle it serves.
    #[doc(hidden)]
    pub fn turns<P: Problem>(&self, instance: &Instance<P>) -> usize {
        let least = match self.runs > 0 && self.is_close() {
            // A close look at a sample needs more turns than a glance, or its margin hides a longer cycle's ratio.
            true => (4 * self.horizon / instance.cycle.len().max(1)).clamp(4, 16),
            false if self.horizon < Watching::LONG => 4,
            false => 24,
        };
        // A short turn that is renamed takes several to go through all its names.
        let length = instance.cycle.len().max(1);
        let spread = instance.renaming().map_or(1, |renaming| (renaming.moved() / length).max(1));
        self.horizon.div_ceil(length).max(least * spread)
    }

    /// The mean of the runs that `seed` gives, and its interval.
    #[doc(hidden)]
    pub fn sample<P: Problem>(
        &self,
        instance: &Instance<P>,
        contender: &Contender<P>,
        seed: u64,
    ) -> Result<(Costs, Estimate)> {
        let turns = self.turns(instance);
        let sampled = self.sample_for(turns, instance, contender, seed)?;
        // A cost that only pays for a start would make the ratio infinite.
        if instance.is_endless()
            && self.is_close()
            && sampled.0.ratio() == Ratio::Infinite
            && let Some(quiet) = turns_to_go_quiet(instance, contender, turns)?
        {
            return self.sample_for(quiet, instance, contender, seed);
        }
        Ok(sampled)
    }

    /// Whether a sample is more than a glance.
    fn is_close(&self) -> bool {
        self.runs >= Estimate::MIN_RUNS as u64 || self.horizon == CLOSE_SAMPLE
    }

    fn sample_for<P: Problem>(
        &self,
        turns: usize,
        instance: &Instance<P>,
        contender: &Contender<P>,
        seed: u64,
    ) -> Result<(Costs, Estimate)> {
        let Instance { problem, requests, .. } = instance;
        let hidden_rival = contender.black_box_rival(problem);
        let (mut runs, mut rivals) = (Vec::new(), Vec::new());
        for index in 0..self.runs {
            let seed = (self.runs << 32 | index) ^ seed.rotate_left(48);
            if instance.is_endless() {
                let mut run = CycleRun::new(instance, contender, seed)?;
                // Close looks end at different turns, so that a period in the costs evens out.
                run.extend_to(turns + if self.is_close() { index as usize % 6 } else { 0 })?;
                let (own, rival) =
                    if self.is_close() { run.late_means() } else { (run.rate().0, run.rival_rate()) };
                runs.push(own);
                rivals.extend(rival);
            } else {
                runs.push(sampled_cost(problem, contender, requests, seed)?);
                if let Some((rival, view)) = &hidden_rival {
                    rivals.push(sampled_cost(view, rival, requests, seed)?);
                }
            }
        }
        let (alg, mut basis) = Estimate::basis(&runs);
        let (opt_lower, opt_upper) = match instance.is_endless() {
            _ if !rivals.is_empty() => {
                let mean = add_doubt_about(&rivals, &alg, &mut basis);
                (mean.clone(), mean)
            }
            true => yardstick_rate(instance, contender, self.budget)?,
            false => yardstick_cost(problem, contender, requests, self.budget)?,
        };
        Ok((Costs { alg, opt_lower, opt_upper, per_turn: instance.is_endless(), basis }, Estimate::of(&runs)))
    }
}

/// The mean of a rival's `costs`. Its margin, as a share of `alg`, is added to that of `basis`.
fn add_doubt_about(costs: &[Num], alg: &Num, basis: &mut Basis) -> Num {
    let (mean, doubt) = Estimate::basis(costs);
    if let (Basis::Sampled { margin, .. }, Basis::Sampled { margin: rivals, .. }) = (basis, doubt)
        && mean.is_positive()
    {
        *margin += alg * rivals / &mean;
    }
    mean
}

/// After how many turns, more than `turns`, a few runs in a row pay nothing in their later halves, if they come to that.
fn turns_to_go_quiet<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    turns: usize,
) -> Result<Option<usize>> {
    // A random cache may need about as many turns to settle as the cycle has requests.
    let length = instance.cycle.len();
    let most = (2 * LONG_RUN / length).max(32 * length).min(Watching::LONGEST / 32 / length);
    let mut turns = 2 * turns;
    for seed in 0..QUIET_RUNS {
        let mut run = CycleRun::new(instance, contender, seed)?;
        loop {
            if turns > most {
                return Ok(None);
            }
            run.extend_to(turns)?;
            if run.late_means().0.is_zero() {
                break;
            }
            turns *= 2;
        }
    }
    Ok(Some(2 * turns))
}

/// Whether `contender` must be sampled: it is random in a way that cannot be listed, or it is a black box that answers
/// `instance` in more than one way over so many `runs`.
pub fn is_erratic<P: Problem>(instance: &Instance<P>, contender: &Contender<P>, runs: u64) -> Result<bool> {
    let problem = &instance.problem;
    let own = contender.is_online().then(|| contender.start(problem)).transpose()?;
    let is_hidden = own.as_ref().is_some_and(|run| run.is_hidden(problem));
    let hidden_rival =
        contender.black_box_rival(problem).map(|(rival, view)| rival.start(&view)).transpose()?;
    if !is_hidden && hidden_rival.is_none() {
        return Ok(false);
    }
    let rolls_dice = own.iter().chain(&hidden_rival).any(|run| run.algorithm().is_randomized());
    if rolls_dice || runs < 2 {
        return Ok(rolls_dice);
    }
    let requests = instance.unrolled(256usize.div_ceil(instance.cycle.len().max(1)));
    let requests = with_epilogue(problem, &requests);
    Ok(Trail::agreed(problem, contender, &requests, 0..runs, Pace::affordable(requests.len()))?.is_none())
}
