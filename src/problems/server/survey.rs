//! Every small metric, with its best ratios and those of the work function algorithm.

use advsearch_adversaries::erased;
use advsearch_model::erased::AnyProblem;
use advsearch_model::sort;

use super::format::VARIANTS;
use super::{Metric, Server};
use crate::entry::{Cell, Job, Survey, Table};
use crate::format::Fields;
use crate::problems::shared::any::work_function;
use crate::{Adversary, Error, Goal, Limits, Num, Question, Ratio, Result, Watch, counted};

/// The most distance matrices that are looked through.
const MAX_MATRICES: u64 = 20_000_000;

const COLUMNS: &[&str] = &["k", "metric", "best", "best-a", "best-b", "wfa", "wfa-a", "wfa-b"];

pub(super) fn metrics() -> Survey {
    Survey {
        name: "metrics",
        about: "The best ratios and the work function algorithm's, on every small metric",
        parameters: &[
            ("points", "the most points (default: 4)"),
            ("distance", "the longest whole distance (default: 3)"),
            ("k", "how many servers (default: each number from 2 that leaves a point free)"),
            ("states", "the most states for one ratio (default: 200000)"),
        ],
        columns: COLUMNS,
        jobs,
        findings,
    }
}

fn jobs(fields: &Fields) -> Result<Vec<Job>> {
    let (most, longest) = (fields.whole_or("points", 3..=6, 4)?, fields.whole_or("distance", 1..=100, 3)?);
    let (only, states) =
        (fields.whole_or("k", 2..=most - 1, 0)?, fields.whole_or("states", 1..=1 << 30, 200_000)?);
    if (longest as u64).checked_pow((most * (most - 1) / 2) as u32).is_none_or(|count| count > MAX_MATRICES) {
        return Err(Error::input(format!(
            "there are more than {MAX_MATRICES} matrices: lower `points` or `distance`"
        )));
    }
    let mut jobs: Vec<Job> = Vec::new();
    for points in 3..=most {
        for rows in all_metrics(points, longest) {
            for k in (2..points).filter(|&k| only == 0 || k == only) {
                let rows = rows.clone();
                jobs.push(Box::new(move |watch| row(&rows, k, states, watch)));
            }
        }
    }
    Ok(jobs)
}

/// One matrix for each metric with whole distances up to `longest`, up to renaming and scaling.
fn all_metrics(points: usize, longest: usize) -> Vec<Vec<Vec<usize>>> {
    let pairs: Vec<(usize, usize)> = (0..points).flat_map(|a| (a + 1..points).map(move |b| (a, b))).collect();
    let digits = |code: usize, base: usize, count: usize| {
        (0..count as u32).rev().map(move |i| code / base.pow(i) % base)
    };
    let orders = (0..points.pow(points as u32)).map(|code| digits(code, points, points).collect::<Vec<_>>());
    let orders: Vec<_> = orders.filter(|order| sort::distinct(order).len() == points).collect();
    let matrix = |code: usize| {
        let mut d = vec![vec![0; points]; points];
        for (&(a, b), digit) in pairs.iter().zip(digits(code, longest, pairs.len())) {
            (d[a][b], d[b][a]) = (digit + 1, digit + 1);
        }
        let read = |order: &'_ [usize]| pairs.iter().map(|&(a, b)| d[order[a]][order[b]]).collect::<Vec<_>>();
        let own = read(&orders[0]);
        let is_metric = pairs.iter().all(|&(a, c)| (0..points).all(|b| d[a][b] + d[b][c] >= d[a][c]));
        let is_scaled = (2..=longest).any(|factor| own.iter().all(|length| length % factor == 0));
        (is_metric && !is_scaled && orders.iter().all(|order| read(order) >= own)).then_some(d)
    };
    (0..longest.pow(pairs.len() as u32)).filter_map(matrix).collect()
}

fn row(rows: &[Vec<usize>], k: usize, states: usize, watch: &Watch) -> Result<Vec<Cell>> {
    let mut cells = vec![Cell::exact(k), Cell::Text(format!("{rows:?}").replace(' ', ""))];
    for question in [Question::<Server>::Best, Question::Ratio(work_function(), Adversary::AdaptiveOffline)] {
        let goal = erased::goal(&Goal::Answer(question));
        for (variant, _) in VARIANTS {
            let metric =
                Metric::matrix(rows.iter().map(|row| row.iter().map(|&d| d.into()).collect()).collect())?;
            let problem = AnyProblem::new(&Server::new(variant, metric, 0..k as u32)?);
            let found = erased::solve(&problem, &goal, &Limits::states(states), watch)?;
            cells.push(Cell::Between(found.certificate.ratio_lower(), found.certificate.ratio_upper()));
        }
    }
    Ok(cells)
}

fn findings(table: &Table) -> Vec<String> {
    let mut lines = Vec::new();
    for k in sort::distinct(table.iter().map(|row| row[0].lower())) {
        let rows: Vec<_> = table.iter().filter(|row| row[0].lower() == k).collect();
        let count = |holds: &dyn Fn(&[Cell]) -> bool| rows.iter().filter(|row| holds(row)).count();
        let above = |a: usize, b: usize| count(&|row| row[a].lower() > row[b].upper());
        lines.push(format!(
            "k={k}, {}: C_a > C_b on {}, C_a < C_b on {}, C_b > C on {}",
            counted(rows.len() as u64, "metric"),
            above(3, 4),
            above(4, 3),
            above(4, 2)
        ));
        for (column, name) in COLUMNS.iter().enumerate().skip(2) {
            let values = || rows.iter().map(|row| row[column].lower());
            let (least, most) =
                (values().min().unwrap_or(Num::ZERO.into()), values().max().unwrap_or(Ratio::Infinite));
            let first = rows.iter().find(|row| row[column].lower() == most).map(|row| row[1].to_string());
            let reached = count(&|row| row[column].lower() == most);
            lines.push(format!(
                "  {name} is from {least} to {most}, the most on {reached}, first {}",
                first.unwrap_or_default()
            ));
        }
    }
    lines
}
