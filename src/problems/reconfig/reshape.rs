//! Reshape, which fixes a round for each job of a block (section 6.2.1).

use std::cmp::Reverse;

use advsearch_model::sort;

use super::{Colour, Job, Move, Reconfig, Round};
use crate::{BUDGET, Contender, Domain, Error, Instance, Num, Result, optimum};

/// Spreads `jobs` over the rounds of a block, by packing the heavy groups into `bins`. Jobs that reach step 6 go to
/// the start of the block if `rest` says so, and are otherwise left out.
pub(super) fn reshape(problem: &Reconfig, jobs: &Round, bins: usize, rest: bool) -> Vec<Round> {
    let delay = problem.delay;
    let is_worth =
        |colour: Colour, count: usize| problem.drop(colour) * Num::from(count) >= *problem.reconfig(colour);
    let groups = jobs.loads().flat_map(|(colour, load)| {
        (0..load).step_by(delay).map(move |from| (colour, delay.min(load - from)))
    });
    let (mut heavy, light): (Vec<_>, Vec<_>) = groups.partition(|&(colour, size)| is_worth(colour, size));
    sort::by_key(&mut heavy, |&(colour, size)| (Reverse(problem.drop(colour)), colour, Reverse(size)));
    // Step 2. A bin is filled from its first slot on.
    let mut filled: Vec<Vec<Colour>> =
        heavy.drain(..bins.min(heavy.len())).map(|(colour, size)| vec![colour; size]).collect();
    // Steps 3 to 5. The guard is tested on entering a bin, and not again inside it.
    sort::by_key(&mut filled, Vec::len);
    let mut next = 0;
    for bin in &mut filled {
        if !heavy.get(next).is_some_and(|&(colour, _)| is_worth(colour, delay - bin.len())) {
            break;
        }
        while let Some((colour, size)) = heavy.get_mut(next).filter(|_| bin.len() < delay) {
            let taken = (*size).min(delay - bin.len());
            bin.extend(std::iter::repeat_n(*colour, taken));
            *size -= taken;
            next += usize::from(*size == 0);
        }
    }
    // Step 6.
    filled.extend(heavy.into_iter().chain(light).filter(|_| rest).map(|(colour, size)| vec![colour; size]));
    (0..delay).map(|slot| filled.iter().filter_map(|bin| bin.get(slot).copied()).collect()).collect()
}

pub(super) fn unbatched(delay: usize) -> Error {
    Error::input(format!(
        "jobs may arrive only in rounds that are multiples of delay={delay}; `batch` takes any input"
    ))
}

/// Inputs whose jobs arrive at multiples of the delay.
pub(super) fn batched() -> Domain<Reconfig> {
    Domain::default().fitting(|input: &mut Instance<Reconfig>| {
        let (delay, endless) = (input.problem.delay, input.is_endless());
        for part in [&mut input.requests, &mut input.cycle] {
            if endless {
                part.resize(part.len().next_multiple_of(delay), Round::default());
            }
            for block in
                part.chunks_mut(delay).filter(|block| block[1..].iter().any(|round| !round.jobs().is_empty()))
            {
                let mut merged: Round = block.iter().flat_map(|round| round.jobs().iter().copied()).collect();
                merged.limit(input.problem.rate);
                block.fill(Round::default());
                block[0] = merged;
            }
        }
    })
}

/// The input with unit delay that Reshape makes of a batched one.
pub(super) fn reshaped(problem: &Reconfig, rounds: &[Round], bins: usize) -> Result<Instance<Reconfig>> {
    let block = |block: &[Round]| match block[1..].iter().all(|round| round.jobs().is_empty()) {
        true => Ok(reshape(problem, &block[0], bins, true)),
        false => Err(unbatched(problem.delay)),
    };
    let blocks = rounds.chunks(problem.delay).map(block).collect::<Result<Vec<_>>>()?;
    Ok(Instance::finite(&problem.with(problem.m, problem.n, 1), blocks.concat()))
}

/// The offline algorithm of Lemma 6.1: the best schedule on m resources that runs each job, if at all, in the round
/// that Reshape gives it. Reshape has `bins` bins for each resource.
pub fn reshaped_optimum(bins: usize) -> Contender<Reconfig> {
    let plan = move |problem: &Reconfig, rounds: &[Round]| {
        let unit = reshaped(problem, rounds, bins * problem.m)?;
        let best = Some(optimum(&unit.problem, &unit.requests, BUDGET)?).filter(|best| best.is_exact());
        let aged = |(time, Move { recolour, run }): (usize, Move)| {
            let age = (time % problem.delay) as u32;
            Move { recolour, run: run.into_iter().map(|job| Job { age, ..job }).collect() }
        };
        Ok(best
            .ok_or_else(crate::problems::shared::only_bounds)?
            .schedule
            .into_iter()
            .take(rounds.len())
            .enumerate()
            .map(aged)
            .collect())
    };
    Contender::try_offline(plan).within(batched().assuming(|problem| problem.fixed_cost().is_some()))
}
