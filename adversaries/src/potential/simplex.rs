//! The cheapest weights that meet some inequalities, by the dual simplex method in exact numbers.
//!
//! An interior-point solver would give neither a corner, at which most weights are 0, nor a least set of inequalities
//! that contradict each other. Rows may be added between two calls, and the work so far is kept.

use advsearch_model::{Halt, Num, Result};

/// That the weights, each times its factor, add up to at most `bound`.
pub(super) struct Row {
    pub factors: Vec<Num>,
    pub bound: Num,
}

/// Rows, by their numbers, with the multiples of them that add up to 0 <= a negative number.
pub(super) type Contradiction = Vec<(usize, Num)>;

/// A quantity at the present corner, and how it changes as each tight constraint is loosened.
#[derive(Clone)]
struct Linear {
    value: Num,
    slopes: Vec<Num>,
}

impl Linear {
    fn add(&mut self, factor: &Num, other: &Linear) {
        if factor.is_zero() {
            return;
        }
        self.value += factor * &other.value;
        for (slope, other) in self.slopes.iter_mut().zip(&other.slopes).filter(|(_, other)| !other.is_zero())
        {
            *slope += factor * other;
        }
    }
}

/// Each weight is the difference of two parts, which are never negative. Those constraints are numbered first, and
/// then the rows.
pub(super) struct Simplex {
    parts: Vec<Linear>,
    cost: Linear,
    /// The constraints that make the present corner.
    tight: Vec<usize>,
}

impl Simplex {
    /// It starts with every weight at 0. A weight costs its size times its price, which must be positive.
    pub fn new(prices: &[Num]) -> Simplex {
        let count = 2 * prices.len();
        let part = |own: usize| Linear {
            value: Num::ZERO,
            slopes: (0..count).map(|other| u32::from(other == own).into()).collect(),
        };
        let slopes = prices.iter().flat_map(|price| [price.clone(), price.clone()]).collect();
        Simplex {
            parts: (0..count).map(part).collect(),
            cost: Linear { value: Num::ZERO, slopes },
            tight: (0..count).collect(),
        }
    }

    pub fn weights(&self) -> Vec<Num> {
        self.parts.chunks(2).map(|parts| &parts[0].value - &parts[1].value).collect()
    }

    /// Goes to the cheapest weights that meet `rows`, if there are any. Bland's rule keeps it from going in circles.
    pub fn meet(&mut self, rows: &[Row]) -> Result<Option<Contradiction>> {
        while let Some((broken, slack)) = self.first_broken(rows) {
            Halt::check()?;
            let helping = (0..self.tight.len()).filter(|&place| slack.slopes[place].is_positive());
            match helping
                .min_by_key(|&place| (&self.cost.slopes[place] / &slack.slopes[place], self.tight[place]))
            {
                Some(place) => self.exchange(place, broken, slack),
                None => return Ok(Some(self.contradiction(broken, &slack))),
            }
        }
        Ok(None)
    }

    /// The first constraint that fails, with its slack.
    fn first_broken(&self, rows: &[Row]) -> Option<(usize, Linear)> {
        if let Some(part) = self.parts.iter().position(|part| part.value.is_negative()) {
            return Some((part, self.parts[part].clone()));
        }
        let used =
            Vec::from_iter(self.weights().into_iter().enumerate().filter(|(_, weight)| !weight.is_zero()));
        let total = |row: &Row| used.iter().map(|(at, weight)| weight * &row.factors[*at]).sum::<Num>();
        let (number, row) = rows.iter().enumerate().find(|(_, row)| total(row) > row.bound)?;
        let mut slack = Linear { value: row.bound.clone(), slopes: vec![Num::ZERO; self.tight.len()] };
        for (factor, parts) in row.factors.iter().zip(self.parts.chunks(2)) {
            slack.add(&-factor, &parts[0]);
            slack.add(factor, &parts[1]);
        }
        Some((self.parts.len() + number, slack))
    }

    /// Loosens the constraint at `place` until the `broken` one is just met.
    fn exchange(&mut self, place: usize, broken: usize, mut slack: Linear) {
        let lead = slack.slopes[place].clone();
        // From here on, the slope at `place` is that of the broken constraint's slack.
        slack.slopes[place] -= Num::ONE;
        for quantity in self.parts.iter_mut().chain([&mut self.cost]) {
            quantity.add(&(-&quantity.slopes[place] / &lead), &slack);
        }
        self.tight[place] = broken;
    }

    /// The tight constraints are independent, so no row of this can be left out.
    fn contradiction(&self, broken: usize, slack: &Linear) -> Contradiction {
        let hindering = self.tight.iter().zip(&slack.slopes).filter(|(_, slope)| slope.is_negative());
        let all = hindering.map(|(number, slope)| (*number, -slope)).chain([(broken, Num::ONE)]);
        all.filter_map(|(number, times)| Some((number.checked_sub(self.parts.len())?, times))).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn no_point_of_a_grid_is_cheaper_and_a_contradiction_adds_up() {
        let (prices, mut outcomes) = ([1, 2, 3].map(Num::from), [0, 0]);
        let dot = |a: &[Num], b: &[Num]| a.iter().zip(b).map(|(a, b)| a * b).sum::<Num>();
        let cost = |weights: &[Num]| dot(&prices, &Vec::from_iter(weights.iter().map(Num::abs)));
        for seed in 0..300 {
            let rng = &mut crate::candidate_rng(0, seed);
            let mut draw = || Num::from(rng.random_range(-2..=2));
            let rows =
                Vec::from_iter((0..6).map(|_| Row { factors: vec![draw(), draw(), draw()], bound: draw() }));
            let meets = |weights: &[Num]| rows.iter().all(|row| dot(&row.factors, weights) <= row.bound);
            let mut simplex = Simplex::new(&prices);
            let found = simplex.meet(&rows[..3]).unwrap().or_else(|| simplex.meet(&rows).unwrap());
            outcomes[usize::from(found.is_some())] += 1;
            let Some(blamed) = found else {
                let grid =
                    (0..729).map(|at| [at % 9, at / 9 % 9, at / 81].map(|half| Num::fraction(half - 4, 2)));
                assert!(meets(&simplex.weights()));
                assert!(
                    grid.filter(|point| meets(point)).all(|point| cost(&point) >= cost(&simplex.weights()))
                );
                continue;
            };
            let total = |of: &dyn Fn(&Row) -> &Num| {
                blamed.iter().map(|(at, times)| of(&rows[*at]) * times).sum::<Num>()
            };
            assert!(blamed.len() <= 4 && blamed.iter().all(|(_, times)| times.is_positive()));
            assert!((0..3).all(|at| total(&|row| &row.factors[at]).is_zero()));
            assert!(total(&|row| &row.bound).is_negative());
        }
        assert!(outcomes.iter().all(|count| *count > 50), "{outcomes:?}");
    }
}
