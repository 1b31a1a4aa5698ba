//! Theorem 6.14 of the `basics` source, on list scheduling, with each inequality of its proof; and LPT's bound.

use super::constructions::{list_tight, lpt_tight};
use super::{Makespan, list, lpt};
use crate::problems::shared::{exact_optimum, judge_costs};
use crate::{Bound, Claim, Contender, Finding, Instance, Num, Test, check_steps};

pub(super) fn all() -> Vec<Claim<Makespan>> {
    let within = |algorithm, ratio: fn(&Makespan) -> Num| {
        Test::competitive(machines(), algorithm, |p| Bound::bare(ratio(p)))
    };
    let first_machine = || Contender::offline(|_, jobs: &[Num]| vec![super::Machine(0); jobs.len()]);
    vec![
        Claim::holds(
            "basics/theorem-6.14",
            "List scheduling is strictly (2 - 1/m)-competitive",
            within(list(), list_ratio),
            within(list(), |p| list_ratio(p) - Num::fraction(p.m - 1, 100)),
        ),
        Claim::holds(
            "basics/theorem-6.14-no-idle-machine",
            "No machine is free before the job that ends last starts, so it starts by 1/m of the other jobs' work",
            after_every_job(list(), starts_early),
            after_every_job(first_machine(), starts_early),
        ),
        Claim::holds(
            "basics/theorem-6.14-lower-bounds",
            "The optimum is at least the job that ends last, and at least the average load",
            after_every_job(list(), |at| at.opt >= at.last_size && at.opt >= &at.work / &at.m),
            after_every_job(list(), |at| at.opt >= &at.last_size + (&at.work - &at.last_size) / &at.m),
        ),
        Claim::holds(
            "basics/theorem-6.14-chain",
            "After every job, makespan <= average load + (1 - 1/m) * last job <= (2 - 1/m) * optimum",
            after_every_job(list(), chain),
            after_every_job(first_machine(), chain),
        ),
        Claim::holds(
            "basics/theorem-6.14-tight",
            "m(m-1) unit jobs and then one of size m force exactly 2 - 1/m",
            tight(list_tight, list(), list_ratio),
            tight(list_tight, lpt(), list_ratio),
        ),
        Claim::holds(
            "basics/lpt",
            "LPT is within 4/3 - 1/(3m) of the optimum",
            within(lpt(), lpt_ratio),
            within(list(), lpt_ratio),
        ),
        Claim::holds(
            "basics/lpt-tight",
            "Two jobs of each size from m to 2m-1 and a third of size m force exactly 4/3 - 1/(3m) on LPT",
            tight(lpt_tight, lpt(), lpt_ratio),
            tight(list_tight, lpt(), lpt_ratio),
        ),
    ]
}

pub(super) fn list_ratio(problem: &Makespan) -> Num {
    Num::fraction(2 * problem.m - 1, problem.m)
}

pub(super) fn lpt_ratio(problem: &Makespan) -> Num {
    Num::fraction(4 * problem.m - 1, 3 * problem.m)
}

fn machines() -> impl Iterator<Item = Makespan> {
    (1..=5).map(Makespan::new)
}

/// The quantities of the proof, for the jobs so far. The last job is one that ends last.
struct Moment {
    m: Num,
    work: Num,
    opt: Num,
    makespan: Num,
    least_load: Num,
    last_size: Num,
}

fn starts_early(at: &Moment) -> bool {
    let start = &at.makespan - &at.last_size;
    start <= at.least_load && start <= (&at.work - &at.last_size) / &at.m
}

fn chain(at: &Moment) -> bool {
    let middle = (&at.work + (&at.m - Num::ONE) * &at.last_size) / &at.m;
    at.makespan <= middle && middle <= (Num::from(2) - Num::ONE / &at.m) * &at.opt
}

fn after_every_job(algorithm: Contender<Makespan>, holds: fn(&Moment) -> bool) -> Test<Makespan> {
    Test::for_all(machines(), 12, move |input| {
        let mut last_size = Num::ZERO;
        check_steps(input, &algorithm, |step| {
            if step.cost.is_positive() {
                last_size = step.request.clone();
            }
            let jobs = &input.requests[..=step.index];

            let loads = step.after.runs()[0].1.config();
            let moment = Moment {
                m: input.problem.m.into(),
                work: jobs.iter().sum(),
                opt: exact_optimum(&input.problem, jobs)?,
                makespan: loads.makespan().clone(),
                least_load: loads.each().iter().min().cloned().unwrap_or_default(),
                last_size: last_size.clone(),
            };
            Ok(Finding::require(holds(&moment), || {
                format!("the loads are {:?}, the optimum {}", loads.each(), moment.opt)
            }))
        })
    })
}

fn tight(
    construction: fn(&Makespan) -> Instance<Makespan>,
    algorithm: Contender<Makespan>,
    ratio: fn(&Makespan) -> Num,
) -> Test<Makespan> {
    Test::cases((1..=8).map(Makespan::new), move |problem| {
        judge_costs(construction(problem), &algorithm, |costs| costs.ratio() == ratio(problem).into())
    })
}
