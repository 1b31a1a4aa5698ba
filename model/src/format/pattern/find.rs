//! Finds the ranges and the repeats in a list of numbers, in time that is linear in its length.

use super::{Part, Range};

/// The most runs in the body of a sweep, and the most parts in that of a repeat.
const MAX_BODY: usize = 8;
/// Fewer rounds are no shorter as a sweep.
const LEAST_ROUNDS: usize = 4;

/// A number, and how often it comes in a row.
type Run = (i64, usize);

pub(super) fn parts(numbers: &[u32]) -> Vec<Part> {
    let runs = Vec::from_iter(numbers.chunk_by(|a, b| a == b).map(|run| (i64::from(run[0]), run.len())));
    let (mut parts, mut rest) = (Vec::new(), runs.as_slice());
    while !rest.is_empty() {
        let (width, rounds) = longest(|width| rounds(rest, width), LEAST_ROUNDS);
        parts.push(if rounds == 1 { repeated(0, rest[0].0, rest[0].1) } else { sweep(rest, width, rounds) });
        rest = &rest[width * rounds..];
    }
    with_repeats(&parts)
}

/// The width of a body and its rounds that cover most, or one and one.
fn longest(rounds: impl Fn(usize) -> usize, least: usize) -> (usize, usize) {
    let found = (1..=MAX_BODY).rev().map(|width| (width, rounds(width))).filter(|found| found.1 >= least);
    found.max_by_key(|(width, rounds)| width * rounds).unwrap_or((1, 1))
}

/// For how many rounds each of the first `width` runs stays, or moves by one same step up or down.
fn rounds(runs: &[Run], width: usize) -> usize {
    if runs.len() < 2 * width {
        return 0;
    }
    let change = |place: usize| runs[place + width].0 - runs[place].0;
    let step = (0..width).map(|place| change(place).abs()).max().unwrap_or(0);
    let goes_on = |&place: &usize| {
        runs[place + width].1 == runs[place].1
            && change(place) == change(place % width)
            && [0, step].contains(&change(place).abs())
    };
    1 + (0..runs.len() - width).take_while(goes_on).count() / width
}

fn sweep(runs: &[Run], width: usize, rounds: usize) -> Part {
    let change = |place: usize| runs[place + width].0 - runs[place].0;
    let Some(leader) = (0..width).find(|&place| change(place) != 0) else {
        let body = runs[..width].iter().map(|&(number, times)| repeated(0, number, times));
        return Part::Repeat(body.collect(), rounds);
    };
    let (first, step) = (runs[leader].0, change(leader));
    let term = |place: usize| {
        let slope = change(place) / step;
        repeated(slope, runs[place].0 - slope * first, runs[place].1)
    };
    let range = Range { first, last: first + step * (rounds as i64 - 1), step: step.abs() };
    Part::Sweep((0..width).map(term).collect(), range)
}

fn repeated(slope: i64, offset: i64, times: usize) -> Part {
    let number = Part::Number { slope, offset };
    if times == 1 { number } else { Part::Repeat(vec![number], times) }
}

/// Joins the groups of parts that come several times in a row.
fn with_repeats(mut rest: &[Part]) -> Vec<Part> {
    let mut joined = Vec::new();
    while !rest.is_empty() {
        let times = |width| rest.chunks_exact(width).take_while(|group| **group == rest[..width]).count();
        let (width, times) = longest(times, 2);
        joined.push(if times == 1 { rest[0].clone() } else { Part::Repeat(rest[..width].to_vec(), times) });
        rest = &rest[width * times..];
    }
    joined
}
