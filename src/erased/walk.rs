//! Takes an algorithm and an optimal schedule through one input side by side.

use advsearch_model::{apply_own, optimal_moves, with_epilogue};

use crate::entry::{Catalogued, Detail, NamedAlgorithm, Picture};
use crate::format::Names;
use crate::{Contender, Dice, Num, Result, Side};

/// What a walk follows beside the costs.
#[derive(Clone, Copy)]
pub struct WalkPlan {
    /// For how many steps to follow the algorithm's potential. It may take far longer to find than a step does.
    pub potential_steps: usize,
    /// Whether to take each step apart, where the algorithm can.
    pub details: bool,
    pub seed: u64,
    pub budget: u64,
}

/// One step of a walk. Each pair is the algorithm's and the optimum's.
pub struct Stride<'a> {
    /// Counted from 1, without the requests that only set the scene.
    pub number: usize,
    pub costs: [Num; 2],
    /// All that each has paid, this step included.
    pub totals: &'a [Num; 2],
    /// The potential after it, and the slack of its inequality.
    pub potential: Option<[Num; 2]>,
    pub parts: Vec<Detail>,
    pub scene: &'a dyn Scene,
}

/// A step in words and pictures, which are made only when they are asked for.
pub trait Scene {
    fn request(&self, names: &Names) -> String;
    fn moves(&self, names: &Names) -> [String; 2];
    fn configs(&self, names: &Names) -> [String; 2];
    fn pictures(&self, names: &Names) -> [Picture; 2];
}

struct Typed<'a, P: Catalogued> {
    problem: &'a P,
    request: &'a P::Request,
    moves: [P::Move; 2],
    configs: [&'a P::Config; 2],
}

impl<P: Catalogued> Scene for Typed<'_, P> {
    fn request(&self, names: &Names) -> String {
        self.problem.show_request(self.request, names)
    }

    fn moves(&self, names: &Names) -> [String; 2] {
        let [online, offline] = &self.moves;
        [self.problem.show_move(online, names), self.problem.show_move(offline, names)]
    }

    fn configs(&self, names: &Names) -> [String; 2] {
        let [online, offline] = self.configs;
        [self.problem.show_config(online, names), self.problem.show_config(offline, names)]
    }

    fn pictures(&self, names: &Names) -> [Picture; 2] {
        let [online, offline] = self.configs;
        [self.problem.picture(online, names), self.problem.picture(offline, names)]
    }
}

/// Shows `see` every step, and returns what the reader should be told about them.
pub fn walk<P: Catalogued>(
    (algorithm, contender): (&NamedAlgorithm<P>, &Contender<P>),
    problem: &P,
    requests: &[P::Request],
    plan: WalkPlan,
    see: &mut dyn FnMut(Stride) -> Result<()>,
) -> Result<Vec<String>> {
    let requests = with_epilogue(problem, requests);
    let (schedule, is_optimal) = optimal_moves(problem, &requests, plan.budget)?;
    let (mut run, mut offline) = (contender.start_on(problem, &requests)?, problem.start(Side::Offline));
    run.announce(&requests);
    let details = algorithm.details.filter(|_| plan.details);
    let function = if plan.potential_steps > 0 { (algorithm.potential)(problem) } else { None };
    let mut before = match &function {
        Some(function) => function.value(problem, &run, &offline)?,
        None => Num::ZERO,
    };
    let (mut dice, mut totals, mut number) = (Dice::seeded(plan.seed), [Num::ZERO, Num::ZERO], 0);
    for (request, offline_move) in requests.iter().zip(schedule) {
        let previous = details.map(|details| (details, offline.clone()));
        let offline_cost = apply_own(problem, &mut offline, request, &offline_move)?;
        let parts = match previous {
            Some((details, previous)) => details(problem, &run, request, [&previous, &offline])?,
            None => Vec::new(),
        };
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
        if let Some(function) = function.as_ref().filter(|_| number <= plan.potential_steps) {
            let after = function.value(problem, &run, &offline)?;
            potential = Some([after.clone(), function.slack(&cost, &offline_cost, &before, &after)]);
            before = after;
        }
        let scene =
            &Typed { problem, request, moves: [action, offline_move], configs: [run.config(), &offline] };
        see(Stride { number, costs: [cost, offline_cost], totals: &totals, potential, parts, scene })?;
    }
    let mut notes = Vec::new();
    if run.algorithm().is_randomized() {
        notes.push(format!("The steps are one sampled run, with seed {}.", plan.seed));
    }
    if !is_optimal {
        notes.push("The offline schedule is the best that was found, and may not be optimal.".into());
    }
    Ok(notes)
}
