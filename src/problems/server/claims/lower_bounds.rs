//! Section 3: what two adversaries force on every algorithm.

use super::{DELAYED, best, general, on};
use crate::problems::paging;
use crate::problems::server::Variant::DelayedA;
use crate::problems::server::constructions::{cruel_pinned, square};
use crate::problems::server::{Server, emulate, from_paging, lru, tree};
use crate::problems::shared::judge_costs;
use crate::{Claim, Contender, Error, Instance, Num, Ratio, Result, Test};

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
    let at_least = |extra: u32| {
        let goal = |(metric, k): (&str, u32)| {
            (on(DelayedA, metric, k), best(), Num::from(k - 1 + extra).into(), Ratio::Infinite)
        };
        Test::Ratios(METRICS[..5].iter().copied().map(goal).collect())
    };
    let exactly = |metric, ratio: u32| {
        Test::exactly(DELAYED.map(|variant| (on(variant, metric, 3), best(), ratio.into())))
    };
    vec![
        Claim::holds(
            "delayed/theorem-3.1",
            "With one server pinned, the cruel adversary forces k-1 on every algorithm",
            pinned(0),
            pinned(1),
        ),
        Claim::holds(
            "delayed/theorem-3.1-best",
            "With k+1 points, the best ratio is at least k-1",
            at_least(0),
            at_least(1),
        ),
        Claim::holds(
            "delayed/theorem-3.2",
            "On the square, the adversary forces 3 on every algorithm with three delayed servers",
            on_square(&[(1, 2)], square, Num::ZERO),
            on_square(&[(1, 2)], cruel_pinned, Num::ZERO),
        ),
        Claim::holds(
            "delayed/theorem-3.2-best",
            "On the square, the best ratio is 3",
            exactly("cycle:4", 3),
            exactly("square:5,7", 3),
        ),
        Claim::holds(
            "delayed/theorem-3.2-euclidean",
            "With side 1 and diagonal d it forces 1 + d, also for 140/99 and 99/70, which enclose the root of 2",
            on_square(&DIAGONALS, square, Num::ZERO),
            on_square(&DIAGONALS, square, Num::fraction(1, 100)),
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

fn forces(
    input: Instance<Server>,
    algorithm: &Contender<Server>,
    ratio: Num,
) -> Result<(Instance<Server>, crate::Finding)> {
    if !input.is_endless() {
        return Err(Error::Limit("the algorithm never came back to an earlier state".into()));
    }
    judge_costs(input, algorithm, |costs| costs.alg.is_positive() && costs.ratio() >= ratio.into())
}

fn pinned(extra: usize) -> Test<Server> {
    let problems = METRICS.into_iter().flat_map(|(metric, k)| DELAYED.map(|variant| on(variant, metric, k)));
    Test::cases(problems.flat_map(opponents), move |(problem, algorithm)| {
        forces(cruel_pinned(problem, algorithm)?, algorithm, (problem.k() - 1 + extra).into())
    })
}

type Adversary = fn(&Server, &Contender<Server>) -> Result<Instance<Server>>;

fn on_square(shapes: &[(u32, u32)], adversary: Adversary, extra: Num) -> Test<Server> {
    let level = |(side, diagonal): &(u32, u32)| {
        DELAYED.map(|variant| Server {
            start: [1, 0, 2].into(),
            ..on(variant, &format!("square:{side},{diagonal}"), 3)
        })
    };
    Test::cases(shapes.iter().flat_map(level).flat_map(opponents), move |(problem, algorithm)| {
        let diagonal = problem.metric.between(0, 2) / problem.metric.between(0, 1);
        forces(adversary(problem, algorithm)?, algorithm, Num::ONE + diagonal + &extra)
    })
}
