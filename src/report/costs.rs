//! What one algorithm pays in a replay.

use serde_json::json;

use super::content::Report;
use super::field::{Field, OPT, RATIO};
use crate::jobs::Replayed;
use crate::{Basis, Costs, Estimate, Ratio};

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
        how += &format!(", alike in {runs} runs");
    }
    match (replayed.estimate, basis) {
        (Some(Estimate { mean, .. }), Basis::Sampled { runs: 1, .. }) => {
            report.line(
                "alg",
                format!("{mean} in one sampled run, which gives no interval; oblivious adversary"),
            );
        }
        (Some(Estimate { mean, margin }), Basis::Sampled { runs, .. }) => {
            let interval = format!("95% interval from {runs} sampled runs; oblivious adversary");
            report.line("alg", format!("about {mean:.1} ± {margin:.1} ({interval})"));
            report.field(Field::AlgInterval, json!([mean - margin, mean + margin]));
        }
        (None, Basis::Sampled { .. }) => report.line("alg", format!("about {:.2} a turn{how}", alg.to_f64())),
        _ if replayed.is_randomized => {
            report.number(Field::Alg, alg, &format!("{turn} (exact expectation; oblivious adversary)"))
        }
        _ => report.number(Field::Alg, alg, &format!("{turn}{how}")),
    }
    let note = if opt_lower == opt_upper { turn } else { BOUNDS };
    report.bounds(OPT, opt_lower.clone().into(), opt_upper.clone().into(), note);
    if replayed.is_sampled() {
        let ratio = alg.to_f64() / opt_upper.to_f64();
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
