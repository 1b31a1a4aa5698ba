//! The exact ratio of a deterministic algorithm with many positions, on the tables of its product.
//!
//! No position and no arc is stored: only a few machine integers for each cell.

mod reach;
mod schedule;
mod trial;

use advsearch_model::product::{Product, Room, Stride, Tables};
use advsearch_model::{
    Arena, Error, Instance, Num, Position, Problem, Question, Ratio, Result, Symmetry, Watch, abilities,
    parallel,
};
use advsearch_proofs::certificate::{Attack, Certificate, Grid, Lower, Upper};

use self::reach::Reach;
use self::schedule::Schedule;
use self::trial::{Cycle, Outcome, Trial};
use super::lift::{Leg, Lift};
use super::{GRACE, Limits, Solved, tidy};

/// The bytes for each cell: its mark, its score and its rank, and its share of a frontier.
const CELL_BYTES: usize = 22;
/// An algorithm with more states than this most likely has infinitely many.
const MAX_ROWS: usize = 2_000_000;
/// With more cells than this for each one that is reached, listing the positions is quicker.
const MAX_SPARSENESS: usize = 64;
/// The most moves of a rival. Its half is listed under every effect, though few of those may ever meet it.
const MAX_RIVAL_MOVES: usize = 50_000_000;
/// About what a position takes in a listing: its bytes, and its time as that of sweeping so many cells.
const LISTED_BYTES: usize = 1_000;
const LISTED_WORK: usize = 500;
/// In the same unit, what a batch takes beside its cells, and what is too little to be worth saving.
const BATCH_WORK: usize = 128;
const LEAST_WORK: usize = 10_000_000;

/// A product, and which of its cells are positions.
pub struct Positions<P: Problem> {
    product: Product<P>,
    reach: Reach,
}

impl<P: Problem> Positions<P> {
    /// Those of `arena`, unless it has no product that is dense and within `limits`.
    pub fn of(arena: &Arena<P>, limits: &Limits, watch: &Watch) -> Result<Option<Self>> {
        let max_states = limits.max_states.unwrap_or(usize::MAX);
        let has_rival = matches!(arena.question(), Question::Relative(..));
        let room = Room {
            rows: max_states.min(MAX_ROWS),
            cells: max_states.saturating_mul(MAX_SPARSENESS).min(u32::MAX as usize),
            moves: if has_rival { MAX_RIVAL_MOVES } else { usize::MAX },
            bytes: limits.memory,
            cell_bytes: CELL_BYTES,
        };
        let Some(product) = Product::new(arena, room)? else { return Ok(None) };
        let reach = Reach::of(product.tables(), watch)?;
        let is_dense = product.tables().cells() / MAX_SPARSENESS <= reach.states;
        Ok((is_dense && reach.states <= max_states).then_some(Positions { product, reach }))
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.reach.states
    }

    /// The greatest ratio of any cycle, unless the work is stopped or outgrows machine words.
    pub fn max_cycle_ratio(&self) -> Option<Ratio> {
        let found = climb(self.product.tables(), &self.reach, usize::MAX)?;
        (found.grid.is_some() || found.ratio == Ratio::Infinite).then_some(found.ratio)
    }

    /// An input that goes round `cycle`, from its cell that is nearest to the start.
    fn input(&self, mut cycle: Vec<Stride>) -> Result<Instance<P>> {
        let (tables, arena) = (self.product.tables(), self.product.arena());
        let nearest =
            (0..cycle.len()).min_by_key(|&place| self.reach.distance(cycle[place].cell)).unwrap_or(0);
        let route = self.reach.route(tables, cycle[nearest].cell);
        cycle.rotate_left(nearest + 1);
        let leg = |stride: &Stride| {
            let [alg, opt] = [stride.alg, stride.opt].map(|cost| &tables.costs()[cost as usize]);
            Leg { alg, opt, end: stride.cell }
        };
        let is_at = |position: &Position<P>, cell| Ok(self.product.cell(position)? == Some(cell));
        let (lift, mut entry) = (Lift { arena, is_at: &is_at }, arena.start().clone());
        let opening = lift.follow(&mut entry, &Vec::from_iter(route.iter().map(leg)))?;
        lift.cycle((entry, opening.into_iter().flatten().collect()), &Vec::from_iter(cycle.iter().map(leg)))
    }
}

/// The best cycle that was found, and unless its ratio is infinite or the work was stopped, the proof that it is.
struct Climbed {
    ratio: Ratio,
    cycle: Vec<Stride>,
    grid: Option<Grid>,
}

/// Each cycle that beats a trial gives the next. There is no result if the numbers outgrow machine words, or the
/// sweeps would take more than `work`, counted in cells.
fn climb(tables: &Tables, reach: &Reach, work: usize) -> Option<Climbed> {
    let schedule = Schedule::of(tables);
    let first_score = |cell| if reach.has(cell) { 0 } else { Grid::UNREACHED };
    let mut scores = Vec::from_iter((0..tables.cells()).map(first_score));
    let mut sweeps_left = work / (tables.cells() + BATCH_WORK * schedule.batches.len());
    let mut best = Climbed { ratio: Num::ZERO.into(), cycle: Vec::new(), grid: None };
    while let Ratio::Finite(ratio) = &best.ratio {
        match Trial::new(tables, &schedule, &mut scores, ratio)?.run(&mut sweeps_left) {
            Outcome::Settled(grid) => return Some(Climbed { grid: Some(grid), ..best }),
            Outcome::Beaten(Cycle { ratio, strides }) => (best.ratio, best.cycle) = (ratio, strides),
            Outcome::GivenUp => return None,
            Outcome::Halted => break,
        }
    }
    Some(best)
}

/// The answer in `arena`, unless it has under the `fewest` positions, or they are better listed one by one.
pub(super) fn solve<P: Problem>(
    arena: &Arena<P>,
    fewest: usize,
    limits: &Limits,
    watch: &Watch,
) -> Result<Option<Solved<P>>> {
    let positions = match watch.until(None, || Positions::of(arena, limits, watch)) {
        Ok(Some(positions)) if positions.count() >= fewest => positions,
        // A listing comes to the same limit, and gives a lower bound as well.
        Ok(_) | Err(Error::Limit(_)) => return Ok(None),
        Err(error) => return Err(error),
    };
    watch.say("solving".into());
    // A gain that winds along a long chain takes a sweep for every few steps, and a listing's solver follows it at once.
    let fits_a_listing = positions.count() <= limits.states_for(arena).min(limits.memory / LISTED_BYTES);
    let work = if fits_a_listing { LEAST_WORK.max(LISTED_WORK * positions.count()) } else { usize::MAX };
    let Some(Climbed { ratio, cycle, grid }) =
        watch.until(None, || parallel::in_pool(|| climb(positions.product.tables(), &positions.reach, work)))
    else {
        return Ok(None);
    };
    let upper = match (&ratio, &grid) {
        (Ratio::Finite(ratio), Some(grid)) => {
            let additive = grid.value(0).unwrap_or_default();
            Some(Upper { ratio: ratio.clone(), additive, potential: Vec::new(), rule: None })
        }
        _ => None,
    };
    let input = || Ok::<_, Error>(tidy(arena.question(), positions.input(cycle.clone())?, &ratio));
    let input = (!cycle.is_empty()).then(|| watch.with_grace(GRACE, input)).transpose()?;
    let lower = input.map(|input| Lower { ratio, attack: Attack::Input(input) });
    let (states, product) = (positions.count(), positions.product);
    Ok(Some(Solved {
        certificate: Certificate { symmetric: product.arena().is_symmetric(), upper, lower },
        states,
        cut: None,
        grid: grid.map(|grid| (product, grid)),
    }))
}

/// The arena whose product would answer the question of `arena`, if there may be one.
pub(super) fn arena<P: Problem>(arena: &Arena<P>) -> Result<Option<Arena<P>>> {
    let arena = match abilities::symmetry(arena.problem()) {
        // A small group saves fewer positions than the tables save time.
        Symmetry::Group(_) => Arena::new(arena.problem(), arena.question(), false)?,
        _ => arena.clone(),
    };
    Ok(Some(arena).filter(Product::suits))
}
