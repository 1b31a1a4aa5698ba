//! Section 3: what two adversaries force on every algorithm.

use super::{DELAYED, best, best_is, general, on};
use crate::problems::paging;
use crate::problems::server::Variant::DelayedA;
use crate::problems::server::constructions::{cruel_pinned, square};
use crate::problems::server::{Server, emulate, from_paging, lru, tree};
use crate::problems::shared::{forces, hair};
use crate::twins::{Claim, Twins};
use crate::{Contender, Error, Instance, Num, Ratio, Result};

const METRICS: [(&str, u32); 6] = [
    ("uniform:4", 3),
    ("uniform:5", 4),
    ("cycle:4", 3),
    ("cycle:5", 3),
    ("line:0,1,3,7", 3),
    ("line:0,2,3,4,7", 4),
];

/// Sides and diagonals. The last two diagonals enclose the square root of 2.
const DIAGONALS: [(u32, u32); 4] = [(1, 1), (5, 7), (99, 140), (70, 99)];

pub(super) fn claims() -> Vec<Claim<Server>> {
    vec![
        Claim::holds(
            "delayed/theorem-3.1",
            "With one server pinned, the cruel adversary forces k-1 on every algorithm",
            pinned(),
        ),
        Claim::holds(
            "delayed/theorem-3.1-best",
            "With k+1 points, the best ratio is at least k-1",
            best_at_least(),
        ),
        Claim::holds(
            "delayed/theorem-3.2",
            "On the square, the adversary forces 3 on every algorithm with three delayed servers",
            on_square(&[(1, 2)]),
        ),
        Claim::holds(
            "delayed/theorem-3.2-best",
            "On the square, the best ratio is 3",
            best_is(&["cycle:4"], 3, 3),
        ),
        Claim::holds(
            "delayed/theorem-3.2-euclidean",
            "With side 1 and diagonal d it forces 1 + d, also for 140/99 and 99/70, which enclose the root of 2",
            on_square(&DIAGONALS),
        ),
    ]
}

/// Every deterministic algorithm of the catalogue that runs on `problem`, and some drawn at random.
fn opponents(problem: Server) -> impl Iterator<Item = (Server, Contender<Server>)> {
    let converted =
        [paging::lru(), paging::fifo(), paging::fwf(), paging::clock(), paging::sieve()].map(from_paging);
    let all = general(12).into_iter().chain([tree(), emulate(lru())]).chain(converted);
    all.filter_map(move |algorithm| algorithm.start(&problem).is_ok().then(|| (problem.clone(), algorithm)))
}

fn endless(input: Instance<Server>) -> Result<Instance<Server>> {
    match input.is_endless() {
        true => Ok(input),
        false => Err(Error::Limit("the algorithm never came back to an earlier state".into())),
    }
}

fn pinned() -> Twins<Server> {
    let problems = METRICS.into_iter().flat_map(|(metric, k)| DELAYED.map(|variant| on(variant, metric, k)));
    Twins::cases(problems.flat_map(opponents), [Num::ZERO, hair()], |extra, (problem, algorithm), gauge| {
        let input = endless(cruel_pinned(problem, algorithm)?)?;
        forces(input, algorithm, &(Num::from(problem.k() - 1) + extra), gauge)
    })
}

fn best_at_least() -> Twins<Server> {
    let problems = METRICS[..5].iter().map(|&(metric, k)| on(DelayedA, metric, k));
    let from = |problem: &Server, extra: Num| {
        (best(), [(Num::from(problem.k() - 1) + extra).into(), Ratio::Infinite])
    };
    Twins::ratios(problems.collect(), [&|p| from(p, Num::ZERO), &|p| from(p, hair())])
}

fn on_square(shapes: &[(u32, u32)]) -> Twins<Server> {
    let level = |(side, diagonal): &(u32, u32)| {
        DELAYED.map(|variant| Server {
            start: [1, 0, 2].into(),
            ..on(variant, &format!("square:{side},{diagonal}"), 3)
        })
    };
    let pairs = shapes.iter().flat_map(level).flat_map(opponents);
    Twins::cases(pairs, [Num::ZERO, hair()], |extra, (problem, algorithm), gauge| {
        let diagonal = problem.metric.between(0, 2) / problem.metric.between(0, 1);
        forces(endless(square(problem, algorithm)?)?, algorithm, &(Num::ONE + diagonal + extra), gauge)
    })
}
