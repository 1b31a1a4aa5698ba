//! Several results of a replay as one table, and as curves over the size.

use advsearch_model::sort;
use indexmap::IndexMap;
use serde_json::Value;

use super::content::Report;
use super::costs::{self, BOUNDS};
use super::field::Field;
use super::page::Chart;
use crate::jobs::{ReplayResult, Replayed};
use crate::{Basis, Num, Ratio};

const OPT_LOWER: usize = 3;
const OPT_UPPER: usize = 4;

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
    let mut lines = IndexMap::<&str, Vec<(f64, f64)>>::new();
    for replayed @ Replayed { algorithm, size, costs, .. } in &result.results {
        let mut curves = vec![("optimum", &costs.opt_upper)];
        curves.extend((!is_exact).then_some(("lower bound", &costs.opt_lower)));
        curves.push((algorithm, &costs.alg));
        for (name, cost) in curves {
            let point = size.map(|size| (size as f64).log10()).zip(per_request(result, replayed, cost));
            lines.entry(name).or_default().extend(point);
        }
    }
    for line in lines.values_mut() {
        sort::by(line, |a, b| a.0.total_cmp(&b.0));
        line.dedup();
    }
    lines.values().any(|line| line.len() > 1).then(|| Chart {
        title: "Cost a request: the miss ratio, where a miss costs 1".into(),
        x_label: result.size.unwrap_or_default().into(),
        is_logarithmic: true,
        lines: lines.into_iter().map(|(name, line)| (name.into(), line)).collect(),
    })
}
