//! One trial ratio on a product: raises the potentials until they settle, or until a cycle is seen to beat it.
//!
//! A cell's score is its potential, shifted to the left, less the length of the path that gains it. So a plain maximum
//! prefers the shorter of two paths, a cycle that gains nothing is never followed, and the ranks come for free.

use advsearch_model::product::{Stride, Tables};
use advsearch_model::{Halt, Num, Ratio, Result, parallel};
use advsearch_proofs::certificate::Grid;
use rustc_hash::FxHashMap;

use super::schedule::{Block, Moves, Schedule};

/// The greatest score, and the greatest cost in the same units. A sum of three still fits a machine word.
const MAX_SCORE: i64 = 1 << 61;
/// From how many of the highest cells a cycle is looked for after each sweep.
const WALKS: usize = 8;
/// For how many sweeps a trial that is beaten waits for a better cycle. The first to close is only the shortest, and a
/// new trial would take as many sweeps again to come this far.
const PATIENCE: usize = 2;

/// A cycle, which begins where its last step ends.
pub(super) struct Cycle {
    pub ratio: Ratio,
    pub strides: Vec<Stride>,
}

/// How a trial ends.
pub(super) enum Outcome {
    Settled(Grid),
    Beaten(Cycle),
    /// The numbers have outgrown machine words, or the sweeps have run out.
    GivenUp,
    Halted,
}

pub(super) struct Trial<'a> {
    tables: &'a Tables,
    schedule: &'a Schedule,
    scale: Num,
    /// By how many bits a potential is shifted. No path without a cycle is as long as that power of two.
    shift: u32,
    /// Each cost as a score, and that times the ratio.
    paid: Vec<i64>,
    allowed: Vec<i64>,
    scores: &'a mut Vec<i64>,
    /// How many batches have been done, and after how many each row was last swept, and last rose.
    clock: u64,
    swept_at: Vec<u64>,
    risen_at: Vec<u64>,
}

/// The rows of a block that rose, with their new scores, and the highest score that rose, with its cell.
#[derive(Default)]
struct Rise {
    rows: Vec<usize>,
    scores: Vec<i64>,
    peak: Option<(i64, usize)>,
}

impl<'a> Trial<'a> {
    /// There is none if the costs outgrow machine words. `scores` may be those of an earlier trial, whose memory is
    /// used again, and must be [`Grid::UNREACHED`] where no input leads.
    pub fn new(
        tables: &'a Tables,
        schedule: &'a Schedule,
        scores: &'a mut Vec<i64>,
        ratio: &Num,
    ) -> Option<Trial<'a>> {
        let scale = Num::common_denominator(tables.costs()) * Num::common_denominator([ratio]);
        let shift = usize::BITS - tables.cells().leading_zeros();
        let as_scores = |factor: Num| {
            let score = |cost: &Num| {
                (cost * &factor).to_i64().filter(|units| (0..=MAX_SCORE >> shift).contains(units))
            };
            tables.costs().iter().map(|cost| Some(score(cost)? << shift)).collect::<Option<Vec<i64>>>()
        };
        let (paid, allowed) = (as_scores(scale.clone())?, as_scores(&scale * ratio)?);
        scores.iter_mut().for_each(|score| *score = 0.min(*score));
        let (swept_at, risen_at) = (vec![0; tables.rows()], vec![0; tables.rows()]);
        Some(Trial { tables, schedule, scale, shift, paid, allowed, scores, clock: 0, swept_at, risen_at })
    }

    /// Takes the sweeps that it makes from `sweeps_left`.
    pub fn run(mut self, sweeps_left: &mut usize) -> Outcome {
        let (mut best, mut waited) = (None::<Cycle>, 0);
        let otherwise = loop {
            let Some(fewer) = sweeps_left.checked_sub(1) else { return Outcome::GivenUp };
            *sweeps_left = fewer;
            let mut peaks = match self.sweep() {
                Ok(Some(peaks)) if peaks.is_empty() => return Outcome::Settled(self.into_grid()),
                Ok(Some(peaks)) => peaks,
                Ok(None) => break Outcome::GivenUp,
                Err(_) => break Outcome::Halted,
            };
            peaks.sort_unstable();
            let found = self.best_cycle(peaks.iter().rev().take(WALKS).map(|&(_, cell)| cell));
            match found.filter(|found| best.as_ref().is_none_or(|best| found.ratio > best.ratio)) {
                Some(better) => (best, waited) = (Some(better), 0),
                None => waited += 1,
            }
            if let Some(cycle) = best.take_if(|best| waited == PATIENCE || best.ratio == Ratio::Infinite) {
                return Outcome::Beaten(cycle);
            }
        };
        best.map_or(otherwise, Outcome::Beaten)
    }

    /// Raises every row once, and returns the peak of each block that rose. There are none on an overflow.
    fn sweep(&mut self) -> Result<Option<Vec<(i64, usize)>>> {
        let mut peaks = Vec::new();
        for batch in &self.schedule.batches {
            let rises = parallel::map_long(batch.len(), |block| self.raise(batch[block].clone()));
            self.clock += 1;
            for (block, rise) in batch.iter().zip(rises) {
                let rise = rise?;
                if rise.peak.is_some_and(|(score, _)| score > MAX_SCORE) {
                    return Ok(None);
                }
                peaks.extend(rise.peak);
                self.swept_at[block.clone()].fill(self.clock);
                self.take(rise);
            }
        }
        Ok(Some(peaks))
    }

    #[inline]
    fn gain(&self, alg: u32, opt: u32) -> i64 {
        self.paid[alg as usize] - self.allowed[opt as usize] - 1
    }

    /// Gives each cell of `block` the most that one step adds to a score. Rows that have not risen add nothing new.
    fn raise(&self, block: Block) -> Result<Rise> {
        Halt::check()?;
        let (tables, mut rise, mut best) = (self.tables, Rise::default(), Vec::new());
        for row in block {
            let is_news = |next: u32| self.risen_at[next as usize] >= self.swept_at[row];
            let mut news =
                tables.transitions(row).iter().filter(|transition| is_news(transition.next)).peekable();
            if news.peek().is_none() {
                continue;
            }
            let cells = tables.cells_of(row);
            let before = &self.scores[cells.clone()];
            before.clone_into(&mut best);
            for transition in news {
                let onward = &self.scores[tables.cells_of(transition.next as usize)];
                for Moves { opt, columns } in &self.schedule.moves[transition.effect as usize] {
                    relax(&mut best, onward, columns, self.gain(transition.alg, *opt));
                }
            }
            let mut peak = None;
            for ((score, &old), cell) in best.iter_mut().zip(before).zip(cells) {
                if old == Grid::UNREACHED {
                    *score = old;
                }
                peak = peak.max((*score > old).then_some((*score, cell)));
            }
            if peak.is_some() {
                rise.rows.push(row);
                rise.scores.extend(&best);
                rise.peak = rise.peak.max(peak);
            }
        }
        Ok(rise)
    }

    fn take(&mut self, Rise { rows, scores, .. }: Rise) {
        let mut rest = scores.as_slice();
        for row in rows {
            let cells = self.tables.cells_of(row);
            let own;
            (own, rest) = rest.split_at(cells.len());
            self.scores[cells].copy_from_slice(own);
            self.risen_at[row] = self.clock;
        }
    }

    /// The step from `cell` that adds the most, unless none gives a score above zero.
    ///
    /// Scores only rise, so that step gives at least the cell's own. A cycle of such steps therefore beats the trial.
    fn best_stride(&self, cell: usize) -> Option<Stride> {
        let score = |stride: &Stride| self.gain(stride.alg, stride.opt) + self.scores[stride.cell];
        self.tables.strides(self.tables.row_of(cell), cell).max_by_key(score).filter(|best| score(best) > 0)
    }

    /// The cycle with the highest ratio that the best steps from `origins` close, and of those the shortest.
    fn best_cycle(&self, origins: impl Iterator<Item = usize>) -> Option<Cycle> {
        let (mut walked, mut places, mut best) = (Vec::new(), FxHashMap::default(), None::<Cycle>);
        for mut cell in origins {
            let first = walked.len();
            while !places.contains_key(&cell)
                && let Some(stride) = self.best_stride(cell)
            {
                places.insert(cell, walked.len());
                walked.push(stride);
                cell = stride.cell;
            }
            let Some(&entry) = places.get(&cell).filter(|&&place| place >= first) else { continue };
            let strides = &walked[entry..];
            let total = |cost: fn(&Stride) -> u32| {
                strides.iter().map(|stride| &self.tables.costs()[cost(stride) as usize]).sum()
            };
            let ratio = Ratio::of(&total(|stride| stride.alg), &total(|stride| stride.opt));
            if best.as_ref().is_none_or(|held| (&ratio, held.strides.len()) > (&held.ratio, strides.len())) {
                best = Some(Cycle { ratio, strides: strides.to_vec() });
            }
        }
        best
    }

    fn into_grid(self) -> Grid {
        let Trial { scale, shift, scores, .. } = self;
        let mut values = std::mem::take(scores);
        let mut ranks = vec![0; values.len()];
        for (score, rank) in values.iter_mut().zip(&mut ranks).filter(|(score, _)| **score > 0) {
            let value = (*score >> shift) + 1;
            (*rank, *score) = (((value << shift) - *score) as u32, value);
        }
        Grid { scale, values, ranks }
    }
}

/// Nearly all of the time goes here. [`MAX_SCORE`] rules out an overflow, so none is checked for.
fn relax(best: &mut [i64], onward: &[i64], columns: &[[u32; 2]], gain: i64) {
    for &[from, to] in columns {
        let score = &mut best[from as usize];
        *score = (*score).max(gain.wrapping_add(onward[to as usize]));
    }
}
