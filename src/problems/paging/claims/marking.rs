//! Theorem 6.16, that Marking is 2H_k-competitive, and each step of its proof.

use std::collections::BTreeSet;

use super::phases::{Phase, phases};
use super::sizes;
use crate::problems::paging::algorithms::{Demand, Marking};
use crate::problems::paging::{Cache, Page, Paging, lru, marking, random};
use crate::{
    BUDGET, Bound, Claim, Contender, Finding, Instance, Num, Problem, Result, Run, Side, Step, Test,
    check_steps, optimum,
};

const LENGTH: usize = 16;

pub(super) fn claims() -> Vec<Claim<Paging>> {
    let (right, too_wide, printed): (Width, Width, Width) = (|k| k, |k| k + 1, |k| k - 2);
    vec![
        Claim::holds(
            "basics/theorem-6.16",
            "From empty caches, Marking's expected cost is at most 2H_k times the optimum (oblivious adversary)",
            within_harmonic(2),
            within_harmonic(1),
        ),
        Claim::holds(
            "basics/observation-1",
            "The phases depend on the input alone: however the dice fall, the marked pages are the phase's so far",
            marks_follow_phases(right),
            marks_follow_phases(too_wide),
        ),
        Claim::holds(
            "basics/observation-2",
            "At the end of a phase, the cache holds just that phase's k pages, all marked",
            phase_fills_cache(1..=4, right),
            phase_fills_cache(1..=4, too_wide),
        ),
        Claim::holds(
            "basics/observation-3",
            "Within a phase, only the first request for a page can miss",
            repeats_are_free(marking()),
            repeats_are_free(random()),
        ),
        Claim::refuted(
            "basics/phase-end",
            "As printed: a phase ends before its (k-1)st page, and Observation 2 holds",
            phase_fills_cache(3..=4, printed),
            phase_fills_cache(3..=4, right),
        ),
        Claim::holds(
            "basics/phase-end-repaired",
            "A phase ends before its (k+1)st different page, and Observation 2 holds",
            phase_fills_cache(3..=4, right),
            phase_fills_cache(3..=4, printed),
        ),
        Claim::holds(
            "basics/theorem-6.16-fresh-request",
            "A request for a page that the last phase did not have costs Marking exactly 1",
            fresh_request(marking()),
            fresh_request(random()),
        ),
        Claim::holds(
            "basics/theorem-6.16-old-request",
            "After f fresh and v old requests of a phase, an old request costs Marking exactly f/(k-v)",
            old_request(marking()),
            old_request(lru()),
        ),
        Claim::holds(
            "basics/theorem-6.16-phase-cost",
            "A phase with f fresh requests costs Marking at most f(1 + H_k - H_f), which is at most f*H_k",
            phase_cost(marking()),
            phase_cost(lru()),
        ),
        Claim::holds(
            "basics/theorem-6.16-min-bound",
            "MIN pays at least f_i - D_i and at least D_(i+1) in phase i, and so half of all fresh requests",
            min_bound(Num::fraction(1, 2)),
            min_bound(Num::ONE),
        ),
    ]
}

/// How many different pages a phase may have, given k.
type Width = fn(usize) -> usize;

fn within_harmonic(factor: u32) -> Test<Paging> {
    let problems =
        [(1, 3), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)].map(|(k, pages)| Paging::new(k).with_pages(pages));
    Test::competitive(problems, marking(), |p| {
        Bound::with_additive(Num::from(factor) * Num::harmonic(p.k), 0)
    })
}

/// Judges each step, given its phase and the pages that the phase requested before it.
fn each_step(
    input: &Instance<Paging>,
    algorithm: &Contender<Paging>,
    width: usize,
    mut judge: impl FnMut(&Step<Paging>, &Phase, BTreeSet<Page>) -> Result<Finding>,
) -> Result<Finding> {
    let phases = phases(&input.requests, width);
    check_steps(input, algorithm, |step| {
        let phase = &phases[phases.partition_point(|phase| phase.times.end <= step.index)];
        judge(step, phase, input.requests[phase.times.start..step.index].iter().copied().collect())
    })
}

fn marks(run: &Run<Paging>) -> Result<BTreeSet<Page>> {
    Ok(run.state::<Demand<Marking>>()?.0.marked.iter().copied().collect())
}

fn marks_follow_phases(width: Width) -> Test<Paging> {
    Test::for_all(sizes(1..=4), LENGTH, move |input| {
        each_step(input, &marking(), width(input.problem.k), |step, _, mut requested| {
            requested.insert(*step.request);
            let judge = |run| Ok(Finding::require(marks(run)? == requested, || "the marks differ".into()));
            step.after.runs().iter().map(|(_, run)| judge(run)).collect()
        })
    })
}

fn phase_fills_cache(ks: std::ops::RangeInclusive<usize>, width: Width) -> Test<Paging> {
    Test::for_all(sizes(ks), LENGTH, move |input| {
        each_step(input, &marking(), width(input.problem.k), |step, phase, _| {
            if step.index == 0 || step.index != phase.times.start {
                return Ok(Finding::Vacuous);
            }
            let judge = |run: &Run<Paging>| {
                let cache = run.config();
                let holds = cache.is_full() && marks(run)? == phase.previous && cache.pages().eq(marks(run)?);
                Ok(Finding::require(holds, || {
                    "a phase has ended without filling the cache with its pages".into()
                }))
            };
            step.before.runs().iter().map(|(_, run)| judge(run)).collect()
        })
    })
}

/// `exact` gives the cost of the requests that the statement is about. It sees `None` for a repeat within a phase.
fn step_costs(
    algorithm: Contender<Paging>,
    exact: fn(usize, Option<FirstRequest>) -> Option<Num>,
) -> Test<Paging> {
    Test::for_all(sizes(1..=4), LENGTH, move |input| {
        each_step(input, &algorithm, input.problem.k, |step, phase, earlier| {
            let old = earlier.intersection(&phase.previous).count();
            let first = FirstRequest {
                is_old: phase.previous.contains(step.request),
                fresh: earlier.len() - old,
                old,
            };
            let Some(cost) = exact(input.problem.k, (!earlier.contains(step.request)).then_some(first))
            else {
                return Ok(Finding::Vacuous);
            };
            Ok(Finding::require(step.cost == cost, || {
                format!("the expected cost is {}, not {cost}", step.cost)
            }))
        })
    })
}

/// The first request for a page in its phase, after so many fresh and old ones.
struct FirstRequest {
    is_old: bool,
    fresh: usize,
    old: usize,
}

fn repeats_are_free(algorithm: Contender<Paging>) -> Test<Paging> {
    step_costs(algorithm, |_, first| first.is_none().then_some(Num::ZERO))
}

fn fresh_request(algorithm: Contender<Paging>) -> Test<Paging> {
    step_costs(algorithm, |_, first| first.filter(|first| !first.is_old).map(|_| Num::ONE))
}

fn old_request(algorithm: Contender<Paging>) -> Test<Paging> {
    step_costs(algorithm, |k, first| {
        first.filter(|first| first.is_old).map(|r| Num::fraction(r.fresh, k - r.old))
    })
}

fn phase_cost(algorithm: Contender<Paging>) -> Test<Paging> {
    Test::for_all(sizes(1..=4), LENGTH, move |input| {
        let mut paid = Num::ZERO;
        each_step(input, &algorithm, input.problem.k, |step, phase, earlier| {
            paid = if earlier.is_empty() { step.cost.clone() } else { &paid + &step.cost };
            let (f, harmonic) = (Num::from(phase.fresh()), Num::harmonic(input.problem.k));
            let bound = &f * (Num::ONE + &harmonic - Num::harmonic(phase.fresh()));
            let describe = || format!("a phase with {f} fresh requests has cost {paid}, against {bound}");
            Ok(Finding::require(paid <= bound && bound <= &f * harmonic, describe))
        })
    })
}

/// D_i counts the pages that MIN holds at the start of phase i and Marking does not.
fn min_bound(share: Num) -> Test<Paging> {
    Test::for_all(sizes(1..=4), 2 * LENGTH, move |Instance { problem, requests, .. }| {
        let best = optimum(problem, requests, BUDGET)?;
        let outside =
            |cache: &Cache, pages: &BTreeSet<Page>| cache.pages().filter(|p| !pages.contains(p)).count();
        let mut cache = problem.start(Side::Offline);
        let mut findings = Vec::new();
        let phases = phases(requests, problem.k);
        for (index, phase) in phases.iter().enumerate() {
            let unforeseen = phase.fresh().saturating_sub(outside(&cache, &phase.previous));
            let mut paid = Num::ZERO;
            for time in phase.times.clone() {
                paid +=
                    advsearch_model::apply_own(problem, &mut cache, &requests[time], &best.schedule[time])?;
            }
            // The second bound counts on the phase having k pages, which the last one may not.
            let left_over = if phase.pages.len() == problem.k { outside(&cache, &phase.pages) } else { 0 };
            let least = unforeseen.max(left_over);
            findings
                .push(Finding::require(paid >= least.into(), || format!("MIN pays {paid} in phase {index}")));
        }
        let fresh: usize = phases.iter().map(Phase::fresh).sum();
        let describe = || format!("MIN pays {} for {fresh} fresh requests", best.upper);
        findings.push(Finding::require(best.upper >= &share * Num::from(fresh), describe));
        Ok(findings.into_iter().collect())
    })
}
