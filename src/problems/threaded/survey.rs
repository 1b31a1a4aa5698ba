//! The experiment of Table I, on new instances with its parameters.

use advsearch_adversaries::candidate_rng;
use rand::Rng;

use super::{Caching, Objective, Task, ThreadedCaching, concatenate, random_merge, scs_merge};
use crate::entry::{Cell, Job, Survey, Table};
use crate::format::Fields;
use crate::{BUDGET, Instance, Ratio, Result, counted, expected_cost, optimum};

const COLUMNS: &[&str] = &["chains", "concatenating", "randomized", "scs", "opt"];

pub(super) fn table_1() -> Survey {
    Survey {
        name: "table-1",
        about: "Three heuristics against the optimum: 5 tasks with times up to 1000, k=2, and 3 or 4 chains",
        parameters: &[
            ("rows", "how many instances (default: 18)"),
            ("length", "the requests in a chain, which the paper does not give (default: 10)"),
            ("seed", "of all random choices (default: 0)"),
        ],
        columns: COLUMNS,
        jobs,
        findings,
    }
}

fn jobs(fields: &Fields) -> Result<Vec<Job>> {
    let (length, seed) =
        (fields.whole_or("length", 1..=1000, 10)?, fields.whole_or("seed", 0..=usize::MAX, 0)?);
    let job = |index: usize| -> Job {
        Box::new(move |_| row(length, &mut candidate_rng(seed as u64, index as u64)))
    };
    Ok((0..fields.whole_or("rows", 1..=1_000_000, 18)?).map(job).collect())
}

fn row(length: usize, rng: &mut impl Rng) -> Result<Vec<Cell>> {
    let tasks = [(); 5].map(|()| Task { time: rng.random_range(1..=1000u32).into(), size: 1 });
    let chains: Vec<Vec<u32>> =
        (0..rng.random_range(3..=4)).map(|_| (0..length).map(|_| rng.random_range(0..5)).collect()).collect();
    let Instance { problem, requests, .. } =
        ThreadedCaching::new(2, 1, Caching::Forced, Objective::Makespan, &tasks)?.input(&chains);
    let mut cells = vec![Cell::exact(chains.len())];
    for algorithm in [concatenate(), random_merge(rng.random()), scs_merge()] {
        cells.push(Cell::exact(expected_cost(&problem, &algorithm, &requests, BUDGET)?));
    }
    let best = optimum(&problem, &requests, BUDGET)?;
    cells.push(Cell::Between(best.lower.into(), best.upper.into()));
    Ok(cells)
}

fn findings(rows: &Table) -> Vec<String> {
    let value =
        |cell: &Cell| if let Ratio::Finite(value) = cell.upper() { value.to_f64() } else { f64::INFINITY };
    let line = |column: usize| {
        let best = rows
            .iter()
            .filter(|row| row[1..4].iter().all(|other| other.lower() >= row[column].lower()))
            .count();
        let mean =
            rows.iter().map(|row| value(&row[column]) / value(&row[4])).sum::<f64>() / rows.len() as f64;
        format!(
            "{} is best in {best} of {}, and on average {mean:.2} times the optimum",
            COLUMNS[column],
            counted(rows.len() as u64, "row")
        )
    };
    (1..4).map(line).collect()
}
