//! Several results of a replay as one table, and as curves over the size.

use advsearch_model::sort;
use indexmap::IndexSet;
use serde_json::Value;

use super::content::Report;
use super::costs::{self, BOUNDS};
use super::field::Field;
use super::page::{Chart, Ink, Line};
use crate::jobs::{ReplayResult, Replayed};
use crate::{Basis, Num, Ratio};

const OPT_LOWER: usize = 3;
const OPT_UPPER: usize = 4;
const PER_REQUEST: usize = 6;

pub fn heading(result: &ReplayResult) -> [&'static str; 9] {
    let size = result.size.unwrap_or("size");
    ["algorithm", size, "alg", "opt_lower", "opt_upper", "ratio", "alg_per_request", "basis", "verdict"]
}

pub fn rows(result: &ReplayResult) -> Vec<Vec<String>> {
    result.results.iter().map(|replayed| row(result, replayed)).collect()
}

fn row(result: &ReplayResult, replayed: &Replayed) -> Vec<String> {
    let costs = &replayed.costs;
    let basis = [
        (replayed.is_sampled(), "sampled"),
        (matches!(costs.basis, Basis::Observed { .. }), "observed"),
        (costs.per_turn, "per turn"),
    ];
    vec![
        replayed.algorithm.into(),
        replayed.size.map(|size| size.to_string()).unwrap_or_default(),
        amount(&costs.alg),
        amount(&costs.opt_lower),
        amount(&costs.opt_upper),
        decimal(&costs.ratio()),
        per_request(result, replayed, &costs.alg).map(|cost| format!("{cost:.4}")).unwrap_or_default(),
        Vec::from_iter(basis.into_iter().filter_map(|(applies, word)| applies.then_some(word))).join(" "),
        replayed.ruling.as_ref().map(|ruling| ruling.verdict.to_string()).unwrap_or_default(),
    ]
}

fn decimal(ratio: &Ratio) -> String {
    if let Ratio::Finite(value) = ratio { format!("{:.4}", value.to_f64()) } else { ratio.to_string() }
}

/// A fraction would turn into a date in a spreadsheet.
fn amount(cost: &Num) -> String {
    if cost.floor() == *cost { cost.to_string() } else { decimal(&cost.clone().into()) }
}

fn per_request(result: &ReplayResult, replayed: &Replayed, cost: &Num) -> Option<f64> {
    (!replayed.costs.per_turn && result.length > 0).then(|| cost.to_f64() / result.length as f64)
}

pub fn add(report: &mut Report, result: &ReplayResult) {
    let (mut heading, mut rows) = (heading(result), rows(result));
    if rows.iter().all(|row| row[OPT_LOWER] == row[OPT_UPPER]) {
        heading[OPT_LOWER] = "opt";
        rows.iter_mut().for_each(|row| row[OPT_UPPER].clear());
    } else {
        report.line("opt", format!("is between two bounds, and the ratio is to the upper one{BOUNDS}"));
    }
    if result.counts_misses {
        heading[PER_REQUEST] = "miss ratio";
    }
    report.table(&heading, rows);
    let mut objects = Vec::new();
    for replayed in &result.results {
        let mut own = Report::default();
        costs::add(&mut own, replayed);
        own.json.extend(result.size.map(String::from).zip(replayed.size.map(Value::from)));
        report.end_with(own.exit);
        objects.push(Value::from(own.json));
    }
    report.field(Field::Results, objects);
    report.page.charts.extend(curves(result));
}

/// The cost a request of each algorithm and of the optimum, if there are several sizes.
fn curves(result: &ReplayResult) -> Option<Chart> {
    let is_exact = result.results.iter().all(|one| one.costs.opt_lower == one.costs.opt_upper);
    let algorithms = IndexSet::<&str>::from_iter(result.results.iter().map(|replayed| replayed.algorithm));
    let line = |name: &str, ink: Ink, cost: &dyn Fn(&Replayed) -> Option<&Num>| {
        let point = |replayed: &Replayed| {
            Some((replayed.size? as f64, per_request(result, replayed, cost(replayed)?)?))
        };
        let mut points = Vec::from_iter(result.results.iter().filter_map(point));
        sort::by(&mut points, |a, b| a.0.total_cmp(&b.0));
        points.dedup();
        Line { name: name.into(), ink, points }
    };
    let mut lines = Vec::from_iter(algorithms.iter().enumerate().map(|(index, name)| {
        line(name, Ink::Algorithm(index), &|one| (one.algorithm == *name).then_some(&one.costs.alg))
    }));
    lines.push(line("optimum", Ink::Optimum, &|one| Some(&one.costs.opt_upper)));
    lines
        .extend((!is_exact).then(|| line("lower bound", Ink::LowerBound, &|one| Some(&one.costs.opt_lower))));
    lines.iter().any(|line| line.points.len() > 1).then(|| Chart {
        title: if result.counts_misses {
            "The miss ratio at each size"
        } else {
            "The cost a request at each size"
        }
        .into(),
        x_label: result.size.unwrap_or_default().into(),
        is_over_sizes: true,
        lines,
    })
}
