//! Folds a linear program along its symmetry, which colour refinement finds from the program alone.
//!
//! If variables and equations are put in classes whose members all meet the other side's classes in the same way, then
//! averaging a solution over the classes keeps it optimal. So one variable and one equation for each class are enough
//! (Grohe, Kersting, Mladenov and Selman, "Dimension Reduction via Colour Refinement").

use std::collections::BTreeMap;

use advsearch_model::{Halt, Num, Result};

use super::LinearProgram;
use crate::classes::{Classes, MAX_ROUNDS};

/// A smaller program with the same optimum.
pub(crate) struct Folded {
    pub program: LinearProgram,
    variables: Classes,
    equations: Classes,
}

/// Splits each of `classes` by how its members meet `others`. For each member, `terms` has the others and the factors.
fn split(classes: &Classes, terms: &[Vec<(usize, &Num)>], others: &Classes) -> Classes {
    Classes::by(classes.of.iter().zip(terms).map(|(class, terms)| {
        let mut met = Vec::from_iter(terms.iter().map(|&(other, factor)| (others.of[other], factor)));
        met.sort_unstable();
        (class, met)
    }))
}

impl Folded {
    /// `program` with every variable and equation in a class of its own.
    pub fn not(program: LinearProgram) -> Folded {
        let [variables, equations] =
            [program.costs.len(), program.equations.len()].map(|count| Classes::by(0..count));
        Folded { program, variables, equations }
    }

    pub fn new(whole: LinearProgram) -> Result<Folded> {
        let Some([variables, equations]) = stable_classes(&whole)? else { return Ok(Folded::not(whole)) };
        let mut program = LinearProgram { costs: vec![Num::ZERO; variables.count()], equations: Vec::new() };
        for (cost, &class) in whole.costs.iter().zip(&variables.of) {
            program.costs[class] += cost;
        }
        for ((terms, sum), &class) in whole.equations.into_iter().zip(&equations.of) {
            if class == program.equations.len() {
                let mut merged = BTreeMap::<usize, Num>::new();
                for (variable, factor) in terms {
                    *merged.entry(variables.of[variable]).or_default() += factor;
                }
                program.equal(merged.into_iter().filter(|(_, factor)| !factor.is_zero()).collect(), sum);
            }
        }
        Ok(Folded { program, variables, equations })
    }

    /// The whole program's solution, from the folded one's `values`.
    pub fn values(&self, values: &[Num]) -> Vec<Num> {
        self.variables.of.iter().map(|&class| values[class].clone()).collect()
    }

    /// The whole program's prices, from the folded one's. The equations of a class share its price.
    pub fn prices(&self, prices: &[Num]) -> Vec<Num> {
        let Classes { of, sizes } = &self.equations;
        of.iter().map(|&class| &prices[class] / Num::from(sizes[class])).collect()
    }
}

/// The coarsest classes of variables, and of equations, that no round splits.
fn stable_classes(program: &LinearProgram) -> Result<Option<[Classes; 2]>> {
    let (mut rows, mut columns) = (Vec::new(), vec![Vec::new(); program.costs.len()]);
    for (row, (terms, _)) in program.equations.iter().enumerate() {
        rows.push(Vec::from_iter(terms.iter().map(|(column, factor)| (*column, factor))));
        terms.iter().for_each(|(column, factor)| columns[*column].push((row, factor)));
    }
    let mut variables = Classes::by(program.costs.iter());
    let mut equations = Classes::by(program.equations.iter().map(|(_, sum)| sum));
    for _ in 0..MAX_ROUNDS {
        Halt::check()?;
        let before = [variables.count(), equations.count()];
        equations = split(&equations, &rows, &variables);
        variables = split(&variables, &columns, &equations);
        if before == [variables.count(), equations.count()] {
            return Ok(Some([variables, equations]));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The fractional vertex cover of a path, which folds about its middle.
    fn cover_of_a_path(vertices: usize) -> LinearProgram {
        let mut program = LinearProgram::default();
        let chosen = Vec::from_iter((0..vertices).map(|_| program.variable(Num::ONE)));
        for edge in chosen.windows(2) {
            program.at_most(vec![(edge[0], -Num::ONE), (edge[1], -Num::ONE)], -Num::ONE);
        }
        program
    }

    #[test]
    fn a_folded_solution_is_optimal_for_the_whole_from_both_sides() {
        for (vertices, folded_size) in [(5, 5), (6, 6), (300, 599)] {
            let whole = cover_of_a_path(vertices);
            let folded = Folded::new(whole.clone()).unwrap();
            assert_eq!(folded.program.size(), folded_size);
            let near = folded.program.solve().unwrap();
            let values = folded.values(&folded.program.exact_values(&near).unwrap());
            let prices = folded.prices(&folded.program.exact_prices(&near).unwrap().0);
            let (mut earned, mut bound) = (vec![Num::ZERO; whole.size()], Num::ZERO);
            for ((terms, sum), price) in whole.equations.iter().zip(&prices) {
                assert_eq!(terms.iter().map(|(column, factor)| factor * &values[*column]).sum::<Num>(), *sum);
                terms.iter().for_each(|(column, factor)| earned[*column] += factor * price);
                bound += sum * price;
            }
            assert!(earned.iter().zip(&whole.costs).all(|(earned, cost)| earned <= cost));
            assert_eq!([whole.cost(&values), bound], [vertices / 2; 2].map(Num::from));
        }
    }
}
