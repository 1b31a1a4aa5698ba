//! The table of `replay --steps`: the algorithm and an optimal schedule side by side.

use advsearch_model::{apply_own, with_epilogue};
use serde_json::{Map, Value};

use super::Report;
use super::table::table;
use crate::catalogue::{Catalogued, Detail, NamedAlgorithm};
use crate::format::Names;
use crate::{Contender, Dice, Error, Instance, Result, Side, optimum};

/// The most text that the table may take, since each row holds two whole configurations.
const MAX_BYTES: usize = 1 << 28;

const COLUMNS: [&str; 10] =
    ["step", "request", "move", "cost", "config", "opt_move", "opt_cost", "opt_config", "potential", "slack"];

pub fn add<P: Catalogued>(
    report: &mut Report,
    Instance { problem, requests, .. }: &Instance<P>,
    names: &Names,
    (algorithm, contender): (&NamedAlgorithm<P>, &Contender<P>),
    seed: u64,
    budget: u64,
) -> Result<()> {
    let best = optimum(problem, requests, budget)?;
    let requests = with_epilogue(problem, requests);
    let potential = (algorithm.potential)(problem);
    let (mut run, mut offline) = (contender.start_on(problem, &requests)?, problem.start(Side::Offline));
    let mut before =
        potential.as_ref().map(|potential| potential.value(problem, &run, &offline)).transpose()?;
    let mut dice = Dice::seeded(seed);
    let (mut rows, mut parts, mut bytes) = (Vec::new(), Vec::<Detail>::new(), 0);
    for (request, offline_move) in requests.iter().zip(&best.schedule) {
        let previous = algorithm.details.map(|details| (details, offline.clone()));
        let offline_cost = apply_own(problem, &mut offline, request, offline_move)?;
        if let Some((details, previous)) = previous {
            let numbered = |part: Detail| {
                [("step".into(), (rows.len() + 1).to_string())].into_iter().chain(part).collect()
            };
            parts.extend(details(problem, &run, request, [&previous, &offline])?.into_iter().map(numbered));
        }
        let (action, cost) = run.serve(problem, request, &mut dice)?;
        if problem.is_setup(request) {
            continue;
        }
        let mut row = vec![
            (rows.len() + 1).to_string(),
            problem.show_request(request, names),
            problem.show_move(&action, names),
            cost.to_string(),
            problem.show_config(run.config(), names),
            problem.show_move(offline_move, names),
            offline_cost.to_string(),
            problem.show_config(&offline, names),
        ];
        if let Some((potential, before)) = potential.as_ref().zip(before.as_mut()) {
            let after = potential.value(problem, &run, &offline)?;
            row.extend([
                after.to_string(),
                potential.slack(&cost, &offline_cost, before, &after).to_string(),
            ]);
            *before = after;
        }
        bytes += row.iter().map(|cell| cell.len() + 64).sum::<usize>();
        if bytes + 512 * parts.len() > MAX_BYTES {
            return Err(Error::input(format!("--steps would print more than {} MiB", MAX_BYTES >> 20)));
        }
        rows.push(row);
    }
    report.text += &table(&COLUMNS, &rows);
    if let Some(first) = parts.first() {
        let heading: Vec<&str> = first.iter().map(|(name, _)| name.as_str()).collect();
        let cells = |part: &Detail| part.iter().map(|(_, cell)| cell.clone()).collect();
        report.text += "\nEach step in parts, with the slack of each inequality of the proof:\n";
        report.text += &table(&heading, &Vec::from_iter(parts.iter().map(cells)));
        let filled = |part: Detail| part.into_iter().filter(|(_, cell)| !cell.is_empty()).collect::<Value>();
        report.field("parts", parts.into_iter().map(filled).collect::<Value>());
    }
    if run.algorithm().is_randomized() {
        report.text += &format!("The steps are one sampled run, with seed {seed}.\n");
    }
    if !best.is_exact() {
        report.text += "The offline schedule is the best that was found, and may not be optimal.\n";
    }
    report.text += "\n";
    let object = |row: Vec<String>| {
        Map::from_iter(COLUMNS.iter().map(|name| name.to_string()).zip(row.into_iter().map(Value::from)))
    };
    report.field("steps", rows.into_iter().map(object).collect::<Vec<_>>());
    Ok(())
}
