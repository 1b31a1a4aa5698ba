//! Sparse linear systems, solved exactly.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use advsearch_model::{Halt, Num};
use rustc_hash::{FxHashMap, FxHashSet};

/// An equation: its terms, as unknowns with their factors, and what they sum to.
pub(crate) type Equation = (Vec<(usize, Num)>, Num);

/// The most arithmetic, in machine words squared, that one system may take.
const MAX_WORK: usize = 400_000_000;

/// A solution in which the unknowns that the equations leave free keep their `guess`.
///
/// `None` if there is no solution, or finding one is too much work. Short rows go first, to keep the rest sparse.
pub(crate) fn solve(equations: Vec<Equation>, mut guess: Vec<Num>) -> Option<Vec<Num>> {
    let mut users = vec![FxHashSet::default(); guess.len()];
    let mut rows: Vec<Option<(FxHashMap<usize, Num>, Num)>> = Vec::new();
    let mut shortest = BinaryHeap::new();
    for (index, (terms, sum)) in equations.into_iter().enumerate() {
        let mut row: FxHashMap<usize, Num> = FxHashMap::default();
        terms.into_iter().for_each(|(unknown, factor)| *row.entry(unknown).or_default() += factor);
        row.retain(|_, factor| !factor.is_zero());
        row.keys().for_each(|&unknown| users[unknown].extend([index]));
        shortest.push(Reverse((row.len(), index)));
        rows.push(Some((row, sum)));
    }
    let (mut pivots, mut work) = (Vec::new(), 0);
    while let Some(Reverse((length, index))) = shortest.pop() {
        let Some((mut row, sum)) = rows[index].take_if(|(row, _)| row.len() == length) else { continue };
        for &unknown in row.keys() {
            users[unknown].remove(&index);
        }
        let Some(pivot) = row.keys().copied().min_by_key(|&unknown| (users[unknown].len(), unknown)) else {
            if sum.is_zero() { continue } else { return None }
        };
        let lead = row.remove(&pivot)?;
        let rest: Vec<(usize, Num)> =
            row.into_iter().map(|(unknown, factor)| (unknown, factor / &lead)).collect();
        let sum = sum / lead;
        for user in std::mem::take(&mut users[pivot]) {
            let (row, total) = rows[user].as_mut()?;
            let times = row.remove(&pivot)?;
            *total -= &times * &sum;
            for (unknown, factor) in &rest {
                let entry = row.entry(*unknown).or_default();
                *entry -= &times * factor;
                work += if entry.words() == 1 { 4 } else { 64 * entry.words().pow(2) };
                if entry.is_zero() {
                    row.remove(unknown);
                    users[*unknown].remove(&user);
                } else {
                    users[*unknown].insert(user);
                }
            }
            shortest.push(Reverse((row.len(), user)));
            if work > MAX_WORK || Halt::check().is_err() {
                return None;
            }
        }
        pivots.push((pivot, rest, sum));
    }
    for (pivot, rest, sum) in pivots.into_iter().rev() {
        guess[pivot] = sum - rest.iter().map(|(unknown, factor)| factor * &guess[*unknown]).sum::<Num>();
    }
    Some(guess)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn equation(factors: [i32; 3], sum: i32) -> Equation {
        (factors.into_iter().map(Num::from).enumerate().collect(), sum.into())
    }

    #[test]
    fn repeats_are_harmless_and_contradictions_are_noticed() {
        let system = |last| vec![equation([1, 2, 0], 3), equation([1, -1, 0], 1), equation([2, 1, 0], last)];
        let solution = vec![Num::fraction(5, 3), Num::fraction(2, 3), 7.into()];
        assert_eq!(solve(system(4), vec![7.into(); 3]), Some(solution));
        assert_eq!(solve(system(5), vec![7.into(); 3]), None);
    }
}
