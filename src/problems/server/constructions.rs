//! The adaptive adversaries of Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem", section 3.
//!
//! Each plays against one deterministic algorithm until both are back in an earlier state, so its input is endless.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Server, Servers};
use crate::{Contender, Dice, Error, Instance, Result};

/// The most requests before an algorithm that has not repeated itself is given up on, and the input ends.
const MAX_LENGTH: usize = 20_000;

/// Makes the requests that `next` picks from its own state and the algorithm's servers.
fn play<S: Clone + Eq + Hash>(
    problem: &Server,
    contender: &Contender<Server>,
    mut state: S,
    next: impl Fn(&mut S, &Servers) -> Vec<u32>,
) -> Result<Instance<Server>> {
    let mut run = contender.start(problem)?;
    if run.algorithm().is_randomized() {
        return Err(Error::input(
            "this adversary reacts to each move, so it has no one input for a randomized algorithm",
        ));
    }
    let (mut requests, mut seen) = (Vec::new(), FxHashMap::default());
    while requests.len() < MAX_LENGTH {
        if let Ok(identity) = run.identity(problem)
            && let Some(earlier) = seen.insert((identity, state.clone()), requests.len())
        {
            let cycle = requests.split_off(earlier);
            return Ok(Instance::endless(problem, requests, cycle));
        }
        for point in next(&mut state, run.config()) {
            run.serve(problem, &point, &mut Dice::seeded(0))?;
            requests.push(point);
        }
    }
    Ok(Instance::finite(problem, requests))
}

/// Theorem 3.1: among k+1 points, request one that has no server, and then the first server's, which pins it.
pub(super) fn cruel_pinned(problem: &Server, contender: &Contender<Server>) -> Result<Instance<Server>> {
    let all = problem.start.iter().copied().chain(0..problem.metric.points().min(2 * problem.k()) as u32);
    let points: indexmap::IndexSet<u32> = all.collect();
    if points.len() <= problem.k() {
        return Err(Error::input("the cruel adversary needs more points than servers"));
    }
    play(problem, contender, (), |(), servers| {
        let hole = points.iter().skip(1).take(problem.k()).find(|&&point| !servers.covers(point));
        vec![*hole.unwrap_or(&points[1]), problem.start[0]]
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    /// Both sides hold this corner, frozen, and its two neighbours.
    Level(u32),
    /// The opposite corner has been requested.
    Opened(u32),
    /// The corners b, c and d of the proof are requested until the algorithm holds them.
    Pressing([u32; 3]),
}

/// Theorem 3.2: request the empty corner, and then the three corners that the algorithm should have kept.
pub(super) fn square(problem: &Server, contender: &Contender<Server>) -> Result<Instance<Server>> {
    let (metric, round) = (&problem.metric, |corner: u32, steps: u32| (corner + steps) % 4);
    let is_square = metric.points() == 4
        && (0..4).all(|a| (1..3).all(|steps| metric.between(a, round(a, steps)) == metric.between(0, steps)));
    let middle = problem.start[0];
    let is_level =
        problem.k() == 3 && [1, 3].iter().all(|&steps| problem.start.contains(&round(middle, steps)));
    if !is_square || !is_level {
        return Err(Error::input(
            "this needs a square, and three servers with the first in the middle: start=1,0,2",
        ));
    }
    play(problem, contender, Stage::Level(middle), |stage, servers| {
        if let Stage::Pressing(corners) = *stage
            && corners.iter().all(|&corner| servers.covers(corner))
        {
            *stage = Stage::Level(corners[1]);
        }
        match *stage {
            Stage::Level(b) => {
                *stage = Stage::Opened(b);
                vec![round(b, 2)]
            }
            Stage::Opened(b) => {
                let c = if servers.covers(round(b, 1)) { round(b, 3) } else { round(b, 1) };
                *stage = Stage::Pressing([b, c, round(b, 2)]);
                vec![c]
            }
            Stage::Pressing([b, c, d]) => vec![d, b, c],
        }
    })
}
