//! Lemma 7.1, which makes every job of a schedule run in the half-block after its arrival.

use super::{Scheduled, each_schedule, passes, varying};
use crate::problems::reconfig::plan::Plan;
use crate::problems::reconfig::{Move, Reconfig, Round};
use crate::problems::shared::{hair, same};
use crate::twins::{Claim, Twins};
use crate::{BUDGET, Error, Finding, Instance, Num, Problem, Side, optimum, schedule_cost};

pub(super) fn claims() -> Vec<Claim<Reconfig>> {
    vec![
        Claim::holds(
            "reconfig/lemma-7.1",
            "A schedule of cost C gives one on 3m resources, of cost at most 3C, in which every job runs punctually \
             (with the third copy starting in the colours that the first half-block ends in)",
            punctual(),
        ),
        Claim::holds("reconfig/lemma-7.1-tight", "Some input needs all 3m resources and all of 3C", tight()),
    ]
}

/// The twin is the printed construction, whose third copy skips the first half-block's reconfigurations.
fn punctual() -> Twins<Reconfig> {
    let twins = each_schedule([true, false], |&primed, Scheduled { problem, rounds, plan, cost }, gauge| {
        let half = problem.delay / 2;
        let moves = plan.punctual(half, primed).moves();
        let waits = |time: usize, age: u32| time / half - (time - age as usize) / half;
        let on_time = moves
            .iter()
            .enumerate()
            .all(|(time, action)| action.run.iter().all(|job| waits(time, job.age) == 1));
        let count = |moves: &[Move]| moves.iter().map(|action| action.run.len()).sum::<usize>();
        let tripled = problem.with(3 * problem.m, problem.n, problem.delay);
        Finding::require(on_time, || "a job is not punctual".into())
            .and(same(("the number of jobs run", count(&moves)), ("that before", count(&plan.moves()))))
            .and(passes(&tripled, rounds, &moves, Num::from(3) * cost, gauge))
    });
    twins.within(&varying(true).assuming(|problem| problem.delay > 1 && problem.fixed_cost().is_some()))
}

/// With delay 6, one resource runs eight jobs from the first half-block. Punctually, they have three rounds.
fn tight() -> Twins<Reconfig> {
    let problem = Reconfig::new(1, 1, 6, vec![(Num::ONE, 100.into())]);
    Twins::cases([problem], [Num::from(3), Num::from(3) + hair()], |factor, problem, _| {
        let input = Instance::finite(problem, [1, 1, 6].map(|jobs| Round::from_iter(vec![0; jobs])).to_vec());
        let (best, half) = (optimum(problem, &input.requests, BUDGET)?, problem.delay / 2);
        let rounds = [input.requests.clone(), problem.epilogue(&input.requests)].concat();
        let moves = Plan::of(1, &best.schedule).punctual(half, true).moves();
        let built = schedule_cost(&problem.with(3, 3, problem.delay), Side::Offline, &rounds, &moves)
            .map_err(Error::Inconsistent)?;
        let delayed = [rounds.iter().flat_map(|round| round.jobs().iter().copied()).collect()];
        let least = |m| optimum(&problem.with(m, m, half), &delayed, BUDGET).map(|best| best.upper);
        let (three, two) = (least(3)?, least(2)?);
        let holds = built == factor * &best.upper && three == built && two > built;
        let describe = || {
            format!(
                "C is {}, the copies cost {built}, and the best punctual ones {three} and {two}",
                best.upper
            )
        };
        Ok((input, Finding::require(holds, describe)))
    })
}
