//! From one input at a small size to attacks that give it there, and may be as bad at every size.

use advsearch_model::{Instance, Problem};
use rand::Rng;

use super::{Amount, Attack, Loop, Naming, Pick, Stage};

/// The most loops in an opening or a cycle that is worth lifting.
const MAX_LOOPS: usize = 10;
/// The most picks in a loop.
const MAX_PICKS: usize = 3;
/// The number of a request that has not been made before.
const NEW: usize = usize::MAX;

/// A number, and how many times in a row its request is made.
type Run = (usize, usize);

/// So many attacks, which differ in how they read each number. The first ones take the likeliest reading.
pub(crate) fn lift<P: Problem>(
    instance: &Instance<P>,
    stage: &Stage<P>,
    count: usize,
    rng: &mut impl Rng,
) -> Vec<Attack> {
    let by_rank = instance.is_endless();
    let (opening, cycle) = if by_rank { ranks(instance) } else { (places(instance), Vec::new()) };
    let naming = if by_rank { Naming::Rank { stride: 1 } } else { Naming::Place };
    let mut attacks = Vec::new();
    for number in 0..count {
        let mut read = |value: usize| match value {
            NEW => Amount::FAR,
            _ if number < 2 || rng.random_bool(0.6) => Amount::nearest(value, &stage.sizes),
            _ => Amount::guess(value, &stage.sizes, rng),
        };
        let (mut opening, cycle) = (loops(&opening, &mut read), loops(&cycle, &mut read));
        if by_rank && (number % 2 == 1 || opening.len() > MAX_LOOPS) {
            opening.clear();
        }
        if opening.len().max(cycle.len()) <= MAX_LOOPS {
            attacks.push(Attack { naming, opening, cycle });
        }
    }
    attacks
}

/// The places in the menu of a finite input's requests. One that is not there counts as the last.
fn places<P: Problem>(instance: &Instance<P>) -> Vec<Run> {
    let menu = instance.problem.requests().menu();
    let place = |request| menu.iter().position(|other| other == request).unwrap_or(menu.len() - 1);
    instance.requests.chunk_by(|a, b| a == b).map(|run| (place(&run[0]), run.len())).collect()
}

/// The ranks of an endless input's requests, until they repeat and from then on.
fn ranks<P: Problem>(instance: &Instance<P>) -> (Vec<Run>, Vec<Run>) {
    let (mut recent, mut ranks) = (Vec::new(), Vec::new());
    for request in instance.unrolled(2) {
        let rank = recent.iter().position(|other| *other == request);
        if let Some(rank) = rank {
            recent.remove(rank);
        }
        recent.insert(0, request);
        ranks.push(rank.unwrap_or(NEW));
    }
    let mut cycle = ranks.split_off(instance.size());
    cycle.truncate(period(&cycle));
    while ranks.last() == cycle.last() {
        ranks.pop();
        cycle.rotate_right(1);
    }
    // The cycle begins at the start of a loop, and not with a request that repeats the one before.
    let is_start =
        |&place: &usize| ![0, cycle[(place + cycle.len() - 1) % cycle.len()]].contains(&cycle[place]);
    let start = (0..cycle.len()).find(is_start).unwrap_or(0);
    ranks.extend(&cycle[..start]);
    cycle.rotate_left(start);
    // Laps repeat with a single rank, but a turn of them takes about as many requests as that is deep.
    if let [rank] = cycle[..] {
        cycle = vec![rank; rank.max(1)];
    }
    let runs =
        |ranks: &[usize]| ranks.chunk_by(|_, next| *next == 0).map(|run| (run[0], run.len())).collect();
    (runs(&ranks), runs(&cycle))
}

/// The length of the shortest part of `cycle` that gives all of it by repeating.
pub(super) fn period<T: PartialEq>(cycle: &[T]) -> usize {
    let fits = |&length: &usize| {
        cycle.len().is_multiple_of(length) && cycle[length..] == cycle[..cycle.len() - length]
    };
    (1..cycle.len()).find(fits).unwrap_or(cycle.len())
}

/// `runs` as loops, each as long as it can be.
fn loops(mut runs: &[Run], read: &mut dyn FnMut(usize) -> Amount) -> Vec<Loop> {
    let mut loops = Vec::new();
    while !runs.is_empty() {
        let shapes = (1..=MAX_PICKS).flat_map(|width| [0, 1, -1].map(|slope| (width, slope)));
        let found = shapes.rev().map(|(width, slope)| (width, slope, rounds(runs, width, slope)));
        let found = found.filter(|&(_, slope, rounds)| rounds > if slope == 0 { 1 } else { 2 });
        let (width, slope, rounds) =
            found.max_by_key(|(width, _, rounds)| width * rounds).unwrap_or((1, 0, 1));
        let picks = runs[..width].iter().map(|&(at, times)| Pick { at: read(at), slope, times: read(times) });
        loops.push(Loop { picks: picks.collect(), rounds: read(rounds) });
        runs = &runs[width * rounds..];
    }
    loops
}

/// For how many rounds the first `width` runs come again, each time moved by `slope`.
fn rounds(runs: &[Run], width: usize, slope: i8) -> usize {
    let follows = |(earlier, later): (&Run, &Run)| {
        earlier.0.checked_add_signed(slope.into()) == Some(later.0) && earlier.1 == later.1
    };
    1 + runs.iter().zip(runs.iter().skip(width)).take_while(|pair| follows(*pair)).count() / width
}
