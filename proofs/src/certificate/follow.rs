//! Reads a certificate's potential along one input, for a report. No verdict rests on it.

use std::sync::Arc;

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::product::Product;
use advsearch_model::{Action, Arena, Num, Position, Question};

use super::table::Table;
use super::{Certificate, Checked, Grid};

/// The potential of a certificate, by position.
pub struct PotentialTable {
    arena: Arena<AnyProblem>,
    values: Values,
    ratio: Num,
    additive: Num,
}

enum Values {
    Rows(Table),
    Cells(Box<Product<AnyProblem>>, Arc<Grid>),
}

/// Where an input has come to in a [`PotentialTable`].
pub struct Follower<'a> {
    potential: &'a PotentialTable,
    position: Position<AnyProblem>,
    value: Num,
}

impl PotentialTable {
    /// That of an answer to `question`, unless it has no upper bound.
    pub fn of(
        certificate: &Certificate<AnyProblem>,
        grid: Option<&Arc<Grid>>,
        problem: &AnyProblem,
        question: &Question<AnyProblem>,
    ) -> Checked<Option<PotentialTable>> {
        let Some(upper) = &certificate.upper else { return Ok(None) };
        let arena = Arena::new(problem, question, certificate.symmetric)?;
        let values = match grid {
            Some(grid) => Values::Cells(Box::new(grid.product(&arena)?), grid.clone()),
            None => Values::Rows(Table::new(&arena, &upper.potential)?.0),
        };
        Ok(Some(PotentialTable {
            arena,
            values,
            ratio: upper.ratio.clone(),
            additive: upper.additive.clone(),
        }))
    }

    fn value(&self, position: &Position<AnyProblem>) -> Option<Num> {
        match &self.values {
            Values::Rows(table) => table.get(&self.arena, position).ok()?.map(|(value, _)| value.clone()),
            Values::Cells(product, grid) => grid.value(product.cell(position).ok()??),
        }
    }

    /// A follower before the first request.
    pub fn start(&self) -> Follower<'_> {
        Follower { potential: self, position: self.arena.start().clone(), value: self.additive.clone() }
    }
}

impl Follower<'_> {
    /// The potential now.
    pub fn value(&self) -> &Num {
        &self.value
    }

    /// The potential after `request`, which the adversary serves by moving to `offline`, and the slack of that step.
    ///
    /// There is none if the table has no such step, or the algorithm may answer in several ways.
    pub fn step(&mut self, request: &AnyValue, offline: &AnyValue) -> Option<[Num; 2]> {
        let PotentialTable { arena, ratio, .. } = self.potential;
        let fits = |action: &Action<AnyProblem>| match action.branches.as_slice() {
            [only] => only.position.offline_config().is_none_or(|config| config == offline),
            _ => false,
        };
        let actions = arena.actions_for(&self.position, request).ok()?;
        let mut action = actions.into_iter().filter(fits).min_by(|a, b| a.opt.cmp(&b.opt))?;
        let branch = action.branches.pop()?;
        let after = self.potential.value(&branch.position)?;
        let slack = ratio * &action.opt - &branch.alg - (&after - &self.value);
        (self.position, self.value) = (branch.position, after.clone());
        Some([after, slack])
    }
}
