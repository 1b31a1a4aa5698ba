//! Each kind of evidence, on both sides of each line that the judge draws.

use advsearch_model::Verdict::{Inconclusive, Proved, Refuted, Tested};
use advsearch_model::{Basis, Costs, Error, Finding, Num, Ratio};
use advsearch_proofs::judge::{Certified, Coverage, Evidence, Measured, Ruling, Standing, judge};

use crate::toys::{Ski, black_box, claim, keyed, num, ski};

fn finite(alg: u32, lower: u32, upper: u32) -> Costs {
    Costs::finite(alg.into(), (lower.into(), upper.into()))
}

fn per_turn(alg: u32, opt: u32, basis: Basis) -> Costs {
    Costs { per_turn: true, basis, ..finite(alg, opt, opt) }
}

fn sampled(alg: u32, margin: u32, opt: u32) -> Measured {
    per_turn(alg, opt, Basis::Sampled { runs: 30, margin: margin.into() }).into()
}

fn ruling(bound: &str, measured: &Measured) -> Ruling {
    judge(Some(&claim(bound)), Evidence::Input(measured))
}

#[test]
fn exact_and_bounded_costs() {
    for (bound, costs, standing, verdict) in [
        ("2", finite(100, 1, 1), Standing::Vacuous, Inconclusive),
        ("2*opt + 4", finite(6, 1, 2), Standing::Within, Tested),
        ("2*opt + 4", finite(7, 1, 2), Standing::Undecided, Inconclusive),
        ("2*opt + 4", finite(8, 1, 2), Standing::Undecided, Inconclusive),
        ("2*opt + 4", finite(8, 2, 2), Standing::Within, Tested),
        ("2*opt + 4", finite(9, 1, 2), Standing::Broken, Refuted),
        ("2*opt + 4", per_turn(3, 1, Basis::Exact), Standing::Broken, Refuted),
        ("2", per_turn(2, 1, Basis::Exact), Standing::Within, Tested),
    ] {
        let measured = Measured::from(costs);
        assert_eq!((measured.standing(&claim(bound)), ruling(bound, &measured).verdict), (standing, verdict));
        match (measured.finding(&claim(bound)), standing) {
            (Ok(Finding::Vacuous), Standing::Vacuous) | (Ok(Finding::Holds), Standing::Within) => {}
            (Ok(Finding::Violated(_)), Standing::Broken) | (Err(Error::Limit(_)), Standing::Undecided) => {}
            other => panic!("{other:?}"),
        }
    }
    assert_eq!(judge(None, Evidence::Input(&finite(1, 1, 1).into())).verdict, Inconclusive);
}

#[test]
fn a_violation_that_could_not_be_confirmed_is_a_doubt() {
    let mut measured = Measured::from(finite(3, 1, 1));
    measured.obstacle = Some("interrupted".into());
    let Ruling { verdict, scope } = ruling("2*opt", &measured);
    assert!(verdict == Inconclusive && scope.contains("interrupted") && scope.contains("pays 3"), "{scope}");
}

#[test]
fn a_sample_decides_nothing_and_states_less_than_its_mean() {
    assert_eq!(
        [23, 24].map(|alg| sampled(alg, 3, 10).standing(&claim("2"))),
        [Standing::Within, Standing::Above]
    );
    assert!([1, 23, 1000].iter().all(|&alg| ruling("2", &sampled(alg, 3, 10)).verdict == Inconclusive));
    let measured = sampled(26, 3, 10);
    assert_eq!(
        (measured.ratio_shown(), measured.ratio_to_state()),
        (Some(num("2.3").into()), num("2").into())
    );
    assert!(!measured.may_break(&claim("2")));
}

/// A cycle that costs 3 against 1 a turn, where the dearest move costs 10 units.
fn observed(unit: &str, is_keyed: bool, turns: usize, excess: Option<u32>) -> Measured {
    let (unit, contender) = (num(unit), if is_keyed { keyed(0) } else { black_box(|_| 0) });
    let problem = Ski { rent: unit.clone(), buy: &unit * Num::from(10), ..ski(1) };
    let whole = excess.map(|excess| Box::new([Num::from(excess + 14) * &unit, Num::from(7) * &unit]));
    let (alg, basis) = (Num::from(3) * &unit, Basis::Observed { turns, whole });
    let costs = Costs { alg, opt_lower: unit.clone(), opt_upper: unit, per_turn: true, basis };
    Measured::new(&problem.for_ever(), &contender, costs)
}

#[test]
fn an_observed_cycle_must_pass_a_thousand_of_the_dearest_moves_in_any_unit() {
    for unit in ["1", "1e6", "1e-6"] {
        let verdict = |is_keyed, excess| ruling("2", &observed(unit, is_keyed, 9, excess)).verdict;
        assert_eq!(
            [None, Some(10_000), Some(10_001)].map(|excess| verdict(false, excess)),
            [Inconclusive, Inconclusive, Refuted]
        );
        assert_eq!(verdict(true, Some(1_000_000)), Inconclusive);
        assert_eq!(ruling("3", &observed(unit, false, 9, None)).verdict, Tested);
    }
    assert_eq!(
        [5, 6].map(|excess| ruling("2*opt + 5", &observed("1", false, 9, Some(excess))).verdict),
        [Inconclusive, Refuted]
    );
    for (unit, constant) in [("1", "10499"), ("1e-6", "1/100")] {
        assert!(
            ruling("2", &observed(unit, false, 9, Some(10_500)))
                .scope
                .ends_with(&format!("up to {constant}"))
        );
    }
    assert_eq!(ruling("2", &observed("1", false, 9, Some(10_001)).costs.into()).verdict, Inconclusive);
}

#[test]
fn an_observed_ratio_counts_once_it_has_lasted() {
    let shown = |is_keyed, turns| observed("1", is_keyed, turns, None).ratio_shown();
    assert_eq!([shown(false, 26), shown(false, 27), shown(true, 27)], [None, Some(num("3").into()), None]);
    let glance = observed("1", false, 9, None);
    assert!(glance.may_last() && glance.may_break(&claim("2.99")) && !glance.may_break(&claim("2.999")));
    assert!(observed("1", true, 9, None).may_break(&claim("2.999")));
    assert!(!Measured::new(&ski(1_000_000).for_ever(), &black_box(|_| 0), glance.costs).may_last());
}

#[test]
fn a_search_must_earn_its_pass() {
    let covering =
        |passed, skipped, undecided| Coverage { passed, skipped, undecided, ..Coverage::default() };
    let verdict = |worst: Option<&Measured>, coverage: &Coverage| {
        judge(Some(&claim("2")), Evidence::Search(worst, coverage)).verdict
    };
    let cut = Coverage { cut_short: Some("interrupted".into()), ..covering(100, 0, 0) };
    for (coverage, expected) in [
        (covering(0, 0, 0), Inconclusive),
        (covering(5, 5, 0), Inconclusive),
        (covering(5, 4, 0), Tested),
        (covering(200, 0, 2), Tested),
        (covering(199, 0, 2), Inconclusive),
        (Coverage { is_empty_share: true, ..covering(0, 0, 0) }, Tested),
        (cut.clone(), Inconclusive),
    ] {
        assert_eq!(verdict(Some(&per_turn(2, 1, Basis::Exact).into()), &coverage), expected, "{coverage:?}");
    }
    assert_eq!(verdict(Some(&per_turn(3, 1, Basis::Exact).into()), &cut), Refuted);
    assert_eq!(verdict(Some(&observed("1", false, 9, None)), &covering(100, 0, 0)), Inconclusive);
}

#[test]
fn a_certificate_proves_only_what_it_covers() {
    for (lower, upper, least, most, verdict) in [
        ("2", Some("2*opt + 3"), "2", Some("2"), Proved),
        ("2", Some("2*opt + 3"), "0", Some("2*opt + 3"), Proved),
        ("2", Some("2*opt + 3"), "0", Some("2*opt + 2"), Inconclusive),
        ("2", Some("2*opt + 3"), "0", Some("3/2"), Refuted),
        ("2", Some("2*opt + 3"), "3", None, Refuted),
        ("2", Some("3*opt"), "0", Some("2"), Inconclusive),
        ("2", Some("3*opt"), "3", Some("3"), Inconclusive),
        ("2", None, "2", None, Proved),
        ("2", None, "0", Some("9"), Inconclusive),
    ] {
        let (lower, claimed_lower) = (lower.parse::<Ratio>().unwrap(), least.parse().unwrap());
        let certified = Certified { lower, upper: upper.map(claim), claimed_lower, scope: String::new() };
        assert_eq!(
            judge(most.map(claim).as_ref(), Evidence::Certificate(&certified)).verdict,
            verdict,
            "{certified:?}"
        );
    }
}

#[test]
fn the_gravest_part_decides() {
    let parts =
        [Proved, Tested, Inconclusive, Refuted].map(|verdict| Ruling::new(verdict, verdict.to_string()));
    (1..=4).for_each(|count| assert_eq!(judge(None, Evidence::Parts(&parts[..count])), parts[count - 1]));
    assert_eq!(judge(None, Evidence::Parts(&[])).verdict, Inconclusive);
}

#[test]
fn an_answer_is_proved_only_where_its_bounds_meet() {
    for (lower, upper, verdict) in [
        ("2", Some("2*opt + 3"), Proved),
        ("inf", None, Proved),
        ("2", Some("3*opt"), Inconclusive),
        ("3", Some("2*opt"), Inconclusive),
        ("2", None, Inconclusive),
    ] {
        let (lower, upper) = (lower.parse().unwrap(), upper.map(claim));
        let certified = Certified { lower, upper, claimed_lower: Num::ZERO.into(), scope: "obstacle".into() };
        let scope = if verdict == Proved { "proof" } else { "obstacle" };
        assert_eq!(judge(None, Evidence::Answer(&certified, "proof")), Ruling::new(verdict, scope));
    }
}
