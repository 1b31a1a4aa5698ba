//! Theorem 6.16, that Marking is 2H_k-competitive, and each step of its proof.

use std::collections::BTreeSet;

use super::phases::Phase;
use super::sizes;
use crate::problems::paging::algorithms::{Demand, Marking};
use crate::problems::paging::{Cache, Page, Paging, fwf, lru, marking, random};
use crate::problems::shared::same;
use crate::twins::{Balance, Claim, Invariant, Offline, Transition, Twins};
use crate::{Bound, Contender, Finding, Num, Result, Run};

const LENGTH: usize = 16;

pub(super) fn claims() -> Vec<Claim<Paging>> {
    let (right, too_wide, printed): (Width, Width, Width) = (|k| k, |k| k + 1, |k| k - 2);
    vec![
        Claim::holds(
            "basics/theorem-6.16",
            "From empty caches, Marking's expected cost is at most 2H_k times the optimum (oblivious adversary)",
            within_harmonic(),
        ),
        Claim::holds(
            "basics/observation-1",
            "The phases depend on the input alone: however the dice fall, the marked pages are the phase's so far",
            each_step(1, [right, too_wide].map(marks_follow_phases)),
        ),
        Claim::holds(
            "basics/observation-2",
            "At the end of a phase, the cache holds just that phase's k pages, all marked",
            each_step(1, [right, too_wide].map(phase_fills_cache)),
        ),
        Claim::holds(
            "basics/observation-3",
            "Within a phase, only the first request for a page can miss",
            each_step(1, [marking(), random()].map(repeats_are_free)),
        ),
        Claim::refuted(
            "basics/phase-end",
            "As printed: a phase ends before its (k-1)st page, and Observation 2 holds",
            each_step(3, [right, printed].map(phase_fills_cache)),
        ),
        Claim::holds(
            "basics/phase-end-repaired",
            "A phase ends before its (k+1)st different page, and Observation 2 holds",
            each_step(3, [right, printed].map(phase_fills_cache)),
        ),
        Claim::holds(
            "basics/theorem-6.16-fresh-request",
            "A request for a page that the last phase did not have costs Marking exactly 1",
            each_step(1, [marking(), random()].map(fresh_request)),
        ),
        Claim::holds(
            "basics/theorem-6.16-old-request",
            "After f fresh and v old requests of a phase, an old request costs Marking exactly f/(k-v)",
            each_step(1, [marking(), lru()].map(old_request)),
        ),
        Claim::holds(
            "basics/theorem-6.16-phase-cost",
            "A phase with f fresh requests costs Marking at most f(1 + H_k - H_f), which is at most f*H_k",
            each_step(1, [marking(), lru()].map(phase_cost)),
        ),
        Claim::holds(
            "basics/theorem-6.16-min-bound",
            "MIN pays at least f_i - D_i and at least D_(i+1) in phase i, and so half of all fresh requests",
            min_bound(),
        ),
    ]
}

/// How many different pages a phase may have, given k.
type Width = fn(usize) -> usize;

fn bounded(settings: &[(usize, u32)]) -> Vec<Paging> {
    settings.iter().map(|&(k, pages)| Paging::new(k).with_pages(pages)).collect()
}

/// The twin has H_k, which holds on k+1 pages and on no more.
fn within_harmonic() -> Twins<Paging> {
    let times = |factor: u32, p: &Paging| Bound::with_additive(Num::from(factor) * Num::harmonic(p.k), 0);
    let problems = bounded(&[(1, 3), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)]);
    Twins::bounds(problems, marking(), [&|p| times(2, p), &|p| times(1, p)])
}

/// A search on any pages, and a proof on a few. Both start at k = `least`.
fn each_step(least: usize, invariants: [Invariant<Paging>; 2]) -> Twins<Paging> {
    let invariants = invariants.map(|invariant| vec![invariant]);
    let finite = bounded(&[(1, 3), (2, 5), (3, 6), (4, 6)][least - 1..]);
    Twins::steps(sizes(least..=4), LENGTH, invariants.clone()).and(Twins::everywhere(finite, invariants))
}

/// A statement that sees each step with the phase as it stood before.
fn in_phases(
    algorithm: Contender<Paging>,
    width: Width,
    judge: impl Fn(&Phase, &Transition<Paging>) -> Result<Finding> + Send + Sync + 'static,
) -> Invariant<Paging> {
    let start = move |problem: &Paging| Ok(Phase::first(width(problem.k)));
    Invariant::remembering(algorithm, Offline::Unseen, start, move |phase, step| {
        let finding = judge(phase, step);
        phase.add(*step.request);
        finding
    })
}

fn marks(run: &Run<Paging>) -> Result<BTreeSet<Page>> {
    Ok(run.state::<Demand<Marking>>()?.0.marked.iter().copied().collect())
}

fn marks_follow_phases(width: Width) -> Invariant<Paging> {
    in_phases(marking(), width, |phase, step| {
        let mut phase = phase.clone();
        phase.add(*step.request);
        let judge = |run| Ok(Finding::require(marks(run)? == phase.pages, || "the marks differ".into()));
        step.after.runs().iter().map(|(_, run)| judge(run)).collect()
    })
}

fn phase_fills_cache(width: Width) -> Invariant<Paging> {
    in_phases(marking(), width, |phase, step| {
        if !phase.ends_before(*step.request) {
            return Ok(Finding::Vacuous);
        }
        let judge = |run: &Run<Paging>| {
            let cache = run.config();
            let holds = cache.is_full() && marks(run)? == phase.pages && cache.pages().eq(marks(run)?);
            Ok(Finding::require(holds, || {
                "a phase has ended without filling the cache with its pages".into()
            }))
        };
        step.before.runs().iter().map(|(_, run)| judge(run)).collect()
    })
}

/// `exact` gives the cost of the requests that the statement is about. It sees the phase that the request is in.
fn step_costs(algorithm: Contender<Paging>, exact: fn(&Phase, &Page) -> Option<Num>) -> Invariant<Paging> {
    in_phases(
        algorithm,
        |k| k,
        move |phase, step| {
            let mut phase = phase.clone();
            phase.make_room_for(*step.request);
            Ok(match exact(&phase, step.request) {
                Some(cost) => same(("the expected cost", step.cost), ("the stated one", &cost)),
                None => Finding::Vacuous,
            })
        },
    )
}

fn repeats_are_free(algorithm: Contender<Paging>) -> Invariant<Paging> {
    step_costs(algorithm, |phase, page| phase.pages.contains(page).then_some(Num::ZERO))
}

fn fresh_request(algorithm: Contender<Paging>) -> Invariant<Paging> {
    step_costs(algorithm, |phase, page| {
        (!phase.pages.contains(page) && !phase.previous.contains(page)).then_some(Num::ONE)
    })
}

fn old_request(algorithm: Contender<Paging>) -> Invariant<Paging> {
    step_costs(algorithm, |phase, page| {
        let (is_old, old) = (phase.previous.contains(page), phase.pages.len() - phase.fresh());
        (is_old && !phase.pages.contains(page)).then(|| Num::fraction(phase.fresh(), phase.width - old))
    })
}

fn phase_cost(algorithm: Contender<Paging>) -> Invariant<Paging> {
    let start = |problem: &Paging| Ok((Phase::first(problem.k), Num::ZERO));
    Invariant::remembering(algorithm, Offline::Unseen, start, |(phase, paid), step| {
        if phase.ends_before(*step.request) {
            *paid = Num::ZERO;
        }
        phase.add(*step.request);
        *paid += step.cost;
        let (f, harmonic) = (Num::from(phase.fresh()), Num::harmonic(step.problem.k));
        let bound = &f * (Num::ONE + &harmonic - Num::harmonic(phase.fresh()));
        let within = step.gauge.at_most("the cost of a phase", paid, &bound);
        Ok(within.and(step.gauge.at_most("its bound", &bound, &(f * harmonic))))
    })
}

/// One twin forgets D_i, and the other has MIN pay for four fifths of the fresh requests.
fn min_bound() -> Twins<Paging> {
    let check = |invariants: [Invariant<Paging>; 2]| {
        let invariants = invariants.map(|invariant| vec![invariant]);
        Twins::steps(sizes(1..=4), 2 * LENGTH, invariants.clone())
            .and(Twins::everywhere(bounded(&[(1, 3), (2, 5), (3, 4)]), invariants))
    };
    check([Num::fraction(1, 2), Num::fraction(4, 5)].map(offline_total))
        .and(check([true, false].map(offline_phases)))
}

/// D_i counts the pages that MIN holds at the start of phase i and Marking does not. Marking then holds just the
/// last phase's pages, so only the offline side matters here and below, and FWF is run since it has the fewest states.
fn offline_phases(counts_ahead: bool) -> Invariant<Paging> {
    let outside =
        |cache: &Cache, phase: &Phase| cache.pages().filter(|page| !phase.pages.contains(page)).count();
    let start = |problem: &Paging| Ok((Phase::first(problem.k), 0, Num::ZERO));
    Invariant::remembering(fwf(), Offline::Optimal, start, move |(phase, ahead, paid), step| {
        if phase.ends_before(*step.request) {
            (*ahead, *paid) = (outside(step.offline[0], phase), Num::ZERO);
        }
        phase.add(*step.request);
        // Neither bound is above k, so more need not be remembered.
        *paid = (&*paid + step.offline_cost).min(step.problem.k.into());
        // The second bound counts on the phase having k pages.
        let left_over = if phase.pages.len() == step.problem.k { outside(step.offline[1], phase) } else { 0 };
        let least = phase.fresh().saturating_sub(if counts_ahead { *ahead } else { 0 }).max(left_over);
        Ok(step.gauge.at_least("MIN's cost in a phase", paid, &least.into()))
    })
}

fn offline_total(share: Num) -> Invariant<Paging> {
    let start = |problem: &Paging| Ok((Phase::first(problem.k), Balance::default()));
    Invariant::remembering(fwf(), Offline::Optimal, start, move |(phase, balance), step| {
        phase.make_room_for(*step.request);
        let is_fresh = !phase.pages.contains(step.request) && !phase.previous.contains(step.request);
        phase.add(*step.request);
        let change = step.offline_cost - &share * Num::from(u32::from(is_fresh));
        balance.add("MIN's cost less its share of fresh requests", change, &step.problem.k.into(), step.gauge)
    })
}
