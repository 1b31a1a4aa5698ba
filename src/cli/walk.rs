//! Takes an algorithm and an optimal schedule through one input side by side.

use advsearch_model::{apply_own, optimal_moves, with_epilogue};

use crate::catalogue::{Detail, Details};
use crate::format::Format;
use crate::{Contender, Dice, Num, Potential, Problem, Result, Side};

pub struct Walk<'a, P: Problem> {
    pub problem: &'a P,
    pub requests: &'a [P::Request],
    pub contender: &'a Contender<P>,
    /// A potential, and for how many steps to follow it. It may take far longer to find than a step does.
    pub potential: Option<(Potential<P>, usize)>,
    pub details: Option<Details<P>>,
    pub seed: u64,
    pub budget: u64,
}

/// What one side did in a step.
pub struct Half<'a, P: Problem> {
    pub action: P::Move,
    pub cost: Num,
    /// All that it has paid, this step included.
    pub total: &'a Num,
    pub config: &'a P::Config,
}

pub struct Stride<'a, P: Problem> {
    /// Counted from 1, without the requests that only set the scene.
    pub number: usize,
    pub request: &'a P::Request,
    /// The algorithm, and the optimum.
    pub sides: [Half<'a, P>; 2],
    /// The potential after it, and the slack of its inequality.
    pub potential: Option<[Num; 2]>,
    pub parts: Vec<Detail>,
}

impl<P: Format> Walk<'_, P> {
    /// Shows `see` every step, and returns what the reader should be told about them.
    pub fn run(&self, see: &mut dyn FnMut(Stride<P>) -> Result<()>) -> Result<Vec<String>> {
        let (problem, requests) = (self.problem, with_epilogue(self.problem, self.requests));
        let (schedule, is_optimal) = optimal_moves(problem, &requests, self.budget)?;
        let (mut run, mut offline) =
            (self.contender.start_on(problem, &requests)?, problem.start(Side::Offline));
        let mut before = self
            .potential
            .as_ref()
            .map(|(potential, _)| potential.value(problem, &run, &offline))
            .transpose()?;
        let (mut dice, mut totals, mut number) = (Dice::seeded(self.seed), [Num::ZERO, Num::ZERO], 0);
        for (request, offline_move) in requests.iter().zip(schedule) {
            let previous = self.details.map(|details| (details, offline.clone()));
            let offline_cost = apply_own(problem, &mut offline, request, &offline_move)?;
            let parts = previous.map_or(Ok(Vec::new()), |(details, previous)| {
                details(problem, &run, request, [&previous, &offline])
            })?;
            let (action, cost) = run
                .serve(problem, request, &mut dice)
                .map_err(|error| error.at(format!("request {}", number + 1)))?;
            totals[0] += &cost;
            totals[1] += &offline_cost;
            if problem.is_setup(request) {
                continue;
            }
            number += 1;
            let mut potential = None;
            if let Some(((function, _), before)) =
                self.potential.as_ref().filter(|(_, steps)| number <= *steps).zip(before.as_mut())
            {
                let after = function.value(problem, &run, &offline)?;
                potential = Some([after.clone(), function.slack(&cost, &offline_cost, before, &after)]);
                *before = after;
            }
            let sides = [
                Half { action, cost, total: &totals[0], config: run.config() },
                Half { action: offline_move, cost: offline_cost, total: &totals[1], config: &offline },
            ];
            see(Stride { number, request, sides, potential, parts })?;
        }
        let sampled = run
            .algorithm()
            .is_randomized()
            .then(|| format!("The steps are one sampled run, with seed {}.", self.seed));
        let doubtful = (!is_optimal)
            .then(|| "The offline schedule is the best that was found, and may not be optimal.".into());
        Ok(sampled.into_iter().chain(doubtful).collect())
    }
}
