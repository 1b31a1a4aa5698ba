//! Few, small and whole weights that meet every demand at several sizes.

use advsearch_model::{Halt, Num, Result};

use super::simplex::{Row, Simplex};
use super::{Demand, Demands, Origin};
use crate::linear;

/// How many broken demands join the linear program at a time.
const BATCH: usize = 8;

/// One size: what it demands, and what a formula can be made of there.
pub struct Sheet<'a> {
    /// The demands.
    pub demands: &'a Demands,
    /// For each observation, the value of each term.
    pub terms: Vec<Vec<Num>>,
    /// The value of each scale, such as 1 and k.
    pub scales: Vec<Num>,
}

/// A term times a scale, which gets one weight.
#[derive(Clone)]
#[allow(missing_docs)]
pub struct Column {
    pub term: usize,
    pub scale: usize,
    /// How unwelcome it is in a formula. This is positive.
    pub price: Num,
}

/// One of the demands that contradict each other.
pub struct Blame {
    /// The number of its sheet.
    pub sheet: usize,
    /// Where it comes from.
    pub origin: Origin,
    /// So many times this one, and the rest likewise, add up to 0 <= a negative number.
    pub times: Num,
    /// It demands that these, each times the weight of its term, add up to at most `bound`.
    pub changes: Vec<Num>,
    /// The other side of that.
    pub bound: Num,
}

/// What comes of a fit.
pub enum Fit {
    /// One for each column.
    Weights(Vec<Num>),
    /// There are none, and each of these is needed to see it.
    Conflict(Vec<Blame>),
}

/// The weights of `columns` that meet the demands of all `sheets`.
pub fn fit(sheets: &[Sheet], columns: &[Column]) -> Result<Fit> {
    let mut program = Program { sheets, columns, known: Vec::new() };
    match program.solve(&vec![None; columns.len()])? {
        Fit::Weights(weights) => {
            let few = program.thinned(weights)?;
            program.rounded(few).map(Fit::Weights)
        }
        conflict => Ok(conflict),
    }
}

/// Those of `terms` that change in `blames` as no mix of the earlier ones does.
pub fn independent(blames: &[Blame], terms: Vec<usize>) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for term in terms {
        let as_a_mix = |blame: &Blame| {
            let factors = kept.iter().map(|&earlier| blame.changes[earlier].clone());
            (factors.enumerate().collect(), blame.changes[term].clone())
        };
        if linear::solve(blames.iter().map(as_a_mix).collect(), vec![Num::ZERO; kept.len()]).is_none() {
            kept.push(term);
        }
    }
    kept
}

/// The demands that have been found to matter, each with its sheet and the change of each term.
struct Program<'a> {
    sheets: &'a [Sheet<'a>],
    columns: &'a [Column],
    known: Vec<(usize, Demand<'a>, Vec<Num>)>,
}

/// For each column, the weight that it must have, if any.
type Pins = [Option<Num>];

impl<'a> Program<'a> {
    fn solve(&mut self, pins: &Pins) -> Result<Fit> {
        let free = Vec::from_iter((0..pins.len()).filter(|&column| pins[column].is_none()));
        let prices = Vec::from_iter(free.iter().map(|&column| self.columns[column].price.clone()));
        let (mut simplex, mut rows) = (Simplex::new(&prices), Vec::new());
        loop {
            let new = Vec::from_iter((rows.len()..self.known.len()).map(|number| self.row(number, pins)));
            rows.extend(new);
            if let Some(contradiction) = simplex.meet(&rows)? {
                return Ok(Fit::Conflict(self.blames(contradiction)));
            }
            let mut found = simplex.weights().into_iter();
            let weights = Vec::from_iter(pins.iter().filter_map(|pin| pin.clone().or_else(|| found.next())));
            self.add_broken(&weights)?;
            if self.known.len() == rows.len() {
                return Ok(Fit::Weights(weights));
            }
        }
    }

    fn row(&self, number: usize, pins: &Pins) -> Row {
        let (sheet, demand, changes) = &self.known[number];
        let mut row = Row { factors: Vec::new(), bound: demand.bound.clone() };
        for (column, pin) in self.columns.iter().zip(pins) {
            let factor = &changes[column.term] * &self.sheets[*sheet].scales[column.scale];
            match pin {
                Some(weight) => row.bound -= factor * weight,
                None => row.factors.push(factor),
            }
        }
        row
    }

    /// Adds the first few demands that `weights` break. The first are the easiest for a reader to follow.
    fn add_broken(&mut self, weights: &[Num]) -> Result<()> {
        for (number, sheet) in self.sheets.iter().enumerate() {
            Halt::check()?;
            let used = self.columns.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
            let used = Vec::from_iter(
                used.map(|(column, weight)| (column.term, weight * &sheet.scales[column.scale])),
            );
            let mut values = vec![None; sheet.terms.len()];
            let mut is_broken = |demand: &Demand| {
                let multiples = demand.multiples.iter().map(|(at, factor)| {
                    let value =
                        || used.iter().map(|(term, weight)| weight * &sheet.terms[*at][*term]).sum::<Num>();
                    factor * &*values[*at].get_or_insert_with(value)
                });
                multiples.sum::<Num>() > *demand.bound
            };
            let broken = Vec::from_iter(sheet.demands.all().filter(|demand| is_broken(demand)).take(BATCH));
            if !broken.is_empty() {
                self.known.extend(broken.into_iter().map(|demand| {
                    let changes = sheet.changes(&demand);
                    (number, demand, changes)
                }));
                break;
            }
        }
        Ok(())
    }

    /// In the order of the demands' discovery, and with whole multiples.
    fn blames(&self, mut contradiction: Vec<(usize, Num)>) -> Vec<Blame> {
        contradiction.sort();
        let scale = Num::common_denominator(contradiction.iter().map(|(_, times)| times));
        let blame = |(number, times): (usize, Num)| {
            let (sheet, demand, changes) = &self.known[number];
            let (origin, bound) = (demand.origin, demand.bound.clone());
            Blame { sheet: *sheet, origin, times: times * &scale, changes: changes.clone(), bound }
        };
        contradiction.into_iter().map(blame).collect()
    }

    /// Tries to do without each column in turn, the dearest first, and keeps what makes the formula plainer.
    fn thinned(&mut self, mut best: Vec<Num>) -> Result<Vec<Num>> {
        let (count, mut tried) = (best.len(), Vec::new());
        loop {
            let untried = (0..count).filter(|column| !tried.contains(column) && !best[*column].is_zero());
            let Some(column) = untried.max_by_key(|&column| &self.columns[column].price) else {
                return Ok(best);
            };
            let unused = Vec::from_iter((0..count).filter(|&other| best[other].is_zero()));
            let dropped = Vec::from_iter(unused.iter().copied().filter(|other| tried.contains(other)));
            // The rest must do alone, or with columns that are new, or with any others.
            for also_barred in [unused, dropped, Vec::new()] {
                let pin = |other| (other == column || also_barred.contains(&other)).then_some(Num::ZERO);
                if let Fit::Weights(weights) = self.solve(&Vec::from_iter((0..count).map(pin)))?
                    && self.clutter(&weights) < self.clutter(&best)
                {
                    best = weights;
                }
            }
            tried.push(column);
        }
    }

    /// How many weights a formula has, how many of them are fractions, and what they cost.
    fn clutter(&self, weights: &[Num]) -> (usize, usize, Num) {
        let used = weights.iter().filter(|weight| !weight.is_zero());
        let cost =
            weights.iter().zip(self.columns).map(|(weight, column)| weight.abs() * &column.price).sum();
        (used.clone().count(), used.filter(|weight| weight.floor() != **weight).count(), cost)
    }

    /// Moves each weight to a whole number beside it, where the others can make up for that.
    fn rounded(&mut self, mut best: Vec<Num>) -> Result<Vec<Num>> {
        let mut pins = Vec::from_iter(best.iter().map(|weight| weight.is_zero().then_some(Num::ZERO)));
        for column in 0..best.len() {
            let weight = best[column].clone();
            for whole in [weight.floor(), weight.ceil()].into_iter().filter(|whole| *whole != weight) {
                pins[column] = Some(whole);
                match self.solve(&pins)? {
                    Fit::Weights(weights) if self.clutter(&weights) < self.clutter(&best) => {
                        best = weights;
                        break;
                    }
                    _ => pins[column] = None,
                }
            }
        }
        Ok(best)
    }
}

impl Sheet<'_> {
    /// What each term adds to the left side of `demand`, with a weight of 1.
    fn changes(&self, demand: &Demand) -> Vec<Num> {
        let change =
            |term: usize| demand.multiples.iter().map(|(at, factor)| factor * &self.terms[*at][term]).sum();
        (0..self.terms.first().map_or(0, Vec::len)).map(change).collect()
    }
}
