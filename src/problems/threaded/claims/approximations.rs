//! The approximation algorithms, the heuristics and the online rule.

use advsearch_model::sort;

use super::setting;
use crate::problems::shared::judge_costs;
use crate::problems::threaded::Caching::{self, Forced, Optional};
use crate::problems::threaded::Objective::{self, Makespan, Sum};
use crate::problems::threaded::reductions::{example_6, is_perfect};
use crate::problems::threaded::{
    Request, ThreadedCaching, concatenate, one_by_one, random_merge, scs_merge, sorted_concatenate,
    sorted_concatenate_repaired,
};
use crate::{Bound, Claim, Contender, Finding, Num, Test};

type Algorithm = Contender<ThreadedCaching>;

pub(super) fn claims() -> Vec<Claim<ThreadedCaching>> {
    let by_q = |caching, less: usize| {
        within(concatenate(), caching, Makespan, move |p| Num::fraction(2 * p.q - less, 2))
    };
    let repaired =
        |caching| within(sorted_concatenate_repaired(), caching, Sum, |p| Num::fraction(p.q + 1, 2));
    let online = |algorithm, ratio: fn(&ThreadedCaching) -> u64| {
        let problems =
            [(1, 2), (2, 2), (3, 2), (2, 3)].map(|(k, q)| setting(k, q, Forced, Makespan, &[1; 5]));
        Test::competitive(problems, algorithm, move |p| Bound::bare(ratio(p)))
    };
    vec![
        Claim::holds(
            "threaded/proposition-5",
            "With forced caching, concatenating is within Q",
            by_q(Forced, 0),
            by_q(Forced, 1),
        ),
        Claim::holds(
            "threaded/proposition-8",
            "So it is with optional caching",
            by_q(Optional, 0),
            by_q(Optional, 1),
        ),
        Claim::holds(
            "threaded/example-6",
            "On Example 6 its ratio comes within 5% of Q, and that of Algorithm 2 within 5% of (Q+1)/2",
            nearly_tight(120),
            nearly_tight(10),
        ),
        Claim::holds(
            "threaded/lemma-12",
            "For increasing x, the sum of (n+1-i) x_i is at most (n+1)/2 times theirs, with equality only if all are equal",
            lemma_12(true),
            lemma_12(false),
        ),
        Claim::refuted(
            "threaded/proposition-13",
            "As printed: with forced caching, Algorithm 2 is within (Q+1)/2",
            counterexample(Forced),
            repaired(Forced),
        ),
        Claim::holds(
            "threaded/proposition-13-repaired",
            "It is, if each chain follows its own optimal schedule",
            repaired(Forced),
            counterexample(Forced),
        ),
        Claim::refuted(
            "threaded/proposition-15",
            "As printed: with optional caching, Algorithm 2 is within (Q+1)/2",
            counterexample(Optional),
            repaired(Optional),
        ),
        Claim::holds(
            "threaded/proposition-15-repaired",
            "It is, if each chain follows its own optimal schedule",
            repaired(Optional),
            counterexample(Optional),
        ),
        Claim::holds(
            "threaded/algorithm-3",
            "A random merge is a legal schedule, and is optimal for one chain",
            optimal(random_merge(0), 2, 1, [4, 3, 2, 1]),
            optimal(one_by_one(), 2, 1, [4, 3, 2, 1]),
        ),
        Claim::holds(
            "threaded/algorithm-4",
            "SCS merging is optimal for two perfect chains of unit tasks and one slot",
            optimal(scs_merge(), 1, 2, [1; 4]),
            optimal(random_merge(0), 1, 2, [1; 4]),
        ),
        Claim::holds(
            "threaded/section-2b",
            "Serving the chains one by one with LRU is within KQ, for forced caching of unit tasks",
            online(one_by_one(), |p| p.k() * p.q as u64),
            online(one_by_one(), ThreadedCaching::k),
        ),
    ]
}

fn within(
    algorithm: Algorithm,
    caching: Caching,
    objective: Objective,
    ratio: impl Fn(&ThreadedCaching) -> Num,
) -> Test<ThreadedCaching> {
    let problems = [2, 3].map(|q| setting(1, q, caching, objective, &[1; 4]));
    let domain = problems[0].varying([true, true, false]);
    Test::competitive(problems, algorithm, |p| Bound::bare(ratio(p))).within(domain)
}

fn nearly_tight(length: usize) -> Test<ThreadedCaching> {
    let rules = [(Forced, Makespan), (Optional, Makespan), (Forced, Sum), (Optional, Sum)];
    Test::cases(
        rules.into_iter().flat_map(|rules| [(rules, 2), (rules, 3)]),
        move |&(rules, q): &(_, usize)| {
            let (algorithm, bound) = if rules.1 == Sum {
                (sorted_concatenate(), Num::fraction(q + 1, 2))
            } else {
                (concatenate(), q.into())
            };
            let input = example_6(1, rules, q, length)?;
            judge_costs(input, &algorithm, |costs| costs.ratio() >= (bound * Num::fraction(19, 20)).into())
        },
    )
}

/// The numbers are the times of an input's tasks.
fn lemma_12(increasing: bool) -> Test<ThreadedCaching> {
    Test::for_all([setting(1, 1, Forced, Sum, &[1, 2, 3, 10, 100])], 12, move |input| {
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
        Ok(Finding::require(
            left <= right && (left == right) == x.windows(2).all(|pair| pair[0] == pair[1]),
            || format!("{left} against {right}"),
        ))
    })
}

fn counterexample(caching: Caching) -> Test<ThreadedCaching> {
    let input = match caching {
        Forced => {
            setting(2, 2, Forced, Sum, &[1, 1, 1, 5]).input(&[vec![3, 0, 1, 0, 1, 0, 1], vec![3, 0, 1, 2]])
        }
        Optional => setting(1, 2, Optional, Sum, &[5, 3, 1]).input(&[vec![0, 0, 1, 2], vec![0, 1, 1]]),
    };
    Test::cases([input], |input| {
        judge_costs(input.clone(), &sorted_concatenate(), |costs| costs.ratio() <= Num::fraction(3, 2).into())
    })
}

fn optimal(algorithm: Algorithm, k: u64, q: usize, times: [u32; 4]) -> Test<ThreadedCaching> {
    Test::for_all([setting(k, q, Forced, Makespan, &times)], 12, move |input| {
        match is_perfect(&input.problem.chains(&input.requests)) {
            true => judge_costs(input.clone(), &algorithm, |costs| costs.alg == costs.opt_upper)
                .map(|judged| judged.1),
            false => Ok(Finding::Vacuous),
        }
    })
}
