//! `diff`, and `same_as` in a config.

use serde_json::{Value, json};

use crate::common::{Desk, cache, faults, json};

fn length(result: &Value) -> usize {
    result["witness"]["requests"].as_array().unwrap().len()
}

#[test]
fn a_black_box_gets_as_short_a_witness_as_a_key_does() {
    // The two first differ after k pages, a hit, one page more, and the page that only one has evicted.
    for k in [2, 4] {
        let keyed = json(&format!("diff paging/fifo k={k} --against lru"), 1);
        let hidden = faults().json(&format!("diff paging k={k} --exec {} --against lru", cache("Fifo")), 1);
        for result in [keyed, hidden] {
            assert_eq!((length(&result), result["steps"].as_array().unwrap().len()), (k + 3, k + 3));
            assert!(result["scope"].to_string().contains("no input is shorter"), "{result}");
        }
    }
}

#[test]
fn sameness_is_proved_only_with_keys_on_both_sides() {
    assert_eq!(json("diff paging/lru k=2 --against plru", 0)["verdict"], "proved");
    assert_eq!(json("diff paging/lru k=3 h=2 --against lru", 0)["verdict"], "proved");
    let verdict = |class, pages| {
        // On a busy machine the proof outlasts its default time.
        let line =
            format!("diff paging/lru k=2 {pages} --against-exec {} --evals 100 --time 120s", cache(class));
        faults().json(&line, 0)["verdict"].take()
    };
    assert_eq!(
        [verdict("StatedLru", "pages=3"), verdict("StatedLru", ""), verdict("Lru", "pages=3")],
        ["proved", "tested", "tested"]
    );
}

#[test]
fn a_late_fault_is_found_though_the_state_hides_it() {
    let line =
        format!("diff paging k=2 pages=3 --exec {} --against lru --time 20s --evals 300", cache("TiringLru"));
    assert!(length(&faults().json(&line, 1)) > 3000);
}

#[test]
fn a_fault_after_thousands_of_pages_is_found() {
    let line = format!("diff paging k=2 --exec {} --against lru --evals 300 --time 20s", cache("WornLru"));
    assert!(length(&faults().json(&line, 1)) > 5000);
}

#[test]
fn a_search_that_could_show_nothing_does_not_pass() {
    for limit in ["--evals 1", "--evals 100 --length 3"] {
        faults().json(&format!("diff paging k=3 --exec {} --against lru {limit}", cache("Lru")), 3);
    }
}

#[test]
fn a_problem_with_one_request_has_its_shortest_input_listed() {
    let line = "diff ski-rental/buy-on rent=1 buy=10 day=11 --against break-even --max-states 1 --time 1h";
    assert!(json(line, 1)["scope"].to_string().contains("no input is shorter"));
}

#[test]
fn chance_that_is_hidden_gives_no_verdict_and_chance_that_is_listed_is_averaged() {
    for rival in ["lru", "exec"] {
        let result =
            faults().json(&format!("diff paging k=3 --exec {} --against {rival}", cache("Random")), 3);
        assert!(result["scope"].to_string().contains("in different ways"), "{result}");
    }
    let last = json("diff paging/random k=2 --against lru", 1)["steps"][3].take();
    assert_eq!((&last["cost"], &last["rival_cost"]), (&json!("1/2"), &json!("1")));
}

#[test]
fn every_kind_of_problem_is_compared_and_its_witness_verifies() {
    for line in [
        "makespan/list m=2 --against lpt",
        "ski-rental/break-even rent=1 buy=300 day=301 --against buy-on",
        "file-caching/lru n=3 --against landlord",
        "server/greedy metric=line:0,1,3 k=2 --against work-function",
    ] {
        let desk = Desk::new();
        let mut witness = desk.json(&format!("diff {line} --out w.json"), 1)["witness"].take();
        desk.json("verify w.json", 0);
        witness["finding"]["against"] = witness["finding"]["algorithm"].clone();
        desk.write("w.json", witness.to_string());
        desk.json("verify w.json", 1);
    }
}

#[test]
fn a_rival_that_fails_is_named_with_its_own_words() {
    let line = format!("diff paging k=2 --exec {} --against-exec 'echo broken >&2'", cache("Lru"));
    let error = faults().json(&line, 4)["error"].to_string();
    assert!(error.contains("the rival") && error.ends_with("broken\""), "{error}");
    Desk::new().refuses("diff paging/lru k=2", "--against");
    Desk::new().refuses("diff paging/lru k=2 --against fifo --against-exec x", "either");
}

#[test]
fn the_first_config_fails_when_a_hit_stops_refreshing() {
    let desk = Desk::new();
    desk.json("init", 0);
    desk.write("my_cache.py", desk.read("my_cache.py").replace("self.pages.move_to_end(page)", "pass"));
    let claim = desk.json("check --config advsearch.toml", 1)["claims"][0].take();
    assert!(claim["scope"].to_string().contains("not the same as lru") && length(&claim) == 7, "{claim}");
}

#[test]
fn a_saved_difference_is_tried_first() {
    let desk = Desk::new();
    let configure = |evals: u32| {
        let claim =
            "id = 'a'\nproblem = 'makespan'\nalgorithm = 'list'\nsame_as = 'lpt'\nparameters = { m = 2 }";
        desk.write("advsearch.toml", format!("[[claim]]\n{claim}\nevals = {evals}\nlength = {evals}"));
    };
    for (evals, code) in [(1, 3), (20, 1), (1, 1)] {
        configure(evals);
        desk.json("check --config advsearch.toml", code);
    }
}
