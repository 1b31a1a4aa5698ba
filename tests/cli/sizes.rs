//! Caches that are limited by bytes or evict at random, and say only hit or miss.

use advsearch::Num;

use crate::common::{cache, faults, json};

#[test]
fn a_sized_lru_is_lru_at_any_sizes_and_costs() {
    faults()
        .json(&format!("diff file-caching n=5 --exec {} --against lru --evals 120", cache("SizedLru")), 0);
}

#[test]
fn one_byte_too_many_is_caught() {
    let result =
        faults().json(&format!("hunt file-caching n=5 vary=sizes --exec {}", cache("OverfullLru")), 4);
    assert!(result["error"].to_string().contains("no cache of capacity 5"), "{result}");
}

#[test]
fn a_hunt_can_leave_the_costs_alone() {
    for vary in ["sizes", "bytes"] {
        let result =
            json(&format!("hunt file-caching/lru n=4 vary={vary} --claim '1*opt + 50' --evals 400"), 1);
        for file in result["witness"]["files"].as_object().unwrap().values() {
            let cost = if vary == "sizes" { 1.into() } else { file["size"].clone() };
            assert_eq!((&file["read"], &file["write"]), (&cost, &cost));
        }
    }
}

#[test]
fn a_random_cache_is_driven_close_to_its_ratio() {
    // Random eviction has the ratio k.
    let result =
        faults().json(&format!("hunt paging k=4 --exec {} --claim k --evals 60", cache("Random")), 0);
    let ratio: Num = result["ratio"].as_str().unwrap().parse().unwrap();
    assert!((2.8..4.3).contains(&ratio.to_f64()), "{result}");
}

#[test]
fn a_sampled_cycle_costs_what_the_exact_expectation_does() {
    let cycle = format!("k=3 cycle={}{}0,1,3", "0,1,2,".repeat(4), "0,1,3,".repeat(3));
    let exact: Num =
        json(&format!("replay paging/random {cycle}"), 0)["alg"].as_str().unwrap().parse().unwrap();
    let sampled = faults().json(&format!("replay paging {cycle} --exec {} --runs 200", cache("Random")), 0);
    let [least, most] = [0, 1].map(|end| sampled["alg_interval"][end].as_f64().unwrap());
    assert!(
        sampled["runs"] == 200 && (least..most).contains(&exact.to_f64()) && most - least < 0.3,
        "{sampled}"
    );
}

#[test]
fn a_long_start_is_not_a_sampled_cycles_cost() {
    let pages = |from: u32| Vec::from_iter((from..from + 32).map(|page| page.to_string())).join(",");
    let line = format!(
        "replay paging k=32 requests={} cycle={} --exec {} --runs 4",
        pages(1),
        pages(0),
        cache("Random")
    );
    let result = faults().json(&line, 0);
    assert_eq!([&result["alg_estimate"], &result["ratio_estimate"]], [0.0, 1.0]);
}

#[test]
fn few_runs_give_a_wider_interval_and_one_gives_none() {
    let replay = |runs| {
        json(&format!("replay paging/random k=3 cycle=0,1,2,3,4 --turns 200 --budget 1 --runs {runs}"), 0)
    };
    assert!(replay(1)["alg_interval"].is_null() && replay(1)["alg_estimate"].is_number());
    let width = |runs| {
        let interval = replay(runs)["alg_interval"].take();
        interval[1].as_f64().unwrap() - interval[0].as_f64().unwrap()
    };
    assert!(width(3) > 2.0 * width(30));
}
