//! The stretch of a long input where an algorithm loses most to the optimum, and a small witness made from it.

use std::collections::VecDeque;

use super::entrants::Entrant;
use super::job::ReplayJob;
use crate::erased::{Beside, EXEC, Input, WalkPlan, Witness};
use crate::jobs::witness::WitnessFile;
use crate::{Costs, Error, Num, Result};

/// How many requests shrinking may serve in all: in this process, and through a user's program.
const WORK: [usize; 2] = [30_000_000, 300_000];

/// The stretch of an input where the algorithm loses most to the optimum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stretch {
    /// Its first request, counted from 1.
    pub from: usize,
    /// Its last request.
    pub to: usize,
    /// What the algorithm pays in it.
    pub alg: Num,
    /// What the optimum pays in it.
    pub opt: Num,
    /// A small input that is as bad from a fresh start, or the limit that stood in the way of one.
    pub shrunk: Result<Shrunk, String>,
}

/// A small input that was made from a [`Stretch`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shrunk {
    /// The input.
    pub witness: WitnessFile,
    /// How many requests it has.
    pub length: usize,
    /// What it costs.
    pub costs: Costs,
}

/// The worst stretch and its witness, if the algorithm loses anywhere.
pub fn find(entrant: &Entrant, job: &ReplayJob) -> Result<(Option<Stretch>, Option<Input>)> {
    let Entrant { player, input, .. } = entrant;
    if input.is_endless() || input.setup_length() > 0 {
        return Err(Error::input(
            "--worst-stretch needs a finite sequence of requests; --turns N ends a cycle",
        ));
    }
    let window = job.window.map_or((input.length() / 100).max(input.usual_length()), Into::into);
    let Some((to, [alg, opt])) = worst_window(entrant, window, job)? else { return Ok((None, None)) };
    let (shrunk, small) = match witness(entrant, to.min(input.length()), window, &alg - &opt, job.budget / 20)
    {
        Ok(mut found) => {
            // One run of a black box may have been luck.
            if player.name() == EXEC {
                found.costs = player.engines().examiner(None, job.budget).examine(&found.input)?.costs;
            }
            let witness = WitnessFile::showing(player, &found, None);
            (Ok(Shrunk { witness, length: found.input.size(), costs: found.costs }), Some(found.input))
        }
        Err(Error::Limit(why)) => (Err(why), None),
        Err(error) => return Err(error),
    };
    Ok((Some(Stretch { from: to.saturating_sub(window) + 1, to, alg, opt, shrunk }), small))
}

/// Where the `window` with the greatest loss ends, and what the algorithm and the optimum pay in it.
fn worst_window(entrant: &Entrant, window: usize, job: &ReplayJob) -> Result<Option<(usize, [Num; 2])>> {
    let plan = WalkPlan {
        beside: Beside::Optimum,
        potential_steps: 0,
        details: false,
        seed: job.seed,
        budget: job.budget,
    };
    let (mut totals, mut worst, mut worst_loss) = (VecDeque::from([[Num::ZERO, Num::ZERO]]), None, Num::ZERO);
    entrant.player.walk(&entrant.input, plan, &mut |stride| {
        let costs = [0, 1].map(|side| &stride.totals[side] - &totals[0][side]);
        let loss = &costs[0] - &costs[1];
        if loss > worst_loss {
            (worst, worst_loss) = (Some((stride.number, costs)), loss);
        }
        if totals.len() == window {
            totals.pop_front();
        }
        totals.push_back(stride.totals.clone());
        Ok(())
    })?;
    Ok(worst)
}

/// Takes enough of the requests before `end` to keep half of the `loss` from a fresh start, and shrinks those at no
/// lower ratio.
fn witness(entrant: &Entrant, end: usize, mut length: usize, loss: Num, budget: u64) -> Result<Witness> {
    let player = &entrant.player;
    let (input, mut costs) = loop {
        let input = entrant.input.part(end.saturating_sub(length)..end);
        let costs = player.engines().measure(&input, budget)?;
        if length >= end || Num::from(2) * (&costs.alg - &costs.opt_upper) >= loss {
            break (input, costs);
        }
        length *= 2;
    };
    let (ratio, mut left) = (costs.ratio(), WORK[usize::from(player.name() == EXEC)]);
    // Where the optimum is a search, a request takes far longer.
    let weight = if input.has_streamed_optimum() { 1 } else { 50 };
    let input = player.engines().shrink(&input, &mut |candidate| {
        left = left.checked_sub(weight * (candidate.size() + 20))?;
        match player.engines().measure(&candidate, budget / 20) {
            Ok(seen) if seen.ratio() >= ratio && seen.alg.is_positive() => costs = seen,
            _ => return Some(false),
        }
        Some(true)
    });
    Ok(Witness { input, costs })
}
