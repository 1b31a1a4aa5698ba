//! The costs of each entrant, exact or sampled, and what they say about its claim.

use advsearch_model::{is_erratic, optimum_bounds};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::{Args, Entrant};
use crate::catalogue::Catalogued;
use crate::cli::Report;
use crate::{
    Basis, Bound, Costs, Error, Estimate, Finding, Instance, Num, Ratio, Result, Verdict, assess,
    expected_cost, sampled_cost,
};

/// What follows an optimum that is a pair of bounds.
pub const BOUNDS: &str =
    " (certain bounds: the exact optimum is too hard within --budget; a schedule meets the upper one)";
/// A black box is run so many times to see if it is random: often on a short input, and twice on a long one.
const REPEATS: [u64; 2] = [8, 2];
const SHORT: usize = 2000;

/// What one algorithm pays at one size.
pub(super) struct Measured {
    pub algorithm: &'static str,
    pub size: Option<Value>,
    pub costs: Costs,
    /// The costs of the runs, if they are a sample.
    pub sample: Option<Vec<Num>>,
    is_randomized: bool,
    claim: Option<Bound>,
}

/// Every entrant, size by size. The optimum is found once for each size.
pub(super) fn measure_all<P: Catalogued>(
    instance: &Instance<P>,
    heats: &[Vec<Entrant<P>>],
    args: &Args,
) -> Result<Vec<Measured>> {
    let heat = |entrants: &Vec<Entrant<P>>| {
        let best = || match instance.is_endless() {
            true => Ok(Default::default()),
            false => optimum_bounds(&entrants[0].problem, &instance.requests, args.budget),
        };
        let (all, best) = rayon::join(
            || entrants.par_iter().map(|entrant| measure(instance, entrant, args)).collect::<Vec<_>>(),
            best,
        );
        let mut all = all.into_iter().collect::<Result<Vec<_>>>()?;
        for measured in all.iter_mut().filter(|measured| !measured.costs.per_turn) {
            (measured.costs.opt_lower, measured.costs.opt_upper) = best.clone()?;
        }
        Ok(all)
    };
    let all: Vec<Result<Vec<Measured>>> = heats.par_iter().map(heat).collect();
    Ok(all.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// For a finite input this leaves the optimum out.
fn measure<P: Catalogued>(instance: &Instance<P>, entrant: &Entrant<P>, args: &Args) -> Result<Measured> {
    let (Entrant { problem, contender, claim, .. }, requests) = (entrant, &instance.requests);
    let run = contender.is_online().then(|| contender.start(problem)).transpose()?;
    let is_randomized = run.as_ref().is_some_and(|run| run.algorithm().is_randomized());
    let own = || Instance { problem: problem.clone(), ..instance.clone() };
    let (costs, sample) = if instance.is_endless() {
        let costs = assess(&own(), contender, claim.as_ref(), args.budget).map_err(|error| match error {
            Error::Limit(why) => Error::Limit(format!("{why}; --turns N replays a finite part")),
            other => other,
        })?;
        (costs, None)
    } else {
        let is_opaque = run.is_some_and(|run| run.fork().is_err());
        let must_sample =
            is_opaque && is_erratic(&own(), contender, REPEATS[usize::from(requests.len() > SHORT)])?;
        match (!must_sample).then(|| expected_cost(problem, contender, requests, args.budget)) {
            Some(Ok(alg)) => (Costs::finite(alg, Default::default()), None),
            Some(Err(error)) if !is_randomized || !matches!(error, Error::Limit(_)) => return Err(error),
            _ => {
                let run = |index| {
                    sampled_cost(problem, contender, requests, args.seed.rotate_left(32) ^ u64::from(index))
                };
                let runs = (0..args.runs).into_par_iter().map(run).collect::<Result<Vec<Num>>>()?;
                (
                    Costs::finite(runs.iter().sum::<Num>() / Num::from(args.runs), Default::default()),
                    Some(runs),
                )
            }
        }
    };
    let size = problem
        .variables()
        .into_iter()
        .find(|(name, _)| Some(name.as_str()) == P::SIZE)
        .and_then(|(_, size)| size.to_usize());
    Ok(Measured {
        algorithm: entrant.algorithm.name,
        size: size.map(Value::from),
        costs,
        sample,
        is_randomized,
        claim: claim.clone(),
    })
}

impl Measured {
    pub fn add_to(&self, report: &mut Report) {
        let Costs { alg, opt_lower, opt_upper, per_turn, basis } = &self.costs;
        let turn = if *per_turn { " a turn, in the long run" } else { "" };
        report.field("algorithm", self.algorithm);
        let how = report.basis(basis);
        match (&self.sample, basis) {
            (Some(runs), _) => {
                let (Estimate { mean, margin }, runs) = (Estimate::of(runs), runs.len());
                report.line("alg", format!("about {mean:.1} ± {margin:.1} (95% interval from {runs} sampled runs; oblivious adversary)"));
                report.field("alg_interval", json!([mean - margin, mean + margin]));
                report.field("runs", runs);
            }
            (None, Basis::Sampled { .. }) => {
                report.line("alg", format!("about {:.2} a turn{how}", alg.to_f64()))
            }
            (None, _) if self.is_randomized => {
                report.number("alg", alg, &format!("{turn} (exact expectation; oblivious adversary)"))
            }
            (None, _) => report.number("alg", alg, &format!("{turn}{how}")),
        }
        report.bounds(
            "opt",
            opt_lower.clone(),
            opt_upper.clone(),
            if opt_lower == opt_upper { turn } else { BOUNDS },
        );
        if self.is_sampled() {
            let ratio = alg.to_f64() / opt_upper.to_f64();
            report.line("ratio", format!("about {ratio:.4} (sampled)"));
            report.field("alg_estimate", alg.to_f64());
            report.field("ratio_estimate", ratio);
        } else {
            report.bounds("ratio", self.costs.ratio(), Ratio::of(alg, opt_lower), "");
        }
        report.field("per_turn", *per_turn);
        if self.is_randomized || self.is_sampled() {
            report.field("adversary", "oblivious");
        }
        match self.claim.as_ref().map(|claim| claim.judge(&self.costs)) {
            None => {}
            Some(_) if self.is_sampled() => {
                report.verdict(Verdict::Inconclusive, "no verdict rests on a sampled cost")
            }
            Some(Ok(Finding::Holds)) => report.verdict(Verdict::Tested, "no violation on this one input"),
            Some(Ok(Finding::Violated(how))) => report.verdict(Verdict::Refuted, &how),
            Some(Ok(Finding::Vacuous)) => report
                .verdict(Verdict::Inconclusive, "a finite input cannot test a bare ratio; claim c*opt + b"),
            Some(Err(why)) => report.verdict(Verdict::Inconclusive, &why.to_string()),
        }
    }

    pub fn is_sampled(&self) -> bool {
        self.sample.is_some() || matches!(self.costs.basis, Basis::Sampled { .. })
    }
}
