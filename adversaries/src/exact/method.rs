//! The choice between a product's tables and a listing of whole positions.

use std::cmp::max_by_key;
use std::time::Duration;

use advsearch_model::{Arena, Problem, Question, Ratio, Result, Watch};

use super::{GRACE, Limits, Solved, certify, explore, grid};

/// So many positions are listed before a product is tried.
const FIRST_LISTING: usize = 1_000;
/// Two algorithms that keep in step have few positions and a vast product, so they are listed this many times as far.
const IN_STEP: usize = 100;
/// How long positions are listed after an interrupt has ended the work on tables.
const LAST_LISTING: Duration = Duration::from_millis(400);

/// Solves `arena` on the tables of its product where that pays, and otherwise on a listing of its positions.
pub(super) fn find<P: Problem>(arena: &Arena<P>, limits: &Limits, watch: &Watch) -> Result<Solved<P>> {
    let (Some(fewest), Some(tabled)) = (limits.grid_from, grid::arena(arena)?) else {
        return on_a_listing(arena, limits, watch);
    };
    let is_relative = matches!(arena.question(), Question::Relative(..));
    let few = fewest.min(FIRST_LISTING) * if is_relative { IN_STEP } else { 1 };
    if limits.states_for(arena) <= few {
        return on_a_listing(arena, limits, watch);
    }
    let first = on_a_listing(arena, &Limits { max_states: Some(few), ..limits.clone() }, watch)?;
    if first.states <= few || first.certificate.ratio_lower() == Ratio::Infinite {
        return Ok(first);
    }
    watch.say("listing".into());
    match grid::solve(&tabled, fewest, limits, watch)? {
        Some(solved) if solved.is_exact() => Ok(solved),
        unfinished if watch.is_interrupted() => {
            // Tables show little until they are whole, while the worst cycle is often near the start.
            let brief = Watch::default().within(LAST_LISTING, |timer| on_a_listing(arena, limits, timer));
            let others = unfinished.into_iter().chain(brief.ok());
            let best = others.fold(first, |a, b| max_by_key(a, b, |solved| solved.certificate.ratio_lower()));
            Ok(Solved { cut: Some("interrupted".into()), ..best })
        }
        _ => on_a_listing(arena, limits, watch),
    }
}

fn on_a_listing<P: Problem>(arena: &Arena<P>, limits: &Limits, watch: &Watch) -> Result<Solved<P>> {
    watch.say("listing".into());
    let explored = explore(arena, limits, watch)?;
    watch.say("solving".into());
    let certificate = watch.with_grace(GRACE, || certify(arena, &explored))?;
    Ok(Solved { certificate, states: explored.graph.states(), cut: explored.cut, grid: None })
}
