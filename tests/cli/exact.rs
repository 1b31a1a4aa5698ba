//! `ratio` and `best` against known values.

use advsearch::Num;

use crate::common::{Desk, json, proves};

#[test]
fn deterministic_paging() {
    for algorithm in ["lru", "fifo", "fwf"] {
        for (k, h) in [(1, 1), (3, 3), (4, 2), (5, 4)] {
            proves(
                &format!("ratio paging/{algorithm} k={k} h={h}"),
                &Num::fraction(k, k - h + 1).to_string(),
            );
        }
    }
    for (setting, ratio) in [
        ("lifo k=2", "inf"),
        ("clock k=2", "3"),
        ("clock k=3", "5"),
        ("clock k=4", "7"),
        ("clock k=5", "9"),
        ("clock k=4 h=2", "5/3"),
        ("clock k=4 h=3", "3"),
        ("sieve k=2", "3"),
        ("sieve k=3 h=2", "2"),
        ("sieve k=3", "inf"),
    ] {
        proves(&format!("ratio paging/{setting}"), ratio);
    }
}

#[test]
fn state_counts_up_to_renaming() {
    assert_eq!(proves("ratio paging/lru k=8", "8")["states"], 136);
    assert_eq!(proves("ratio paging/clock k=6", "11")["states"], 3673);
}

#[test]
fn the_three_adversaries() {
    for (algorithm, k, pages, adversary, ratio) in [
        ("marking", 2, 3, "oblivious", "3/2"),
        ("marking", 3, 4, "oblivious", "11/6"),
        ("marking", 4, 5, "oblivious", "25/12"),
        ("marking", 2, 4, "oblivious", "2"),
        ("marking", 3, 5, "oblivious", "8/3"),
        ("marking", 2, 3, "adaptive-online", "2"),
        ("marking", 3, 4, "adaptive-online", "3"),
        ("marking", 2, 3, "adaptive-offline", "2"),
        ("marking", 3, 4, "adaptive-offline", "3"),
        ("random", 2, 3, "adaptive-online", "2"),
        ("random", 3, 4, "adaptive-online", "3"),
        ("random", 2, 3, "adaptive-offline", "3"),
        ("random", 3, 4, "adaptive-offline", "11/2"),
        ("lru", 3, 4, "adaptive-offline", "3"),
    ] {
        let result =
            proves(&format!("ratio paging/{algorithm} k={k} pages={pages} --adversary {adversary}"), ratio);
        assert_eq!(result["adversary"], adversary);
    }
}

#[test]
fn one_algorithm_against_another() {
    for (first, second, k, ratio) in [
        ("lru", "fifo", 2, "2"),
        ("lru", "fifo", 4, "4"),
        ("fifo", "lru", 4, "4"),
        ("lru", "plru", 2, "1"),
        ("lru", "plru", 4, "2"),
        ("lru", "plru", 8, "5"),
        ("plru", "lru", 4, "inf"),
    ] {
        proves(&format!("ratio paging/{first} k={k} --against {second}"), ratio);
    }
}

#[test]
fn best_ratios() {
    for k in 1..=4 {
        proves(&format!("best paging k={k} pages={}", k + 1), &k.to_string());
        proves(&format!("best paging k={k} pages={} --randomized", k + 1), &Num::harmonic(k).to_string());
    }
    for (price, deterministic, randomized) in [(2, "3/2", "4/3"), (3, "5/3", "27/19"), (4, "7/4", "256/175")]
    {
        proves(&format!("best ski-rental rent=1 buy={price}"), deterministic);
        proves(&format!("best ski-rental rent=1 buy={price} --randomized"), randomized);
    }
    proves("best paging k=1 h=2 pages=2", "inf");
}

#[test]
fn strict_ratios_and_additive_constants() {
    let result = proves("ratio ski-rental/buy-on rent=50 buy=500 day=10", "19/10");
    assert_eq!((result["additive"].as_str(), result["witness"]["days"].as_u64()), (Some("0"), Some(10)));
    proves("ratio ski-rental/always-rent rent=1 buy=3", "inf");
    proves("ratio ski-rental/randomized rent=1 buy=4", "256/175");
    assert_eq!(proves("ratio paging/lru k=3 pages=3", "0")["additive"], "3");
}

#[test]
fn symmetry_changes_nothing_but_the_number_of_states() {
    let algorithms = ["lru", "fifo", "lifo", "fwf", "clock", "sieve", "marking", "plru"];
    let ratios = algorithms.iter().flat_map(|name| {
        ["k=2 pages=4", "k=4 h=2 pages=5", "k=2 pages=3 bypass=true"]
            .map(|at| format!("ratio paging/{name} {at}"))
    });
    let others = ["best paging k=2 pages=4", "ratio paging/random k=2 pages=4 --adversary adaptive-offline"];
    for line in ratios.chain(others.map(String::from)) {
        let (with, without) = (json(&line, 0), json(&format!("{line} --no-symmetry"), 0));
        assert_eq!((&with["ratio"], &with["additive"]), (&without["ratio"], &without["additive"]), "{line}");
        assert!(with["states"].as_u64() < without["states"].as_u64(), "{line}");
    }
}

#[test]
fn a_limit_is_inconclusive_and_keeps_a_lower_bound() {
    let desk = Desk::new();
    desk.write("c.json", "earlier");
    for (line, least, cause) in [
        ("ratio paging/clock k=5 --max-states 300", 5, "--max-states"),
        ("ratio paging/clock k=5 --memory 100K", 5, "--memory"),
        ("best paging k=2 --max-states 40", 2, "--max-states"),
        ("ratio makespan/list m=2", 1, "infinitely many"),
    ] {
        let result = desk.json(&format!("{line} --certificate c.json"), 3);
        assert!(
            result["scope"].as_str().unwrap().contains(cause) && result.get("ratio").is_none(),
            "{result}"
        );
        assert!(result["ratio_lower"].as_str().unwrap().parse::<Num>().unwrap() >= least.into(), "{result}");
    }
    assert_eq!(desk.read("c.json"), "earlier");
}

#[test]
fn the_best_algorithm_can_be_attacked_like_any_other() {
    let desk = Desk::new();
    desk.json("best paging k=3 pages=4 --certificate best.json", 0);
    assert_eq!(
        desk.json("hunt paging/best k=3 pages=4 from=best.json --claim k --evals 300", 0)["ratio"],
        "3"
    );
    desk.refuses("hunt paging/best k=2 pages=4 from=best.json", "for these parameters");
    assert_eq!(desk.json("replay ski-rental/best rent=1 buy=3 randomized=true days=2", 0)["ratio"], "27/19");
    proves("ratio paging/best k=2 pages=3 randomized=true", "3/2");
}
