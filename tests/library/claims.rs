//! Every claim of the catalogue: as stated, sabotaged, and as a seeded proptest property.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use advsearch::catalogue::{Catalogued, Visitor, visit_problems};
use advsearch::check::{Effort, replay, run};
use advsearch::format::Format;
use advsearch::problems::paging::Paging;
use advsearch::{Claim, Domain, Expected, Finding, Instance, Test, Verdict, Watch, abilities};
use advsearch_adversaries::{candidate_rng, first_setting, random_setting};

const EFFORT: Effort = Effort { seed: 1, evals: 1500 };

enum Exercise {
    Stated,
    Sabotaged,
    Property,
    Inputs,
}

impl Visitor for Exercise {
    fn visit<P: Catalogued>(&mut self) {
        assert!(!P::claims().is_empty(), "{} has no claims", P::NAME);
        for claim in P::claims() {
            let is_false = claim.expected == Expected::Refuted;
            match self {
                Exercise::Stated => expect(claim.id, &claim.test, is_false),
                Exercise::Sabotaged => expect(claim.id, &claim.sabotage, !is_false),
                Exercise::Inputs => assert_eq!(inputs(&claim.test), inputs(&claim.sabotage), "{}", claim.id),
                Exercise::Property if is_false => {}
                Exercise::Property => as_property(&claim),
            }
        }
    }
}

/// The kind of a test, its settings, and how many inputs or requests it takes.
fn inputs<P: Format>(test: &Test<P>) -> String {
    let (kind, problems, size): (_, Vec<&P>, _) = match test {
        Test::ForAll { problems, domain, length, .. } => {
            (domain.describe(), problems.iter().collect(), *length)
        }
        Test::Cases(cases) => ("cases".into(), Vec::new(), cases.len()),
        Test::Competitive(all) => (all[0].1.domain().describe(), all.iter().map(|each| &each.0).collect(), 0),
        Test::Potentials(all) => ("potentials".into(), all.iter().map(|each| &each.0).collect(), 0),
        Test::Ratios(all) => ("ratios".into(), all.iter().map(|each| &each.0).collect(), 0),
    };
    format!("{kind} {size} {:?}", Vec::from_iter(problems.into_iter().map(P::write)))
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
    let (settings, length, cycles): (Vec<(P, Domain<P>)>, _, _) = match &claim.test {
        Test::ForAll { problems, domain, length, .. } => {
            (problems.iter().map(|problem| (problem.clone(), domain.clone())).collect(), *length, false)
        }
        Test::Competitive(bounds) => {
            (bounds.iter().map(|b| (b.0.clone(), b.1.domain().clone())).collect(), 8, true)
        }
        Test::Potentials(arguments) => {
            (arguments.iter().map(|a| (a.0.clone(), Domain::default())).collect(), 12, false)
        }
        _ => return,
    };
    let indices = |length| prop::collection::vec(any::<Index>(), 0..=length);
    let inputs = (any::<Index>(), any::<u64>(), indices(length), indices(if cycles { 4 } else { 0 }))
        .prop_map(|(setting, seed, requests, cycle)| {
            let (problem, domain) = setting.get(&settings);
            let problem =
                random_setting(domain, &first_setting(domain, problem).unwrap(), &mut candidate_rng(seed, 0));
            let menu = problem.requests().menu();
            let pick = |indices: Vec<Index>| indices.iter().map(|index| index.get(&menu).clone()).collect();
            let repeats = abilities::search_hints(&problem).cycles
                && !matches!(&claim.test, Test::Competitive(b) if !b[0].1.is_online());
            let mut input =
                Instance::endless(&problem, pick(requests), if repeats { pick(cycle) } else { Vec::new() });
            domain.fit(&mut input);
            input
        });
    let config =
        Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let evidence = std::cell::Cell::new(0);
    let result = TestRunner::new(config).run(&inputs, |input| {
        let finding = match replay(&claim.test, &input) {
            Err(advsearch::Error::Limit(_)) => Finding::Vacuous,
            judged => judged.unwrap(),
        };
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
fn every_twin_has_the_inputs_of_its_claim() {
    visit_problems(&mut Exercise::Inputs);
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
