//! Inputs that invite a wrong verdict, each with the right one. The programs are in `tests/faults/`.
#![cfg(unix)]

use serde_json::{Value, json};

use crate::common::{Desk, faults, json, program};

fn scope(result: &Value) -> &str {
    result["scope"].as_str().unwrap()
}

/// Runs the command that `result` says replays it.
fn replayed(desk: &Desk, result: &Value, more: &str, code: i32) -> Value {
    desk.json(
        &format!("{} {more}", result["replay"].as_str().unwrap().strip_prefix("advsearch ").unwrap()),
        code,
    )
}

#[test]
fn a_long_start_does_not_refute_double_coverage() {
    let desk = faults();
    let found =
        desk.json("hunt server/tree metric=line:0,1,3000 start=0,2 --evals 50 --fail-fast --out w.json", 0);
    assert!(found["ratio"].as_str().unwrap().parse::<advsearch::Num>().unwrap() <= 2.into());
    desk.json("verify w.json", 0);
    let setting = format!("metric=line:0,1,5000 start=0,2 --claim 2 {}", program("DoubleCoverage"));
    assert_eq!(desk.json(&format!("replay server cycle=0,1 {setting}"), 0)["alg"], "0");
    assert_ne!(desk.json(&format!("hunt server cycle=0,1 --evals 3 {setting}"), 0)["ratio"], "inf");
}

#[test]
fn an_algorithm_with_a_key_is_refuted_only_exactly() {
    let desk = faults();
    assert_eq!(desk.json("verify not-infinite.json", 3)["results"][0]["status"], "inconclusive");
    desk.write("near.json", desk.read("not-infinite.json").replace("100000000", "100000"));
    assert_eq!(desk.json("verify near.json", 1)["results"][0]["status"], "invalid");
    // The count of page 0 grows for ever.
    let far = "paging/lfu k=3 requests=0,0,1,1 cycle=0,2,3 --claim k";
    assert!(scope(&desk.json(&format!("replay {far}"), 3)).contains("does not come round"));
    let found = desk.json(&format!("hunt {far} --evals 1 --out w.json"), 3);
    assert!(
        found["witness"]["finding"]["observed_turns"].is_u64()
            && found["witness"]["finding"]["refutes"].is_null()
    );
    assert!(scope(&desk.json("verify w.json", 0)["results"][0]).contains("too few to show that it lasts"));
}

#[test]
fn a_cache_with_a_page_too_many_has_no_ratio() {
    let result = faults().json(&format!("ratio paging k=6 pages=7 {}", program("OneTooMany")), 4);
    assert!(result["error"].as_str().unwrap().contains("could pay as little") && result["verdict"].is_null());
}

#[test]
fn a_counter_that_the_state_leaves_out_is_found() {
    let desk = faults();
    for (class, code) in [("TiredAt40", 4), ("TiredAt5000", 4), ("NeverTired", 0)] {
        let line = format!("ratio paging k=2 pages=3 --exec 'python3 -m advsearch counters.py:{class}'");
        let result = desk.json(&format!("{line} --certificate c.json"), code);
        assert!(result["ratio"] == "2" || result["error"].to_string().contains("leaves something out"));
    }
    desk.json("verify c.json --exec 'python3 -m advsearch counters.py:TiredAt40'", 4);
}

#[test]
#[ignore = "needs Z3"]
fn z3_keeps_the_costs_that_are_given() {
    let hunt = |files: &str, claim: &str, code| {
        json(
            &format!(
                "hunt file-caching/lll n=3 m=1 files='{files}' --claim '{claim}' --method smt --length 2"
            ),
            code,
        )
    };
    let unit = json!({"size": 1, "read": 1, "write": 1});
    assert_eq!(hunt(r#"{"a":{},"b":{}}"#, "1*opt + 2", 0)["witness"]["files"], json!({"a": unit, "b": unit}));
    // The worst ratio is on `a a`, 19 against 10, and the greatest excess on `b b`, 160 against 100.
    let files = r#"{"a":{"read":9,"write":10},"b":{"read":60,"write":100}}"#;
    assert_eq!(hunt(files, "1*opt + 59", 1)["witness"]["requests"], json!(["b", "b"]));
    assert_eq!(hunt(files, "1*opt + 60", 0)["ratio"], "19/10");
}

#[test]
fn one_lucky_run_is_neither_a_refutation_nor_a_cost() {
    let desk = faults();
    for _ in 0..20 {
        let result =
            desk.json(&format!("replay ski-rental rent=1 buy=10 days=1 --claim 1.6 {}", program("Skier")), 3);
        assert!(result["alg"].is_null() && result["alg_estimate"].is_number(), "{result}");
    }
}

#[test]
fn a_sampled_ratio_is_verified_with_a_margin() {
    let (desk, exec) = (faults(), program("RandomLifo"));
    let input = format!("paging k=3 requests={}", ["0,1,2,3,4"; 8].join(","));
    let sample = desk.json(&format!("replay {input} {exec} --runs 1000"), 0);
    let mut witness = json!({"problem": "paging", "k": 3, "requests": "0 1 2 3 4 ".repeat(8)});
    for (share, code) in [(0.995, 3), (0.8, 0)] {
        let ratio = format!("{:.4}", share * sample["ratio_estimate"].as_f64().unwrap());
        witness["finding"] = json!({"algorithm": "exec", "ratio": ratio});
        desk.write("w.json", witness.to_string());
        desk.json(&format!("verify w.json {exec}"), code);
    }
    let text = desk.run(&format!("hunt paging k=2 --evals 8 {exec} --out w.json")).out;
    assert!(text.contains("ratio      about"), "{text}");
    desk.json(&format!("verify w.json {exec}"), 0);
}

#[test]
fn a_gate_that_measures_nothing_does_not_pass() {
    let desk = faults();
    for claim in desk.json("check --config unmeasured.toml", 3)["claims"].as_array().unwrap() {
        assert!(claim["verdict"] == "inconclusive" && scope(claim).contains("could be measured"), "{claim}");
    }
}

#[test]
fn a_bare_check_says_that_it_passes_over_the_config() {
    let desk = Desk::new();
    assert!(!desk.run("check basics/min").out.contains("--config"));
    desk.json("init", 0);
    assert!(desk.run("check basics/min").out.contains("--config advsearch.toml"));
}

#[test]
fn where_costs_scale_no_constant_saves_a_false_ratio() {
    let desk = Desk::new();
    for (target, claim) in [
        ("makespan/list m=2", "1*opt + 4"),
        ("makespan/lpt m=2", "1*opt + 1000000"),
        ("threaded-caching/concatenate", "1*opt + 100000"),
        ("file-caching/lll n=3 m=1", "3/2*opt + 100000"),
    ] {
        let found = desk.json(&format!("hunt {target} --claim '{claim}' --evals 3000 --out w.json"), 1);
        desk.json("verify w.json", 0);
        replayed(&desk, &found, &format!("--claim '{claim}'"), 1);
    }
    assert_eq!(json("hunt makespan/list m=2 --claim '3/2*opt + 4' --evals 3000", 0)["ratio"], "3/2");
}

#[test]
fn every_prefix_is_judged() {
    for input in ["days=1 cycle=day", "days=30"] {
        let setting = format!("ski-rental/buy-on rent=1 buy=10 day=1 {input} --claim 2");
        assert!(
            scope(&json(&format!("replay {setting}"), 1))
                .starts_with("up to request 1, the algorithm pays 10")
        );
        assert_eq!(json(&format!("hunt {setting} --evals 1"), 1)["witness"]["days"], 1);
    }
    let late = "replay ski-rental/buy-on rent=1 buy=5000 day=4000 cycle=day --claim";
    assert!(scope(&json(&format!("{late} 2"), 1)).starts_with("up to request 4000,"));
    json(&format!("{late} 9/4"), 0);
    let lru = "replay paging/lru k=2 requests=a,b,c,a,b,c,a,x,y,z,u,v,w --claim";
    assert!(scope(&json(&format!("{lru} '4/3*opt'"), 1)).starts_with("up to request 6,"));
    assert!(scope(&json(&format!("{lru} '3/2*opt'"), 0)).ends_with("any prefix of it"));
}

#[test]
fn the_worst_prefix_of_a_given_input_is_scaled_and_counted() {
    let tight =
        format!("hunt makespan/list m=12 requests={}{} --evals 1", "1,".repeat(132), "12,".repeat(12));
    for claim in ["1.9*opt+10", "2"] {
        assert_eq!(json(&format!("{tight} --claim '{claim}'"), i32::from(claim != "2"))["ratio"], "23/12");
    }
}

#[test]
#[ignore = "needs Z3"]
fn z3_passes_over_no_input_that_is_given() {
    assert_eq!(
        json("hunt makespan/list m=2 requests=1,1,2 --method smt --length 2 --claim 1.2", 1)["ratio"],
        "3/2"
    );
    Desk::new().refuses("hunt file-caching/lll n=3 m=1 requests=a --method smt", "needs `files`");
}

#[test]
fn a_short_observation_does_not_outweigh_an_exact_ratio() {
    let (desk, finding) = (Desk::new(), json!({"algorithm": "lru", "ratio": "inf", "observed_turns": 1}));
    let witness = json!({"problem": "paging", "k": 2, "requests": [0], "cycle": [1, 2], "finding": finding});
    desk.write("w.json", witness.to_string());
    desk.json("verify w.json", 1);
}

#[test]
fn a_search_that_the_clock_ends_too_soon_is_inconclusive() {
    let result = json("hunt paging/clock k=5000 --claim 2*k --time 1ms", 3);
    assert!(scope(&result).contains("before the basic attacks"));
}

#[test]
fn a_comparison_replays_with_its_rival() {
    let desk = Desk::new();
    let results =
        replayed(&desk, &desk.json("ratio paging/fifo k=2 --against lru", 0), "", 0)["results"].take();
    assert_eq!((&results[0]["algorithm"], &results[1]["algorithm"]), (&json!("fifo"), &json!("lru")));
    let command = desk.json("ratio paging/fifo k=3 h=2 --against lru", 0)["replay"].to_string();
    assert!(
        command.contains("paging/fifo k=3 h=2 ") && command.contains("&& advsearch replay paging/lru k=2 ")
    );
}
