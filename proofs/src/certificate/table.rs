//! Rebuilds the positions that a certificate's rows name.

use advsearch_model::{Arena, Halt, Num, Position, Problem, parallel};
use rustc_hash::FxHashMap;

use super::{Checked, Rejection, require};

/// How a position is reached: from which earlier row, by which of its actions, and by which branch of that.
pub type Step = [u32; 3];

/// A position, and what a certificate says about it. The first row is the start, whose step is all zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// How it is reached.
    pub step: Step,
    /// The potential or the credit there. A row that only leads to others has none.
    pub value: Option<Num>,
    /// A number that falls on the steps that gain nothing, which shows that they cannot go on for ever.
    pub rank: u32,
}

/// The positions that `steps` reach.
pub(super) fn rebuild<P: Problem>(arena: &Arena<P>, steps: &[Step]) -> Checked<Vec<Position<P>>> {
    require(steps.first() == Some(&[0; 3]), || "the first row is not the start".into())?;
    let mut positions = Vec::with_capacity(steps.len());
    positions.push(arena.start().clone());
    let mut families = steps[1..].chunk_by(|a, b| a[0] == b[0]).peekable();
    while families.peek().is_some() {
        let is_ready = |family: &&[Step]| (family[0][0] as usize) < positions.len();
        let ready: Vec<&[Step]> = std::iter::from_fn(|| families.next_if(is_ready)).take(1 << 14).collect();
        require(!ready.is_empty(), || {
            format!("row {} does not follow from an earlier one", positions.len())
        })?;
        let children = |family: &[Step]| {
            let actions = arena.actions(&positions[family[0][0] as usize])?;
            let child = |&[parent, action, branch]: &Step| {
                let found =
                    actions.get(action as usize).and_then(|action| action.branches.get(branch as usize));
                let missing = || {
                    Rejection::Invalid(format!("row {parent} has no action {action} with branch {branch}"))
                };
                found.map(|branch| branch.position.clone()).ok_or_else(missing)
            };
            family.iter().map(child).collect()
        };
        let built: Vec<Checked<Vec<Position<P>>>> =
            parallel::map(ready.len(), |index| children(ready[index]));
        built.into_iter().try_for_each(|family| family.map(|family| positions.extend(family)))?;
    }
    Ok(positions)
}

/// The value and the rank of each position that has them, by its key.
pub(super) struct Table(FxHashMap<Box<[u8]>, (Num, u32)>);

impl Table {
    /// The table of `rows`, and the position of each.
    pub fn new<P: Problem>(arena: &Arena<P>, rows: &[Row]) -> Checked<(Table, Vec<Position<P>>)> {
        let positions = rebuild(arena, &rows.iter().map(|row| row.step).collect::<Vec<_>>())?;
        let key = |at: &Position<P>| Halt::check().and_then(|()| arena.key(at)).map(Box::<[u8]>::from);
        let keys = parallel::map(positions.len(), |index| key(&positions[index]));
        let mut table = FxHashMap::with_capacity_and_hasher(rows.len(), Default::default());
        for (index, (key, row)) in keys.into_iter().zip(rows).enumerate() {
            let key = key?;
            let Some(value) = row.value.clone() else { continue };
            require(table.insert(key, (value, row.rank)).is_none(), || {
                format!("row {index} repeats a position")
            })?;
        }
        Ok((Table(table), positions))
    }

    pub fn get<P: Problem>(
        &self,
        arena: &Arena<P>,
        at: &Position<P>,
    ) -> advsearch_model::Result<Option<&(Num, u32)>> {
        Ok(self.0.get(arena.key(at)?.as_slice()))
    }
}
