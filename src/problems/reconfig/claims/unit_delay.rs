//! Section 5 and appendix B: the two algorithms for unit delay.

use super::{each_schedule, passes, setting, varying};
use crate::problems::file_caching::lll;
use crate::problems::reconfig::serialize::{as_files, files_of, rate_limited};
use crate::problems::reconfig::{PrefixPaging, Reconfig, Round, mark, rl_serialize, serialize};
use crate::problems::shared::same;
use crate::{BUDGET, Bound, Claim, Contender, Domain, Finding, Instance, Num, Result, Test, expected_cost};

pub(super) fn claims() -> Vec<Claim<Reconfig>> {
    let (one, nearly) = (|| Num::ONE, || Num::fraction(9, 10));
    let within = |algorithm, domain, bound: fn(&Reconfig) -> Option<Bound>| {
        let bound = |problem: &Reconfig| bound(problem).unwrap_or(Bound::with_additive(1, 0));
        Test::competitive([setting(1, 3), setting(2, 3)], algorithm, bound).within(domain)
    };
    vec![
        Claim::holds(
            "reconfig/lemma-5.1",
            "A schedule of cost C gives one for file caching, with as many slots, of cost at most 4C",
            to_files(4.into()),
            to_files(nearly()),
        ),
        Claim::holds(
            "reconfig/lemma-5.1-sharp",
            "With lazy writes it costs at most C",
            to_files(one()),
            to_files(nearly()),
        ),
        Claim::holds(
            "reconfig/lemma-5.2",
            "Serialize pays at most twice what LLL pays",
            against_lll(2.into()),
            against_lll(Num::fraction(19, 10)),
        ),
        Claim::holds(
            "reconfig/lemma-5.2-tight",
            "One job and an empty round make it twice",
            twice_lll(2),
            twice_lll(1),
        ),
        Claim::holds(
            "reconfig/theorem-2",
            "Serialize is 16*rho-competitive with no constant, if no drop costs more than a reconfiguration",
            within(serialize(), cheap(), Reconfig::theorem_2),
            within(serialize(), cheap(), |_| None),
        ),
        Claim::holds(
            "reconfig/lemma-b.1",
            "Within the rate limit, with dear drops, a schedule of cost C gives one that drops nothing, of cost at most 2C",
            drop_free(dear()),
            drop_free(cheap().and(rate_limited())),
        ),
        Claim::holds(
            "reconfig/lemma-b.2",
            "A schedule of cost C that drops nothing gives one for prefix paging whose misses cost at most 2C",
            to_pages(2.into()),
            to_pages(nearly()),
        ),
        Claim::holds("reconfig/lemma-b.2-sharp", "They cost at most C", to_pages(one()), to_pages(nearly())),
        Claim::holds(
            "reconfig/lemma-b.3",
            "RL-Serialize pays at most one reconfiguration for each of Mark's misses",
            against_mark(rl_serialize()),
            against_mark(serialize()),
        ),
        Claim::holds(
            "reconfig/theorem-5",
            "RL-Serialize is 12-competitive with no constant, if every drop costs more than a reconfiguration",
            within(rl_serialize(), dear(), |_| Some(Bound::with_additive(12, 0))),
            within(serialize(), dear(), |_| Some(Bound::with_additive(12, 0))),
        ),
    ]
}

fn cheap() -> Domain<Reconfig> {
    varying(false).assuming(Reconfig::all_cheap)
}

fn dear() -> Domain<Reconfig> {
    varying(false).assuming(Reconfig::all_dear).and(rate_limited())
}

fn to_files(factor: Num) -> Test<Reconfig> {
    each_schedule(cheap(), move |problem, rounds, plan, cost| {
        let files: Vec<_> = rounds.iter().flat_map(|round| files_of(problem, round)).collect();
        Ok(passes(&as_files(problem), &files, &plan.as_file_caching(problem, rounds), &factor * cost))
    })
}

/// What Serialize pays, and what LLL pays inside it.
fn both_costs(Instance { problem, requests, .. }: &Instance<Reconfig>) -> Result<(Num, Num)> {
    let files: Vec<_> = requests.iter().flat_map(|round| files_of(problem, round)).collect();
    Ok((
        expected_cost(problem, &serialize(), requests, BUDGET)?,
        expected_cost(&as_files(problem), &lll(), &files, BUDGET)?,
    ))
}

fn against_lll(factor: Num) -> Test<Reconfig> {
    let test = Test::for_all([setting(1, 3), setting(2, 3)], 12, move |input| {
        let (outer, inner) = both_costs(input)?;
        Ok(Finding::require(outer <= &factor * &inner, || format!("Serialize pays {outer}, and LLL {inner}")))
    });
    test.within(cheap())
}

fn twice_lll(rounds: usize) -> Test<Reconfig> {
    Test::cases([setting(1, 3)], move |problem| {
        let input = Instance::finite(problem, [Round::from_iter([0]), Round::default()][..rounds].to_vec());
        let (outer, inner) = both_costs(&input)?;
        Ok((input, same(("Serialize's cost", outer), ("twice LLL's", Num::from(2) * inner))))
    })
}

fn drop_free(domain: Domain<Reconfig>) -> Test<Reconfig> {
    each_schedule(domain, |problem, rounds, plan, cost| {
        let moves = plan.without_drops(rounds).moves();
        let runs_all = moves.iter().zip(rounds).all(|(action, round)| action.run.len() == round.jobs().len());
        Ok(Finding::require(runs_all, || "a job is dropped".into()).and(passes(
            problem,
            rounds,
            &moves,
            Num::from(2) * cost,
        )))
    })
}

fn to_pages(factor: Num) -> Test<Reconfig> {
    each_schedule(dear(), move |problem, rounds, plan, _| {
        let plan = plan.without_drops(rounds);
        let changes: usize = plan.moves().iter().map(|action| action.recolour.len()).sum();
        let paging = PrefixPaging::new(problem.m, problem.m);
        Ok(passes(&paging, rounds, &plan.as_prefix_paging(rounds), &factor * Num::from(changes)))
    })
}

fn against_mark(algorithm: Contender<Reconfig>) -> Test<Reconfig> {
    let test =
        Test::for_all([setting(1, 3), setting(2, 3)], 16, move |Instance { problem, requests, .. }| {
            let misses = expected_cost(&PrefixPaging::new(problem.m, problem.n), &mark(), requests, BUDGET)?;
            let cost = expected_cost(problem, &algorithm, requests, BUDGET)?;
            Ok(Finding::require(cost <= problem.reconfig(0) * &misses, || {
                format!("it pays {cost} for {misses} misses")
            }))
        });
    test.within(dear())
}
