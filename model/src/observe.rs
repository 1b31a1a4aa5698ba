//! Costs that cannot be worked out, only watched: a black box on a cycle, and a black box that is random.

use rustc_hash::FxHashMap;

use crate::{
    Basis, Bound, Contender, Costs, Dice, Error, Estimate, Instance, Num, Problem, Result, Run, measure,
    offline_rate, optimum, sampled_cost, with_epilogue,
};

/// The most requests for which a cycle is repeated so that its excess passes a claim's constant.
const MAX_REPEATED: usize = 2_000_000;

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
    pub const LONG: usize = 4096;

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
                let (alg, basis) = follow(instance, run, self.turns(instance), 0)?;
                let (opt_lower, opt_upper) = offline_rate(instance, self.budget)?;
                Ok(Costs { alg, opt_lower, opt_upper, per_turn: true, basis })
            }
            _ => measure(instance, contender, self.budget),
        }
    }

    /// The same, but a cycle that seems to break `claim` goes on until it has done so, or has stopped seeming to.
    pub fn against<P: Problem>(
        mut self,
        instance: &Instance<P>,
        contender: &Contender<P>,
        claim: Option<&Bound>,
    ) -> Result<Costs> {
        loop {
            let mut costs = self.costs(instance, contender)?;
            let (Some(claim), Basis::Observed { turns, whole }) = (claim, &mut costs.basis) else {
                return Ok(costs);
            };
            let excess = &costs.alg - &claim.ratio * &costs.opt_upper;
            if !excess.is_positive() {
                return Ok(costs);
            }
            let all = measure(
                &Instance::finite(&instance.problem, instance.unrolled(*turns)),
                contender,
                self.budget,
            )?;
            let lacking = claim.constant_to_pass() - (&all.alg - &claim.ratio * &all.opt_upper);
            *whole = Some(Box::new([all.alg, all.opt_upper]));
            let more = (&lacking / excess).ceil().to_usize().unwrap_or(usize::MAX);
            self.horizon =
                turns.saturating_add(more.saturating_add(*turns / 2)).saturating_mul(instance.cycle.len());
            if lacking.is_negative() || self.horizon > MAX_REPEATED {
                return Ok(costs);
            }
        }
    }

    fn turns<P: Problem>(&self, instance: &Instance<P>) -> usize {
        let least = if self.horizon < Watching::LONG { 4 } else { 24 };
        self.horizon.div_ceil(instance.cycle.len()).max(least)
    }

    fn sample<P: Problem>(&self, instance: &Instance<P>, contender: &Contender<P>) -> Result<Costs> {
        let Instance { problem, requests, .. } = instance;
        let run = |index: u64| match (instance.is_endless(), self.runs << 32 | index) {
            (true, seed) => Ok(follow(instance, contender.start(problem)?, self.turns(instance), seed)?.0),
            (false, seed) => sampled_cost(problem, contender, requests, seed),
        };
        let runs = (0..self.runs).map(run).collect::<Result<Vec<Num>>>()?;
        let (opt_lower, opt_upper) = match instance.is_endless() {
            true => offline_rate(instance, self.budget)?,
            false => optimum(problem, requests, self.budget).map(|best| (best.lower, best.upper))?,
        };
        // A search takes the highest of many estimates, so the usual interval is doubled.
        let margin = Num::round(2.0 * Estimate::of(&runs).margin, 1000);
        let alg = runs.iter().sum::<Num>() / Num::from(self.runs);
        let basis = Basis::Sampled { runs: self.runs, margin };
        Ok(Costs { alg, opt_lower, opt_upper, per_turn: instance.is_endless(), basis })
    }
}

/// What a turn costs: exactly once the state repeats, and otherwise as seen in the later half of the turns.
fn follow<P: Problem>(
    instance: &Instance<P>,
    mut run: Run<P>,
    turns: usize,
    seed: u64,
) -> Result<(Num, Basis)> {
    let (problem, mut dice, mut served) = (&instance.problem, Dice::seeded(seed), 0);
    let (mut seen, mut costs) = (FxHashMap::default(), Vec::<Num>::new());
    let mut is_keyed = !run.algorithm().is_randomized();
    for turn in 0..=turns {
        let mut cost = Num::ZERO;
        for request in if turn == 0 { &instance.requests } else { &instance.cycle } {
            served += 1;
            cost += run
                .serve(problem, request, &mut dice)
                .map_err(|error| error.at(format!("request {served}")))?
                .1;
        }
        costs.push(cost);
        match is_keyed.then(|| run.identity(problem)) {
            Some(Ok(identity)) => {
                if let Some(earlier) = seen.insert(identity, turn) {
                    return Ok((mean(&costs[earlier + 1..]), Basis::Exact));
                }
            }
            _ => is_keyed = false,
        }
    }
    let late = &costs[costs.len() - turns / 2..];
    let rate = match (1..=late.len() / 2).find(|&period| late[period..] == late[..late.len() - period]) {
        Some(period) => mean(&late[..period]),
        // Part of a period can cost more than its share, so the spread is taken off.
        None => {
            let spread =
                late.iter().max().zip(late.iter().min()).map_or(Num::ZERO, |(most, least)| most - least);
            mean(late) - spread / Num::from(late.len())
        }
    };
    Ok((rate, Basis::Observed { turns, whole: None }))
}

fn mean(costs: &[Num]) -> Num {
    costs.iter().sum::<Num>() / Num::from(costs.len())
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
    if first.algorithm().is_randomized() {
        return Ok(true);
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

/// The best that can be said of one input: its exact costs if they are in reach, and otherwise observed or sampled ones.
pub fn assess<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    budget: u64,
) -> Result<Costs> {
    let sampled = is_erratic(instance, contender, 8)?;
    let watched = || Watching::closely(sampled, budget).against(instance, contender, claim);
    if sampled {
        return watched();
    }
    match measure(instance, contender, budget) {
        Err(Error::Limit(_)) if instance.is_endless() => watched(),
        exact => exact,
    }
}
