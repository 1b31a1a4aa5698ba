//! Section 5 and appendix B: the two algorithms for unit delay.

use super::{Scheduled, each_schedule, passes, setting, varying};
use crate::problems::file_caching::lll;
use crate::problems::reconfig::serialize::{as_files, files_of, rate_limited};
use crate::problems::reconfig::{PrefixPaging, Reconfig, Round, mark, rl_serialize, serialize};
use crate::problems::shared::{hair, same};
use crate::twins::{Balance, Claim, Companion, Invariant, Offline, Twins};
use crate::{BUDGET, Bound, Contender, Domain, Finding, Instance, Num, Result, expected_cost};

pub(super) fn claims() -> Vec<Claim<Reconfig>> {
    vec![
        Claim::holds(
            "reconfig/lemma-5.1",
            "A schedule of cost C gives one for file caching, with as many slots, of cost at most 4C",
            to_files(4),
        ),
        Claim::holds("reconfig/lemma-5.1-sharp", "With lazy writes it costs at most C", to_files(1)),
        Claim::holds("reconfig/lemma-5.2", "Serialize pays at most twice what LLL pays", against_lll()),
        Claim::holds("reconfig/lemma-5.2-tight", "One job and an empty round make it twice", twice_lll()),
        Claim::holds(
            "reconfig/theorem-2",
            "Serialize is 16*rho-competitive with no constant, if no drop costs more than a reconfiguration",
            theorem_2(),
        ),
        Claim::holds(
            "reconfig/lemma-b.1",
            "Within the rate limit, with dear drops, a schedule of cost C gives one that drops nothing, of cost at most 2C",
            drop_free(),
        ),
        Claim::holds(
            "reconfig/lemma-b.2",
            "A schedule of cost C that drops nothing gives one for prefix paging whose misses cost at most 2C",
            to_pages(2),
        ),
        Claim::holds("reconfig/lemma-b.2-sharp", "They cost at most C", to_pages(1)),
        Claim::holds(
            "reconfig/lemma-b.3",
            "RL-Serialize pays at most one reconfiguration for each of Mark's misses",
            against_mark(),
        ),
        Claim::holds(
            "reconfig/theorem-5",
            "RL-Serialize is 12-competitive with no constant, if every drop costs more than a reconfiguration",
            theorem_5(),
        ),
    ]
}

fn cheap() -> Domain<Reconfig> {
    varying(false).assuming(Reconfig::all_cheap)
}

fn dear() -> Domain<Reconfig> {
    varying(false).assuming(Reconfig::all_dear).and(rate_limited())
}

fn augmented() -> Vec<Reconfig> {
    vec![setting(1, 3), setting(2, 3)]
}

/// A setting whose positions can all be listed: m = 1, at most `rate` jobs a round, and a colour for each drop cost.
fn finite(rate: usize, reconfig: u32, drops: &[u32]) -> Vec<Reconfig> {
    let costs = drops.iter().map(|&drop| (reconfig.into(), drop.into())).collect();
    vec![Reconfig { rate: Some(rate), ..Reconfig::new(1, 3, 1, costs) }]
}

fn finite_cheap() -> Vec<Reconfig> {
    finite(2, 2, &[1, 2])
}

fn finite_dear() -> Vec<Reconfig> {
    finite(1, 1, &[2, 3, 5, 50])
}

/// `factor`, and just under 1, which is the worst that is found.
fn down_from(factor: u32) -> [Num; 2] {
    [factor.into(), Num::ONE - hair()]
}

fn to_files(factor: u32) -> Twins<Reconfig> {
    let twins =
        each_schedule(down_from(factor), |factor, Scheduled { problem, rounds, plan, cost }, gauge| {
            let files: Vec<_> = rounds.iter().flat_map(|round| files_of(problem, round)).collect();
            passes(&as_files(problem), &files, &plan.as_file_caching(problem, rounds), factor * cost, gauge)
        });
    twins.within(&cheap())
}

/// What Serialize pays, and what LLL pays inside it.
fn both_costs(Instance { problem, requests, .. }: &Instance<Reconfig>) -> Result<(Num, Num)> {
    let files: Vec<_> = requests.iter().flat_map(|round| files_of(problem, round)).collect();
    Ok((
        expected_cost(problem, &serialize(), requests, BUDGET)?,
        expected_cost(&as_files(problem), &lll(), &files, BUDGET)?,
    ))
}

fn against_lll() -> Twins<Reconfig> {
    let factors = || [Num::from(2), Num::from(2) - hair()];
    let totals = Twins::for_all(augmented(), 12, factors(), |factor, input, gauge| {
        let (outer, inner) = both_costs(input)?;
        Ok(gauge.at_most("Serialize's cost", &outer, &(factor * inner)))
    });
    totals
        .within(&cheap())
        .and(Twins::everywhere(finite_cheap(), factors().map(|factor| vec![behind_lll(factor)])))
}

/// Serialize pays for LLL's writes a round late, so the balance needs room for a write on each resource.
fn behind_lll(factor: Num) -> Invariant<Reconfig> {
    let start = |problem: &Reconfig| Ok((Companion::start(as_files(problem), &lll())?, Balance::default()));
    Invariant::remembering(serialize(), Offline::Unseen, start, move |(inner, balance), step| {
        let paid = inner.serve(&Vec::from_iter(files_of(step.problem, step.request)))?;
        let cap = Num::from(step.problem.n) * step.problem.reconfig(0);
        balance.add("twice LLL's cost less Serialize's", &factor * paid - step.cost, &cap, step.gauge)
    })
}

fn twice_lll() -> Twins<Reconfig> {
    Twins::cases([setting(1, 3)], [Num::from(2), Num::from(2) + hair()], |factor, problem, _| {
        let input = Instance::finite(problem, vec![Round::from_iter([0]), Round::default()]);
        let (outer, inner) = both_costs(&input)?;
        Ok((input, same(("Serialize's cost", outer), ("twice LLL's", factor * inner))))
    })
}

/// The twin has just under the worst ratio that is found.
fn theorem_2() -> Twins<Reconfig> {
    let stated =
        |problem: &Reconfig| problem.theorem_2().expect("these settings have n > 2m and cheap drops");
    let lowered = |ratio: Num| move |_: &Reconfig| Bound::with_additive(&ratio, 0);
    Twins::bounds(augmented(), serialize(), [&stated, &lowered(Num::fraction(9, 4))])
        .within(&cheap())
        .and(Twins::bounds(finite_cheap(), serialize(), [&stated, &lowered(2.into())]))
}

fn drop_free() -> Twins<Reconfig> {
    let factors = [Num::from(2), Num::fraction(11, 10)];
    let twins = each_schedule(factors, |factor, Scheduled { problem, rounds, plan, cost }, gauge| {
        let moves = plan.without_drops(rounds).moves();
        let runs_all = moves.iter().zip(rounds).all(|(action, round)| action.run.len() == round.jobs().len());
        let within = passes(problem, rounds, &moves, factor * cost, gauge);
        Finding::require(runs_all, || "a job is dropped".into()).and(within)
    });
    twins.within(&dear())
}

fn to_pages(factor: u32) -> Twins<Reconfig> {
    let twins = each_schedule(down_from(factor), |factor, Scheduled { problem, rounds, plan, .. }, gauge| {
        let plan = plan.without_drops(rounds);
        let changes: usize = plan.moves().iter().map(|action| action.recolour.len()).sum();
        let paging = PrefixPaging::new(problem.m, problem.m);
        passes(&paging, rounds, &plan.as_prefix_paging(rounds), factor * Num::from(changes), gauge)
    });
    twins.within(&dear())
}

/// Here and in Theorem 5 the twin is Serialize, which drops a job before it reconfigures for it.
fn against_mark() -> Twins<Reconfig> {
    let invariants = [rl_serialize(), serialize()].map(|algorithm| vec![follows_mark(algorithm)]);
    Twins::steps(augmented(), 16, invariants.clone())
        .within(&dear())
        .and(Twins::everywhere(finite_dear(), invariants))
}

fn follows_mark(algorithm: Contender<Reconfig>) -> Invariant<Reconfig> {
    let start = |problem: &Reconfig| Companion::start(PrefixPaging::new(problem.m, problem.n), &mark());
    Invariant::remembering(algorithm, Offline::Unseen, start, |inner, step| {
        let misses = inner.serve(std::slice::from_ref(step.request))?;
        Ok(step.gauge.at_most("the cost of a round", step.cost, &(step.problem.reconfig(0) * misses)))
    })
}

fn theorem_5() -> Twins<Reconfig> {
    let within = |problems| {
        Twins::algorithms(problems, [rl_serialize(), serialize()], &|_| Bound::with_additive(12, 0))
    };
    within(augmented()).within(&dear()).and(within(finite_dear()))
}
