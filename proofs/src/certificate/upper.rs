//! Checks a potential function at every position.
//!
//! If it is never negative, and `alg + potential after - potential before <= ratio * opt` on every step, then
//! summing over any input gives `ALG <= ratio * OPT + potential at the start`. It is the least that works if
//! the adversary can always collect it: by steps that meet the inequality exactly, down the ranks, to a zero.

use advsearch_model::{Arena, Num, Position, Problem, parallel};

use super::table::Table;
use super::{Checked, Rejection, Row, Upper, require};

pub(super) fn check<P: Problem>(arena: &Arena<P>, upper: &Upper) -> Checked {
    let Upper { ratio, additive, potential, .. } = upper;
    let (table, positions) = Table::new(arena, potential)?;
    require(!ratio.is_negative(), || "the ratio is negative".into())?;
    require(potential[0].value.as_ref() == Some(additive), || {
        "the constant is not the first potential".into()
    })?;
    require(!arena.problem().is_strict() || additive.is_zero(), || "a strict ratio has no constant".into())?;
    let check = |index: usize| {
        let (row, position) = (&potential[index], &positions[index]);
        check_row(arena, &table, ratio, row, position).err().map(|rejection| match rejection {
            Rejection::Invalid(cause) => Rejection::Invalid(format!("row {index} of the potential: {cause}")),
            unchecked => unchecked,
        })
    };
    parallel::find_first(positions.len(), check).map_or(Ok(()), Err)?;
    Ok(super::reports::check(arena, &positions)?)
}

fn check_row<P: Problem>(
    arena: &Arena<P>,
    table: &Table,
    ratio: &Num,
    row: &Row,
    at: &Position<P>,
) -> Checked {
    let Some(value) = &row.value else { return Ok(()) };
    require(!value.is_negative(), || "its value is negative".into())?;
    let mut is_least = value.is_zero();
    for action in arena.actions(at)? {
        let request =
            || action.request.as_ref().map_or("a fresh start".into(), |request| format!("`{request:?}`"));
        let missing = || Rejection::Invalid(format!("a position after {} is missing", request()));
        let (mut expected, mut descends) = (Num::ZERO, false);
        // The least total, and whether every choice with that total descends.
        let mut cheapest = None::<(Num, bool)>;
        for branch in &action.branches {
            // An algorithm that is free to choose simply never goes where the table does not.
            let Some((after, rank)) = table.get(arena, &branch.position)? else {
                if arena.is_game() { continue } else { return Err(missing()) }
            };
            let total = &branch.alg + after;
            expected += &branch.probability * &total;
            cheapest = cheapest.into_iter().chain([(total, *rank < row.rank)]).min();
            descends |= *rank < row.rank;
        }
        let (total, descends) =
            if arena.is_game() { cheapest.ok_or_else(missing)? } else { (expected, descends) };
        let needed = total - ratio * &action.opt;
        require(needed <= *value, || format!("{} needs a potential of {needed}, not {value}", request()))?;
        is_least |= needed == *value && descends;
    }
    require(is_least, || format!("its value {value} is not the least that works"))
}
