//! Sections 6 and 7: Reshape, Split and Batch.

use super::long_blocks::{Drops, drawn};
use super::{cascade, setting, varying};
use crate::problems::reconfig::entry::{EMPIRICAL_BATCH, EMPIRICAL_RESHAPE, EMPIRICAL_SPLIT};
use crate::problems::reconfig::layers::Bins::{self, BothHalves, Optimum, OwnHalf, Repaired};
use crate::problems::reconfig::layers::{batch_with, split_with};
use crate::problems::reconfig::{Reconfig, Round, reshaped_optimum};
use crate::problems::shared::{forces, within_bound};
use crate::twins::{Claim, Gauge, Twins};
use crate::{
    BUDGET, Bound, Contender, Domain, Error, Finding, Instance, Num, Result, expected_cost, optimum,
};

/// How many inputs with long blocks a claim is tried on.
const DRAWN: u64 = 24;

type Input = Instance<Reconfig>;

pub(super) fn of_split() -> Vec<Claim<Reconfig>> {
    vec![
        Claim::holds(
            "reconfig/lemma-6.1",
            "With a bin for each resource, keeping to Reshape's rounds costs at most 12 times the optimum (empirical constant)",
            reshape_within(),
        ),
        Claim::holds(
            "reconfig/lemma-6.1-more-bins",
            "A remark, and not the paper's: the schedule needs a resource for each bin. With two bins for each, the ratio \
             grows with the drop cost",
            more_bins(),
        )
        .formerly("a bound for two bins a resource, which the paper does not claim", |input, gauge| {
            within(input, &reshaped_optimum(2), EMPIRICAL_RESHAPE, gauge)
        }),
        Claim::holds(
            "reconfig/lemma-6.2",
            "Ambiguous as to Reshape's bins. With one for each of the optimum's resources and cheap drops, Split on 6m \
             resources is within 12 (empirical constant)",
            cascade::twins().and(split_within(Optimum, Drops::Cheap, Num::fraction(9, 4))),
        )
        .formerly("Lemma 6.2 if it is read with bins for both halves", |input, gauge| {
            let is_cheap = input.problem.all_cheap();
            if is_cheap { within(input, &split_with(BothHalves), EMPIRICAL_SPLIT, gauge) } else { Ok(Finding::Vacuous) }
        }),
        Claim::holds(
            "reconfig/lemma-6.2-repaired",
            "With cheap drops, the repaired Split on 6m resources is within 12 (empirical constant)",
            split_within(Repaired, Drops::Cheap, Num::fraction(9, 4)),
        ),
        Claim::refuted(
            "reconfig/lemma-6.3",
            "As printed, on any reading of the bins: with dear drops, Split has a move in every round",
            split_moves(Drops::Dear),
        ),
        Claim::holds(
            "reconfig/lemma-6.3-repaired",
            "With dear drops, the repaired Split on 6m resources is within 12 (empirical constant)",
            split_within(Repaired, Drops::Dear, Num::fraction(5, 4)),
        ),
        Claim::refuted(
            "reconfig/theorem-3",
            "As printed, on any reading of the bins: Split serves every batched input",
            split_moves(Drops::Mixed),
        ),
        Claim::holds(
            "reconfig/theorem-3-repaired",
            "The repaired Split on 6m resources is within 12 (empirical constant)",
            split_within(Repaired, Drops::Mixed, Num::fraction(9, 4)),
        ),
    ]
}

pub(super) fn of_batch() -> Vec<Claim<Reconfig>> {
    vec![
        Claim::refuted(
            "reconfig/theorem-4",
            "As printed, on any reading of the bins: Batch serves every input",
            one_burst(),
        ),
        Claim::holds(
            "reconfig/theorem-4-repaired",
            "Batch over the repaired Split, on 18m resources, is within 36 (empirical constant)",
            batch_within(),
        ),
    ]
}

fn domain(drops: Drops) -> Domain<Reconfig> {
    match drops {
        Drops::Cheap => varying(true).assuming(Reconfig::all_cheap),
        Drops::Dear => varying(true).assuming(Reconfig::all_dear),
        Drops::Mixed => varying(true),
    }
}

/// Whether `algorithm` has a move in every round, and pays at most `constant` times the optimum.
fn within(input: &Input, algorithm: &Contender<Reconfig>, constant: u32, gauge: &Gauge) -> Result<Finding> {
    let cost = match expected_cost(&input.problem, algorithm, &input.requests, BUDGET) {
        Err(Error::Fault(how)) => return Ok(Finding::Violated(how)),
        cost => cost?,
    };
    let best = optimum(&input.problem, &input.requests, BUDGET / 100)?;
    Ok(within_bound(cost, (best.lower, best.upper), &Bound::with_additive(constant, 0), gauge))
}

fn on_long_blocks(
    algorithms: [Contender<Reconfig>; 2],
    factor: usize,
    drops: Drops,
    constant: u32,
) -> Twins<Reconfig> {
    Twins::cases(0..DRAWN, algorithms, move |algorithm, &index, gauge| {
        let input = drawn(index, factor, drops);
        within(&input, algorithm, constant, gauge).map(|finding| (input, finding))
    })
}

/// A hunt on short inputs. The twin has `lowered`, which is just under the worst ratio that it finds.
fn hunted(algorithm: Contender<Reconfig>, factor: usize, constant: u32, lowered: Num) -> Twins<Reconfig> {
    let bounds = [constant.into(), lowered].map(|ratio: Num| Bound::with_additive(ratio, 0));
    Twins::bounds(vec![setting(1, factor)], algorithm, [&|_| bounds[0].clone(), &|_| bounds[1].clone()])
}

/// The twin has two bins for each resource.
fn reshape_within() -> Twins<Reconfig> {
    let algorithms = || [1, 2].map(reshaped_optimum);
    Twins::algorithms(vec![setting(1, 1)], algorithms(), &|_| Bound::with_additive(EMPIRICAL_RESHAPE, 0))
        .within(&domain(Drops::Mixed))
        .and(on_long_blocks(algorithms(), 1, Drops::Dear, EMPIRICAL_RESHAPE))
}

/// One resource runs three jobs of each of two colours. In two bins they fall into the same rounds.
fn more_bins() -> Twins<Reconfig> {
    Twins::cases([10u32, 100, 1000], [2, 1], |&bins, &drop, gauge| {
        let problem = Reconfig::new(1, 1, 6, vec![(Num::ONE, drop.into()); 2]);
        let input = Instance::finite(&problem, vec![Round::from_iter([0, 0, 0, 1, 1, 1])]);
        forces(input, &reshaped_optimum(bins), &drop.into(), gauge)
    })
}

/// On long blocks the twin has bins for both halves.
fn split_within(bins: Bins, drops: Drops, lowered: Num) -> Twins<Reconfig> {
    hunted(split_with(bins), 6, EMPIRICAL_SPLIT, lowered).within(&domain(drops)).and(on_long_blocks(
        [bins, BothHalves].map(split_with),
        6,
        drops,
        EMPIRICAL_SPLIT,
    ))
}

fn batch_within() -> Twins<Reconfig> {
    hunted(batch_with(Repaired), 18, EMPIRICAL_BATCH, Num::fraction(11, 2))
        .within(&domain(Drops::Mixed))
        .and(on_long_blocks([Repaired, BothHalves].map(batch_with), 18, Drops::Dear, EMPIRICAL_BATCH))
}

/// The repair, and the readings of the paper.
const REPAIRED_AND_PRINTED: [&[Bins]; 2] = [&[Repaired], &[BothHalves, OwnHalf, Optimum]];

/// Whether the algorithm has a move in every round on at least one of the `readings`.
fn has_moves(
    input: &Input,
    algorithm: fn(Bins) -> Contender<Reconfig>,
    readings: &[Bins],
) -> Result<Finding> {
    let mut finding = Finding::Vacuous;
    for &bins in readings {
        finding = match expected_cost(&input.problem, &algorithm(bins), &input.requests, BUDGET) {
            Err(Error::Fault(how)) => Finding::Violated(how),
            cost => return cost.map(|_| Finding::Holds),
        };
    }
    Ok(finding)
}

fn split_moves(drops: Drops) -> Twins<Reconfig> {
    Twins::for_all([setting(1, 6)], 12, REPAIRED_AND_PRINTED, |readings, input, _| {
        has_moves(input, split_with, readings)
    })
    .within(&domain(drops).and(split_with(Repaired).domain().clone()))
}

/// One round of ever more dear jobs, so the first that fails is the smallest.
fn one_burst() -> Twins<Reconfig> {
    Twins::cases(1..=30, REPAIRED_AND_PRINTED, |readings, &jobs, _| {
        let problem = Reconfig::new(1, 18, 2, vec![(Num::ONE, 2.into())]);
        let input = Instance::finite(&problem, vec![Round::from_iter(vec![0; jobs])]);
        has_moves(&input, batch_with, readings).map(|finding| (input, finding))
    })
}
