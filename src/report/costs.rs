//! What one algorithm pays in a replay.

use serde_json::json;

use super::content::Report;
use super::field::{Field, OPT, RATIO};
use crate::jobs::Replayed;
use crate::{Basis, Costs, Estimate, Ratio, counted};

/// What follows an optimum that is a pair of bounds.
pub const BOUNDS: &str =
    " (certain bounds: the exact optimum is too hard within --budget; a schedule meets the upper one)";
pub const PER_TURN: &str = " a turn, in the long run";

pub fn add(report: &mut Report, replayed: &Replayed) {
    let costs @ Costs { alg, opt_lower, opt_upper, per_turn, basis } = &replayed.costs;
    let turn = if *per_turn { PER_TURN } else { "" };
    report.field(Field::Algorithm, replayed.algorithm);
    let mut how = report.basis(basis);
    if let Some(runs) = replayed.alike_runs {
        report.field(Field::AlikeRuns, runs);
        how += &format!(", alike in {}", counted(runs, "run"));
    }
    match (replayed.estimate, basis) {
        (Some(Estimate { mean, margin }), &Basis::Sampled { runs, .. }) => {
            let (each, is_few) = (if *per_turn { " a turn" } else { "" }, runs < Estimate::MIN_RUNS as u64);
            let digits = if *per_turn { 2 } else { 1 };
            if is_few && !margin.is_normal() {
                report.line("alg", format!("about {mean:.digits$}{each} (sampled runs: {runs}, too few for an interval; oblivious adversary)"));
            } else {
                let caveat = if is_few { ", if costs are about normal" } else { "" };
                let interval = format!(
                    "95% interval from {}{caveat}; oblivious adversary",
                    counted(runs, "sampled run")
                );
                report.line("alg", format!("about {mean:.digits$} ± {margin:.digits$}{each} ({interval})"));
                report.field(Field::AlgInterval, json!([mean - margin, mean + margin]));
            }
        }
        _ if replayed.is_randomized => {
            report.number(Field::Alg, alg, &format!("{turn} (exact expectation; oblivious adversary)"))
        }
        _ => report.number(Field::Alg, alg, &format!("{turn}{how}")),
    }
    let note = if opt_lower == opt_upper { turn } else { BOUNDS };
    report.bounds(OPT, opt_lower.clone().into(), opt_upper.clone().into(), note);
    if replayed.is_sampled() {
        let ratio = if alg == opt_upper { 1.0 } else { alg.to_f64() / opt_upper.to_f64() };
        report.line("ratio", format!("about {ratio:.4} (sampled)"));
        report.field(Field::AlgEstimate, alg.to_f64());
        report.field(Field::RatioEstimate, ratio);
    } else {
        report.bounds(RATIO, costs.ratio(), Ratio::of(alg, opt_lower), "");
    }
    report.field(Field::PerTurn, *per_turn);
    if replayed.is_randomized || replayed.is_sampled() {
        report.field(Field::Adversary, "oblivious");
    }
    if let Some(ruling) = &replayed.ruling {
        report.verdict(ruling.verdict, &ruling.scope);
    }
}
