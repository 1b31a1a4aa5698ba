//! Takes an algorithm and an optimal schedule, or a rival, through one input side by side.

use advsearch_model::erased::AnyValue;
use advsearch_model::{apply_own, optimal_moves, with_epilogue};

use crate::entry::{Catalogued, Detail, NamedAlgorithm, Picture};
use crate::format::Names;
use crate::{Contender, Dice, Error, Num, Result, Run, Side, abilities};

/// Who walks beside the algorithm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Beside {
    Optimum,
    /// Its rival, with the optimum's resources.
    Rival,
    /// Its rival, with the same resources.
    RivalOnEqualTerms,
}

/// What a walk follows beside the costs.
#[derive(Clone, Copy)]
pub struct WalkPlan {
    pub beside: Beside,
    /// For how many steps to follow the algorithm's potential. It may take far longer to find than a step does.
    pub potential_steps: usize,
    /// Whether to take each step apart, where the algorithm can.
    pub details: bool,
    pub seed: u64,
    pub budget: u64,
}

/// One step of a walk. Each pair is the algorithm's and the other side's.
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
    /// The request, and the other side's configuration after it.
    fn erased(&self) -> [AnyValue; 2];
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

    fn erased(&self) -> [AnyValue; 2] {
        [AnyValue::new(self.request.clone()), AnyValue::new(self.configs[1].clone())]
    }
}

/// The side that the algorithm is compared with.
enum Other<'a, P: Catalogued> {
    Schedule { moves: Box<dyn Iterator<Item = P::Move> + 'a>, config: P::Config, is_optimal: bool },
    Rival { problem: P, run: Run<P>, dice: Dice },
}

impl<'a, P: Catalogued> Other<'a, P> {
    fn new(
        contender: &Contender<P>,
        problem: &'a P,
        requests: &'a [P::Request],
        plan: WalkPlan,
    ) -> Result<Self> {
        let Some(rival) = contender.rival().filter(|_| plan.beside != Beside::Optimum) else {
            let (moves, is_optimal) = optimal_moves(problem, requests, plan.budget)?;
            return Ok(Other::Schedule {
                moves: Box::new(moves),
                config: problem.start(Side::Offline),
                is_optimal,
            });
        };
        let problem =
            if plan.beside == Beside::Rival { abilities::offline_view(problem) } else { problem.clone() };
        let mut run = rival.start_on(&problem, requests)?;
        run.announce(requests);
        Ok(Other::Rival { problem, run, dice: Dice::seeded(!plan.seed) })
    }

    fn config(&self) -> &P::Config {
        match self {
            Other::Schedule { config, .. } => config,
            Other::Rival { run, .. } => run.config(),
        }
    }

    fn serve(&mut self, problem: &P, request: &P::Request) -> Result<(P::Move, Num)> {
        match self {
            Other::Schedule { moves, config, .. } => {
                let action = moves
                    .next()
                    .ok_or_else(|| Error::Inconsistent("the optimal schedule ends early".into()))?;
                apply_own(problem, config, request, &action).map(|cost| (action, cost))
            }
            Other::Rival { problem, run, dice } => {
                run.serve(problem, request, dice).map_err(|error| error.at("the rival"))
            }
        }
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
    let mut other = Other::new(contender, problem, &requests, plan)?;
    let mut run = contender.start_on(problem, &requests)?;
    run.announce(&requests);
    let details = algorithm.details.filter(|_| plan.details);
    let has_potential = plan.potential_steps > 0 && plan.beside == Beside::Optimum;
    let function = if has_potential { (algorithm.potential)(problem) } else { None };
    let mut before = match &function {
        Some(function) => function.value(problem, &run, other.config())?,
        None => Num::ZERO,
    };
    let (mut dice, mut totals, mut number) = (Dice::seeded(plan.seed), [Num::ZERO, Num::ZERO], 0);
    for request in requests.iter() {
        let previous = details.map(|details| (details, other.config().clone()));
        let (offline_move, offline_cost) = other.serve(problem, request)?;
        let parts = match previous {
            Some((details, previous)) => details(problem, &run, request, [&previous, other.config()])?,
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
            let after = function.value(problem, &run, other.config())?;
            potential = Some([after.clone(), function.slack(&cost, &offline_cost, &before, &after)]);
            before = after;
        }
        let scene = &Typed {
            problem,
            request,
            moves: [action, offline_move],
            configs: [run.config(), other.config()],
        };
        see(Stride { number, costs: [cost, offline_cost], totals: &totals, potential, parts, scene })?;
    }
    let mut notes = Vec::new();
    let is_random = |run: &Run<P>| run.algorithm().is_randomized();
    if is_random(&run) || matches!(&other, Other::Rival { run, .. } if is_random(run)) {
        notes.push(format!("The steps are one sampled run, with seed {}.", plan.seed));
    }
    if matches!(other, Other::Schedule { is_optimal: false, .. }) {
        notes.push("The offline schedule is the best that was found, and may not be optimal.".into());
    }
    notes.extend((P::FOR_COMMANDS.legend)(problem).map(String::from));
    Ok(notes)
}
