//! The costs of each entrant, exact or sampled, and what they say about its claim.

use advsearch_model::optimum_bounds;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::{Args, Entrant};
use crate::catalogue::Catalogued;
use crate::cli::Report;
use crate::judge::{Evidence, Examiner, Measured, Ruling, judge};
use crate::{
    Basis, Bound, Costs, Error, Estimate, Instance, Num, Ratio, Result, Run, expected_cost, sampled_cost,
};

/// What follows an optimum that is a pair of bounds.
pub const BOUNDS: &str =
    " (certain bounds: the exact optimum is too hard within --budget; a schedule meets the upper one)";

/// What one algorithm pays at one size.
pub(super) struct Replayed {
    pub algorithm: &'static str,
    pub size: Option<Value>,
    pub measured: Measured,
    /// The costs of the runs, if they are a sample of a finite input.
    sample: Option<Vec<Num>>,
    is_randomized: bool,
    claim: Option<Bound>,
}

/// Every entrant, size by size.
pub(super) fn measure_all<P: Catalogued>(
    instance: &Instance<P>,
    heats: &[Vec<Entrant<P>>],
    args: &Args,
) -> Result<Vec<Replayed>> {
    let heat = |entrants: &Vec<Entrant<P>>| match instance.is_endless() {
        true => entrants.par_iter().map(|entrant| on_cycle(instance, entrant, args)).collect(),
        false => on_finite(instance, entrants, args),
    };
    let all: Vec<Vec<Result<Replayed>>> = heats.par_iter().map(heat).collect();
    all.into_iter().flatten().collect()
}

fn on_cycle<P: Catalogued>(instance: &Instance<P>, entrant: &Entrant<P>, args: &Args) -> Result<Replayed> {
    let measured = entrant.examiner(args).examine(&entrant.own(instance)).map_err(|error| match error {
        Error::Limit(why) => Error::Limit(format!("{why}; --turns N replays a finite part")),
        other => other,
    })?;
    entrant.replayed(measured, None)
}

/// The optimum is found once for all of `entrants`, while they run.
fn on_finite<P: Catalogued>(
    instance: &Instance<P>,
    entrants: &[Entrant<P>],
    args: &Args,
) -> Vec<Result<Replayed>> {
    let (exact_costs, opt) = rayon::join(
        || {
            entrants
                .par_iter()
                .map(|entrant| entrant.exact_cost(&instance.requests, args))
                .collect::<Vec<_>>()
        },
        || optimum_bounds(&entrants[0].problem, &instance.requests, args.budget),
    );
    let finish = |(entrant, alg): (&Entrant<P>, Result<Option<Num>>)| {
        let (alg, opt) = (alg?, opt.clone()?);
        if let Some(alg) = alg
            && let Some(measured) = entrant.scrutinise(instance, Costs::finite(alg, opt.clone()), args)?
        {
            return entrant.replayed(measured, None);
        }
        let runs = entrant.sample(&instance.requests, args)?;
        let (mean, basis) = Estimate::basis(&runs);
        entrant.replayed(Costs { basis, ..Costs::finite(mean, opt) }.into(), Some(runs))
    };
    entrants.par_iter().zip(exact_costs).map(finish).collect()
}

impl<P: Catalogued> Entrant<P> {
    fn examiner(&self, args: &Args) -> Examiner<'_, P> {
        Examiner::new(&self.contender, self.claim.as_ref(), args.budget)
    }

    /// `instance` at this entrant's size.
    fn own(&self, instance: &Instance<P>) -> Instance<P> {
        Instance { problem: self.problem.clone(), ..instance.clone() }
    }

    fn first_run(&self) -> Result<Option<Run<P>>> {
        self.contender.is_online().then(|| self.contender.start(&self.problem)).transpose()
    }

    fn is_randomized(&self) -> Result<bool> {
        Ok(self.first_run()?.is_some_and(|run| run.algorithm().is_randomized()))
    }

    /// Its expected cost, unless that must be sampled.
    fn exact_cost(&self, requests: &[P::Request], args: &Args) -> Result<Option<Num>> {
        match expected_cost(&self.problem, &self.contender, requests, args.budget) {
            Err(Error::Limit(_)) if self.is_randomized()? => Ok(None),
            cost => cost.map(Some),
        }
    }

    /// `costs` with what the prefixes and more runs add to them, unless those runs show that it must be sampled.
    fn scrutinise(&self, instance: &Instance<P>, costs: Costs, args: &Args) -> Result<Option<Measured>> {
        let mut measured = Measured::from(costs);
        // A long trace is copied only if there is something to look at.
        if self.claim.is_none() && self.first_run()?.is_none_or(|run| run.fork().is_ok()) {
            return Ok(Some(measured));
        }
        let (examiner, own) = (self.examiner(args), self.own(instance));
        examiner.add_prefixes(&own, &mut measured)?;
        Ok(examiner.repeat(&own, &mut measured)?.then_some(measured))
    }

    fn sample(&self, requests: &[P::Request], args: &Args) -> Result<Vec<Num>> {
        let seed = |index: u32| args.seed.rotate_left(32) ^ u64::from(index);
        let run = |index| sampled_cost(&self.problem, &self.contender, requests, seed(index));
        (0..args.runs).into_par_iter().map(run).collect()
    }

    fn replayed(&self, measured: Measured, sample: Option<Vec<Num>>) -> Result<Replayed> {
        let size = self.problem.variables().into_iter().find(|(name, _)| Some(name.as_str()) == P::SIZE);
        Ok(Replayed {
            algorithm: self.algorithm.name,
            size: size.and_then(|(_, size)| size.to_usize()).map(Value::from),
            measured,
            sample,
            is_randomized: self.is_randomized()?,
            claim: self.claim.clone(),
        })
    }
}

impl Replayed {
    pub fn add_to(&self, report: &mut Report) {
        let costs @ Costs { alg, opt_lower, opt_upper, per_turn, basis } = &self.measured.costs;
        let turn = if *per_turn { " a turn, in the long run" } else { "" };
        report.field("algorithm", self.algorithm);
        let mut how = report.basis(basis);
        if let Some(runs) =
            self.measured.alike_runs.filter(|_| !per_turn && self.measured.broken_prefix().is_none())
        {
            report.field("alike_runs", runs);
            how += &format!(", alike in {runs} runs");
        }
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
            report.bounds("ratio", costs.ratio(), Ratio::of(alg, opt_lower), "");
        }
        report.field("per_turn", *per_turn);
        if self.is_randomized || self.is_sampled() {
            report.field("adversary", "oblivious");
        }
        if let Some(claim) = &self.claim {
            let Ruling { verdict, scope } = judge(Some(claim), Evidence::Input(&self.measured));
            report.verdict(verdict, &scope);
        }
    }

    pub fn is_sampled(&self) -> bool {
        matches!(self.measured.costs.basis, Basis::Sampled { .. })
    }
}
