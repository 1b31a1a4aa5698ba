//! Theorem 6.14 of the `basics` source, on list scheduling, with each inequality of its proof; and LPT's bound.

use super::constructions::{list_tight, lpt_tight};
use super::{Machine, Makespan, list, lpt};
use crate::problems::shared::{exact_costs, exact_optimum, hair, same};
use crate::twins::{Claim, Gauge, Twins};
use crate::{Bound, Contender, Finding, Instance, Num, Result, check_steps};

const LENGTH: usize = 12;

pub(super) fn all() -> Vec<Claim<Makespan>> {
    // On one machine every schedule is optimal, so a twin takes nothing off there.
    let under = |ratio: Num| Bound::bare((ratio - Num::fraction(1, 20)).max(Num::ONE));
    vec![
        Claim::holds(
            "basics/theorem-6.14",
            "List scheduling is strictly (2 - 1/m)-competitive",
            Twins::bounds(machines(), list(), [&|p| Bound::bare(list_ratio(p)), &|p| under(list_ratio(p))]),
        ),
        Claim::holds(
            "basics/theorem-6.14-no-idle-machine",
            "No machine is free before the job that ends last starts, so it starts by 1/m of the other jobs' work",
            against_round_robin(starts_early),
        ),
        Claim::holds(
            "basics/theorem-6.14-lower-bounds",
            "The optimum is at least the job that ends last, and at least the average load",
            lower_bounds(),
        ),
        Claim::holds(
            "basics/theorem-6.14-chain",
            "After every job, makespan <= average load + (1 - 1/m) * last job <= (2 - 1/m) * optimum",
            against_round_robin(chain),
        ),
        Claim::holds(
            "basics/theorem-6.14-tight",
            "m(m-1) unit jobs and then one of size m force exactly 2 - 1/m",
            tight(list_tight, list(), list_ratio),
        ),
        Claim::holds(
            "basics/lpt",
            "LPT is within 4/3 - 1/(3m) of the optimum",
            Twins::bounds(machines(), lpt(), [&|p| Bound::bare(lpt_ratio(p)), &|p| under(lpt_ratio(p))]),
        ),
        Claim::holds(
            "basics/lpt-tight",
            "Two jobs of each size from m to 2m-1 and a third of size m force exactly 4/3 - 1/(3m) on LPT",
            tight(lpt_tight, lpt(), lpt_ratio),
        ),
    ]
}

pub(super) fn list_ratio(problem: &Makespan) -> Num {
    Num::fraction(2 * problem.m - 1, problem.m)
}

pub(super) fn lpt_ratio(problem: &Makespan) -> Num {
    Num::fraction(4 * problem.m - 1, 3 * problem.m)
}

fn machines() -> Vec<Makespan> {
    (1..=5).map(Makespan::new).collect()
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

fn starts_early(at: &Moment, gauge: &Gauge) -> Finding {
    let (start, others) = (&at.makespan - &at.last_size, &at.work - &at.last_size);
    let none_idle = gauge.at_least("the least load", &at.least_load, &start);
    none_idle.and(gauge.at_most("the last job's start", &start, &(others / &at.m)))
}

fn chain(at: &Moment, gauge: &Gauge) -> Finding {
    let middle = (&at.work + (&at.m - Num::ONE) * &at.last_size) / &at.m;
    let allowed = (Num::from(2) - Num::ONE / &at.m) * &at.opt;
    gauge.at_most("the makespan", &at.makespan, &middle).and(gauge.at_most(
        "the middle term",
        &middle,
        &allowed,
    ))
}

/// The twin deals the jobs out in turn, whatever the loads.
fn against_round_robin(judge: fn(&Moment, &Gauge) -> Finding) -> Twins<Makespan> {
    let in_turn =
        |problem: &Makespan, jobs: &[Num]| (0..jobs.len()).map(|job| Machine(job % problem.m)).collect();
    Twins::for_all(
        machines(),
        LENGTH,
        [list(), Contender::offline(in_turn)],
        move |algorithm, input, gauge| after_every_job(input, algorithm, &|at| judge(at, gauge)),
    )
}

/// The twin takes the last job on top of the others' average, which bounds the makespan and not the optimum.
fn lower_bounds() -> Twins<Makespan> {
    let average: fn(&Moment) -> Num = |at| &at.work / &at.m;
    let on_top = |at: &Moment| &at.last_size + (&at.work - &at.last_size) / &at.m;
    Twins::for_all(machines(), LENGTH, [average, on_top], |load, input, gauge| {
        after_every_job(input, &list(), &|at| {
            let by_job = gauge.at_most("the last job", &at.last_size, &at.opt);
            by_job.and(gauge.at_most("the average load", &load(at), &at.opt))
        })
    })
}

fn after_every_job(
    input: &Instance<Makespan>,
    algorithm: &Contender<Makespan>,
    judge: &dyn Fn(&Moment) -> Finding,
) -> Result<Finding> {
    let mut last_size = Num::ZERO;
    check_steps(input, algorithm, |step| {
        if step.cost.is_positive() {
            last_size = step.request.clone();
        }
        let (jobs, loads) = (&input.requests[..=step.index], step.after.runs()[0].1.config());
        Ok(judge(&Moment {
            m: input.problem.m.into(),
            work: jobs.iter().sum(),
            opt: exact_optimum(&input.problem, jobs)?,
            makespan: loads.makespan().clone(),
            least_load: loads.each().iter().min().cloned().unwrap_or_default(),
            last_size: last_size.clone(),
        }))
    })
}

fn tight(
    construction: fn(&Makespan) -> Instance<Makespan>,
    algorithm: Contender<Makespan>,
    ratio: fn(&Makespan) -> Num,
) -> Twins<Makespan> {
    Twins::cases((1..=8).map(Makespan::new), [Num::ZERO, hair()], move |extra, problem, _| {
        let input = construction(problem);
        let found = exact_costs(&input, &algorithm)?.ratio();
        Ok((input, same(("the ratio", found), ("the stated one", (ratio(problem) + extra).into()))))
    })
}
