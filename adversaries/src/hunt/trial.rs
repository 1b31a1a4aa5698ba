//! One attack on one stage, measured in time that is near linear in the length of its input.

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
/// A closer look has at least so many turns, and so many requests for each unit of size.
const CLOSER: (usize, usize) = (16, 16);
const SAMPLED_RUNS: u64 = 2;

/// An attack with what came of it.
pub(super) struct Trial<P: Problem> {
    pub attack: Attack,
    pub instance: Instance<P>,
    pub costs: Costs,
    pub merit: Merit,
}

/// What an attack is tried against.
pub(super) struct Ground<'a, P: Problem> {
    pub stage: &'a Stage<P>,
    pub contender: &'a Contender<P>,
    pub is_endless: bool,
    pub is_sampled: bool,
    /// A cycle that is seen above this, or with an infinite ratio, gets a closer look, since it may only be paying for a start.
    pub bar: Option<Level>,
}

impl<P: Problem> Ground<'_, P> {
    /// `None` if the attack gives no input, or one that is too slow to measure. A failure comes with its input.
    pub fn try_attack(&self, attack: &Attack) -> Result<Option<Trial<P>>, Failure<P>> {
        let is_fit =
            |input: &Instance<P>| input.is_endless() == self.is_endless && input.longest_wait() <= MAX_WAIT;
        let Some(instance) = self.stage.play(attack).filter(is_fit) else { return Ok(None) };
        match self.costs(&instance) {
            Ok(costs) => {
                let merit = Merit::of(attack, &instance, &costs, self.stage.size());
                Ok(Some(Trial { attack: attack.clone(), instance, costs, merit }))
            }
            Err(Error::Limit(_)) => Ok(None),
            Err(error) => Err(Failure { error, input: Some(Box::new(instance)) }),
        }
    }

    fn costs(&self, instance: &Instance<P>) -> Result<Costs> {
        let measured = if self.is_endless { instance.cycle.len() } else { instance.size() / 16 };
        let budget = STEPS_PER_REQUEST * (measured + self.stage.size() / 16 + 1) as u64;
        let look = Watching { horizon: GLANCE, runs: if self.is_sampled { SAMPLED_RUNS } else { 0 }, budget };
        // The optimum comes first, so that a cycle on which it does not settle costs the algorithm no time.
        let needs_optimum = self.is_endless && self.contender.rival().is_none();
        let optimum = needs_optimum.then(|| offline_rate(instance, budget)).transpose()?;
        if self.is_sampled || !self.is_endless {
            return look.costs(instance, self.contender);
        }
        let mut run = CycleRun::new(instance, self.contender, 0)?;
        let mut after = |turns| {
            run.extend_to(turns)?;
            let (opt_lower, opt_upper) = optimum.clone().map_or_else(|| run.yardstick(budget), Ok)?;
            let (alg, basis) = run.rate();
            Ok(Costs { alg, opt_lower, opt_upper, per_turn: true, basis })
        };
        let costs = after(look.turns(instance))?;
        let level = Level::of(&costs.ratio());
        if costs.basis == Basis::Exact || self.bar.is_none_or(|bar| level <= bar && level < Level::HIGHEST) {
            return Ok(costs);
        }
        after(CLOSER.0.max(CLOSER.1 * self.stage.size() / instance.cycle.len()))
    }
}
