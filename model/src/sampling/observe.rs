//! Costs that cannot be worked out, only watched: a black box on a cycle, and a black box that is random.

use super::cycle_run::LONG_RUN;
use crate::costs::yardstick::yardstick_rate;
use crate::{
    Contender, Costs, CycleRun, Estimate, Instance, Pace, Problem, Result, Trail, measure, sampled_cost,
    with_epilogue, yardstick_cost,
};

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
            true => Watching { horizon: 512, runs: Estimate::MIN_RUNS as u64, budget },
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
        let least = match self.runs >= Estimate::MIN_RUNS as u64 {
            // A close look at a sample needs more turns than a glance, or its margin hides a longer cycle's ratio.
            true => (4 * self.horizon / instance.cycle.len().max(1)).clamp(4, 16),
            false if self.horizon < Watching::LONG => 4,
            false => 24,
        };
        self.horizon.div_ceil(instance.cycle.len().max(1)).max(least)
    }

    /// The mean of the runs that `seed` gives, and its interval.
    #[doc(hidden)]
    pub fn sample<P: Problem>(
        &self,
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
                // The runs end at different turns, so that a period in the costs evens out.
                run.extend_to(self.turns(instance) + index as usize % 6)?;
                let (own, rival) = run.late_means();
                runs.push(own);
                rivals.extend(rival);
            } else {
                runs.push(sampled_cost(problem, contender, requests, seed)?);
                if let Some((rival, view)) = &hidden_rival {
                    rivals.push(sampled_cost(view, rival, requests, seed)?);
                }
            }
        }
        let (opt_lower, opt_upper) = match instance.is_endless() {
            _ if !rivals.is_empty() => {
                let mean = Estimate::basis(&rivals).0;
                (mean.clone(), mean)
            }
            true => yardstick_rate(instance, contender, self.budget)?,
            false => yardstick_cost(problem, contender, requests, self.budget)?,
        };
        let (alg, basis) = Estimate::basis(&runs);
        Ok((Costs { alg, opt_lower, opt_upper, per_turn: instance.is_endless(), basis }, Estimate::of(&runs)))
    }
}

/// Whether `contender` must be sampled: it is random in a way that cannot be listed, or it is a black box that answers
/// `instance` in more than one way over so many `runs`.
pub fn is_erratic<P: Problem>(instance: &Instance<P>, contender: &Contender<P>, runs: u64) -> Result<bool> {
    let problem = &instance.problem;
    let own = contender.is_online().then(|| contender.start(problem)).transpose()?;
    let is_hidden = own.as_ref().is_some_and(|run| run.fork().is_err() || run.identity(problem).is_err());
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
