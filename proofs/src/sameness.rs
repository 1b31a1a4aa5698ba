//! Whether two algorithms with the same resources pay the same at every step: on one input, or on all.

use std::collections::VecDeque;
use std::fmt;

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::{Arena, Contender, Error, Instance, Mixture, Num, Pace, Result, Trail, with_epilogue};
use rustc_hash::FxHashSet;

/// The most bytes of keys that a proof may make for each state that it is allowed.
const WORK_A_STATE: usize = 256;
/// A black box repeats a difference in so many runs at most, within so many requests, and always twice.
const REPEATS: (usize, usize) = (100, 16_384);

/// An algorithm and its rival.
#[derive(Clone)]
pub struct Pair(pub [Contender<AnyProblem>; 2]);

/// The first step at which the two pay differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Counted from 1.
    pub step: usize,
    /// What each pays there, in expectation if it is randomized.
    pub costs: [Num; 2],
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Difference { step, costs: [own, rivals] } = self;
        write!(f, "at step {step} the algorithm pays {own} and its rival {rivals}")
    }
}

/// What the positions that the two can reach together show.
pub enum Sameness {
    /// They pay the same from each of so many.
    Holds(usize),
    /// This is a shortest input on which they do not.
    Broken(Vec<AnyValue>),
}

/// `result` of one `side` of a pair, whose error names the rival if it is the rival's.
fn of_side<T>(side: usize, result: Result<T>) -> Result<T> {
    result.map_err(|error| if side == 1 { error.at("the rival") } else { error })
}

impl Pair {
    /// The first difference on a finite input and its epilogue.
    pub fn difference(&self, input: &Instance<AnyProblem>) -> Result<Option<Difference>> {
        let (problem, requests) = (&input.problem, with_epilogue(&input.problem, &input.requests));
        let start = |side: usize| {
            let mut mixture = Mixture::from(of_side(side, self.0[side].start_on(problem, &requests))?);
            mixture.announce(&requests);
            Ok::<_, Error>(mixture)
        };
        let mut mixtures = [start(0)?, start(1)?];
        for (request, step) in requests.iter().zip(1..) {
            let mut serve = |side: usize| {
                let cost = mixtures[side].serve(problem, request);
                of_side(side, cost.map_err(|error| error.at(format!("request {step}"))))
            };
            let costs = [serve(0)?, serve(1)?];
            if costs[0] != costs[1] {
                return Ok(Some(Difference { step, costs }));
            }
        }
        Ok(None)
    }

    /// The same as a verdict needs it: one request at a time, and alike in many runs of each black box.
    ///
    /// It is an [`Error::Limit`] if one answers in two ways.
    pub fn confirmed_difference(&self, input: &Instance<AnyProblem>) -> Result<Option<Difference>> {
        let runs = (REPEATS.1 / input.size().max(1)).clamp(2, REPEATS.0);
        self.refuse_chance(input, runs as u64)?;
        self.difference(input)
    }

    /// An [`Error::Limit`] if a black box does not answer `input` alike in so many runs, one of them with no batches.
    pub fn refuse_chance(&self, input: &Instance<AnyProblem>, runs: u64) -> Result<()> {
        let (problem, requests) = (&input.problem, with_epilogue(&input.problem, &input.requests));
        for (side, contender) in self.0.iter().enumerate().filter(|(_, contender)| contender.is_online()) {
            if of_side(side, contender.start(problem))?.fork().is_ok() {
                continue;
            }
            if of_side(side, Trail::agreed(problem, contender, &requests, 0..runs, Pace::OneByOne))?.is_none()
            {
                let who = ["the algorithm", "the rival"][side];
                return Err(Error::Limit(format!(
                    "{who} answers the same input in different ways, so its steps cannot be compared; \
                     `hunt --against` samples such a one"
                )));
            }
        }
        Ok(())
    }

    /// The positions of the two, up to renaming if both allow that.
    pub fn arena(&self, problem: &AnyProblem) -> Result<Arena<AnyProblem>> {
        Arena::side_by_side(problem, &self.0[0], &self.0[1])
    }
}

/// Compares the two costs of every step in a pair's `arena`, breadth first. Past `max_states` it is an [`Error::Limit`].
pub fn everywhere(arena: &Arena<AnyProblem>, max_states: usize) -> Result<Sameness> {
    let mut seen = FxHashSet::from_iter([arena.key(arena.start())?]);
    // For each position but the first, the one before it and the request between them.
    let mut routes: Vec<Option<(usize, AnyValue)>> = vec![None];
    let (mut waiting, mut work) = (VecDeque::from([(0, arena.start().clone())]), 0);
    while let Some((number, position)) = waiting.pop_front() {
        for request in arena.menu(&position) {
            for action in arena.actions_for(&position, &request)? {
                for branch in action.branches {
                    if branch.alg != action.opt {
                        return Ok(Sameness::Broken(route(&routes, number, request)));
                    }
                    let key = arena.key(&branch.position)?;
                    work += key.len();
                    if seen.insert(key) {
                        waiting.push_back((routes.len(), branch.position));
                        routes.push(Some((number, request.clone())));
                    }
                }
            }
            if routes.len() > max_states || work > max_states.saturating_mul(WORK_A_STATE) {
                return Err(Error::Limit("the two have too many states together (--max-states)".into()));
            }
        }
    }
    Ok(Sameness::Holds(routes.len()))
}

/// The requests that lead to the position `number`, and then `last`.
fn route(routes: &[Option<(usize, AnyValue)>], mut number: usize, last: AnyValue) -> Vec<AnyValue> {
    let mut requests = vec![last];
    while let Some((earlier, request)) = &routes[number] {
        requests.push(request.clone());
        number = *earlier;
    }
    requests.reverse();
    requests
}
