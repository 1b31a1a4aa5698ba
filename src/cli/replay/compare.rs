//! Several results as one table, and as curves over the size.

use indexmap::IndexMap;
use serde_json::Value;

use super::costs::{BOUNDS, Replayed};
use crate::cli::Report;
use crate::cli::page::Chart;
use crate::cli::table::csv;
use crate::format::plain_text;
use crate::{Num, Ratio};

fn decimal(ratio: &Ratio) -> String {
    if let Ratio::Finite(value) = ratio { format!("{:.4}", value.to_f64()) } else { ratio.to_string() }
}

/// A fraction would turn into a date in a spreadsheet.
fn amount(cost: &Num) -> String {
    if cost.floor() == *cost { cost.to_string() } else { decimal(&cost.clone().into()) }
}

/// Adds one result as it is, or several as `results`.
pub(super) fn add(
    report: &mut Report,
    results: Vec<Replayed>,
    size: Option<&str>,
    requests: usize,
    as_csv: bool,
) {
    let heading = [
        "algorithm",
        size.unwrap_or("size"),
        "alg",
        "opt_lower",
        "opt_upper",
        "ratio",
        "alg_per_request",
        "basis",
        "verdict",
    ];
    let per_request = |one: &Replayed, cost: &Num| {
        (!one.measured.costs.per_turn && requests > 0).then(|| cost.to_f64() / requests as f64)
    };
    let is_exact = results.iter().all(|one| one.measured.costs.opt_lower == one.measured.costs.opt_upper);
    let (mut rows, mut objects) = (Vec::new(), Vec::new());
    let mut curves = IndexMap::<&str, Vec<(f64, f64)>>::new();
    for replayed @ Replayed { algorithm, .. } in &results {
        let costs = &replayed.measured.costs;
        let mut own = Report::default();
        replayed.add_to(&mut own);
        own.json.extend(size.map(String::from).zip(replayed.size.clone()));
        let basis = [
            (replayed.is_sampled(), "sampled"),
            (own.json.contains_key("observed_turns"), "observed"),
            (costs.per_turn, "per turn"),
        ];
        rows.push(vec![
            algorithm.to_string(),
            replayed.size.as_ref().map(plain_text).unwrap_or_default(),
            amount(&costs.alg),
            amount(&costs.opt_lower),
            amount(&costs.opt_upper),
            decimal(&costs.ratio()),
            per_request(replayed, &costs.alg).map(|cost| format!("{cost:.4}")).unwrap_or_default(),
            Vec::from_iter(basis.into_iter().filter(|word| word.0).map(|word| word.1)).join(" "),
            own.json.get("verdict").map(plain_text).unwrap_or_default(),
        ]);
        let optimum = [("optimum", &costs.opt_upper), ("lower bound", &costs.opt_lower)];
        for (name, cost) in
            optimum.into_iter().take(if is_exact { 1 } else { 2 }).chain([(*algorithm, &costs.alg)])
        {
            curves.entry(name).or_default().extend(
                replayed
                    .size
                    .as_ref()
                    .and_then(Value::as_f64)
                    .map(f64::log10)
                    .zip(per_request(replayed, cost)),
            );
        }
        report.exit = report.exit.max(own.exit);
        objects.push(Value::from(own.json));
    }
    report.csv = report.csv.take().or(as_csv.then(|| csv(&heading, &rows)));
    if let [only] = &results[..] {
        return only.add_to(report);
    }
    let mut heading = heading;
    if rows.iter().all(|row| row[3] == row[4]) {
        heading[3] = "opt";
        rows.iter_mut().for_each(|row| row[4].clear());
    } else {
        report.line("opt", format!("is between two bounds, and the ratio is to the upper one{BOUNDS}"));
    }
    report.table(&heading, rows);
    report.field("results", objects);
    for line in curves.values_mut() {
        line.sort_by(|a, b| a.0.total_cmp(&b.0));
        line.dedup();
    }
    report.page.charts.extend(curves.values().any(|line| line.len() > 1).then(|| Chart {
        title: "Cost a request: the miss ratio, where a miss costs 1".into(),
        x_label: size.unwrap_or_default().into(),
        is_logarithmic: true,
        lines: curves.into_iter().map(|(name, line)| (name.into(), line)).collect(),
    }));
}
