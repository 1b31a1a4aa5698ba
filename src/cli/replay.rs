//! `advsearch replay`: one input, the algorithm against the optimum.

use rayon::prelude::*;
use serde_json::json;

use super::input::{self, Input, split_target};
use super::progress::waiting;
use super::{Report, show, steps};
use crate::catalogue::{Catalogued, Task, check_length};
use crate::{
    BUDGET, Bound, Contender, Costs, Error, Estimate, Finding, Instance, Num, Problem, Ratio, Result,
    Verdict, expected_cost, measure, optimum, sampled_cost,
};

/// How many turns of a cycle `--steps` shows.
const SHOWN_TURNS: usize = 3;

#[derive(clap::Args)]
pub struct Args {
    /// The algorithm to run, such as paging/lru
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    #[command(flatten)]
    input: input::Args,
    /// Show each move, its cost and the potential
    #[arg(long)]
    steps: bool,
    /// End a cycle after so many turns [default: never; costs are then for one turn]
    #[arg(long, value_name = "N")]
    turns: Option<usize>,
    /// A bound to test on this input, such as `k*opt + 4`
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    claim: Option<String>,
    /// How many runs to sample, where a randomized algorithm's expectation is too large to find exactly
    #[arg(long, value_name = "N", default_value_t = 30,
        value_parser = clap::value_parser!(u32).range(Estimate::MIN_RUNS as i64..=10_000_000))]
    runs: u32,
    /// The seed of sampled runs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The most steps of work on an optimum or an expectation
    #[arg(long, value_name = "N", default_value_t = BUDGET)]
    budget: u64,

    #[command(flatten)]
    exec: super::exec::Args,
}

pub fn run(args: Args) -> Result<Report> {
    let problem = split_target(&args.target).0.to_string();
    Input::with_program(&args.input, &args.exec)?.run(&problem, |input| Replay { args, input })
}

struct Replay {
    args: Args,
    input: Input,
}

impl Task for Replay {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let Replay { args, mut input } = self;
        let (algorithm, contender) = input.algorithm::<P>(split_target(&args.target).1, &[], true)?;
        let (instance, names) = waiting("reading", || input.instance::<P>())?;
        let instance = cut(instance, args.turns)?;
        let problem = &instance.problem;
        let claim = args.claim.as_deref().map(|text| Bound::parse(text, &problem.variables()));
        let claim = claim.transpose().map_err(|error| error.at("--claim"))?;

        let mut report = Report::default();
        if args.steps {
            let shown = cut(instance.clone(), Some(SHOWN_TURNS))?;
            steps::add(&mut report, &shown, &names, (&algorithm, &contender), args.seed, args.budget)?;
        }
        show::input(&mut report, &instance, input.reading.as_deref());
        report.field("algorithm", algorithm.name);
        let costs = waiting("replaying", || compare(&mut report, &instance, &contender, &args))?;
        if let Some(claim) = claim {
            let claim = claim.read_as(contender.is_judged_strictly(problem));
            let exact = costs.ok_or_else(|| Error::Limit("no verdict rests on a sampled cost".into()));
            match exact.and_then(|costs| claim.judge(&costs)) {
                Ok(Finding::Holds) => report.verdict(Verdict::Tested, "no violation on this one input"),
                Ok(Finding::Violated(how)) => report.verdict(Verdict::Refuted, &how),
                Ok(Finding::Vacuous) => {
                    report.verdict(
                        Verdict::Inconclusive,
                        "a finite input cannot test a bare ratio; claim c*opt + b",
                    );
                }
                Err(why) => report.verdict(Verdict::Inconclusive, &why.to_string()),
            }
        }
        Ok(report)
    }
}

/// `instance` with its cycle ended after `turns` turns, if they are given.
pub fn cut<P: Problem>(instance: Instance<P>, turns: Option<usize>) -> Result<Instance<P>> {
    let Some(turns) = turns.filter(|_| instance.is_endless()) else { return Ok(instance) };
    check_length(turns.saturating_mul(instance.cycle.len()))?;
    Ok(Instance::finite(&instance.problem, instance.unrolled(turns)))
}

/// Adds the costs to `report`, and returns them if they are exact.
fn compare<P: Problem>(
    report: &mut Report,
    instance: &Instance<P>,
    contender: &Contender<P>,
    args: &Args,
) -> Result<Option<Costs>> {
    let Instance { problem, requests, .. } = instance;
    let randomized = contender.is_online() && contender.start(problem)?.algorithm().is_randomized();
    if instance.is_endless() {
        let costs = measure(instance, contender, args.budget).map_err(|error| match error {
            Error::Limit(why) => Error::Limit(format!("{why}; --turns N replays a finite part")),
            other => other,
        })?;
        return Ok(Some(add_exact(report, costs, randomized)));
    }
    let (alg, best) = rayon::join(
        || expected_cost(problem, contender, requests, args.budget),
        || optimum(problem, requests, args.budget).map(|best| (best.lower, best.upper)),
    );
    match (alg, best) {
        (Err(Error::Limit(_)), best) if randomized => {
            let run = |index| {
                sampled_cost(problem, contender, requests, args.seed.rotate_left(32) ^ u64::from(index))
            };
            let costs = (0..args.runs).into_par_iter().map(run).collect::<Result<Vec<Num>>>()?;
            add_estimate(report, &costs, best?);
            Ok(None)
        }
        (alg, best) => {
            let (alg, (opt_lower, opt_upper)) = (alg?, best?);
            Ok(Some(add_exact(report, Costs::finite(alg, (opt_lower, opt_upper)), randomized)))
        }
    }
}

fn add_exact(report: &mut Report, costs: Costs, randomized: bool) -> Costs {
    let turn = if costs.per_turn { " a turn, in the long run" } else { "" };
    let expected = if randomized { " (exact expectation; oblivious adversary)" } else { "" };
    report.number("alg", &costs.alg, &format!("{turn}{expected}"));
    report.bounds("opt", costs.opt_lower.clone(), costs.opt_upper.clone(), turn);
    report.bounds("ratio", costs.ratio(), Ratio::of(&costs.alg, &costs.opt_lower), "");
    report.field("per_turn", costs.per_turn);
    if randomized {
        report.field("adversary", "oblivious");
    }
    costs
}

fn add_estimate(report: &mut Report, costs: &[Num], (lower, upper): (Num, Num)) {
    let (Estimate { mean, margin }, runs) = (Estimate::of(costs), costs.len());
    report.line(
        "alg",
        format!("about {mean:.1} ± {margin:.1} (95% interval from {runs} sampled runs; oblivious adversary)"),
    );
    report.field("alg_estimate", mean);
    report.field("alg_interval", json!([mean - margin, mean + margin]));
    report.field("runs", runs);
    report.field("adversary", "oblivious");
    let ratio = mean / upper.to_f64();
    report.bounds("opt", lower, upper, "");
    report.line("ratio", format!("about {ratio:.4} (sampled)"));
    report.field("ratio_estimate", ratio);
    report.field("per_turn", false);
}
