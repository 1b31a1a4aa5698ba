//! The evidence that is gathered about one input: how long a cycle is watched, its prefixes, and repeated runs.

use advsearch_model::Verdict::{Inconclusive, Refuted, Tested};
use advsearch_model::{Basis, Contender, Error, Instance, Num, Verdict, expected_cost, optimum};
use advsearch_proofs::judge::{Evidence, Examiner, Measured, judge};

use crate::toys::{Paging, Policy, Ski, black_box, cache, claim, keyed, num, ski};

const BUDGET: u64 = 3_000_000;

fn examine(input: &Instance<Ski>, contender: &Contender<Ski>, bound: &str) -> (Verdict, Measured) {
    let bound = claim(bound);
    let measured = Examiner::new(contender, Some(&bound), BUDGET).examine(input).unwrap();
    (judge(Some(&bound), Evidence::Input(&measured)).verdict, measured)
}

fn turns(measured: &Measured) -> usize {
    if let Basis::Observed { turns, .. } = measured.costs.basis { turns } else { panic!("{measured:?}") }
}

#[test]
fn a_key_is_waited_for_within_the_budget() {
    let verdicts = [0, 10_000, 20_000].map(|day| examine(&ski(2).for_ever(), &keyed(day), "2").0);
    assert_eq!(verdicts, [Refuted, Tested, Inconclusive]);
    let (verdict, measured) = examine(&ski(2).for_ever(), &keyed(100_000), "2*opt + 50000");
    assert_eq!((verdict, measured.broken_prefix().unwrap().0), (Refuted, 50_005));
}

#[test]
fn a_black_box_is_watched_until_it_passes_the_constant_or_stops() {
    for unit in ["1", "1e-6"].map(num) {
        let input = Ski { rent: unit.clone(), buy: &unit * Num::from(10), ..ski(1) }.for_ever();
        let (verdict, measured) = examine(&input, &black_box(|_| 0), "2");
        assert!(verdict == Refuted && (10_021..12_000).contains(&turns(&measured)), "{measured:?}");
        assert_eq!(examine(&input, &black_box(|_| 9000), "2").0, Tested);
    }
    // The constant is out of reach, but an excess that ends is still seen to.
    for day in [4000, 4200, 12_000] {
        assert_eq!(examine(&ski(3000).for_ever(), &black_box(move |_| day), "2").0, Tested);
    }
    let (verdict, measured) = examine(&ski(3000).for_ever(), &black_box(|_| 0), "2");
    assert_eq!((verdict, turns(&measured)), (Inconclusive, 96_001));
}

#[test]
fn a_cycle_with_no_claim_is_watched_until_it_has_lasted() {
    let contender = black_box(|_| 0);
    let examiner = Examiner::new(&contender, None, BUDGET);
    assert_eq!(turns(&examiner.examine(&ski(1000).for_ever()).unwrap()), 8001);
    assert_eq!(turns(&examiner.examine(&ski(300_000).for_ever()).unwrap()), 4096);
    assert_eq!(turns(&examiner.observe(&ski(2).for_ever(), 77).unwrap()), 77);
    assert!(matches!(examiner.observe(&ski(2).for_ever(), 3_000_001), Err(Error::Limit(_))));
}

#[test]
fn the_first_broken_prefix_is_the_one_that_trying_them_all_finds() {
    for (buy, day, in_pairs) in
        (1..6).flat_map(|buy| (0..7).flat_map(move |day| [(buy, day, false), (buy, day, true)]))
    {
        let (problem, contender) = (Ski { in_pairs, ..ski(buy) }, keyed(day));
        for bound in ["1*opt", "3/2*opt", "1*opt + 2", "2*opt - 1"] {
            let breaks = |length: &usize| {
                let days = vec![(); *length];
                let allowed =
                    claim(bound).allows(&optimum(&problem, &days, BUDGET).unwrap().upper, false).unwrap();
                expected_cost(&problem, &contender, &days, BUDGET).unwrap() > allowed
            };
            let (verdict, measured) = examine(&problem.days(9), &contender, bound);
            let first = (1..=9).find(breaks);
            assert_eq!(verdict, if first.is_some() { Refuted } else { Tested });
            assert_eq!(measured.broken_prefix().map(|prefix| prefix.0), first.filter(|_| !breaks(&9)));
        }
    }
}

#[test]
fn with_no_budget_for_work_functions_few_prefixes_need_solving() {
    let (bound, input) = (claim("2*opt"), ski(4000).days(6000));
    for (day, broken) in [(3000, Some(3000)), (4000, None)] {
        let contender = keyed(day);
        let mut measured = examine(&input, &contender, "2").1;
        Examiner::new(&contender, Some(&bound), 100).add_prefixes(&input, &mut measured).unwrap();
        assert_eq!(measured.broken_prefix().map(|prefix| prefix.0), broken);
        assert_eq!(
            judge(Some(&bound), Evidence::Input(&measured)).scope.ends_with("any prefix of it"),
            broken.is_none()
        );
    }
}

#[test]
fn a_pass_says_which_prefixes_it_covers() {
    let scope = |input: &Instance<Ski>, day| {
        judge(Some(&claim("2*opt")), Evidence::Input(&examine(input, &keyed(day), "2*opt").1)).scope
    };
    assert!(scope(&ski(5).days(50), 5).ends_with("any prefix of it"));
    assert!(scope(&ski(5).for_ever(), 5).ends_with("its first 132 prefixes"));
    assert!(scope(&ski(2000).for_ever(), 2000).ends_with("its first 4002 prefixes"));
}

#[test]
fn a_late_prefix_of_a_cycle_is_the_witness() {
    let (contender, bound, input) = (keyed(3000), claim("2*opt"), ski(4000).for_ever());
    let examiner = Examiner::new(&contender, Some(&bound), BUDGET);
    let (prefix, measured) = examiner.broken_prefix(&input, &examiner.examine(&input).unwrap()).unwrap();
    assert_eq!((prefix.requests.len(), prefix.is_endless(), measured.costs.alg), (3000, false, 6999.into()));
}

#[test]
fn the_prefixes_of_a_randomized_algorithm_have_expected_costs() {
    let (contender, bound) = (cache(Policy::Random), claim("1*opt"));
    let input = Instance::endless(&Paging, vec![0, 1, 2, 0, 2], vec![2]);
    let measured = Examiner::new(&contender, Some(&bound), BUDGET).examine(&input).unwrap();
    assert_eq!(
        measured.broken_prefix().map(|(length, costs)| (length, costs.alg.clone())),
        Some((4, num("7/2")))
    );
}

#[test]
fn one_run_in_many_that_differs_makes_it_a_sample() {
    let is_sampled = |input: &Instance<Ski>, bound, day: fn(u64) -> usize| {
        matches!(examine(input, &black_box(day), bound).1.costs.basis, Basis::Sampled { .. })
    };
    // The first run buys at once, as if by luck.
    assert!(is_sampled(&ski(10).days(1), "2*opt", |seed| usize::from(seed == 0)));
    assert!(is_sampled(&ski(10).days(1), "99*opt", |seed| usize::from(seed == 400)));
    // A narrow violation is run more often than a wide one.
    assert!(is_sampled(&ski(10).days(1), "9.9*opt", |seed| usize::from(seed != 2000)));
    assert!(!is_sampled(&ski(10).days(1), "2*opt", |seed| usize::from(seed != 2000)));
    // Chance that shows only late, or only in a prefix.
    assert!(is_sampled(&ski(2).for_ever(), "2", |seed| if seed == 2 { 3000 } else { 0 }));
    assert!(is_sampled(&ski(10).for_ever(), "2*opt", |seed| if seed == 300 { 2 } else { 1 }));
    assert!(is_sampled(&ski(10).for_ever(), "2", |seed| if seed == 7 { 2 } else { 1 }));
    let (verdict, measured) = examine(&ski(10).days(1), &black_box(|_| 1), "2*opt");
    assert_eq!((verdict, measured.alike_runs), (Refuted, Some(401)));
}

#[test]
fn a_sample_has_as_many_runs_as_are_asked_for() {
    let contender = black_box(|seed| seed as usize % 2);
    let sample = Examiner::new(&contender, None, BUDGET).sample(&ski(3).days(1), 4).unwrap().costs;
    assert!(matches!(sample.basis, Basis::Sampled { runs: 120, .. }) && sample.alg == 2.into());
}

#[test]
fn the_worst_prefix_has_the_highest_ratio() {
    let worst = |input: &Instance<Ski>, day| {
        let contender = keyed(day);
        let examiner = Examiner::new(&contender, None, BUDGET);
        examiner.worst_prefix(input, &examiner.examine(input).unwrap()).unwrap().map(|prefix| prefix.size())
    };
    assert_eq!([3, 300].map(|day| worst(&ski(10).for_ever(), day)), [Some(3), Some(300)]);
    assert_eq!([3, 0].map(|day| worst(&ski(10).days(20), day)), [Some(3), None]);
}

#[test]
fn the_optimum_counts_against_the_excess_on_every_turn_and_at_the_start() {
    let always_rents = black_box(|_| 0);
    let with_a_rate = Ski { rent: 3.into(), lazily_rents: true, ..ski(10) };
    for (input, bound, needed) in
        [(with_a_rate.for_ever(), "0.9", 10_001), (ski(10).for_ever(), "500", 15_001)]
    {
        let (verdict, measured) = examine(&input, &always_rents, bound);
        assert!(verdict == Refuted && (needed..=needed * 9 / 8).contains(&turns(&measured)), "{measured:?}");
    }
}

#[test]
fn a_prefix_is_no_surer_than_the_input_that_it_is_cut_from() {
    let (contender, bound, input) = (black_box(|_| 1), claim("2*opt"), ski(10).days(30));
    let examiner = Examiner::new(&contender, Some(&bound), BUDGET);
    let mut measured = examiner.examine(&input).unwrap();
    measured.obstacle = Some("interrupted".into());
    let (_, prefix) = examiner.broken_prefix(&input, &measured).unwrap();
    assert_eq!(
        (judge(Some(&bound), Evidence::Input(&prefix)).verdict, prefix.alike_runs),
        (Inconclusive, Some(401))
    );
}

#[test]
fn a_longer_cycle_is_repeated_whole() {
    let input = Instance::endless(&ski(2), vec![()], vec![(); 3]);
    assert_eq!(examine(&input, &black_box(|_| 0), "2").0, Refuted);
}

#[test]
fn a_tight_claim_is_judged_on_every_prefix_by_the_work_function() {
    let input = Ski { lazily_rents: true, ..ski(2) }.days(6000);
    let measured = examine(&input, &keyed(0), "1*opt").1;
    assert!(judge(Some(&claim("1*opt")), Evidence::Input(&measured)).scope.ends_with("any prefix of it"));
}

#[test]
fn neither_a_sample_nor_an_offline_algorithm_has_prefixes() {
    let (input, bound) = (ski(10).days(30), claim("2*opt"));
    let buys_if_it_pays =
        Contender::offline(|_: &Ski, days| (0..days.len()).map(|day| day == 0 && days.len() > 10).collect());
    assert_eq!(examine(&input, &buys_if_it_pays, "2*opt").0, Tested);
    let contender = black_box(|seed| if seed == 0 { 1 } else { 10 });
    let examiner = Examiner::new(&contender, Some(&bound), BUDGET);
    let mut sample = examiner.sample(&input, 1).unwrap();
    examiner.add_prefixes(&input, &mut sample).unwrap();
    assert_eq!(judge(Some(&bound), Evidence::Input(&sample)).verdict, Inconclusive);
}
