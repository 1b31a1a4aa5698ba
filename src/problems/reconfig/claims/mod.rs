//! Sections 5 to 7 and the appendices of Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling".

mod delays;
mod mark;
mod unit_delay;

use advsearch_model::with_epilogue;

pub(super) use self::delays::six_colours;
pub(super) use self::mark::claims as of_mark;
use super::plan::Plan;
use super::{Reconfig, Round};
use crate::problems::shared::any::arbitrary;
use crate::{
    BUDGET, Claim, Dice, Domain, Error, Finding, Instance, Num, Problem, Result, Side, Test, optimum,
    schedule_cost,
};

pub(super) fn all() -> Vec<Claim<Reconfig>> {
    unit_delay::claims().into_iter().chain(delays::claims()).collect()
}

/// Three colours, with `factor` times the optimum's resources for the algorithm.
fn setting(m: usize, factor: usize) -> Reconfig {
    Reconfig::new(m, factor * m, 1, vec![(Num::ONE, Num::ONE); 3])
}

/// Any costs, and with `delays` any delay.
fn varying(delays: bool) -> Domain<Reconfig> {
    setting(1, 1).varying(|name| delays || name != "delay")
}

/// A property of every offline schedule, tried on the optimum and on one that is drawn at random.
/// It sees the rounds with their epilogue, the schedule, and its cost.
fn each_schedule(
    domain: Domain<Reconfig>,
    judge: impl Fn(&Reconfig, &[Round], Plan, &Num) -> Result<Finding> + Send + Sync + 'static,
) -> Test<Reconfig> {
    let test =
        Test::for_all([setting(1, 1), setting(2, 1)], 6, move |Instance { problem, requests, .. }| {
            let (best, rounds) =
                (optimum(problem, requests, BUDGET / 1000)?, with_epilogue(problem, requests));
            let mut run = arbitrary(requests.len() as u64).start(problem)?;
            let drawn = rounds.iter().map(|round| Ok(run.serve(problem, round, &mut Dice::seeded(0))?.0));
            let check = |schedule: Vec<_>| {
                let cost =
                    schedule_cost(problem, Side::Offline, &rounds, &schedule).map_err(Error::Inconsistent)?;
                judge(problem, &rounds, Plan::of(problem.m, &schedule), &cost)
            };
            [best.schedule, drawn.collect::<Result<_>>()?].into_iter().map(check).collect()
        });
    test.within(domain)
}

/// Whether the referee accepts `schedule` on the optimum's resources, at no more than `allowed`.
fn passes<P: Problem>(problem: &P, requests: &[P::Request], schedule: &[P::Move], allowed: Num) -> Finding {
    match schedule_cost(problem, Side::Offline, requests, schedule) {
        Ok(cost) => Finding::require(cost <= allowed, || {
            format!("the schedule costs {cost}, where {allowed} is allowed")
        }),
        Err(cause) => Finding::Violated(format!("the referee rejects the schedule: {cause}")),
    }
}
