//! The known values of the server problem.

use crate::common::{Desk, json, proves};

const VARIANTS: [&str; 3] = ["classic", "delayed-a", "delayed-b"];

#[test]
fn one_input_costs_differently_in_each_variant() {
    for (variant, cost) in VARIANTS.iter().zip(["3", "3", "6"]) {
        for method in ["auto", "dp"] {
            let input = "metric=cycle:4 start=1,0,2 requests=3,2,3,1,2,0,0,3,3,1";
            assert_eq!(
                json(&format!("opt server variant={variant} {input} --method {method}"), 0)["opt"],
                cost
            );
        }
    }
}

#[test]
fn best_deterministic_ratios() {
    for (setting, ratios) in [
        ("uniform:4 k=3", ["3", "2", "2"]),
        ("uniform:5 k=3", ["3", "2", "2"]),
        ("cycle:4 k=2", ["2", "1", "1"]),
        ("cycle:4 k=3", ["3", "3", "3"]),
        ("cycle:5 k=3", ["3", "5/2", "5/2"]),
        ("line:0,1,2,3 k=3", ["3", "3", "3"]),
        ("line:0,1,3,7 k=3", ["3", "5/2", "5/2"]),
    ] {
        for (variant, ratio) in VARIANTS.iter().zip(ratios) {
            proves(&format!("best server variant={variant} metric={setting}"), ratio);
            proves(&format!("best server variant={variant} metric={setting} --no-symmetry"), ratio);
        }
    }
    proves("best server variant=delayed-a metric=square:5,7 k=3", "12/5");
}

#[test]
fn exact_ratios_of_the_tree_algorithm() {
    let star = r#"'{"tree":[[0,1,1],[0,2,1],[0,3,1]]}'"#;
    for (metric, ratios) in
        [("line:0,1,2,3", ["3"; 3]), ("line:0,1,2,3,4", ["3"; 3]), (star, ["3", "2", "2"])]
    {
        for (variant, ratio) in VARIANTS.iter().zip(ratios) {
            proves(&format!("ratio server/tree variant={variant} metric={metric} k=3"), ratio);
        }
    }
}

#[test]
fn best_randomized_ratios_on_triangles() {
    proves("best server metric=[[0,3,4],[3,0,5],[4,5,0]] k=2 --randomized", "1652/1069");
    proves("best server metric=[[0,1,2],[1,0,2],[2,2,0]] k=2 --randomized", "77/50");
}

#[test]
fn a_metrics_symmetries_shrink_the_game() {
    let states =
        |flag| json(&format!("best server metric=cycle:5 k=3 {flag}"), 0)["states"].as_u64().unwrap();
    assert!(states("") * 5 < states("--no-symmetry"));
}

#[test]
fn the_adversaries_start_a_hunt() {
    let square = json("hunt server/lru --start square --evals 1 --claim 2", 1);
    assert_eq!(square["ratio"], "3");
    let pinned = json(
        "hunt server/greedy variant=delayed-a metric=line:0,1,3,7 k=3 --start cruel-pinned --evals 1",
        0,
    );
    assert_eq!(pinned["ratio"], "inf");
}

#[test]
fn steps_show_each_phase_and_its_slack() {
    let result = json("replay server/tree metric=line:0,2,3,10 start=0,3 requests=1,2 --steps", 0);
    assert_eq!(result["steps"][0]["config"], "{1 (3+2>2)}");
    assert_eq!(result["parts"][1]["part"], "2 moving by 2");
    assert_eq!(result["parts"][1]["(5)"], "0");
}

#[test]
fn bad_settings_name_their_cause() {
    let desk = Desk::new();
    for (words, cause) in [
        ("metric=[[0,1,5],[1,0,1],[5,1,0]] k=2", "the points 0, 1, 2 break the triangle inequality"),
        ("metric=[[0,1],[2,0]] k=1", "d(0,1) = 1, but d(1,0) = 2"),
        ("metric=[[0,1],[1]] k=1", "row 1 has length 1"),
        ("metric=line:0,1,1 k=1", "points 1 and 2 are at the same position"),
        (r#"'metric={"tree":[[0,1,1],[0,1,2]]}' k=1"#, "no path joins 0 and 2"),
        (r#"'metric={"tree":[[0,1,0]]}' k=1"#, "lengths above 0"),
        ("metric=ring:4 k=2", "expected a matrix"),
        ("metric=cycle:4 k=5", "from 1 to 4"),
        ("metric=cycle:4 k=3 start=0,1", "disagrees"),
        ("metric=cycle:4 start=0,4", "from 0 to 3"),
        ("metric=cycle:4 k=1 variant=delayed-a", "at least 2 servers"),
        ("metric=cycle:4 k=2 variant=delayed", "did you mean `delayed-a`"),
    ] {
        desk.refuses(&format!("opt server requests=0 {words}"), cause);
    }
    desk.refuses("replay server/tree metric=cycle:4 k=2 requests=0", "fit in one");
    desk.refuses("replay server/from-paging metric=cycle:4 k=2 requests=0", "delayed-a");
    desk.refuses("gen square metric=cycle:5", "needs a square");
}
