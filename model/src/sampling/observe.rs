//! Costs that cannot be worked out, only watched: a black box on a cycle, and a black box that is random.

use super::cycle_run::LONG_RUN;
use crate::{
    Basis, Contender, Costs, CycleRun, Estimate, Instance, Num, Pace, Problem, Result, Trail, measure,
    offline_rate, optimum, sampled_cost, with_epilogue,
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
            return self.sample(instance, contender);
        }
        let Some(run) = CycleRun::if_deterministic(instance, contender)? else {
            return measure(instance, contender, self.budget);
        };
        let (alg, basis) = self.follow(instance, run)?;
        let (opt_lower, opt_upper) = offline_rate(instance, self.budget)?;
        Ok(Costs { alg, opt_lower, opt_upper, per_turn: true, basis })
    }

    /// How many turns of the cycle it serves.
    #[doc(hidden)]
    pub fn turns<P: Problem>(&self, instance: &Instance<P>) -> usize {
        let least = if self.horizon < Watching::LONG { 4 } else { 24 };
        self.horizon.div_ceil(instance.cycle.len().max(1)).max(least)
    }

    fn follow<P: Problem>(&self, instance: &Instance<P>, mut run: CycleRun<P>) -> Result<(Num, Basis)> {
        run.extend_to(self.turns(instance)).map(|()| run.rate())
    }

    fn sample<P: Problem>(&self, instance: &Instance<P>, contender: &Contender<P>) -> Result<Costs> {
        let Instance { problem, requests, .. } = instance;
        let run = |index: u64| match (instance.is_endless(), self.runs << 32 | index) {
            (true, seed) => Ok(self.follow(instance, CycleRun::new(instance, contender, seed)?)?.0),
            (false, seed) => sampled_cost(problem, contender, requests, seed),
        };
        let mut runs = Vec::new();
        for index in 0..self.runs {
            runs.push(run(index)?);
        }
        let (opt_lower, opt_upper) = match instance.is_endless() {
            true => offline_rate(instance, self.budget)?,
            false => optimum(problem, requests, self.budget).map(|best| (best.lower, best.upper))?,
        };
        let (alg, basis) = Estimate::basis(&runs);
        Ok(Costs { alg, opt_lower, opt_upper, per_turn: instance.is_endless(), basis })
    }
}

/// Whether `contender` must be sampled: it is random in a way that cannot be listed, or it is a black box that answers
/// `instance` in more than one way over so many `runs`.
pub fn is_erratic<P: Problem>(instance: &Instance<P>, contender: &Contender<P>, runs: u64) -> Result<bool> {
    let problem = &instance.problem;
    let Some(first) = contender.is_online().then(|| contender.start(problem)).transpose()? else {
        return Ok(false);
    };
    if first.fork().is_ok() && first.identity(problem).is_ok() {
        return Ok(false);
    }
    if first.algorithm().is_randomized() || runs < 2 {
        return Ok(first.algorithm().is_randomized());
    }
    let requests = instance.unrolled(256usize.div_ceil(instance.cycle.len().max(1)));
    let requests = with_epilogue(problem, &requests);
    Ok(Trail::agreed(problem, contender, &requests, 0..runs, Pace::affordable(requests.len()))?.is_none())
}
