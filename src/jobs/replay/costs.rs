//! The costs of each entrant, exact or sampled, and what they say about its claim.

use advsearch_model::parallel;

use super::entrants::Entrant;
use super::job::ReplayJob;
use crate::erased::Input;
use crate::judge::{Evidence, Measured, Ruling, judge};
use crate::{Basis, Bound, Costs, Error, Estimate, Num, Result, Verdict};

/// What one algorithm pays at one size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replayed {
    /// The algorithm's name.
    pub algorithm: &'static str,
    /// The value of the problem's size, such as `k`, if it has one.
    pub size: Option<usize>,
    /// What the algorithm and the optimum pay.
    pub costs: Costs,
    /// The confidence interval, if the algorithm's cost is a mean of sampled runs.
    pub estimate: Option<Estimate>,
    /// What this input says about the claim, if one was given.
    pub ruling: Option<Ruling>,

    pub(crate) is_randomized: bool,
    /// In how many runs a black box has paid just these costs.
    pub(crate) alike_runs: Option<u64>,
}

impl Replayed {
    /// Whether the algorithm's cost is only an estimate.
    pub fn is_sampled(&self) -> bool {
        matches!(self.costs.basis, Basis::Sampled { .. })
    }
}

/// Every entrant, size by size. `size` is the name of that parameter.
pub fn measure_all(by_size: &[Vec<Entrant>], size: Option<&str>, job: &ReplayJob) -> Result<Vec<Replayed>> {
    let measured = parallel::map_long(by_size.len(), |index| match &by_size[index] {
        entrants if entrants[0].input.is_endless() => {
            parallel::map_long(entrants.len(), |index| on_cycle(&entrants[index], job))
        }
        entrants => on_finite(entrants, job),
    });
    let all = by_size.iter().flatten().zip(measured.into_iter().flatten());
    all.map(|(entrant, measured)| replayed(entrant, size, measured?)).collect()
}

type Estimated = (Measured, Option<Estimate>);

fn on_cycle(entrant: &Entrant, job: &ReplayJob) -> Result<Estimated> {
    let examiner = entrant.player.engines().examiner(entrant.claim.as_ref(), job.budget);
    match examiner.examine_unless_random(&entrant.input) {
        Ok(Some(measured)) => Ok((measured, None)),
        Ok(None) => {
            let (costs, estimate) = examiner.estimate(&entrant.input, job.runs.into(), job.seed)?;
            Ok((costs.into(), Some(estimate)))
        }
        Err(Error::Limit(why)) => Err(Error::Limit(format!("{why}; --turns N replays a finite part"))),
        Err(error) => Err(error),
    }
}

/// The optimum is found once for all of `entrants`, while they run.
fn on_finite(entrants: &[Entrant], job: &ReplayJob) -> Vec<Result<Estimated>> {
    let (exact_costs, opt) = parallel::join(
        || parallel::map_long(entrants.len(), |index| exact_cost(&entrants[index], job)),
        || entrants[0].input.optimum_bounds(job.budget),
    );
    parallel::map_long(entrants.len(), |index| {
        let (entrant, alg, opt) = (&entrants[index], exact_costs[index].clone()?, opt.clone()?);
        if let Some((alg, alike_runs)) = alg {
            let mut measured = Measured::from(Costs::finite(alg, opt.clone()));
            measured.alike_runs = alike_runs;
            if scrutinise(entrant, &mut measured, job)? {
                return Ok((measured, None));
            }
        }
        let runs = sample(entrant, job)?;
        let (mean, basis) = Estimate::basis(&runs);
        Ok((Costs { basis, ..Costs::finite(mean, opt) }.into(), Some(Estimate::of(&runs))))
    })
}

/// Its expected cost, unless that must be sampled, and for a black box, how many runs agree on it.
fn exact_cost(
    Entrant { player, input, .. }: &Entrant,
    job: &ReplayJob,
) -> Result<Option<(Num, Option<u64>)>> {
    let is_randomized = player.is_randomized(input)?;
    if player.is_black_box(input)? && !is_randomized {
        let agreed = player.engines().examiner(None, job.budget).agreed_cost(input)?;
        return Ok(agreed.map(|(cost, runs)| (cost, Some(runs))));
    }
    match player.expected_cost(input, job.budget) {
        Err(Error::Limit(_)) if is_randomized => Ok(None),
        cost => Ok(Some((cost?, None))),
    }
}

/// Adds what the prefixes and more runs say about the claim. It is false if those runs show that it must be sampled.
fn scrutinise(
    Entrant { player, input, claim }: &Entrant,
    measured: &mut Measured,
    job: &ReplayJob,
) -> Result<bool> {
    // A long trace is copied only if there is something to look at.
    Ok(claim.is_none()
        || player.engines().examiner(claim.as_ref(), job.budget).scrutinise(input, measured)?)
}

fn sample(Entrant { player, input, .. }: &Entrant, job: &ReplayJob) -> Result<Vec<Num>> {
    let run = |index: usize| player.sampled_cost(input, job.seed.rotate_left(32) ^ index as u64);
    parallel::map(job.runs as usize, run).into_iter().collect()
}

fn replayed(entrant: &Entrant, size: Option<&str>, (measured, estimate): Estimated) -> Result<Replayed> {
    let Entrant { player, input, claim } = entrant;
    let size = input.variables().into_iter().find(|(name, _)| Some(name.as_str()) == size);
    Ok(Replayed {
        algorithm: player.name(),
        size: size.and_then(|(_, size)| size.to_usize()),
        estimate,
        ruling: claim.as_ref().map(|claim| ruling(claim, input, &measured)),
        is_randomized: player.is_randomized(input)?,
        alike_runs: measured
            .alike_runs
            .filter(|_| !measured.costs.per_turn && measured.broken_prefix().is_none()),
        costs: measured.costs,
    })
}

/// An empty input can break a claim with a negative constant, but is no evidence for any.
fn ruling(claim: &Bound, input: &Input, measured: &Measured) -> Ruling {
    match judge(Some(claim), Evidence::Input(measured)) {
        Ruling { verdict: Verdict::Tested, .. } if input.size() == 0 => {
            Ruling::new(Verdict::Inconclusive, "the input has no requests")
        }
        ruling => ruling,
    }
}
