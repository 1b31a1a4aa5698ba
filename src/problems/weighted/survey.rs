//! The integrality gap: how it grows with M, and how large it gets with l times the servers.

use advsearch_adversaries::{Mutator, candidate_rng};

use super::constructions::{Generate, Part, read_generate};
use super::{WeightedServer, lp_value};
use crate::entry::{Cell, Job, Survey};
use crate::format::Fields;
use crate::{BUDGET, Instance, Num, Ratio, Result, Watch, optimum};

pub(super) fn gap() -> Survey {
    Survey {
        name: "gap",
        about: "The optimum, the augmented optimum and the LP on Generate's input, as M doubles",
        parameters: &[
            ("points", "the paper's n (default: 4)"),
            ("shrink", "its C (default: 2)"),
            ("base", "the largest M (default: 64)"),
        ],
        columns: &["M", "requests", "optimum", "augmented", "lp", "lemma-5", "gap"],
        jobs: |fields| {
            let largest = read_generate(&fields.or(&[("base", "64")]))?;
            let job =
                |power: u32| -> Job { Box::new(move |_| gap_row(Generate { base: 1 << power, ..largest })) };
            Ok((1..=largest.base.ilog2()).map(job).collect())
        },
        findings: |rows| {
            let ends = rows.first().zip(rows.last());
            Vec::from_iter(ends.map(|(a, b)| {
                format!(
                    "The gap with augmentation goes from {} at M={} to {} at M={}.",
                    a[6], a[0], b[6], b[0]
                )
            }))
        },
    }
}

fn bounds(problem: &WeightedServer, requests: &[u32]) -> Result<(Num, Num)> {
    optimum(problem, requests, BUDGET).map(|best| (best.lower, best.upper))
}

fn gap_row(generate: Generate) -> Result<Vec<Cell>> {
    let Instance { problem, requests, .. } = generate.stream(1)?.collect()?;
    let augmented =
        bounds(&problem.clone().augmented(generate.allowed_augment()).for_all_augmented(), &requests)?;
    let (own, lp) = (bounds(&problem, &requests)?, lp_value(&problem, &requests)?);
    let gap = Cell::Between(Ratio::of(&augmented.0, &lp.1), Ratio::of(&augmented.1, &lp.0));
    let between = [own, augmented, lp].map(|(lower, upper)| Cell::Between(lower.into(), upper.into()));
    let lemma = Cell::exact(generate.solution(Part::Whole).cost(&problem));
    Ok([Cell::exact(generate.base), Cell::exact(requests.len())]
        .into_iter()
        .chain(between)
        .chain([lemma, gap])
        .collect())
}

pub(super) fn augmented_gap() -> Survey {
    Survey {
        name: "augmented-gap",
        about: "A search for the largest gap when the integral optimum has L times the servers",
        parameters: &[
            ("evals", "how many inputs for each row (default: 300)"),
            ("seed", "of all random choices (default: 0)"),
        ],
        columns: &["points", "weights", "gap", "requests"],
        jobs: augmented_jobs,
        findings: |rows| {
            Vec::from_iter(
                rows.iter()
                    .map(|row| row[2].lower())
                    .max()
                    .map(|gap| format!("The largest gap found is {gap}.")),
            )
        },
    }
}

fn augmented_jobs(fields: &Fields) -> Result<Vec<Job>> {
    let (evals, seed) =
        (fields.whole_or("evals", 1..=1 << 30, 300)?, fields.whole_or("seed", 0..=usize::MAX, 0)?);
    let settings: [(u32, &[u32]); 6] =
        [(5, &[2, 1]), (6, &[5, 1]), (8, &[3, 1]), (8, &[20, 1]), (8, &[4, 4, 1]), (10, &[9, 3, 1])];
    let job = |(points, weights): (u32, &'static [u32])| -> Job {
        Box::new(move |watch| climb(points, weights, evals as u64, seed as u64, watch))
    };
    Ok(settings.map(job).into())
}

/// Keeps the input with the largest certain gap, and tries changes to it.
fn climb(points: u32, weights: &[u32], evals: u64, seed: u64, watch: &Watch) -> Result<Vec<Cell>> {
    let problem = WeightedServer::new(
        points,
        &Vec::from_iter(weights.iter().map(|&w| w.into())),
        Some(&vec![0; weights.len()]),
    )?;
    let augmented = problem.clone().augmented(problem.class_count()).for_all_augmented();
    let (mutator, mut best) =
        (Mutator::new(&problem, 40), (Num::ZERO, Instance::finite(&problem, Vec::new())));
    for index in (0..evals).take_while(|_| !watch.is_interrupted()) {
        let rng = &mut candidate_rng(seed, index);
        let (fresh, mut child) = (Instance::finite(&problem, mutator.sequence(rng)), best.1.clone());
        mutator.mutate(&mut child, &fresh, rng);
        let input = if index % 4 == 0 { fresh } else { child };
        let (_, lp) = lp_value(&problem, &input.requests)?;
        let gap =
            if lp.is_zero() { lp } else { optimum(&augmented, &input.requests, BUDGET / 100)?.lower / lp };
        if gap >= best.0 {
            best = (gap, input);
        }
    }
    let list = |numbers: &[u32]| Cell::Text(Vec::from_iter(numbers.iter().map(u32::to_string)).join(","));
    Ok(vec![Cell::exact(points), list(weights), Cell::exact(best.0), list(&best.1.requests)])
}
