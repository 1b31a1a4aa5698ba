//! One attack on one stage, measured in time that is near linear in the length of its input.
//!
//! A large cache can take as many laps to settle as it has slots, and misses a page or two on each. A search would fill
//! up with such starts. So a cycle that is only observed must gain a few times the size over the best so far, and one
//! that gains too slowly for that is set aside.

use advsearch_model::{
    Basis, Contender, Costs, CycleRun, Error, Instance, Problem, Result, Watching, offline_rate,
};

use super::Failure;
use super::inspection::GLANCE;
use super::ladder::{Level, Merit};
use crate::attack::{Attack, Stage};

/// The steps of budget for each request. They let the optimum settle within a dozen turns, and not much later.
const STEPS_PER_REQUEST: u64 = 256;
/// The most turns from one that has a request to the next.
const MAX_WAIT: usize = 4;
/// How many times the size a cycle must gain.
const LASTING_GAIN: f64 = 3.0;
/// It is watched for up to so many requests for each unit of size, and on the last stage for so many more.
const LONGEST_WATCH: (usize, usize) = (64, 500_000);
/// For how many turns a cycle is watched before it is set aside, since its state may come round.
const CLOSER: usize = 16;
const SAMPLED_RUNS: u64 = 2;

/// An attack with what came of it.
pub(super) struct Trial<P: Problem> {
    pub attack: Attack,
    pub instance: Instance<P>,
    pub costs: Costs,
    pub merit: Merit,
    /// Whether it is above the bar by too little to tell from a start.
    pub is_too_slow: bool,
}

/// What an attack is tried against.
pub(super) struct Ground<'a, P: Problem> {
    pub stage: &'a Stage<P>,
    pub contender: &'a Contender<P>,
    pub is_endless: bool,
    pub is_sampled: bool,
    /// The best ratio so far.
    pub bar: Level,
}

impl<P: Problem> Ground<'_, P> {
    /// `None` if the attack gives no input, or one that is too slow to measure. A failure comes with its input.
    pub fn try_attack(&self, attack: &Attack) -> Result<Option<Trial<P>>, Failure<P>> {
        let is_fit =
            |input: &Instance<P>| input.is_endless() == self.is_endless && input.longest_wait() <= MAX_WAIT;
        let Some(instance) = self.stage.play(attack).filter(is_fit) else { return Ok(None) };
        match self.costs(&instance) {
            Ok((costs, is_too_slow)) => {
                let merit = Merit::of(attack, &instance, &costs, self.stage.size());
                Ok(Some(Trial { attack: attack.clone(), instance, costs, merit, is_too_slow }))
            }
            Err(Error::Limit(_)) => Ok(None),
            Err(error) => Err(Failure { error, input: Some(Box::new(instance)) }),
        }
    }

    /// The costs, and whether they gain too slowly.
    fn costs(&self, instance: &Instance<P>) -> Result<(Costs, bool)> {
        let (size, length) = (self.stage.size(), instance.cycle.len());
        let measured = if self.is_endless { length } else { instance.size() / 16 };
        let budget = STEPS_PER_REQUEST * (measured + size / 16 + 1) as u64;
        let look = Watching { horizon: GLANCE, runs: if self.is_sampled { SAMPLED_RUNS } else { 0 }, budget };
        // The optimum comes first, so that a cycle on which it does not settle costs the algorithm no time.
        let needs_optimum = self.is_endless && self.contender.rival().is_none();
        let optimum = needs_optimum.then(|| offline_rate(instance, budget)).transpose()?;
        if self.is_sampled || !self.is_endless {
            return Ok((look.costs(instance, self.contender)?, false));
        }
        let most_turns =
            (LONGEST_WATCH.0 * size + if self.stage.is_last { LONGEST_WATCH.1 } else { 0 }) / length;
        let (mut run, mut turns) = (CycleRun::new(instance, self.contender, 0)?, look.turns(instance));
        loop {
            run.extend_to(turns)?;
            let (opt_lower, opt_upper) = optimum.clone().map_or_else(|| run.yardstick(budget), Ok)?;
            let (alg, basis) = run.rate();
            let costs = Costs { alg, opt_lower, opt_upper, per_turn: true, basis };
            let wanted = self.turns_to_last(&costs);
            if wanted <= turns || wanted > most_turns && turns >= CLOSER {
                return Ok((costs, wanted > turns));
            }
            turns = wanted.min(2 * turns);
        }
    }

    /// For how many turns a cycle must have these `costs` before they count.
    fn turns_to_last(&self, costs: &Costs) -> usize {
        let allowed =
            if costs.opt_upper.is_zero() { 0.0 } else { self.bar.value() * costs.opt_upper.to_f64() };
        let (gain, is_above) = (costs.alg.to_f64() - allowed, Level::of(&costs.ratio()) > self.bar);
        if costs.basis == Basis::Exact || gain <= 0.0 || !(is_above || costs.opt_upper.is_zero()) {
            return 0;
        }
        // On the last stage, whatever may be the worst gets its close look from the judge.
        let least = if self.stage.is_last { 0 } else { CLOSER };
        least.max((LASTING_GAIN * self.stage.size() as f64 / gain).ceil() as usize)
    }
}
