//! One-line assertions for `#[test]` functions.
//!
//! ```
//! use advsearch::problems::paging::{self, Paging};
//!
//! advsearch::testing::assert_ratio(&Paging::new(3), &paging::fifo(), "k");
//! ```
//!
//! A failure prints the shrunk input, and saves it under `advsearch-regressions/` beside `Cargo.toml`. Saved inputs run
//! first from then on, so commit them. `ADVSEARCH_EVALS` and `ADVSEARCH_SEED` change the search, and
//! `ADVSEARCH_REGRESSIONS` the folder.
//!
//! Each assertion returns its verdict, `Proved` or `Tested`, and fails on an inconclusive one.

#[cfg(feature = "quickcheck")]
mod arbitrary;
mod contract;
mod saved;

use std::cell::RefCell;

use advsearch_adversaries::diff::{Compared, Comparison};
use advsearch_adversaries::{Proof, check_long_runs, prove_bound};
use advsearch_model::erased;
use advsearch_proofs::sameness::Pair;

pub use self::contract::{assert_algorithm_contract, assert_problem_contract};
use self::saved::Saved;
use crate::claim_tests::{self, Effort};
use crate::format::{Format, Names};
use crate::judge::{Evidence, Examiner, Ruling, Standing, judge};
use crate::{
    BUDGET, Bound, Contender, Dice, Error, Everywhere, Failure, Finding, Instance, Limits, Potential, Result,
    Run, Search, Test, Verdict, Watch, abilities, hunt,
};

const DEFAULT_EVALS: u64 = 20_000;
/// The most states of a proof that is tried before the search.
const MAX_STATES: usize = 30_000;

/// A verdict with its scope, and the input that is to blame.
type Outcome<P> = (Verdict, String, Option<Instance<P>>);

/// Asserts a competitive bound such as `"k"` or `"k*opt + 4"`: by a proof if the algorithm has few states, or else by a hunt.
#[track_caller]
pub fn assert_ratio<P: Format>(problem: &P, contender: &Contender<P>, claim: &str) -> Verdict {
    let bound = Bound::parse(claim, &problem.variables()).unwrap_or_else(|error| panic!("{error}"));
    let bound = bound.read_as(contender.is_judged_strictly(problem));
    let (examiner, doubts) = (Examiner::new(contender, Some(&bound), BUDGET), RefCell::new(Vec::new()));
    let find = |input: &Instance<P>| {
        let measured = examiner.examine(input)?;
        if measured.standing(&bound) == Standing::Above {
            doubts.borrow_mut().push(judge(Some(&bound), Evidence::Input(&measured)));
        }
        measured.finding(&bound)
    };
    assert(problem, &find, |effort, watch| {
        match prove_bound(problem, contender, &bound, &Limits::states(MAX_STATES), watch) {
            Ok(Proof::Holds(_)) => match check_long_runs(problem, contender, MAX_STATES) {
                // A hunt would rest on the same key.
                Err(fault @ Error::Fault(_)) => return Err(fault),
                _ => return Ok((Verdict::Proved, String::new(), None)),
            },
            Ok(Proof::Broken(input)) => {
                if let Ok(Finding::Violated(how)) = find(&input) {
                    return Ok((Verdict::Refuted, how, Some(input)));
                }
            }
            // The hunt meets any fault again, and shrinks its input.
            Err(_) => {}
        }
        let mut search = Search::of(effort.evals);
        (search.seed, search.until_refuted) = (effort.seed, true);
        Ok(match hunt(&Instance::finite(problem, Vec::new()), contender, Some(&bound), &search, watch) {
            Ok(found) => {
                let parts = [doubts.take(), vec![Ruling::new(found.verdict, found.scope)]].concat();
                let Ruling { verdict, scope } = judge(Some(&bound), Evidence::Parts(&parts));
                (verdict, scope, found.worst.map(|worst| worst.instance))
            }
            Err(Failure { error: Error::Limit(why), .. }) => (Verdict::Inconclusive, why, None),
            Err(failure) => (Verdict::Refuted, failure.error.to_string(), failure.input.map(|input| *input)),
        })
    })
}

/// Asserts that two algorithms pay the same at every step: by a proof if they have few states, or else by a search.
#[track_caller]
pub fn assert_same<P: Format>(problem: &P, contender: &Contender<P>, other: &Contender<P>) -> Verdict {
    let pair = Pair([contender, other].map(erased::contender));
    let find = |input: &Instance<P>| {
        let finite = Instance::finite(&input.problem, input.unrolled(1));
        Ok(match pair.confirmed_difference(&erased::instance(&finite))? {
            Some(difference) => Finding::Violated(difference.to_string()),
            None => Finding::Holds,
        })
    };
    assert(problem, &find, |effort, watch| {
        // An input of a comparison is far longer than one of a hunt.
        let mut search = Search::of(effort.evals / 10 + 1);
        search.seed = effort.seed;
        let comparison = Comparison { pair: pair.clone(), trusted: None, max_states: MAX_STATES, search };
        Ok(match comparison.run(&erased::instance(&Instance::finite(problem, Vec::new())), watch) {
            Ok(Compared { ruling, witness, .. }) => {
                (ruling.verdict, ruling.scope, witness.map(|(input, _)| erased::typed_instance(&input)))
            }
            Err(Failure { error: Error::Fault(how), input }) => {
                (Verdict::Refuted, how, input.map(|input| erased::typed_instance(&input)))
            }
            Err(failure) => return Err(failure.error),
        })
    })
}

/// Asserts a potential argument: on every reachable position if there are few, or else along many inputs.
///
/// The algorithm must have [`fork`](crate::Algorithm::fork).
#[track_caller]
pub fn assert_potential<P: Format>(
    problem: &P,
    contender: &Contender<P>,
    potential: &Potential<P>,
) -> Verdict {
    let (own, argument) = (contender.clone(), potential.clone());
    let judge = move |input: &Instance<P>| argument.check(input, &own);
    assert(problem, &judge.clone(), |effort, watch| {
        match potential.check_everywhere(problem, contender, MAX_STATES) {
            Ok(Everywhere::Holds { .. }) => Ok((Verdict::Proved, String::new(), None)),
            Ok(Everywhere::Broken(input, how)) => Ok((Verdict::Refuted, how, Some(input))),
            Err(Error::Limit(_) | Error::Fault(_)) => {
                for_all(problem, judge, Effort { evals: effort.evals / 10 + 1, ..effort }, watch)
            }
            Err(error) => Err(error),
        }
    })
}

/// Asserts that `holds` is true of the run after every request, which it is also given, on many inputs.
#[track_caller]
pub fn assert_invariant<P: Format>(
    problem: &P,
    contender: &Contender<P>,
    holds: impl Fn(&Run<P>, &P::Request) -> bool + Clone + Send + Sync + 'static,
) -> Verdict {
    let contender = contender.clone();
    let judge = move |input: &Instance<P>| {
        let (requests, mut dice) = (input.unrolled(1), Dice::seeded(0));
        let requests = advsearch_model::with_epilogue(&input.problem, &requests);
        let mut run = contender.start_on(&input.problem, &requests)?;
        for (request, number) in requests.iter().zip(1..) {
            run.serve(&input.problem, request, &mut dice)?;
            if !holds(&run, request) {
                return Ok(Finding::Violated(format!("the invariant fails after request {number}")));
            }
        }
        Ok(Finding::Holds)
    };
    assert(problem, &judge.clone(), |effort, watch| for_all(problem, judge, effort, watch))
}

/// A proptest strategy for finite inputs of `problem` with up to `length` requests. It shrinks to fewer and simpler ones.
#[cfg(feature = "proptest")]
pub fn instances<P: crate::Problem>(
    problem: &P,
    length: usize,
) -> impl proptest::strategy::Strategy<Value = Instance<P>> + use<P> {
    use proptest::strategy::Strategy;
    let (problem, menu) = (problem.clone(), problem.requests().menu());
    let request = proptest::sample::select(menu);
    proptest::collection::vec(request, 0..=length)
        .prop_map(move |requests| Instance::finite(&problem, requests))
}

/// An illegal move or a panic breaks any statement about the algorithm.
fn strictly(finding: Result<Finding>) -> Result<Finding> {
    if let Err(Error::Fault(how)) = finding { Ok(Finding::Violated(how)) } else { finding }
}

fn for_all<P: Format>(
    problem: &P,
    judge: impl Fn(&Instance<P>) -> Result<Finding> + Send + Sync + 'static,
    effort: Effort,
    watch: &Watch,
) -> Result<Outcome<P>> {
    let length = abilities::search_hints(problem).length;
    let checked = claim_tests::run(
        &Test::for_all([problem.clone()], length, move |input| strictly(judge(input))),
        effort,
        watch,
    )?;
    Ok((checked.verdict, checked.scope, checked.witness))
}

#[track_caller]
fn assert<P: Format>(
    problem: &P,
    judge: &dyn Fn(&Instance<P>) -> Result<Finding>,
    search: impl FnOnce(Effort, &Watch) -> Result<Outcome<P>>,
) -> Verdict {
    let saved = Saved::of(std::panic::Location::caller().file());
    let report = |how: &str, input: &Instance<P>, names: &Names, place: String| {
        format!("refuted: {how}\n  input: {}\n  {place}", crate::format::show_instance(input, names))
    };
    for (path, input, names) in saved.inputs(problem).unwrap_or_else(|error| panic!("{error}")) {
        if let Ok(Finding::Violated(how)) = strictly(judge(&input)) {
            panic!("{}", report(&how, &input, &names, format!("from: {}", path.display())));
        }
    }
    let setting = |name: &str, default| {
        std::env::var(name)
            .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
    };
    let effort =
        Effort { seed: setting("ADVSEARCH_SEED", 0), evals: setting("ADVSEARCH_EVALS", DEFAULT_EVALS) };
    match search(effort, &Watch::default()) {
        Ok((verdict @ (Verdict::Proved | Verdict::Tested), ..)) => verdict,
        Ok((Verdict::Refuted, how, Some(input))) => {
            let place = saved.add(&input).map_or_else(
                |error| format!("not saved: {error}"),
                |path| format!("saved: {}", path.display()),
            );
            panic!("{}", report(&how, &input, &Names::default(), place))
        }
        Ok((verdict, scope, _)) => panic!("{verdict}: {scope}"),
        Err(error) => panic!("inconclusive: {error}"),
    }
}
