//! `learn`, `paging/learned`, and `ratio` on a program with no state.

use serde_json::json;

use crate::common::{Desk, cache, example, faults, json, quoted};

#[test]
fn machines_have_the_least_number_of_states() {
    // The counts are from a separate program.
    for (policy, k, states) in [("lru", 4, 5), ("fifo", 4, 70), ("clock", 3, 51), ("sieve", 3, 109)] {
        let result = json(&format!("learn paging/{policy} k={k} pages={}", k + 1), 0);
        assert_eq!((&result["states"], &result["matches"]), (&json!(states), &json!([policy])));
    }
}

#[test]
fn a_saved_machine_plays_as_its_cache_does() {
    let desk = Desk::new();
    desk.json("learn paging/clock k=2 pages=4 --out m.json --dot m.dot", 0);
    assert!(desk.read("m.dot").contains("0 -> 1 [label=\"0 1 2 3\", style=dashed]"));
    assert_eq!(desk.json("diff paging/learned from=m.json --against clock", 0)["verdict"], "proved");
    assert_eq!(desk.json("ratio paging/learned from=m.json --certificate c.json", 0)["ratio"], "3");
    desk.json("verify c.json", 0);
    assert_eq!(desk.json("replay paging/learned from=m.json requests=a,b,a,c,a,b", 0)["alg"], "4");
    desk.refuses("ratio paging/learned from=m.json k=3", "k=2");
    desk.refuses("ratio paging/learned from=m.json pages=5", "pages=4");
    let saved = desk.read("m.json");
    for (right, wrong, cause) in [
        ("[1,false]", "[99,false]", "99"),
        ("[1,false],", "", "one step for each"),
        ("\"version\":1", "\"version\":2", "version"),
    ] {
        desk.write("m.json", saved.replacen(right, wrong, 1));
        desk.refuses("ratio paging/learned from=m.json", cause);
    }
}

#[test]
fn the_first_version_of_a_machine_opens() {
    let desk = Desk::new();
    let machine = r#""alphabet":"recency","machine":[[[1,false],[1,false]],[[1,true],[1,false]]]"#;
    desk.write("m.json", format!(r#"{{"version":1,"problem":"paging","k":1,"pages":2,{machine}}}"#));
    assert_eq!(desk.json("diff paging/learned from=m.json --against lru", 0)["verdict"], "proved");
}

#[test]
fn the_lru_crate_is_named() {
    let program = quoted(&example("lru_program"));
    assert_eq!(json(&format!("learn paging k=4 pages=5 --exec \"{program}\""), 0)["matches"], json!(["lru"]));
}

#[test]
fn chance_and_favourite_names_are_told_apart() {
    let learn =
        |class, code| faults().json(&format!("learn paging k=2 pages=3 --exec {}", cache(class)), code);
    assert!(learn("Random", 3)["scope"].to_string().contains("not deterministic"));
    let lowest = learn("Lowest", 0);
    assert_eq!(
        (&lowest["alphabet"], &lowest["states"], &lowest["matches"]),
        (&json!("pages"), &json!(7), &json!([]))
    );
    let desk = faults();
    desk.write("w.json", lowest["witness"].to_string());
    desk.json(&format!("verify w.json --exec {}", cache("Lowest")), 0);
}

#[test]
fn a_program_with_no_state_has_a_ratio_that_is_only_tested() {
    let desk = faults();
    let clock = format!("paging k=2 pages=3 --exec {}", cache("Clock"));
    let result = desk.json(&format!("ratio {clock}"), 0);
    assert_eq!((&result["verdict"], &result["ratio"]), (&json!("tested"), &json!("3")));
    desk.write("w.json", result["witness"].to_string());
    desk.json(&format!("verify w.json --exec {}", cache("Clock")), 0);
    desk.refuses(&format!("ratio {clock} --certificate c.json"), "learn --out");
    let hits = desk.json(&format!("ratio paging/fifo k=2 pages=3 --against-exec {} --hits", cache("Lru")), 0);
    assert_eq!((&hits["verdict"], &hits["ratio"]), (&json!("tested"), &json!("1/2")));
}

#[test]
fn a_cache_with_no_finite_machine_ends_at_a_limit_with_a_lower_bound() {
    let result =
        faults().json(&format!("ratio paging k=2 pages=3 --exec {} --max-states 40", cache("Lfu")), 3);
    assert_eq!((&result["verdict"], &result["ratio_lower"]), (&json!("inconclusive"), &json!("inf")));
    assert_eq!(json("learn paging/lfu k=2 pages=3 --max-states 40", 3)["states"], 40);
}

#[test]
fn a_fault_after_thousands_of_hits_is_not_learned_as_lru() {
    let result =
        faults().json(&format!("learn paging k=2 pages=3 --exec {} --max-states 8", cache("TiringLru")), 3);
    assert_eq!(result["matches"], json!([]));
}

#[test]
fn only_a_cache_over_a_few_pages_is_learned() {
    Desk::new().refuses("learn paging/lru k=2", "pages=N");
    Desk::new().refuses("learn makespan/list m=2", "only a cache");
    let overfull =
        faults().json("learn paging k=2 pages=3 --exec 'python3 -m advsearch programs.py:OneTooMany'", 4);
    assert!(overfull["error"].to_string().contains("no cache of 2 pages"), "{overfull}");
}
