//! Claims about deterministic paging and the optimum.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::sizes;
use crate::problems::paging::algorithms::{Policy, on_demand};
use crate::problems::paging::constructions::{belady_anomaly, laps};
use crate::problems::paging::{Page, Paging, clock, fifo, fwf, lifo, lru, lru_potential, sieve};
use crate::problems::shared::judge_costs;
use crate::{
    BUDGET, Bound, Claim, Contender, Dice, Finding, Instance, Key, Num, Result, Test, cruel, dynamic_program,
    expected_cost, optimum,
};

pub(super) fn claims() -> Vec<Claim<Paging>> {
    let belady = |input: &Instance<Paging>| Ok(optimum(&input.problem, &input.requests, BUDGET)?.upper);
    let printed = |input: &Instance<Paging>| expected_cost(&input.problem, &lru(), &input.requests, BUDGET);
    vec![
        Claim::holds(
            "basics/cruel-adversary",
            "On k+1 pages, every deterministic algorithm can be made to miss always, and the optimum once in k",
            cruel_adversary(0),
            cruel_adversary(1),
        ),
        Claim::holds(
            "basics/sleator-tarjan",
            "LRU, FIFO and FWF are k/(k-h+1)-competitive",
            sleator_tarjan(vec![lru(), fifo(), fwf()]),
            sleator_tarjan(vec![clock()]),
        ),
        Claim::holds(
            "basics/lru-potential",
            "LRU's cost plus the rise in the textbook potential is at most k times the offline cost, at every step",
            potential_shows(|k| k.into()),
            potential_shows(|k| Num::from(k) - Num::fraction(1, 10)),
        ),
        Claim::refuted(
            "basics/min",
            "As printed: MIN, the optimum, evicts the page that has been unused the longest",
            is_optimal(sizes(2..=3), printed),
            is_optimal(sizes(2..=3), belady),
        ),
        Claim::holds(
            "basics/min-repaired",
            "Evicting the page needed furthest in the future is optimal, with or without bypass",
            is_optimal(sizes(1..=4).into_iter().flat_map(|p| [p.clone(), p.with_bypass()]).collect(), belady),
            is_optimal(sizes(2..=3), printed),
        ),
        Claim::holds(
            "basics/belady-anomaly",
            "On 1 2 3 4 1 2 5 1 2 3 4 5, FIFO misses 9 times with k=3 and 10 times with k=4; the optimum 7 and 6",
            anomaly(fifo()),
            anomaly(lru()),
        ),
    ]
}

/// The optimum is allowed one miss in `k + stretch` requests after filling its cache.
fn cruel_adversary(stretch: usize) -> Test<Paging> {
    let arbitrary =
        (0..10).map(|seed| on_demand(Arbitrary { pages: Vec::new(), rng: Pcg64Mcg::seed_from_u64(seed) }));
    let algorithms: Vec<_> =
        [lru(), fifo(), lifo(), fwf(), clock(), sieve()].into_iter().chain(arbitrary).collect();
    let pairs = (1..=8).flat_map(|k| algorithms.iter().map(move |algorithm| (k, algorithm.clone())));
    Test::cases(pairs, move |(k, algorithm): &(usize, Contender<Paging>)| {
        let (problem, length) = (Paging::new(*k), 20 * k);
        let pages = laps(&problem, 1).requests;
        let input =
            cruel(Instance::finite(&problem, Vec::new()), algorithm, &pages, length, false, &|| false)?;
        let allowed = k + (length - k).div_ceil(k + stretch);
        judge_costs(input, algorithm, |costs| costs.alg == length.into() && costs.opt_upper <= allowed.into())
    })
}

/// A deterministic algorithm with no reason behind its choices, to stand for "every algorithm".
#[derive(Clone)]
struct Arbitrary {
    pages: Vec<Page>,
    rng: Pcg64Mcg,
}

impl Policy for Arbitrary {
    fn evict(&mut self, _: &mut Dice) -> Option<Page> {
        Some(self.pages.swap_remove(self.rng.random_range(0..self.pages.len())))
    }

    fn insert(&mut self, page: Page) {
        self.pages.push(page);
    }

    fn key(&self, key: &mut Key) {
        key.hide();
    }
}

fn sleator_tarjan(algorithms: Vec<Contender<Paging>>) -> Test<Paging> {
    let mut bounds = Vec::new();
    for algorithm in algorithms {
        for (k, h) in (1..=4).flat_map(|k| (1..=k).map(move |h| (k, h))) {
            let bound = Bound::bare(Num::fraction(k, k - h + 1));
            bounds.push((Paging::new(k).with_offline_slots(h), algorithm.clone(), bound));
        }
    }
    Test::Competitive(bounds)
}

fn potential_shows(ratio: fn(usize) -> Num) -> Test<Paging> {
    let argument = |problem: Paging| {
        let mut potential = lru_potential(&problem);
        potential.ratio = ratio(problem.k);
        (problem, lru(), potential)
    };
    Test::Potentials(sizes(1..=6).into_iter().map(argument).collect())
}

fn is_optimal(problems: Vec<Paging>, cost: fn(&Instance<Paging>) -> Result<Num>) -> Test<Paging> {
    Test::for_all(problems, 16, move |input| {
        let (cost, least) = (cost(input)?, dynamic_program(&input.problem, &input.requests, BUDGET)?.upper);
        Ok(Finding::require(cost == least, || {
            format!("the rule misses {cost} times, and the optimum {least}")
        }))
    })
}

fn anomaly(algorithm: Contender<Paging>) -> Test<Paging> {
    Test::cases([(3, 9, 7), (4, 10, 6)], move |&(k, alg, opt): &(usize, u32, u32)| {
        let input = belady_anomaly(&Paging::new(k));
        judge_costs(input, &algorithm, |costs| costs.alg == alg.into() && costs.opt_upper == opt.into())
    })
}
