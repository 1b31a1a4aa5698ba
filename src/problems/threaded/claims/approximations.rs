//! The approximation algorithms, the heuristics and the online rule.

use advsearch_model::{sort, with_epilogue};

use super::setting;
use crate::problems::paging::Page;
use crate::problems::shared::{exact_costs, forces, hair, judge_costs, same};
use crate::problems::threaded::Caching::{self, Forced, Optional};
use crate::problems::threaded::Objective::{self, Makespan, Sum};
use crate::problems::threaded::algorithms::random_merge_by_lru;
use crate::problems::threaded::reductions::{example_6, is_perfect};
use crate::problems::threaded::{
    Request, ThreadedCaching, concatenate, one_by_one, random_merge, scs_merge, sorted_concatenate,
    sorted_concatenate_repaired,
};
use crate::twins::{Claim, Twins};
use crate::{BUDGET, Bound, Contender, Dice, Finding, Instance, Num, Result, dynamic_program};

type Algorithm = Contender<ThreadedCaching>;

pub(super) fn claims() -> Vec<Claim<ThreadedCaching>> {
    vec![
        Claim::holds(
            "threaded/proposition-5",
            "With forced caching, concatenating is within Q",
            within_q(Forced),
        ),
        Claim::holds("threaded/proposition-8", "So it is with optional caching", within_q(Optional)),
        Claim::holds(
            "threaded/example-6",
            "On Example 6 its ratio comes within 5% of Q, and that of Algorithm 2 within 5% of (Q+1)/2",
            nearly_tight(),
        ),
        Claim::holds(
            "threaded/lemma-12",
            "For increasing x, the sum of (n+1-i) x_i is at most (n+1)/2 times theirs, with equality only if all are equal",
            lemma_12(),
        ),
        Claim::refuted(
            "threaded/proposition-13",
            "As printed: with forced caching, Algorithm 2 is within (Q+1)/2",
            counterexample(Forced),
        ),
        Claim::holds(
            "threaded/proposition-13-repaired",
            "It is, if each chain follows its own optimal schedule",
            within_half(Forced),
        ),
        Claim::refuted(
            "threaded/proposition-15",
            "As printed: with optional caching, Algorithm 2 is within (Q+1)/2",
            counterexample(Optional),
        ),
        Claim::holds(
            "threaded/proposition-15-repaired",
            "It is, if each chain follows its own optimal schedule",
            within_half(Optional),
        ),
        Claim::holds(
            "threaded/algorithm-3",
            "A random merge is a legal schedule, and the best one for the order that it draws",
            merges(),
        ),
        Claim::holds(
            "threaded/algorithm-4",
            "SCS merging is optimal for two perfect chains of unit tasks and one slot",
            scs_is_optimal(),
        ),
        Claim::holds(
            "threaded/section-2b",
            "Serving the chains one by one with LRU is within KQ, for forced caching of unit tasks",
            online(),
        ),
    ]
}

/// Two and three chains, with any capacity and times.
fn hunted(
    algorithm: Algorithm,
    rules: (Caching, Objective),
    ratios: [fn(usize) -> Num; 2],
) -> Twins<ThreadedCaching> {
    let problems = [2, 3].map(|q| setting(1, q, rules.0, rules.1, &[1; 4])).to_vec();
    let domain = problems[0].varying([true, true, false]);
    Twins::bounds(problems, algorithm, [&|p| Bound::bare(ratios[0](p.q)), &|p| Bound::bare(ratios[1](p.q))])
        .within(&domain)
}

fn within_q(caching: Caching) -> Twins<ThreadedCaching> {
    hunted(concatenate(), (caching, Makespan), [Num::from, |q| Num::from(q) - Num::fraction(1, 10)])
}

/// Two hunts. The first has a dear task, for whose sake a schedule may slow an early chain, and its twin is Algorithm 2
/// as printed. The second varies the times, and its twin has a lower constant.
fn within_half(caching: Caching) -> Twins<ThreadedCaching> {
    let half = |q: usize| Num::fraction(q + 1, 2);
    let lowered = |q: usize| Num::fraction(q + 1, 2) - Num::fraction(1, 10);
    let (slots, times): (u64, [&[u32]; 4]) = match caching {
        Forced => (2, [&[4, 1, 1], &[4, 1, 1, 1], &[1, 2, 3, 8], &[6, 2, 1]]),
        Optional => (1, [&[5, 3, 1], &[4, 3, 1], &[1, 3, 5], &[3, 2, 1]]),
    };
    let with_dear_task = times.map(|times| setting(slots, 2, caching, Sum, times)).to_vec();
    let algorithms = [sorted_concatenate_repaired(), sorted_concatenate()];
    Twins::algorithms(with_dear_task, algorithms, &|p| Bound::bare(half(p.q))).and(hunted(
        sorted_concatenate_repaired(),
        (caching, Sum),
        [half, lowered],
    ))
}

fn online() -> Twins<ThreadedCaching> {
    let problems = [(1, 2), (2, 2), (3, 2), (2, 3)].map(|(k, q)| setting(k, q, Forced, Makespan, &[1; 5]));
    let ratio = |problem: &ThreadedCaching| Num::from(problem.k() * problem.q as u64);
    let lowered = |problem: &ThreadedCaching| Bound::bare(ratio(problem) * Num::fraction(9, 10));
    Twins::bounds(problems.to_vec(), one_by_one(), [&|p| Bound::bare(ratio(p)), &lowered])
}

/// The twin has it come within 1%.
fn nearly_tight() -> Twins<ThreadedCaching> {
    let rules = [(Forced, Makespan), (Optional, Makespan), (Forced, Sum), (Optional, Sum)];
    let cases = rules.into_iter().flat_map(|rules| [(rules, 2), (rules, 3)]);
    Twins::cases(
        cases,
        [Num::fraction(19, 20), Num::ONE - hair()],
        |share, &(rules, q): &(_, usize), gauge| {
            let (algorithm, bound) = match rules.1 {
                Sum => (sorted_concatenate(), Num::fraction(q + 1, 2)),
                Makespan => (concatenate(), q.into()),
            };
            forces(example_6(1, rules, q, 120)?, &algorithm, &(bound * share), gauge)
        },
    )
}

/// The numbers are the times of an input's tasks. The twin leaves them unsorted.
fn lemma_12() -> Twins<ThreadedCaching> {
    Twins::for_all(
        [setting(1, 1, Forced, Sum, &[1, 2, 3, 10, 100])],
        12,
        [true, false],
        |&increasing, input, gauge| {
            let time = |request: &Request| {
                if let Request::Append { task, .. } = request {
                    Some(input.problem.task(*task).time)
                } else {
                    None
                }
            };
            let mut x: Vec<Num> = input.requests.iter().filter_map(time).collect();
            if increasing {
                sort::by(&mut x, Ord::cmp);
            }
            let left: Num = x.iter().rev().zip(1u32..).map(|(x, weight)| x * Num::from(weight)).sum();
            let right = Num::fraction(x.len() + 1, 2) * x.iter().sum::<Num>();
            let are_equal = x.windows(2).all(|pair| pair[0] == pair[1]);
            let equality =
                Finding::require((left == right) == are_equal, || format!("{left} against {right}"));
            Ok(gauge.at_most("the weighted sum", &left, &right).and(equality))
        },
    )
}

fn counterexample(caching: Caching) -> Twins<ThreadedCaching> {
    let input = match caching {
        Forced => {
            setting(2, 2, Forced, Sum, &[1, 1, 1, 5]).input(&[vec![3, 0, 1, 0, 1, 0, 1], vec![3, 0, 1, 2]])
        }
        Optional => setting(1, 2, Optional, Sum, &[5, 3, 1]).input(&[vec![0, 0, 1, 2], vec![0, 1, 1]]),
    };
    Twins::cases([input], [sorted_concatenate_repaired(), sorted_concatenate()], |algorithm, input, _| {
        judge_costs(input.clone(), algorithm, |costs| costs.ratio() <= Num::fraction(3, 2).into())
    })
}

/// The twin caches by LRU.
fn merges() -> Twins<ThreadedCaching> {
    let problems = [2, 3].map(|q| setting(2, q, Forced, Makespan, &[4, 3, 2, 1]));
    let algorithms: [fn(u64) -> Algorithm; 2] = [random_merge, random_merge_by_lru];
    Twins::for_all(problems, 12, algorithms, |algorithm, input, _| {
        let (order, cost) = served(input, &algorithm(input.requests.len() as u64))?;
        if order.is_sorted_by_key(|(chain, _)| chain) {
            return Ok(Finding::Vacuous);
        }
        let merged = Vec::from_iter(order.into_iter().map(|(_, task)| Page(task)));
        let least = dynamic_program(&input.problem.single, &merged, BUDGET)?.upper;
        Ok(same(("the merge's cost", cost), ("the least for its order", least)))
    })
}

/// The chain and the task of each request, in the order in which the referee sees them served, and the cost.
fn served(
    Instance { problem, requests, .. }: &Instance<ThreadedCaching>,
    algorithm: &Algorithm,
) -> Result<(Vec<(usize, u32)>, Num)> {
    let mut rest = Vec::from_iter(problem.chains(requests).into_iter().map(Vec::into_iter));
    let requests = with_epilogue(problem, requests);
    let (mut run, mut order, mut total) = (algorithm.start_on(problem, &requests)?, Vec::new(), Num::ZERO);
    for request in requests.iter() {
        let (turn, cost) = run.serve(problem, request, &mut Dice::seeded(0))?;
        order.extend(turn.and_then(|turn| Some((turn.chain, rest[turn.chain].next()?))));
        total += cost;
    }
    Ok((order, total))
}

/// The twin merges at random.
fn scs_is_optimal() -> Twins<ThreadedCaching> {
    let problem = setting(1, 2, Forced, Makespan, &[1; 4]);
    Twins::for_all([problem], 12, [scs_merge(), random_merge(0)], |algorithm, input, _| {
        if !is_perfect(&input.problem.chains(&input.requests)) {
            return Ok(Finding::Vacuous);
        }
        let costs = exact_costs(input, algorithm)?;
        Ok(same(("the merge's cost", costs.alg), ("the optimum", costs.opt_upper)))
    })
}
