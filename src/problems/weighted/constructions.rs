//! The instances of section 2 and appendix A, as streams.

use std::collections::HashSet;

use super::WeightedServer;
use super::solution::Solution;
use crate::entry::Stream;
use crate::format::Fields;
use crate::{Error, Num, Result, quote};

/// The most points of a construction over subsets, whose length is worked out before it is refused.
pub(super) const MAX_SUBSET_POINTS: usize = 4096;

pub(super) fn read_generate(fields: &Fields) -> Result<Generate> {
    Ok(Generate {
        points: fields.whole_or("points", 4..=MAX_SUBSET_POINTS, 4)?,
        classes: fields.whole_or("classes", 2..=8, 2)?,
        shrink: fields.whole_or("shrink", 2..=MAX_SUBSET_POINTS, 2)?,
        base: fields.whole_or("base", 2..=1 << 24, 4)?,
        printed: fields.or_flag("printed", true)?,
    })
}

pub(super) fn binomial(n: usize, k: usize) -> Num {
    (0..k.min(n - k)).fold(Num::ONE, |count, i| count * Num::from(n - i) / Num::from(i + 1))
}

/// Shows `visit` the first `most` subsets of so many of `points`, in lexicographic order.
fn subsets(points: &[u32], size: usize, most: usize, visit: &mut dyn FnMut(&[u32])) {
    let mut picks: Vec<usize> = (0..size).collect();
    for _ in 0..most {
        visit(&Vec::from_iter(picks.iter().map(|&pick| points[pick])));
        let Some(last) = (0..size).rfind(|&i| picks[i] < points.len() - size + i) else { return };
        picks[last] += 1;
        (last + 1..size).for_each(|i| picks[i] = picks[i - 1] + 1);
    }
}

/// Algorithm 1, Generate.
#[derive(Clone, Copy)]
pub(super) struct Generate {
    /// The paper's n, l, C and M.
    pub points: usize,
    pub classes: usize,
    pub shrink: usize,
    pub base: usize,
    /// Whether level r repeats M^r times, as printed, or M times at each level below the top.
    pub printed: bool,
}

/// How much of Generate's sequence to take.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Whole,
    /// A subsequence that is short enough to write out: the top's first subset, two subsets in each loop below it, and
    /// one lap of each innermost set.
    Excerpt,
}

/// What Generate does next.
enum Event<'a> {
    /// It calls itself on a subset, at this level.
    Enter(usize, &'a [u32]),
    Request(u32),
}

impl Generate {
    pub fn size(&self, level: usize) -> usize {
        self.points / self.shrink.pow(level as u32)
    }

    pub fn repeats(&self, level: usize) -> Num {
        Num::from(self.base).pow(if self.printed { level } else { level.min(1) } as u32)
    }

    pub fn weight(&self, class: usize) -> Num {
        Num::from(self.base).pow((self.classes - 1 - class) as u32)
    }

    /// How often the set of a level is entered.
    fn calls(&self, level: usize) -> Num {
        (0..level)
            .fold(Num::ONE, |calls, r| calls * self.repeats(r) * binomial(self.size(r), self.size(r + 1)))
    }

    /// The problem, with a free start.
    pub fn problem(&self) -> Result<WeightedServer> {
        let unit = self
            .shrink
            .checked_pow(self.classes as u32 - 1)
            .and_then(|power| power.checked_mul(self.classes));
        if unit.is_none_or(|unit| !self.points.is_multiple_of(unit)) {
            return Err(Error::input("classes * shrink^(classes-1) must divide `points`"));
        }
        self.problem_from(0)
    }

    /// The problem of one call at `level`, which has only the classes from that level on.
    pub fn problem_from(&self, level: usize) -> Result<WeightedServer> {
        let weights =
            (level..self.classes).flat_map(|class| vec![self.weight(class); self.size(class) / self.classes]);
        WeightedServer::new(self.size(level) as u32, &Vec::from_iter(weights), None)
    }

    /// The augmentation l - l/C, which Lemma 6 allows.
    pub fn allowed_augment(&self) -> Num {
        Num::fraction(self.classes * (self.shrink - 1), self.shrink)
    }

    pub fn stream(self, rounds: usize) -> Result<Stream<WeightedServer>> {
        let (problem, last) = (self.problem()?, self.classes - 1);
        let length = self.calls(last) * self.repeats(last) * Num::from(self.size(last) * rounds);
        let emit = move |send: &mut dyn FnMut(u32)| (0..rounds).for_each(|_| self.send(0, Part::Whole, send));
        Ok(Stream { problem, length, emit: Box::new(emit) })
    }

    /// The requests of a `part` of the first call at `level`.
    pub fn requests(&self, level: usize, part: Part) -> Vec<u32> {
        let mut requests = Vec::new();
        self.send(level, part, &mut |point| requests.push(point));
        requests
    }

    fn send(&self, level: usize, part: Part, send: &mut dyn FnMut(u32)) {
        self.walk(level, &Vec::from_iter(0..self.size(level) as u32), part, &mut |event| {
            if let Event::Request(point) = event {
                send(point);
            }
        });
    }

    fn walk(&self, level: usize, set: &[u32], part: Part, see: &mut dyn FnMut(Event)) {
        see(Event::Enter(level, set));
        let is_last = level + 1 == self.classes;
        let (repeats, most_subsets) = match part {
            Part::Whole => (self.repeats(level), usize::MAX),
            Part::Excerpt if is_last => (Num::ONE, 0),
            Part::Excerpt => (self.repeats(level), if level == 0 { 1 } else { 2 }),
        };
        for _ in 0..repeats.to_usize().unwrap_or(0) {
            if is_last {
                set.iter().for_each(|&point| see(Event::Request(point)));
            } else {
                subsets(set, self.size(level + 1), most_subsets, &mut |subset| {
                    self.walk(level + 1, subset, part, see)
                });
            }
        }
    }

    /// Lemma 5's solution: each class keeps 1/l on every point of its level's set.
    pub fn solution(&self, part: Part) -> Solution {
        let (mut solution, mut sets, mut served) = (Solution::default(), vec![Vec::new(); self.classes], 0);
        self.walk(0, &Vec::from_iter(0..self.points as u32), part, &mut |event| match event {
            Event::Request(_) => served += 1,
            Event::Enter(level, set) => {
                let time = if served == 0 { 0 } else { served + 1 };
                std::mem::replace(&mut sets[level], set.to_vec())
                    .into_iter()
                    .for_each(|old| solution.set(level, old, time, Num::ZERO));
                set.iter()
                    .for_each(|&point| solution.set(level, point, time, Num::fraction(1, self.classes)));
            }
        });
        solution
    }

    /// Bounds on that solution's cost, without writing it out. A call that is not the first of its loop moves at least
    /// one point's mass, and no call moves more than its whole set's.
    pub fn solution_cost(&self) -> (Num, Num) {
        let each = |level: usize| {
            let (calls, unit) = (self.calls(level), self.weight(level) / Num::from(self.classes));
            let firsts = &calls / binomial(self.size(level - 1), self.size(level));
            ((&calls - firsts) * &unit, calls * unit * Num::from(self.size(level)))
        };
        (1..self.classes).map(each).fold((Num::ZERO, Num::ZERO), |sum, part| (sum.0 + part.0, sum.1 + part.1))
    }
}

/// The instance for two classes: for each half S of the points, `laps` laps of S. As `printed`, they are laps of each
/// half of S.
pub(super) fn two_class(
    points: usize,
    weight: Num,
    laps: usize,
    printed: bool,
) -> Result<Stream<WeightedServer>> {
    if !points.is_multiple_of(4) {
        return Err(Error::input("4 must divide `points`"));
    }
    let weights = [vec![weight; points / 2], vec![Num::ONE; points / 4]].concat();
    let lapped = if printed { points / 4 } else { points / 2 };
    let length = binomial(points, points / 2) * binomial(points / 2, lapped) * Num::from(lapped * laps);
    let emit = move |send: &mut dyn FnMut(u32)| {
        subsets(&Vec::from_iter(0..points as u32), points / 2, usize::MAX, &mut |half| {
            subsets(half, lapped, usize::MAX, &mut |set| {
                set.iter().cycle().take(laps * lapped).for_each(|&point| send(point))
            });
        });
    };
    Ok(Stream { problem: WeightedServer::new(points as u32, &weights, None)?, length, emit: Box::new(emit) })
}

/// Appendix A: `weight` times over, each edge's ends in turn `weight` times. The servers, `cover` heavy ones and one
/// light one, start at point 0, and the vertices count from 1.
pub(super) fn vertex_cover(
    edges: Vec<(u32, u32)>,
    cover: usize,
    weight: usize,
) -> Result<Stream<WeightedServer>> {
    let weights = [vec![weight.into(); cover], vec![Num::ONE]].concat();
    let points = edges.iter().map(|edge| edge.0.max(edge.1)).max().unwrap_or(0) + 1;
    let length = Num::from(2 * edges.len()) * Num::from(weight).pow(2);
    let emit = move |send: &mut dyn FnMut(u32)| {
        for &(u, v) in edges.iter().cycle().take(weight * edges.len()) {
            [u, v].into_iter().cycle().take(2 * weight).for_each(&mut *send);
        }
    };
    Ok(Stream {
        problem: WeightedServer::new(points, &weights, Some(&vec![0; cover + 1]))?,
        length,
        emit: Box::new(emit),
    })
}

/// Reads a graph in the DIMACS format into the field `edges`. An edge that is listed twice counts once.
pub(super) fn read_dimacs(text: &str) -> Result<Fields> {
    let (mut vertices, mut seen, mut edges) = (0, HashSet::new(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        let wrong = |why: &str| Error::input(format!("line {number}: {} {why}", quote(line)));
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] | ["c" | "n", ..] => {}
            ["p", _, count, _] => {
                vertices = count.parse::<u32>().map_err(|_| wrong("has no count of vertices"))?
            }
            ["e", u, v, ..] => {
                let end = |text: &str| text.parse().ok().filter(|end| (1..=vertices).contains(end));
                let (u, v) = end(u)
                    .zip(end(v))
                    .ok_or_else(|| wrong(&format!("needs two vertices from 1 to {vertices}")))?;
                edges.extend(seen.insert((u.min(v), u.max(v))).then(|| serde_json::json!([u, v])));
            }
            _ => return Err(wrong("is not a comment, the `p` line or an edge")),
        }
    }
    Ok(Fields([("edges".into(), edges.into())].into_iter().collect()))
}
