//! The linear relaxation, solved in floats and then enclosed in exact numbers.
//!
//! Mass need only arrive at a point when that is requested, and leave right after a request. So this program has a
//! few variables for each request and class, where the paper's has some for each point as well.

use std::collections::BTreeMap;

use advsearch_adversaries::{Approximate, LinearProgram};
use advsearch_model::sort;

use super::WeightedServer;
use super::solution::Solution;
use crate::problems::shared::min_cost_flow::{Network, integer_costs};
use crate::{Error, Num, Problem, Result, Side};

/// Floats are rounded to multiples of one over this, which most small denominators divide.
const GRID: u64 = 720_720 << 10;

/// The most requests times classes.
const MAX_SIZE: usize = 2_000_000;

/// The most of those for which the optimal face is solved again in rationals.
const MAX_EXACT: usize = 5000;

pub(super) struct Relaxation<'a> {
    problem: &'a WeightedServer,
    requests: &'a [u32],
    program: LinearProgram,
    near: Approximate,
    /// The variable of each class's mass at a point from the start to its first request.
    initial: BTreeMap<(usize, u32), usize>,
    /// For each request and class, the variables of the mass that arrives and of the mass that stays afterwards.
    steps: Vec<Vec<[usize; 2]>>,
    /// The equation by which each request is covered.
    covers: Vec<usize>,
}

/// Bounds on the value of the linear relaxation, which meet if it was found exactly.
///
/// The upper one is the cost of an exactly feasible solution, and the lower one follows from exactly feasible prices.
pub fn lp_value(problem: &WeightedServer, requests: &[u32]) -> Result<(Num, Num)> {
    let solved = Relaxation::solve(problem, requests)?;
    let (mut lower, mut upper) =
        (solved.priced_bound().unwrap_or_default().max(Num::ZERO), solved.solution()?.cost(problem));
    if lower < upper && requests.len() * problem.class_count() <= MAX_EXACT {
        upper = solved
            .program
            .exact_values(&solved.near)
            .map_or(upper.clone(), |values| solved.program.cost(&values).min(upper));
        lower =
            solved.program.exact_prices(&solved.near).map_or(lower.clone(), |(_, bound)| bound.max(lower));
    }
    Ok((lower, upper))
}

impl<'a> Relaxation<'a> {
    pub fn solve(problem: &'a WeightedServer, requests: &'a [u32]) -> Result<Self> {
        if requests.len() * problem.class_count() > MAX_SIZE {
            return Err(Error::Limit(format!(
                "the linear program takes at most {MAX_SIZE} requests times classes"
            )));
        }
        let (mut program, start) = (LinearProgram::default(), problem.start(Side::Offline));
        let (plus, minus) = (|variable| (variable, Num::ONE), |variable| (variable, -Num::ONE));
        let (mut initial, mut idle) = (BTreeMap::new(), Vec::new());
        let points = sort::distinct(requests.iter().copied());
        for class in 0..problem.class_count() {
            idle.push(program.variable(Num::ZERO));
            let mut all = vec![plus(idle[class])];
            for &point in points
                .iter()
                .filter(|&&point| problem.is_free() || start.mass(class, Some(point)).is_positive())
            {
                let variable = *initial.entry((class, point)).or_insert(program.variable(Num::ZERO));
                program.at_most(vec![plus(variable)], Num::ONE);
                all.push(plus(variable));
            }
            program.equal(all, problem.servers(Side::Offline, class).into());
        }
        let (mut staying, mut steps, mut covers) = (initial.clone(), Vec::new(), Vec::new());
        for &point in requests {
            let (mut cover, mut step) = (vec![minus(program.variable(Num::ZERO))], Vec::new());
            for (class, idle) in idle.iter_mut().enumerate() {
                let arrives = program.variable(problem.classes[class].weight.clone());
                let [stays, leaves, spare, next] = [(); 4].map(|()| program.variable(Num::ZERO));
                let present: Vec<_> =
                    staying.insert((class, point), stays).into_iter().chain([arrives]).map(plus).collect();
                program.equal([&present[..], &[minus(stays), minus(leaves)]].concat(), Num::ZERO);
                program.equal(vec![plus(*idle), minus(arrives), minus(spare)], Num::ZERO);
                program.equal(vec![plus(spare), plus(leaves), minus(next)], Num::ZERO);
                *idle = next;
                cover.extend(present);
                step.push([arrives, stays]);
            }
            covers.push(program.equal(cover, Num::ONE));
            steps.push(step);
        }
        Ok(Relaxation { problem, requests, near: program.solve()?, program, initial, steps, covers })
    }

    /// An exactly feasible solution within rounding of the optimal one.
    pub fn solution(&self) -> Result<Solution> {
        let (problem, whole) = (self.problem, GRID as i64);
        let value =
            |variable: usize| ((self.near.values[variable] * GRID as f64).round() as i64).clamp(0, whole);
        let mut idle: Vec<i64> = (0..problem.class_count())
            .map(|class| whole * problem.servers(Side::Offline, class) as i64)
            .collect();
        let mut held = vec![BTreeMap::<u32, i64>::new(); idle.len()];
        let mut solution = Solution::default();
        let mut change = |held: &mut Vec<BTreeMap<u32, i64>>,
                          idle: &mut [i64],
                          (class, point, time): (usize, u32, usize),
                          by: i64| {
            let mass = held[class].remove(&point).unwrap_or(0) + by;
            held[class].extend((mass > 0).then_some((point, mass)));
            idle[class] -= by;
            solution.set(class, point, time, Num::fraction(mass, GRID));
        };
        for (&(class, point), &variable) in &self.initial {
            let mass = value(variable).min(idle[class]);
            change(&mut held, &mut idle, (class, point, 0), mass);
        }
        for ((&point, step), time) in self.requests.iter().zip(&self.steps).zip(1..) {
            let here = |held: &[BTreeMap<u32, i64>], class: usize| *held[class].get(&point).unwrap_or(&0);
            let mut wanted: Vec<i64> = (0..idle.len())
                .map(|class| (here(&held, class) + value(step[class][0])).min(whole))
                .collect();
            // What rounding has lost of the cover goes to the lightest class.
            let missing = (whole - wanted.iter().sum::<i64>()).max(0);
            wanted[idle.len() - 1] += missing;
            for (class, wanted) in wanted.into_iter().enumerate() {
                let rise = wanted - here(&held, class);
                while idle[class] < rise
                    && let Some((&other, &mass)) = held[class].iter().find(|(other, _)| **other != point)
                {
                    let taken = mass.min(rise - idle[class]);
                    change(&mut held, &mut idle, (class, other, time), -taken);
                }
                change(&mut held, &mut idle, (class, point, time), rise);
                change(
                    &mut held,
                    &mut idle,
                    (class, point, time + 1),
                    (value(step[class][1]) - wanted).min(0),
                );
            }
        }
        match solution.is_feasible(problem, self.requests) {
            true => Ok(solution),
            false => {
                Err(Error::Inconsistent("the rounded solution of the linear program is not feasible".into()))
            }
        }
    }

    /// If each request pays its price to every server that is there, the classes are independent flows.
    /// The prices less what the classes can gain is a lower bound.
    fn priced_bound(&self) -> Option<Num> {
        let prices = self.covers.iter().map(|&row| Num::round(self.near.prices[row].max(0.0), GRID));
        let (prices, start) = (Vec::from_iter(prices), self.problem.start(Side::Offline));
        let gain = |class: usize| {
            let amounts = [&prices[..], std::slice::from_ref(&self.problem.classes[class].weight)].concat();
            let (costs, servers) =
                (integer_costs(&amounts, 2 * amounts.len())?, self.problem.servers(Side::Offline, class));
            let mut network = Network::new(3 * prices.len() + 2);
            let (mut last, mut arcs) = (BTreeMap::new(), Vec::new());
            network.arc(0, 1, servers, 0);
            for (time, &point) in self.requests.iter().enumerate() {
                let (idle, arrival, departure) = (3 * time + 1, 3 * time + 2, 3 * time + 3);
                let starts_there = self.problem.is_free() || start.mass(class, Some(point)).is_positive();
                last.insert(point, departure)
                    .or(starts_there.then_some(0))
                    .map(|from| network.arc(from, arrival, 1, 0));
                network.arc(idle, idle + 3, servers, 0);
                network.arc(departure, idle + 3, 1, 0);
                arcs.push([
                    network.arc(idle, arrival, 1, costs[prices.len()]),
                    network.arc(arrival, departure, 1, -costs[time]),
                ]);
            }
            network.send(servers);
            let flow = |arc: usize| Num::from(network.flow(arc));
            Some(
                arcs.iter()
                    .zip(&prices)
                    .map(|(arcs, price)| flow(arcs[1]) * price - flow(arcs[0]) * &amounts[prices.len()])
                    .sum::<Num>(),
            )
        };
        Some(prices.iter().sum::<Num>() - (0..self.problem.class_count()).map(gain).sum::<Option<Num>>()?)
    }
}
