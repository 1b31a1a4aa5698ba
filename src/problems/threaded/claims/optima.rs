//! The dynamic programs and the reductions: statements that two optima are equal.

use super::setting;
use crate::problems::file_caching::Move;
use crate::problems::paging::Page;
use crate::problems::shared::{exact_optimum, same};
use crate::problems::threaded::Caching::{self, Forced, Optional};
use crate::problems::threaded::Objective::{self, Makespan, Sum};
use crate::problems::threaded::algorithms::chain_optimum;
use crate::problems::threaded::reductions::{
    common_tail, copies, is_perfect, nonempty_chains, repeated, tail_length,
};
use crate::problems::threaded::rules::after_announcements;
use crate::problems::threaded::{Chains, Serve, ThreadedCaching, printed_program, shortest_supersequence};
use crate::twins::{Claim, Twins};
use crate::{BUDGET, Finding, Instance, Num, Problem, Result, Side, dynamic_program, optimum, schedule_cost};

type Input = Instance<ThreadedCaching>;

/// Whether the strings must be perfect.
const PERFECT_OR_ANY: [bool; 2] = [true, false];

/// The length of the common tail: the paper's, and one that is too short.
type Tail = fn(&Input) -> usize;
const TAILS: [Tail; 2] = [tail_length, |_| 1];

pub(super) fn claims() -> Vec<Claim<ThreadedCaching>> {
    let figure = |id, statement, caching, objective| Claim::holds(id, statement, program(caching, objective));
    vec![
        figure(
            "threaded/figure-3",
            "The program for forced makespan gives the optimum, in all three models",
            Forced,
            Makespan,
        ),
        figure("threaded/figure-5", "So does that for optional makespan", Optional, Makespan),
        figure("threaded/figure-6", "So does that for the forced sum", Forced, Sum),
        figure("threaded/figure-7", "So does that for the optional sum", Optional, Sum),
        Claim::holds(
            "threaded/one-chain",
            "For one chain in the cost model, a minimum-cost flow gives the optimum, forced and optional",
            one_chain(),
        ),
        Claim::holds(
            "threaded/lemma-1",
            "With one slot, a supersequence of perfect strings is a schedule of that cost, and a schedule's loads are one",
            uniform(3, 9, PERFECT_OR_ANY, maps_both_ways),
        ),
        Claim::holds(
            "threaded/theorem-2",
            "So the least makespan is the length of a shortest common supersequence",
            uniform(3, 12, PERFECT_OR_ANY, is_supersequence_length),
        ),
        Claim::holds(
            "threaded/theorem-7",
            "With three copies of each chain, optional caching gains nothing",
            uniform(2, 7, [3, 1], copied),
        ),
        Claim::holds(
            "threaded/lemma-9",
            "With the common tail, an optimal schedule computes each new task once, after all the old ones",
            uniform(2, 6, TAILS, tail_comes_last),
        ),
        Claim::holds(
            "threaded/theorem-10",
            "So the least sum of completion times is Q times the old makespan plus the tail",
            uniform(3, 6, TAILS, tail_maps),
        ),
        Claim::holds(
            "threaded/theorem-14",
            "With each request tripled, optional caching gains nothing on the sum",
            uniform(3, 8, [3, 1], stuttered),
        ),
    ]
}

fn opt(input: &Input) -> Result<Num> {
    exact_optimum(&input.problem, &input.requests)
}

/// The recurrence, against the generic dynamic program and the fast solver. The twin has the other caching rule's.
fn program(caching: Caching, objective: Objective) -> Twins<ThreadedCaching> {
    let problem = setting(1, 3, caching, objective, &[1; 4]);
    let domain = problem.varying([true; 3]);
    let other = if caching == Forced { Optional } else { Forced };
    let twins = Twins::for_all([problem], 9, [caching, other], move |&used, input, _| {
        let Instance { problem, requests, .. } = input;
        if used == Forced && problem.tasks().iter().any(|task| task.size > problem.k()) {
            return Ok(Finding::Vacuous);
        }
        let printed = printed_program(&problem.with(used, objective), &problem.chains(requests), BUDGET)?;
        let generic = dynamic_program(problem, requests, BUDGET)?.upper;
        Ok(same(("the recurrence's value", &printed), ("the optimum", &generic))
            .and(same(("the solver's", &opt(input)?), ("the optimum", &generic))))
    });
    twins.within(&domain)
}

/// The twin's flow takes all caching for forced.
fn one_chain() -> Twins<ThreadedCaching> {
    let views: [fn(&ThreadedCaching) -> ThreadedCaching; 2] = [Clone::clone, |p| p.with(Forced, Makespan)];
    let problems = [Forced, Optional].map(|caching| setting(1, 1, caching, Makespan, &[1, 2, 3, 4, 5]));
    let domain = problems[0].varying([true, true, false]);
    let twins = Twins::for_all(problems, 24, views, |solved, Instance { problem, requests, .. }, _| {
        let chains = problem.chains(requests);
        let flow = chain_optimum(&solved(problem), &chains[0], BUDGET)?.upper;
        Ok(same(
            ("the flow's cost", flow),
            ("the dynamic program's", printed_program(problem, &chains, BUDGET)?),
        ))
    });
    twins.within(&domain)
}

/// Forced caching of three unit tasks in one slot.
fn uniform<V: Copy + Send + Sync + 'static>(
    q: usize,
    length: usize,
    variants: [V; 2],
    judge: fn(&Input, V) -> Result<Finding>,
) -> Twins<ThreadedCaching> {
    let problem = setting(1, q, Forced, Makespan, &[1; 3]);
    Twins::for_all([problem], length, variants, move |&variant, input, _| judge(input, variant))
}

/// The tasks that a schedule computes, in order.
fn loads(chains: &Chains, schedule: &[Option<Serve>]) -> Vec<u32> {
    let mut rest: Vec<_> = chains.iter().map(|chain| chain.iter()).collect();
    schedule
        .iter()
        .flatten()
        .filter_map(|turn| rest[turn.chain].next().filter(|_| turn.cache.write).copied())
        .collect()
}

fn maps_both_ways(Instance { problem, requests, .. }: &Input, perfect: bool) -> Result<Finding> {
    let chains = problem.chains(requests);
    if perfect && !is_perfect(&chains) {
        return Ok(Finding::Vacuous);
    }
    let (letters, mut turns) = (shortest_supersequence(&chains, BUDGET)?, Vec::new());
    let mut rest: Vec<_> = chains.iter().map(|chain| chain.iter().peekable()).collect();
    for (index, letter) in letters.iter().enumerate() {
        let mut load =
            Move { evict: letters[..index].last().map(|&old| Page(old)).into_iter().collect(), write: true };
        let served =
            rest.iter_mut().enumerate().filter_map(|(chain, rest)| rest.next_if_eq(&letter).map(|_| chain));
        turns.extend(served.map(|chain| Serve { chain, cache: std::mem::take(&mut load) }));
    }
    let all = [&requests[..], &problem.epilogue(requests)].concat();
    let forth =
        schedule_cost(problem, Side::Offline, &all, &after_announcements(turns)) == Ok(letters.len().into());
    let loaded = loads(&chains, &optimum(problem, requests, BUDGET)?.schedule);
    let back = chains.iter().all(|chain| {
        let mut loaded = loaded.iter();
        chain.iter().all(|task| loaded.any(|load| load == task))
    });
    Ok(Finding::require(forth && back, || "a solution does not map to the other problem".into()))
}

fn is_supersequence_length(input: &Input, perfect: bool) -> Result<Finding> {
    let chains = nonempty_chains(input);
    if perfect && !is_perfect(&chains) {
        return Ok(Finding::Vacuous);
    }
    Ok(same(
        ("the makespan", opt(input)?),
        ("the supersequence's length", shortest_supersequence(&chains, BUDGET)?.len().into()),
    ))
}

fn copied(input: &Input, count: usize) -> Result<Finding> {
    Ok(same(("the forced optimum", opt(input)?), ("the optional one", opt(&copies(input, count)?)?)))
}

fn stuttered(input: &Input, count: usize) -> Result<Finding> {
    let forced = exact_optimum(&input.problem.with(Forced, Sum), &input.requests)?;
    Ok(same(("the forced optimum", forced), ("the optional one", opt(&repeated(input, count)?)?)))
}

fn tail_comes_last(input: &Input, tail: Tail) -> Result<Finding> {
    let length = tail(input);
    let Instance { problem, requests, .. } = common_tail(input, length)?;
    let loaded = loads(&problem.chains(&requests), &optimum(&problem, &requests, BUDGET)?.schedule);
    let from_first_new =
        loaded.iter().skip_while(|&&task| (task as usize) < input.problem.names.len()).count();
    Ok(if requests.is_empty() {
        Finding::Vacuous
    } else {
        same(("the loads from the first new task on", from_first_new), ("the tail", length))
    })
}

fn tail_maps(input: &Input, tail: Tail) -> Result<Finding> {
    let length = tail(input);
    let expected = (opt(input)? + Num::from(length)) * Num::from(nonempty_chains(input).len());
    Ok(same(("the least sum", opt(&common_tail(input, length)?)?), ("Q times makespan and tail", expected)))
}
