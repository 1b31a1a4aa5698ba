//! Linear programs: solved in floats by an interior-point method, and then made exact.

mod fold;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use advsearch_model::{Error, Halt, Num, Result};
use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus, ZeroConeT};

pub(crate) use self::fold::Folded;
use crate::linear::{self, Equation};

/// The grid that floats are rounded to, where the equations leave a choice.
const GRID: u64 = 1 << 30;

/// Minimise a cost over variables that are at least zero, subject to equations.
#[derive(Clone, Debug, Default)]
pub struct LinearProgram {
    costs: Vec<Num>,
    equations: Vec<Equation>,
}

/// A solution in floats, near the centre of all optimal ones.
#[derive(Clone, Debug)]
pub struct Approximate {
    /// The value of each variable.
    pub values: Vec<f64>,
    /// The price of each equation: how fast the optimum rises with its right side.
    pub prices: Vec<f64>,
    /// Whether each variable is above zero in some optimal solution, as far as floats can tell.
    used: Vec<bool>,
}

impl LinearProgram {
    /// Adds a variable with this cost, and returns its index.
    pub fn variable(&mut self, cost: Num) -> usize {
        self.costs.push(cost);
        self.costs.len() - 1
    }

    /// Adds the equation that `terms` sum to `sum`, and returns its index.
    pub fn equal(&mut self, terms: Vec<(usize, Num)>, sum: Num) -> usize {
        self.equations.push((terms, sum));
        self.equations.len() - 1
    }

    /// Adds the constraint that `terms` sum to at most `bound`, and returns its index.
    pub fn at_most(&mut self, mut terms: Vec<(usize, Num)>, bound: Num) -> usize {
        terms.push((self.variable(Num::ZERO), Num::ONE));
        self.equal(terms, bound)
    }

    /// How many variables there are.
    pub fn size(&self) -> usize {
        self.costs.len()
    }

    /// What `values` cost.
    pub fn cost(&self, values: &[Num]) -> Num {
        self.costs.iter().zip(values).map(|(cost, value)| cost * value).sum()
    }

    /// Solves it in floats.
    pub fn solve(&self) -> Result<Approximate> {
        let (height, width) = (self.equations.len(), self.costs.len());
        let terms = self.equations.iter().enumerate().flat_map(|(row, (terms, _))| {
            terms.iter().map(move |(column, factor)| (row, (*column, factor.to_f64())))
        });
        let signs = (0..width).map(|column| (height + column, (column, -1.0)));
        let (rows, (columns, factors)): (Vec<_>, (Vec<_>, Vec<_>)) = terms.chain(signs).unzip();
        let matrix = CscMatrix::new_from_triplets(height + width, width, rows, columns, factors);
        let sums: Vec<f64> =
            self.equations.iter().map(|(_, sum)| sum.to_f64()).chain(vec![0.0; width]).collect();
        let costs: Vec<f64> = self.costs.iter().map(Num::to_f64).collect();
        let tight = 1e-11;
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: tight,
            tol_gap_rel: tight,
            tol_feas: tight,
            ..Default::default()
        };
        let cones = [ZeroConeT(height), NonnegativeConeT(width)];
        let failed = |why: String| Error::Limit(format!("the linear program was not solved: {why}"));
        let solve = move |()| {
            let zeros = CscMatrix::zeros((width, width));
            let solver = DefaultSolver::new(&zeros, &costs, &matrix, &sums, &cones, settings.clone());
            let mut solver = solver.map_err(|error| error.to_string())?;
            solver.set_termination_callback(|_: &_| Halt::check().is_err());
            solver.solve();
            Ok(solver.solution)
        };
        let found = unless_halted(solve)?.map_err(failed)?;
        if !matches!(found.status, SolverStatus::Solved | SolverStatus::AlmostSolved) {
            return Err(failed(found.status.to_string()));
        }
        let used = found.x.iter().zip(&found.z[height..]).map(|(value, reduced)| value > reduced).collect();
        Ok(Approximate {
            values: found.x,
            prices: found.z[..height].iter().map(|dual| -dual).collect(),
            used,
        })
    }

    /// An exactly feasible solution that uses only the variables that `near` does. It is optimal if those are right.
    pub fn exact_values(&self, near: &Approximate) -> Option<Vec<Num>> {
        let on_face = |(terms, sum): &Equation| {
            (terms.iter().filter(|term| near.used[term.0]).cloned().collect(), sum.clone())
        };
        let guess = near
            .values
            .iter()
            .zip(&near.used)
            .map(|(&value, &used)| Num::round(if used { value } else { 0.0 }, GRID));
        let values = linear::solve(self.equations.iter().map(on_face).collect(), guess.collect())?;
        values.iter().all(|value| !value.is_negative()).then_some(values)
    }

    /// Exactly feasible prices near those of `near`, and the lower bound that they prove.
    pub fn exact_prices(&self, near: &Approximate) -> Option<(Vec<Num>, Num)> {
        let mut columns: Vec<Equation> = self.costs.iter().map(|cost| (Vec::new(), cost.clone())).collect();
        for (row, (terms, _)) in self.equations.iter().enumerate() {
            terms.iter().for_each(|(column, factor)| columns[*column].0.push((row, factor.clone())));
        }
        let tight =
            columns.iter().zip(&near.used).filter(|(_, used)| **used).map(|(column, _)| column.clone());
        let prices = linear::solve(
            tight.collect(),
            near.prices.iter().map(|&price| Num::round(price, GRID)).collect(),
        )?;
        let affordable = |(terms, cost): &Equation| {
            terms.iter().map(|(row, factor)| factor * &prices[*row]).sum::<Num>() <= *cost
        };
        let bound = self.equations.iter().zip(&prices).map(|((_, sum), price)| sum * price).sum();
        columns.iter().all(affordable).then_some((prices, bound))
    }
}

/// Does `work` on a thread that is left behind on a halt, since one step of the solver can take many seconds.
fn unless_halted<T: Send + 'static>(work: impl Fn(()) -> T + Send + 'static) -> Result<T> {
    let (work, (sender, results)) = (Halt::carry(work), mpsc::channel());
    let spawned = std::thread::Builder::new().spawn(move || sender.send(work(())).is_ok());
    spawned.map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?;
    loop {
        let result = results.recv_timeout(Duration::from_millis(20));
        Halt::check()?;
        match result {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::Inconsistent("the LP solver crashed".into()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fractional_cover_of_a_five_cycle_is_exact_from_both_sides() {
        let mut program = LinearProgram::default();
        let vertices: Vec<usize> = (0..5).map(|_| program.variable(Num::fraction(1, 7))).collect();
        for index in 0..5 {
            program.at_most(
                vec![(vertices[index], -Num::ONE), (vertices[(index + 1) % 5], -Num::ONE)],
                -Num::ONE,
            );
        }
        let near = program.solve().unwrap();
        assert_eq!(program.cost(&program.exact_values(&near).unwrap()), Num::fraction(5, 14));
        assert_eq!(program.exact_prices(&near).unwrap().1, Num::fraction(5, 14));
    }
}
