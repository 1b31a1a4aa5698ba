//! Section 2, on the delayed cache problem, and what section 5 says of LRU.

use std::collections::BTreeMap;

use super::{best, general, is_competitive, on};
use crate::problems::paging::{self, Page, Paging};
use crate::problems::server::Variant::{self, DelayedA, DelayedB};
use crate::problems::server::{Server, from_delayed, from_paging, greedy, lru};
use crate::problems::shared::{exact_optimum, exact_ratio, judge_costs, same};
use crate::twins::{Claim, Companion, Invariant, Offline, Twins};
use crate::{
    Adversary, BUDGET, Contender, Finding, Goal, Instance, Mixture, Num, Problem, Question, Result,
    expected_cost,
};

pub(super) fn claims() -> Vec<Claim<Server>> {
    let marking =
        "Marked pages are in both caches, and LRU faults at most k-1 times for each fault of the optimum";
    vec![
        Claim::holds(
            "delayed/theorem-2.1",
            "LRU is (k-1)-competitive in version (a)",
            is_competitive(caches(DelayedA), lru(), 1),
        ),
        Claim::holds("delayed/theorem-2.1-marking", marking, marks_stay(DelayedA)),
        Claim::holds(
            "delayed/section-5-lru",
            "LRU is (k-1)-competitive in version (b)",
            is_competitive(caches(DelayedB), lru(), 1),
        ),
        Claim::holds("delayed/section-5-lru-marking", marking, marks_stay(DelayedB)),
        Claim::holds(
            "delayed/lemma-2.2",
            "At every step F(A) holds the pages that correspond to A's, and pays what A pays",
            correspond(),
        ),
        Claim::holds(
            "delayed/lemma-2.3",
            "F has an inverse: going there and back, from either side, changes no algorithm's cost",
            inverts(),
        ),
        Claim::holds(
            "delayed/theorem-2.4",
            "F(A) has A's ratio, and the best ratios, deterministic and randomized, are those of paging with k-1 slots",
            keeps_ratios(),
        ),
        Claim::holds(
            "delayed/theorem-2.4-optimum",
            "The optimum of a delayed input is that of its image under f",
            keeps_optimum(),
        ),
        Claim::holds(
            "delayed/example-2.3",
            "f maps q3 q2 q3 q1 q0 to p3 p2 p2 p1 p3, on which LRU pays 4 and the optimum 2",
            example(),
        ),
    ]
}

fn caches(variant: Variant) -> Vec<Server> {
    (2..=4).map(|k| on(variant, &format!("uniform:{}", k + 3), k)).collect()
}

fn marks_stay(variant: Variant) -> Twins<Server> {
    let invariants = [lru(), greedy()].map(|algorithm| vec![marks(algorithm)]);
    let finite = vec![on(variant, "uniform:4", 2), on(variant, "uniform:5", 3)];
    Twins::steps(caches(variant), 24, invariants.clone()).and(Twins::everywhere(finite, invariants))
}

/// The marks are a multiset, since in version (b) a page may be cached twice.
fn marks(algorithm: Contender<Server>) -> Invariant<Server> {
    let start = |problem: &Server| Ok((problem.start.to_vec(), Num::ZERO));
    Invariant::remembering(algorithm, Offline::Optimal, start, |(marked, faults), step| {
        let (page, frozen) = (*step.request, step.offline[0].frozen().unwrap_or_default());
        if step.offline_cost.is_positive() {
            (*marked, *faults) = (vec![frozen], Num::ZERO);
        }
        let copies = |pages: &[u32], page: u32| pages.iter().filter(|held| **held == page).count();
        let is_new = copies(marked, page) <= usize::from(step.problem.variant == DelayedB && page == frozen);
        marked.extend(is_new.then_some(page));
        marked.sort_unstable();
        *faults += step.cost;
        let held = [step.offline[1], step.after.runs()[0].1.config()].iter().all(|servers| {
            let pages: Vec<u32> = servers.places().iter().map(|place| place.point).collect();
            marked.iter().all(|&page| copies(marked, page) <= copies(&pages, page))
        });
        let stay = Finding::require(held && (is_new || step.cost.is_zero()), || {
            format!("one of the marked pages {marked:?} has gone")
        });
        Ok(stay.and(step.gauge.at_most(
            "the count of faults in a phase",
            faults,
            &(step.problem.k() - 1).into(),
        )))
    })
}

/// The paper's f^t, as the page of each point. If it is not `moving`, it stays the identity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Map {
    pages: Vec<u32>,
    frozen: u32,
    moving: bool,
}

impl Map {
    fn new(problem: &Server, moving: bool) -> Map {
        Map { pages: (0..problem.metric.points() as u32).collect(), frozen: 0, moving }
    }

    /// The page that a request becomes, unless it is a repeat.
    fn step(&mut self, point: u32) -> Option<Page> {
        let (page, thawed) = (self.pages[point as usize], std::mem::replace(&mut self.frozen, point));
        if self.moving && thawed != point {
            (self.pages[point as usize], self.pages[thawed as usize]) = (0, page);
        }
        (thawed != point).then_some(Page(page))
    }
}

/// The requests that fill the cache with p_(k-1), ..., p_1.
fn filling(problem: &Server) -> Vec<Page> {
    (1..problem.k() as u32).rev().map(Page).collect()
}

fn image(problem: &Server, requests: &[u32], moving: bool) -> Vec<Page> {
    let mut map = Map::new(problem, moving);
    filling(problem).into_iter().chain(requests.iter().filter_map(|&point| map.step(point))).collect()
}

fn policies() -> [Contender<Paging>; 7] {
    [
        paging::lru(),
        paging::fifo(),
        paging::lifo(),
        paging::clock(),
        paging::sieve(),
        paging::marking(),
        paging::random(),
    ]
}

/// The chance of each set of pages.
fn chances<P: Problem>(
    mixture: &Mixture<P>,
    pages: impl Fn(&P::Config) -> Vec<u32>,
) -> BTreeMap<Vec<u32>, Num> {
    let mut chances = BTreeMap::<_, Num>::new();
    for (chance, run) in mixture.runs() {
        let mut pages = pages(run.config());
        pages.sort_unstable();
        *chances.entry(pages).or_default() += chance;
    }
    chances
}

/// Random, which comes last, has infinitely many distributions.
fn correspond() -> Twins<Server> {
    let invariants = |policies: &[Contender<Paging>]| {
        [true, false]
            .map(|moving| policies.iter().map(|policy| corresponds(policy.clone(), moving)).collect())
    };
    let (problems, policies) = (vec![on(DelayedA, "uniform:5", 3), on(DelayedA, "uniform:5", 4)], policies());
    Twins::steps(problems, 10, invariants(&policies)).about("those and Random").and(
        Twins::everywhere(vec![on(DelayedA, "uniform:4", 3)], invariants(&policies[..6]))
            .about("LRU, FIFO, LIFO, CLOCK, SIEVE and Marking"),
    )
}

fn corresponds(policy: Contender<Paging>, moving: bool) -> Invariant<Server> {
    let converted = from_paging(policy.clone());
    let start = move |problem: &Server| {
        let mut cache = Companion::start(Paging::new(problem.k() - 1), &policy)?;
        cache.serve(&filling(problem))?;
        Ok((Map::new(problem, moving), cache))
    };
    Invariant::remembering(converted, Offline::Unseen, start, |(map, cache), step| {
        let cost = cache.serve(map.step(*step.request).as_slice())?;
        let mapped =
            chances(step.after, |at| at.free().iter().map(|p| map.pages[p.point as usize]).collect());
        let alike = mapped == chances(cache.states(), |cache| cache.pages().map(|page| page.0).collect());
        let caches = Finding::require(alike, || "the caches do not correspond".into());
        Ok(caches.and(same(("the cost of F(A)", step.cost), ("that of A", &cost))))
    })
}

/// The twin comes back with LRU, whatever it went with.
fn inverts() -> Twins<Server> {
    let ways: [fn(Contender<Server>) -> Contender<Server>; 2] =
        [|inner| from_paging(from_delayed(inner)), |_| from_paging(paging::lru())];
    Twins::for_all(
        [on(DelayedA, "uniform:5", 3)],
        12,
        ways,
        |there_and_back, Instance { problem, requests, .. }, _| {
            // A repeat is served for nothing and never reaches the paging side, so it must not change a state here.
            let requests = &problem.without_repeats(requests);
            let delayed = general(3).into_iter().map(|inner| {
                let cost = |contender| expected_cost(problem, &contender, requests, BUDGET);
                Ok(same(
                    ("the cost of B", cost(inner.clone())?),
                    ("that of F(F^-1(B))", cost(there_and_back(inner))?),
                ))
            });
            let (small, pages) = (Paging::new(problem.k() - 1).with_pages(5), image(problem, requests, true));
            let plain = policies().into_iter().map(|inner| {
                let cost = |contender| expected_cost(&small, &contender, &pages, BUDGET);
                Ok(same(
                    ("the cost of A", cost(inner.clone())?),
                    ("that of F^-1(F(A))", cost(from_delayed(from_paging(inner)))?),
                ))
            });
            delayed.chain(plain).collect()
        },
    )
}

fn keeps_ratios() -> Twins<Server> {
    fn ratio<P: Problem>(contender: Contender<P>) -> Goal<P> {
        Goal::Answer(Question::Ratio(contender, Adversary::Oblivious))
    }
    let of = |policy: Contender<Paging>| (ratio(from_paging(policy.clone())), ratio(policy));
    same_ratio("LRU", 3, 5, of(paging::lru()))
        .and(same_ratio("FIFO", 3, 5, of(paging::fifo())))
        .and(same_ratio("LIFO", 3, 5, of(paging::lifo())))
        .and(same_ratio("CLOCK", 4, 6, of(paging::clock())))
        .and(same_ratio("Marking", 4, 5, of(paging::marking())))
        .and(same_ratio("the best deterministic ratio", 3, 5, (best(), Goal::Answer(Question::Best))))
        .and(same_ratio("the best randomized ratio", 3, 4, (Goal::BestRandomized, Goal::BestRandomized)))
}

/// Paging has one slot and one page fewer, and in the twin two.
fn same_ratio(
    subject: &'static str,
    k: u32,
    points: u32,
    goals: (Goal<Server>, Goal<Paging>),
) -> Twins<Server> {
    let twins = Twins::cases([goals], [1, 2], move |fewer: &u32, (delayed, plain), _| {
        let problem = on(DelayedA, &format!("uniform:{points}"), k);
        let small = Paging::new((k - fewer) as usize).with_pages(points - fewer);
        let finding = same(
            ("the delayed ratio", exact_ratio(&problem, delayed)?),
            ("paging's", exact_ratio(&small, plain)?),
        );
        Ok((Instance::finite(&problem, Vec::new()), finding))
    });
    twins.by_certificates().about(subject)
}

fn paging_optimum(problem: &Server, requests: &[u32], moving: bool) -> Result<Num> {
    let slots = problem.k() - 1;
    Ok(exact_optimum(&Paging::new(slots), &image(problem, requests, moving))? - Num::from(slots))
}

fn keeps_optimum() -> Twins<Server> {
    Twins::for_all(caches(DelayedA), 24, [true, false], |&moving, Instance { problem, requests, .. }, _| {
        let (delayed, plain) =
            (exact_optimum(problem, requests)?, paging_optimum(problem, requests, moving)?);
        Ok(same(("the delayed optimum", delayed), ("paging's", plain)))
    })
}

fn example() -> Twins<Server> {
    let algorithms = [paging::lru(), paging::lifo()].map(from_paging);
    Twins::cases([on(DelayedA, "uniform:4", 3)], algorithms, |algorithm, problem, _| {
        let requests = vec![3, 2, 3, 1, 0];
        let pages = image(problem, &requests, true);
        let plain = expected_cost(&Paging::new(2), &paging::lru(), &pages, BUDGET)? - Num::from(2);
        let as_printed = pages[2..] == [3, 2, 2, 1, 3].map(Page)
            && plain == 4.into()
            && paging_optimum(problem, &requests, true)? == 2.into();
        judge_costs(Instance::finite(problem, requests), algorithm, |costs| {
            as_printed && costs.alg == 4.into() && costs.opt_upper == 2.into()
        })
    })
}
