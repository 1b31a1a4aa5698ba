//! Tests a key against what only a long run shows, such as a counter that the key leaves out.
//!
//! A proof meets each state at the end of a shortest input. So the steps from there are listed, and long runs must
//! take just the same ones.

use std::collections::VecDeque;

use advsearch_model::{Contender, Dice, Error, Num, Problem, Result, Run, counted};
use rand::Rng;
use rustc_hash::FxHashMap;

use crate::candidate_rng;

/// The length of each run. Counters that a few requests reset need many short runs, and the others a long one.
const RUNS: [usize; 13] = [256, 256, 256, 256, 256, 256, 256, 256, 2048, 2048, 2048, 2048, 16_384];
/// About how many bytes of keys the listing may make, and the runs.
const WORK: usize = 1 << 25;

/// For a state's key and the place of a request in the menu: the cost, the next key, and the requests served before.
type Steps = FxHashMap<(Vec<u8>, usize), (Num, Vec<u8>, usize)>;

/// Compares the steps of long runs with those from the first `max_states` states. It is a test, and not a proof.
///
/// A randomized algorithm passes, since its steps cannot be compared one by one.
#[doc(hidden)]
pub fn check_long_runs<P: Problem>(problem: &P, contender: &Contender<P>, max_states: usize) -> Result<()> {
    let (start, menu) = (contender.start(problem)?, problem.requests().menu());
    if start.algorithm().is_randomized() || menu.is_empty() {
        return Ok(());
    }
    let (mut steps, mut work) = (first_steps(problem, start, &menu, max_states)?, 0);
    for (number, length) in (0..).zip(RUNS) {
        let mut run = contender.start(problem)?;
        let mut key = run.identity(problem)?;
        for (served, place) in places(menu.len(), number).take(length).enumerate() {
            let (_, cost) = run.serve(problem, &menu[place], &mut Dice::seeded(0))?;
            let next = run.identity(problem)?;
            let (known_cost, known_next, earlier) =
                steps.entry((key, place)).or_insert_with(|| (cost.clone(), next.clone(), served));
            if (&*known_cost, &*known_next) != (&cost, &next) {
                return Err(Error::Fault(format!(
                    "the algorithm answers `{:?}` differently after {} and after {served}, though the \
                     states have one key: its key leaves something out",
                    menu[place],
                    counted(*earlier as u64, "request")
                )));
            }
            work += next.len() + next.len().pow(2) / 16;
            if work > WORK {
                return Ok(());
            }
            key = next;
        }
    }
    Ok(())
}

/// The steps from each state as a shortest input reaches it.
fn first_steps<P: Problem>(
    problem: &P,
    start: Run<P>,
    menu: &[P::Request],
    max_states: usize,
) -> Result<Steps> {
    let mut seen = rustc_hash::FxHashSet::from_iter([start.identity(problem)?]);
    let (mut steps, mut waiting, mut work) = (Steps::default(), VecDeque::from([(start, 0)]), 0);
    while let Some((run, served)) = waiting.pop_front() {
        let key = run.identity(problem)?;
        for (place, request) in menu.iter().enumerate() {
            let mut after = run.fork()?;
            let (_, cost) = after.serve(problem, request, &mut Dice::seeded(0))?;
            let next = after.identity(problem)?;
            work += 2 * next.len();
            if work > WORK {
                return Ok(steps);
            }
            if seen.len() < max_states && seen.insert(next.clone()) {
                waiting.push_back((after, served + 1));
            }
            steps.insert((key.clone(), place), (cost, next, served));
        }
    }
    Ok(steps)
}

/// Places in a menu of `size`, in stretches of noise, of laps and of one request, which grow longer as the run does.
fn places(size: usize, run: u64) -> impl Iterator<Item = usize> {
    let mut rng = candidate_rng(0, run);
    let (mut served, mut left, mut style, mut alphabet, mut place) = (0, 0, 0, size, 0);
    std::iter::repeat_with(move || {
        if left == 0 {
            left = rng.random_range(1..=128.max(served / 4));
            style = rng.random_range(0..4);
            alphabet = if rng.random() { size } else { rng.random_range(1..=size) };
        }
        (served, left) = (served + 1, left - 1);
        place = match style {
            0 => place,
            1 => (place + 1) % alphabet,
            _ => rng.random_range(0..alphabet),
        };
        place
    })
}
