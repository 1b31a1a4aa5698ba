//! Claims about deterministic paging and the optimum.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::sizes;
use crate::problems::paging::algorithms::{Policy, on_demand};
use crate::problems::paging::constructions::{belady_anomaly, laps};
use crate::problems::paging::{Page, Paging, clock, fifo, fwf, lifo, lru, lru_potential, sieve};
use crate::problems::shared::{exact_costs, hair, judge_costs};
use crate::twins::{Claim, Twins};
use crate::{
    BUDGET, Bound, Contender, Dice, Finding, Instance, Key, Num, Result, cruel, dynamic_program,
    expected_cost, optimum,
};

pub(super) fn claims() -> Vec<Claim<Paging>> {
    let with_bypass = sizes(1..=4).into_iter().map(Paging::with_bypass);
    vec![
        Claim::holds(
            "basics/cruel-adversary",
            "On k+1 pages, every deterministic algorithm can be made to miss always, and the optimum once in k",
            cruel_adversary(),
        ),
        Claim::holds(
            "basics/sleator-tarjan",
            "LRU, FIFO and FWF are k/(k-h+1)-competitive",
            sleator_tarjan(lru())
                .about("LRU")
                .and(sleator_tarjan(fifo()).about("FIFO"))
                .and(sleator_tarjan(fwf()).about("FWF")),
        ),
        Claim::holds(
            "basics/lru-potential",
            "LRU's cost plus the rise in the textbook potential is at most k times the offline cost, at every step",
            Twins::potentials(sizes(1..=6), lru(), lru_potential, hair()),
        ),
        Claim::refuted(
            "basics/min",
            "As printed: MIN, the optimum, evicts the page that has been unused the longest",
            is_optimal(sizes(2..=3)),
        ),
        Claim::holds(
            "basics/min-repaired",
            "Evicting the page needed furthest in the future is optimal, with or without bypass",
            is_optimal(sizes(1..=4).into_iter().chain(with_bypass).collect()),
        ),
        Claim::holds(
            "basics/belady-anomaly",
            "On 1 2 3 4 1 2 5 1 2 3 4 5, FIFO misses 9 times with k=3 and 10 times with k=4; the optimum 7 and 6",
            anomaly(),
        ),
    ]
}

/// After filling its cache the optimum is allowed one miss in k requests, and in the twin one in k + 1.
fn cruel_adversary() -> Twins<Paging> {
    let arbitrary =
        (0..10).map(|seed| on_demand(Arbitrary { pages: Vec::new(), rng: Pcg64Mcg::seed_from_u64(seed) }));
    let algorithms: Vec<_> =
        [lru(), fifo(), lifo(), fwf(), clock(), sieve()].into_iter().chain(arbitrary).collect();
    let pairs = (1..=8).flat_map(|k| algorithms.iter().map(move |algorithm| (k, algorithm.clone())));
    Twins::cases(pairs, [0, 1], |stretch: &usize, (k, algorithm): &(usize, Contender<Paging>), gauge| {
        let (problem, length) = (Paging::new(*k), 20 * k);
        let pages = laps(&problem, 1).requests;
        let input =
            cruel(Instance::finite(&problem, Vec::new()), algorithm, &pages, length, false, &|| false)?;
        let allowed = k + (length - k).div_ceil(k + stretch);
        let costs = exact_costs(&input, algorithm)?;
        let always = gauge.at_least("the algorithm's cost", &costs.alg, &length.into());
        Ok((input, always.and(gauge.at_most("the optimum", &costs.opt_upper, &allowed.into()))))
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

fn sleator_tarjan(algorithm: Contender<Paging>) -> Twins<Paging> {
    let problems = (1..=4).flat_map(|k| (1..=k).map(move |h| Paging::new(k).with_offline_slots(h)));
    let ratio = |problem: &Paging| Num::fraction(problem.k, problem.k - problem.h + 1);
    Twins::bounds(
        problems.collect(),
        algorithm,
        [&|p| Bound::bare(ratio(p)), &|p| Bound::bare(ratio(p) - hair())],
    )
}

/// Belady's rule, and the printed one.
fn is_optimal(problems: Vec<Paging>) -> Twins<Paging> {
    let belady: fn(&Instance<Paging>) -> Result<Num> =
        |input| Ok(optimum(&input.problem, &input.requests, BUDGET)?.upper);
    let printed = |input: &Instance<Paging>| expected_cost(&input.problem, &lru(), &input.requests, BUDGET);
    Twins::for_all(problems, 16, [belady, printed], |cost, input, _| {
        let (cost, least) = (cost(input)?, dynamic_program(&input.problem, &input.requests, BUDGET)?.upper);
        Ok(Finding::require(cost == least, || {
            format!("the rule misses {cost} times, and the optimum {least}")
        }))
    })
}

fn anomaly() -> Twins<Paging> {
    Twins::cases(
        [(3, 9, 7), (4, 10, 6)],
        [fifo(), lru()],
        |algorithm, &(k, alg, opt): &(usize, u32, u32), _| {
            let input = belady_anomaly(&Paging::new(k));
            judge_costs(input, algorithm, |costs| costs.alg == alg.into() && costs.opt_upper == opt.into())
        },
    )
}
