//! The table of steps: the algorithm and an optimal schedule side by side.

use super::entrants::Entrant;
use super::job::ReplayJob;
use crate::entry::Detail;
use crate::erased::{Beside, WalkPlan};
use crate::format::Names;
use crate::jobs::given::cut;
use crate::{Error, Result};

/// The most text that the table may take, since each row holds two whole configurations.
const MAX_BYTES: usize = 1 << 28;
/// How many turns of a cycle are shown.
const TURNS: usize = 3;

/// Each step of the algorithm beside that of an optimal schedule, in words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Steps {
    /// One for each step, under [`COLUMNS`](Self::COLUMNS). It lacks the last two if the algorithm has no potential.
    pub rows: Vec<Vec<String>>,
    /// The parts of each step, where the algorithm's proof takes it apart.
    pub parts: Vec<Detail>,
    /// What the reader should be told about the steps.
    pub notes: Vec<String>,
}

impl Steps {
    /// The heading of each column.
    pub const COLUMNS: &[&str] = &[
        "step",
        "request",
        "move",
        "cost",
        "config",
        "opt_move",
        "opt_cost",
        "opt_config",
        "potential",
        "slack",
    ];

    pub(super) fn of(entrant: &Entrant, names: &Names, job: &ReplayJob) -> Result<Steps> {
        let plan = WalkPlan {
            beside: Beside::Optimum,
            potential_steps: usize::MAX,
            details: true,
            seed: job.seed,
            budget: job.budget,
        };
        let (mut rows, mut parts, mut bytes) = (Vec::new(), Vec::new(), 0);
        let notes = entrant.player.walk(&cut(entrant.input.clone(), Some(TURNS))?, plan, &mut |stride| {
            let mut row = vec![stride.number.to_string(), stride.scene.request(names)];
            let sides =
                stride.scene.moves(names).into_iter().zip(&stride.costs).zip(stride.scene.configs(names));
            for ((action, cost), config) in sides {
                row.extend([action, cost.to_string(), config]);
            }
            row.extend(stride.potential.iter().flatten().map(ToString::to_string));
            for mut part in stride.parts {
                part.insert(0, ("step".into(), stride.number.to_string()));
                parts.push(part);
            }
            bytes += row.iter().map(|cell| cell.len() + 64).sum::<usize>();
            rows.push(row);
            match bytes + 512 * parts.len() > MAX_BYTES {
                true => Err(Error::input(format!("--steps would print more than {} MiB", MAX_BYTES >> 20))),
                false => Ok(()),
            }
        })?;
        Ok(Steps { rows, parts, notes })
    }
}
