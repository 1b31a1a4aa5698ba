//! Two algorithms' steps side by side.

use advsearch_model::with_epilogue;

use crate::erased::{Input, Player};
use crate::{Dice, Mixture, Result};

/// How many of the last steps are shown.
const SHOWN: usize = 50;
/// The most characters of a move or a configuration.
const MAX_CELL: usize = 200;

/// The heading of each column.
pub const COLUMNS: &[&str] =
    &["step", "request", "move", "cost", "config", "rival_move", "rival_cost", "rival_config"];

/// A row for each of the last steps up to the one numbered `last`.
pub fn rows(players: &[Player; 2], input: &Input, last: usize) -> Result<Vec<Vec<String>>> {
    let (instance, hidden) = (input.erased(), last.saturating_sub(SHOWN));
    let (problem, requests) = (&instance.problem, with_epilogue(&instance.problem, &instance.requests));
    let (before, shown) = requests[..last].split_at(hidden);
    let mut rows = Vec::from_iter(
        (hidden + 1..).zip(shown).map(|(step, request)| vec![step.to_string(), input.show_request(request)]),
    );
    for player in players {
        let mut mixture = Mixture::from(player.erased().start_on(problem, &requests)?);
        mixture.serve_all(problem, before)?;
        if mixture.runs()[0].1.algorithm().is_randomized() {
            for (row, request) in rows.iter_mut().zip(shown) {
                row.extend(["random".into(), mixture.serve(problem, request)?.to_string(), String::new()]);
            }
            continue;
        }
        let (_, mut run) = mixture.into_runs().remove(0);
        for (row, request) in rows.iter_mut().zip(shown) {
            let (action, cost) = run.serve(problem, request, &mut Dice::seeded(0))?;
            let [action, config] = input.show_move(&action, run.config()).map(cut);
            row.extend([action, cost.to_string(), config]);
        }
    }
    Ok(rows)
}

fn cut(text: String) -> String {
    match text.char_indices().nth(MAX_CELL) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
