//! Feasible fractional solutions for the rounding to work on: random ones, and two that are made to strain it.

use std::hash::BuildHasher;

use rand::{Rng, SeedableRng};

use super::{Input, setting};
use crate::problems::weighted::WeightedServer;
use crate::problems::weighted::solution::Solution;
use crate::{Error, Instance, Num, Result};

pub(super) fn with_epsilon(mut problem: WeightedServer, numerator: u32, denominator: u32) -> WeightedServer {
    problem.epsilon = Num::fraction(numerator, denominator);
    problem
}

/// A feasible solution that the input determines, in twentieths: mass drifts at random, and then covers the request.
pub(in crate::problems::weighted) fn any_solution(Instance { problem, requests, .. }: &Input) -> Solution {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(rustc_hash::FxBuildHasher.hash_one(requests));
    let (mut solution, points) = (Solution::default(), problem.points as usize);
    let mut masses = vec![vec![0u32; points]; problem.class_count()];
    for (class, masses) in problem.classes.iter().zip(&mut masses) {
        for start in class.start.iter().cycle().take(20 * class.start.len()) {
            masses[start.map_or_else(|| rng.random_range(0..points), |point| point as usize)] += 1;
        }
    }
    for (request, time) in
        [None].into_iter().chain(requests.iter().map(|&point| Some(point as usize))).zip(0..)
    {
        let mut drift = if request.is_some() { rng.random_range(0..30) } else { 0 };
        while drift > 0
            || request.is_some_and(|point| masses.iter().map(|class| class[point]).sum::<u32>() < 20)
        {
            let (class, from) = (rng.random_range(0..masses.len()), rng.random_range(0..points));
            let to = request.filter(|_| drift == 0).unwrap_or_else(|| rng.random_range(0..points));
            let moved = masses[class][from].min(1);
            masses[class][from] -= moved;
            masses[class][to] += moved;
            drift -= u32::from(drift > 0);
        }
        for (class, masses) in masses.iter().enumerate() {
            masses
                .iter()
                .zip(0..)
                .for_each(|(&mass, point)| solution.set(class, point, time, Num::fraction(mass, 20)));
        }
    }
    solution
}

pub(super) fn feasible(input: Input, solution: Solution) -> Result<(Input, Solution)> {
    match solution.is_feasible(&input.problem, &input.requests) {
        true => Ok((input, solution)),
        false => Err(Error::Inconsistent("a solution that was made to be feasible is not".into())),
    }
}

/// The heavy server stays on the request, and the light mass gathers there a little.
pub(super) fn gathering() -> Result<(Input, Solution)> {
    let input = Instance::finite(&with_epsilon(setting(4, &[2, 1], &[]), 4, 9), vec![0]);
    let mut solution = Solution::default();
    solution.set(0, 0, 0, Num::ONE);
    for point in 0..4 {
        solution.set(1, point, 0, Num::fraction(1, 4));
        solution.set(1, point, 1, Num::fraction(9, if point == 0 { 20 } else { 50 }));
    }
    feasible(input, solution)
}

/// The heavy server follows the requests, and a small bump of light mass follows it.
pub(super) fn bump() -> Result<(Input, Solution)> {
    let input = Instance::finite(
        &with_epsilon(setting(8, &[2, 1], &[0, 0]), 9, 10),
        (0..16).map(|time| time % 8).collect(),
    );
    let mut solution = Solution::starting(&input.problem);
    for (&request, time) in input.requests.iter().zip(1..) {
        for point in 0..8 {
            solution.set(0, point, time, u32::from(point == request).into());
            solution.set(1, point, time, Num::fraction(if point == request { 17 } else { 9 }, 80));
        }
    }
    feasible(input, solution)
}
