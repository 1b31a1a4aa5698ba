//! Sections 5 to 7 and the appendices of Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling".

mod cascade;
mod delays;
mod long_blocks;
mod mark;
mod punctual;
mod unit_delay;

use advsearch_model::with_epilogue;

pub(super) use self::long_blocks::six_colours;
pub(super) use self::mark::claims as of_mark;
use super::plan::Plan;
use super::{Reconfig, Round};
use crate::problems::shared::any::arbitrary;
use crate::twins::{Claim, Gauge, Twins};
use crate::{
    BUDGET, Dice, Domain, Error, Finding, Instance, Num, Problem, Result, Side, optimum, schedule_cost,
};

pub(super) fn all() -> Vec<Claim<Reconfig>> {
    [unit_delay::claims(), delays::of_split(), punctual::claims(), delays::of_batch()]
        .into_iter()
        .flatten()
        .collect()
}

/// Three colours, with `factor` times the optimum's resources for the algorithm.
fn setting(m: usize, factor: usize) -> Reconfig {
    Reconfig::new(m, factor * m, 1, vec![(Num::ONE, Num::ONE); 3])
}

/// Any costs, and with `delays` any delay.
fn varying(delays: bool) -> Domain<Reconfig> {
    setting(1, 1).varying(|name| delays || name != "delay")
}

/// An offline schedule for some rounds, their epilogue included.
struct Scheduled<'a> {
    problem: &'a Reconfig,
    rounds: &'a [Round],
    plan: Plan,
    cost: Num,
}

/// A property of every offline schedule, tried on the optimum and on one that is drawn at random.
fn each_schedule<V: Send + Sync + 'static>(
    variants: [V; 2],
    judge: fn(&V, Scheduled, &Gauge) -> Finding,
) -> Twins<Reconfig> {
    Twins::for_all([setting(1, 1), setting(2, 1)], 6, variants, move |variant, input, gauge| {
        two_schedules(input, &|scheduled| judge(variant, scheduled, gauge))
    })
}

fn two_schedules(
    Instance { problem, requests, .. }: &Instance<Reconfig>,
    judge: &dyn Fn(Scheduled) -> Finding,
) -> Result<Finding> {
    let (best, rounds) = (optimum(problem, requests, BUDGET / 1000)?, with_epilogue(problem, requests));
    let mut run = arbitrary(requests.len() as u64).start(problem)?;
    let drawn = rounds.iter().map(|round| Ok(run.serve(problem, round, &mut Dice::seeded(0))?.0));
    let check = |schedule: Vec<_>| {
        let cost = schedule_cost(problem, Side::Offline, &rounds, &schedule).map_err(Error::Inconsistent)?;
        Ok(judge(Scheduled { problem, rounds: &rounds, plan: Plan::of(problem.m, &schedule), cost }))
    };
    [best.schedule, drawn.collect::<Result<_>>()?].into_iter().map(check).collect()
}

/// Whether the referee accepts `schedule` on the optimum's resources, at no more than `allowed`.
fn passes<P: Problem>(
    problem: &P,
    requests: &[P::Request],
    schedule: &[P::Move],
    allowed: Num,
    gauge: &Gauge,
) -> Finding {
    match schedule_cost(problem, Side::Offline, requests, schedule) {
        Ok(cost) => gauge.at_most("the new schedule's cost", &cost, &allowed),
        Err(cause) => Finding::Violated(format!("the referee rejects the schedule: {cause}")),
    }
}
