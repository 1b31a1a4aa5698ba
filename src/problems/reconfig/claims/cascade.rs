//! An input on which Split, with a bin for each resource of its half, pays about 3m times the optimum.
//!
//! Heavy colours take all 3m bins, and so all of LLL's slots. Every second round one light colour's file reaches full
//! credit and is written. That moves each heavy file on by one slot, and Serialize reconfigures every resource.

use crate::problems::reconfig::entry::EMPIRICAL_SPLIT;
use crate::problems::reconfig::layers::{Bins, split_with};
use crate::problems::reconfig::{Colour, Job, Move, Reconfig, Round};
use crate::twins::Twins;
use crate::{BUDGET, Error, Instance, Num, Result, Side, expected_cost, schedule_cost};

/// The twin has a bin for each resource of a half.
pub(super) fn twins() -> Twins<Reconfig> {
    let cases = [Cascade { m: 8, light: 36 }, Cascade { m: 2, light: 20 }];
    Twins::cases(cases, [Bins::Optimum, Bins::OwnHalf], |&bins, cascade, gauge| {
        let input = cascade.input();
        let cost = expected_cost(&input.problem, &split_with(bins), &input.requests, BUDGET)?;
        let ratio = cost / cascade.optimum(&input)?;
        Ok((input, gauge.at_most("the ratio", &ratio, &EMPIRICAL_SPLIT.into())))
    })
}

/// The first `light` colours are light, and the next 3m heavy.
struct Cascade {
    m: usize,
    light: usize,
}

impl Cascade {
    /// How many jobs a heavy colour has: a third of the delay.
    fn load(&self) -> usize {
        2 * self.light + 2
    }

    /// The cost of a reconfiguration, of dropping one heavy job, and of dropping all of a light colour's.
    fn reconfig(&self) -> usize {
        self.load() + 1
    }

    /// The first block leaves the ith light colour 2i jobs short of full credit, and the second brings those.
    fn input(&self) -> Instance<Reconfig> {
        let (colours, delay) = (self.light + 3 * self.m, 3 * self.load());
        let costs =
            |colour| (self.reconfig().into(), if colour < self.light { 1 } else { self.reconfig() }.into());
        let problem = Reconfig::new(self.m, 6 * self.m, delay, (0..colours).map(costs).collect());
        let round = |count: usize, jobs: &dyn Fn(usize) -> usize| {
            (0..count).flat_map(|colour| vec![colour as Colour; jobs(colour)]).collect()
        };
        let mut rounds = vec![Round::default(); delay + 1];
        rounds[0] = round(self.light, &|colour| self.reconfig() - 2 * (colour + 1));
        rounds[delay] =
            round(colours, &|colour| if colour < self.light { 2 * (colour + 1) } else { self.load() });
        Instance::finite(&problem, rounds)
    }

    /// Each colour costs at least one reconfiguration, or as much in drops. A schedule that drops the light jobs, and
    /// runs three heavy colours in turn on each resource, pays just that.
    fn optimum(&self, Instance { problem, requests, .. }: &Instance<Reconfig>) -> Result<Num> {
        let colour = |turn: usize, resource: usize| (self.light + turn * self.m + resource) as Colour;
        let round = |age: usize| {
            let (turn, resources) = (age / self.load(), 0..self.m);
            let change =
                |resource| (turn.checked_sub(1).map(|last| colour(last, resource)), colour(turn, resource));
            Move {
                recolour: resources.clone().filter(|_| age.is_multiple_of(self.load())).map(change).collect(),
                run: resources
                    .map(|resource| Job { colour: colour(turn, resource), age: age as u32 })
                    .collect(),
            }
        };
        let schedule = Vec::from_iter(
            vec![Move::default(); problem.delay].into_iter().chain((0..problem.delay).map(round)),
        );
        let rounds = advsearch_model::with_epilogue(problem, requests);
        let least = Num::from((self.light + 3 * self.m) * self.reconfig());
        match schedule_cost(problem, Side::Offline, &rounds, &schedule) {
            Ok(cost) if cost == least => Ok(least),
            other => {
                Err(Error::Inconsistent(format!("the cascade's schedule gives {other:?}, and not {least}")))
            }
        }
    }
}
