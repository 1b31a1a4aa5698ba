//! Every claim of the catalogue: as stated, sabotaged, and as a seeded proptest property.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::catalogue::{Catalogued, Visitor, visit_problems};
use crate::problems::paging::Paging;
use crate::{Claim, Expected};

const EFFORT: Effort = Effort { seed: 1, evals: 1500 };

enum Exercise {
    Stated,
    Sabotaged,
    Property,
}

impl Visitor for Exercise {
    fn visit<P: Catalogued>(&mut self) {
        assert!(!P::claims().is_empty(), "{} has no claims", P::NAME);
        for claim in P::claims() {
            let is_false = claim.expected == Expected::Refuted;
            match self {
                Exercise::Stated => expect(claim.id, &claim.test, is_false),
                Exercise::Sabotaged => expect(claim.id, &claim.sabotage, !is_false),
                Exercise::Property if is_false => {}
                Exercise::Property => as_property(&claim),
            }
        }
    }
}

fn expect<P: Format>(id: &str, test: &Test<P>, refuted: bool) {
    let checked = run(test, EFFORT, &Watch::default()).unwrap_or_else(|error| panic!("{id}: {error}"));
    if refuted {
        assert_eq!(checked.verdict, Verdict::Refuted, "{id}: {}", checked.scope);
        match checked.witness {
            Some(witness) => {
                assert!(replay(test, &witness).unwrap().is_violated(), "{id}: the witness does not replay")
            }
            None => assert!(matches!(test, Test::Ratios(_)), "{id}: there is no witness"),
        }
    } else {
        assert!(matches!(checked.verdict, Verdict::Tested | Verdict::Proved), "{id}: {checked:?}");
    }
}

fn as_property<P: Format>(claim: &Claim<P>) {
    let (problems, length, cycles): (Vec<P>, _, _) = match &claim.test {
        Test::ForAll { problems, length, .. } => (problems.clone(), *length, false),
        Test::Competitive(bounds) => (bounds.iter().map(|(problem, ..)| problem.clone()).collect(), 12, true),
        Test::Potentials(arguments) => {
            (arguments.iter().map(|(problem, ..)| problem.clone()).collect(), 12, false)
        }
        _ => return,
    };
    let indices = |length| prop::collection::vec(any::<Index>(), 0..=length);
    let inputs = (select(problems), indices(length), indices(if cycles { 6 } else { 0 })).prop_map(
        |(problem, requests, cycle)| {
            let menu = problem.requests().menu();
            let pick = |indices: Vec<Index>| indices.iter().map(|index| index.get(&menu).clone()).collect();
            let cycle = if problem.search_hints().cycles { pick(cycle) } else { Vec::new() };
            Instance::endless(&problem, pick(requests), cycle)
        },
    );
    let config =
        Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let evidence = std::cell::Cell::new(0);
    let result = TestRunner::new(config).run(&inputs, |input| {
        let finding = replay(&claim.test, &input).unwrap();
        evidence.set(evidence.get() + u32::from(finding == Finding::Holds));
        prop_assert!(!finding.is_violated(), "{finding:?}");
        Ok(())
    });
    result.unwrap_or_else(|error| panic!("{}: {error}", claim.id));
    assert!(evidence.get() > 0, "{}: no input met the hypothesis", claim.id);
}

#[test]
fn every_claim_comes_out_as_expected() {
    visit_problems(&mut Exercise::Stated);
}

#[test]
fn every_sabotage_turns_its_claim_round() {
    visit_problems(&mut Exercise::Sabotaged);
}

#[test]
fn every_true_claim_holds_as_a_property() {
    visit_problems(&mut Exercise::Property);
}

#[test]
fn a_claim_that_no_input_meets_is_inconclusive() {
    let vacuous = Test::for_all([Paging::new(2)], 5, |_| Ok(Finding::Vacuous));
    for test in [vacuous, Test::Cases(Vec::new()), Test::Competitive(Vec::new())] {
        assert_eq!(run(&test, EFFORT, &Watch::default()).unwrap().verdict, Verdict::Inconclusive);
    }
}
