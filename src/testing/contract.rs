//! Tests of what the engines take on trust from a problem or an algorithm.

use advsearch_adversaries::{Mutator, candidate_rng, check_contract, check_long_runs, shrink};
use advsearch_model::{Arena, lazy_steps, with_epilogue};
use rustc_hash::FxHashMap;

use crate::{
    Adversary, Contender, Error, Instance, Key, Num, Problem, Question, Result, Side, WorkFunction,
    abilities, dynamic_program, optimum,
};

const INPUTS: u64 = 150;
const LENGTH: usize = 8;
const STATES: usize = 10_000;
const BUDGET: u64 = 2_000_000;

/// Asserts on many short inputs that a problem keeps the promises of [`Problem`].
///
/// Lazy moves must exist, be legal and cost at least zero; different configurations must have different keys; a fast
/// optimum and the work function under `distance` must agree with the dynamic program; `move_to` must arrive; and the
/// rules must respect the stated symmetry.
#[track_caller]
pub fn assert_problem_contract<P: Problem>(problem: &P) {
    let mutator = Mutator::new(problem, LENGTH);
    let breach = |input: &Instance<P>| check(input).err().filter(|error| !matches!(error, Error::Limit(_)));
    let inputs =
        || (0..INPUTS).map(|index| Instance::finite(problem, mutator.sequence(&mut candidate_rng(0, index))));
    if let Some(input) = inputs().find(|input| breach(input).is_some()) {
        let input = shrink(input, |input| Some(breach(input).is_some()));
        panic!(
            "{}\n  input: {:?}",
            breach(&input).map(|error| error.to_string()).unwrap_or_default(),
            input.requests
        );
    }
    assert!(
        inputs().any(|input| check(&input).is_ok()),
        "every input is too large to check: use smaller parameters"
    );
    match Arena::new(problem, &Question::Best, true).and_then(|arena| check_contract(&arena)) {
        Ok(()) | Err(Error::Limit(_)) => {}
        Err(error) => panic!("the rules do not respect the problem's symmetry or its key: {error}"),
    }
}

/// Asserts that states with one key act alike, up to renaming if the algorithm says that it is symmetric.
#[track_caller]
pub fn assert_algorithm_contract<P: Problem>(problem: &P, contender: &Contender<P>) {
    let arena = Arena::new(problem, &Question::Ratio(contender.clone(), Adversary::AdaptiveOnline), true);
    arena.and_then(|arena| check_contract(&arena)).unwrap_or_else(|error| panic!("{error}"));
    match check_long_runs(problem, contender, STATES) {
        Ok(()) | Err(Error::Limit(_)) => {}
        Err(error) => panic!("{error}"),
    }
}

fn require(holds: bool, promise: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Inconsistent(promise())) }
}

fn check<P: Problem>(Instance { problem, requests, .. }: &Instance<P>) -> Result<()> {
    let mut keys = FxHashMap::default();
    let (mut work, mut least) = (WorkFunction::<P>::at(problem.start(Side::Offline)), Num::ZERO);
    for request in with_epilogue(problem, requests).iter() {
        for (config, _) in work.support().iter().take(8) {
            for (cost, next) in lazy_steps(problem, config, request)? {
                require(!cost.is_negative(), || format!("a move from {config:?} costs {cost}"))?;
                let direct = abilities::move_to(problem, config, request, &next).map(|action| {
                    let mut reached = config.clone();
                    problem
                        .apply(&mut reached, request, &action)
                        .is_ok_and(|paid| paid <= cost && reached == next)
                });
                require(direct != Some(false), || {
                    format!("`move_to` is no cheapest way from {config:?} to {next:?}")
                })?;
                let other = Key::of(|key| abilities::key(problem, &next, key))
                    .bytes()
                    .and_then(|key| keys.insert(key, next.clone()));
                require(other.as_ref().is_none_or(|other| *other == next), || {
                    format!("{other:?} and {next:?} share a key")
                })?;
            }
        }
        let rise;
        (rise, work) = work.after(problem, request)?;
        least += rise;
    }
    let (exact, fast) =
        (dynamic_program(problem, requests, BUDGET)?.upper, optimum(problem, requests, BUDGET)?);
    require(fast.lower <= exact && exact <= fast.upper, || {
        format!("the optimum is {exact}, and `fast_optimum` says at least {}", fast.lower)
    })?;
    require(least == exact, || {
        format!("the optimum is {exact}, and work functions give {least}: `distance` is too small")
    })
}
