//! Costs that cannot be worked out, only watched: a black box on a cycle, and a black box that is random.

use super::cycle_run::LONG_RUN;
use crate::{
    Basis, Contender, Costs, CycleRun, Dice, Estimate, Instance, Num, Problem, Result, measure, offline_rate,
    optimum, sampled_cost, with_epilogue,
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
        match instance.is_endless().then(|| contender.start(&instance.problem)).transpose()? {
            Some(run) if !run.algorithm().is_randomized() => {
                let (alg, basis) = self.follow(instance, contender, 0)?;
                let (opt_lower, opt_upper) = offline_rate(instance, self.budget)?;
                Ok(Costs { alg, opt_lower, opt_upper, per_turn: true, basis })
            }
            _ => measure(instance, contender, self.budget),
        }
    }

    /// How many turns of the cycle it serves.
    #[doc(hidden)]
    pub fn turns<P: Problem>(&self, instance: &Instance<P>) -> usize {
        let least = if self.horizon < Watching::LONG { 4 } else { 24 };
        self.horizon.div_ceil(instance.cycle.len().max(1)).max(least)
    }

    fn follow<P: Problem>(
        &self,
        instance: &Instance<P>,
        contender: &Contender<P>,
        seed: u64,
    ) -> Result<(Num, Basis)> {
        let mut run = CycleRun::new(instance, contender, seed)?;
        run.extend_to(self.turns(instance)).map(|()| run.rate())
    }

    fn sample<P: Problem>(&self, instance: &Instance<P>, contender: &Contender<P>) -> Result<Costs> {
        let Instance { problem, requests, .. } = instance;
        let run = |index: u64| match (instance.is_endless(), self.runs << 32 | index) {
            (true, seed) => Ok(self.follow(instance, contender, seed)?.0),
            (false, seed) => sampled_cost(problem, contender, requests, seed),
        };
        let runs = (0..self.runs).map(run).collect::<Result<Vec<Num>>>()?;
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
    let answers = |seed: u64| {
        let (mut run, mut dice, mut hasher) =
            (contender.start(problem)?, Dice::seeded(seed), rustc_hash::FxHasher::default());
        for (request, number) in requests.iter().zip(1u64..) {
            let (_, cost) = run
                .serve(problem, request, &mut dice)
                .map_err(|error| error.at(format!("request {number}")))?;
            std::hash::Hash::hash(&cost, &mut hasher);
        }
        Ok(std::hash::Hasher::finish(&hasher))
    };
    let expected = answers(0)?;
    (1..runs).map(answers).find(|answers| *answers != Ok(expected)).transpose().map(|other| other.is_some())
}
