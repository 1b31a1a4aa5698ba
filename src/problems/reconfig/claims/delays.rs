//! Sections 6 and 7: Reshape, Split and Batch.

use super::{each_schedule, passes, setting, varying};
use crate::problems::reconfig::Reading::{self, Printed, Repaired};
use crate::problems::reconfig::entry::{EMPIRICAL_BATCH, EMPIRICAL_RESHAPE, EMPIRICAL_SPLIT};
use crate::problems::reconfig::plan::Plan;
use crate::problems::reconfig::{Reconfig, Round, batch, reshaped_optimum, split};
use crate::problems::shared::{judge_costs, same};
use crate::{
    BUDGET, Bound, Claim, Contender, Domain, Error, Finding, Instance, Num, Problem, Result, Side, Test,
    expected_cost, optimum, schedule_cost,
};

/// The constant up to which the growing family is followed.
const GENEROUS: u32 = 50;

pub(super) fn claims() -> Vec<Claim<Reconfig>> {
    let reshape = |bins| within(reshaped_optimum(bins), 1, EMPIRICAL_RESHAPE, Domain::default());
    let (cheap, dear) = (
        || Domain::default().assuming(Reconfig::all_cheap),
        || Domain::default().assuming(Reconfig::all_dear),
    );
    let split_within = |domain| within(split(Repaired), 6, EMPIRICAL_SPLIT, domain);
    let batch_within = || within(batch(Repaired), 18, EMPIRICAL_BATCH, Domain::default());
    vec![
        Claim::holds(
            "reconfig/lemma-6.1",
            "With a bin for each resource, keeping to Reshape's rounds costs at most 12 times the optimum (empirical constant)",
            reshape(1),
            reshape(2),
        ),
        Claim::refuted(
            "reconfig/lemma-6.1-more-bins",
            "As Split uses it, with more bins than the schedule has resources: the same holds",
            reshape(2),
            reshape(1),
        ),
        Claim::refuted(
            "reconfig/lemma-6.2",
            "As printed: with cheap drops, Split's ratio is bounded (here by 50; on this family it grows with the delay)",
            family(Printed),
            family(Repaired),
        ),
        Claim::holds(
            "reconfig/lemma-6.2-repaired",
            "With cheap drops, the repaired Split on 6m resources is within 12 (empirical constant)",
            split_within(cheap()),
            family(Printed),
        ),
        Claim::refuted(
            "reconfig/lemma-6.3",
            "As printed: with dear drops, Split has a move in every round",
            split_moves(Printed, dear()),
            split_moves(Repaired, dear()),
        ),
        Claim::holds(
            "reconfig/lemma-6.3-repaired",
            "With dear drops, the repaired Split on 6m resources is within 12 (empirical constant)",
            split_within(dear()),
            split_moves(Printed, dear()),
        ),
        Claim::refuted(
            "reconfig/theorem-3",
            "As printed: Split serves every batched input",
            split_moves(Printed, Domain::default()),
            split_moves(Repaired, Domain::default()),
        ),
        Claim::holds(
            "reconfig/theorem-3-repaired",
            "The repaired Split on 6m resources is within 12 (empirical constant)",
            split_within(Domain::default()),
            family(Printed),
        ),
        Claim::holds(
            "reconfig/lemma-7.1",
            "A schedule of cost C gives one on 3m resources, of cost at most 3C, in which every job runs punctually",
            punctual(true),
            punctual(false),
        ),
        Claim::holds(
            "reconfig/lemma-7.1-tight",
            "Some input needs all 3m resources and all of 3C",
            tight(6),
            tight(2),
        ),
        Claim::refuted(
            "reconfig/theorem-4",
            "As printed: Batch serves every input",
            one_burst(Printed),
            one_burst(Repaired),
        ),
        Claim::holds(
            "reconfig/theorem-4-repaired",
            "Batch over the repaired Split, on 18m resources, is within 36 (empirical constant)",
            batch_within(),
            one_burst(Printed),
        ),
    ]
}

fn within(
    algorithm: Contender<Reconfig>,
    factor: usize,
    constant: u32,
    domain: Domain<Reconfig>,
) -> Test<Reconfig> {
    Test::competitive([setting(1, factor)], algorithm, |_| Bound::with_additive(constant, 0))
        .within(varying(true).and(domain))
}

/// Six colours with so many `jobs` each in round 0, a delay that lets one resource run them all, and all costs 1.
pub(in crate::problems::reconfig) fn six_colours(jobs: usize) -> Instance<Reconfig> {
    let problem = Reconfig::new(1, 6, 6 * jobs, vec![(Num::ONE, Num::ONE); 6]);
    Instance::finite(&problem, vec![(0..6).flat_map(|colour| vec![colour; jobs]).collect()])
}

/// The last is the smallest of the family that breaks the bound.
fn family(reading: Reading) -> Test<Reconfig> {
    Test::cases([2, 10, 98, 99], move |&jobs| {
        judge_costs(six_colours(jobs), &split(reading), |costs| {
            costs.alg <= Num::from(GENEROUS) * &costs.opt_upper
        })
    })
}

fn has_moves(
    Instance { problem, requests, .. }: &Instance<Reconfig>,
    algorithm: &Contender<Reconfig>,
) -> Result<Finding> {
    match expected_cost(problem, algorithm, requests, BUDGET) {
        Err(Error::Fault(how)) => Ok(Finding::Violated(how)),
        other => other.map(|_| Finding::Holds),
    }
}

fn split_moves(reading: Reading, domain: Domain<Reconfig>) -> Test<Reconfig> {
    let domain = varying(true).and(domain).and(split(reading).domain().clone());
    Test::for_all([setting(1, 6)], 12, move |input| has_moves(input, &split(reading))).within(domain)
}

/// One round of ever more dear jobs, so the first that fails is the smallest.
fn one_burst(reading: Reading) -> Test<Reconfig> {
    Test::cases(1..=30, move |&jobs| {
        let problem = Reconfig::new(1, 18, 2, vec![(Num::ONE, 2.into())]);
        let input = Instance::finite(&problem, vec![Round::from_iter(vec![0; jobs])]);
        has_moves(&input, &batch(reading)).map(|finding| (input, finding))
    })
}

fn punctual(primed: bool) -> Test<Reconfig> {
    let domain = varying(true).assuming(|problem| problem.delay > 1 && problem.fixed_cost().is_some());
    each_schedule(domain, move |problem, rounds, plan, cost| {
        let half = problem.delay / 2;
        let moves = plan.punctual(half, primed).moves();
        let waits = |time: usize, age: u32| time / half - (time - age as usize) / half;
        let on_time = moves
            .iter()
            .enumerate()
            .all(|(time, action)| action.run.iter().all(|job| waits(time, job.age) == 1));
        let count = |moves: &[crate::problems::reconfig::Move]| {
            moves.iter().map(|action| action.run.len()).sum::<usize>()
        };
        let tripled = problem.with(3 * problem.m, problem.n, problem.delay);
        Ok(Finding::require(on_time, || "a job is not punctual".into())
            .and(same(("the number of jobs run", count(&moves)), ("that before", count(&plan.moves()))))
            .and(passes(&tripled, rounds, &moves, Num::from(3) * cost)))
    })
}

/// With delay 6, one resource runs eight jobs from the first half-block. Punctually, they have three rounds.
fn tight(delay: usize) -> Test<Reconfig> {
    let problem = Reconfig::new(1, 1, delay, vec![(Num::ONE, 100.into())]);
    Test::cases([problem], |problem| {
        let input = Instance::finite(problem, [1, 1, 6].map(|jobs| Round::from_iter(vec![0; jobs])).to_vec());
        let (best, half) = (optimum(problem, &input.requests, BUDGET)?, problem.delay / 2);
        let rounds = [input.requests.clone(), problem.epilogue(&input.requests)].concat();
        let moves = Plan::of(1, &best.schedule).punctual(half, true).moves();
        let built = schedule_cost(&problem.with(3, 3, problem.delay), Side::Offline, &rounds, &moves)
            .map_err(Error::Inconsistent)?;
        let delayed = [rounds.iter().flat_map(|round| round.jobs().iter().copied()).collect()];
        let least = |m| optimum(&problem.with(m, m, half), &delayed, BUDGET).map(|best| best.upper);
        let (three, two) = (least(3)?, least(2)?);
        let holds = built == Num::from(3) * &best.upper && three == built && two > built;
        let describe = || {
            format!(
                "C is {}, the copies cost {built}, and the best punctual ones {three} and {two}",
                best.upper
            )
        };
        Ok((input, Finding::require(holds, describe)))
    })
}
