//! Exact ratios with many states, and version 2 of their certificates.

use serde_json::{Value, json};

use crate::common::{Desk, json, root};

#[test]
fn only_a_large_certificate_has_the_new_version() {
    let desk = Desk::new();
    for (line, ratio, states, version) in [("clock k=6", "11", 3673, 1), ("srrip k=6", "16", 133_720, 2)] {
        let result = desk.json(&format!("ratio paging/{line} --certificate c.json"), 0);
        assert_eq!((&result["ratio"], &result["states"]), (&json!(ratio), &json!(states)));
        assert_eq!(serde_json::from_str::<Value>(&desk.read("c.json")).unwrap()["version"], version);
        desk.json("verify c.json", 0);
    }
}

#[test]
fn a_grid_that_is_wrong_is_invalid_and_one_that_is_broken_is_unreadable() {
    let desk = Desk::new();
    let kept =
        std::fs::read_to_string(root().join("proofs/certificates/paging-bit-plru-k9-grid.json")).unwrap();
    let kept: Value = serde_json::from_str(&kept).unwrap();
    let forge = |pointer: &str, value: Value| {
        let mut forged = kept.clone();
        *forged.pointer_mut(pointer).unwrap() = value;
        desk.write("forged.json", forged.to_string());
    };
    let [values, ranks] = ["values", "ranks"].map(|name| kept["potential"][name].as_str().unwrap());
    for (pointer, value) in [
        ("/ratio", json!("15")),
        ("/additive", json!("1")),
        ("/algorithm", json!("clock")),
        ("/algorithm", json!("marking")),
        ("/potential/scale", json!("2")),
        ("/potential/values", json!(ranks)),
    ] {
        forge(pointer, value);
        let ran = desk.run("verify forged.json");
        assert!(ran.code == 1 && ran.out.contains("invalid"), "{pointer}: {}{}", ran.out, ran.err);
    }
    for (pointer, value, cause) in [
        ("/potential/cells", json!(5), "one number for each of 5 cells"),
        ("/potential/values", json!(values[..400]), "not gzipped text"),
        ("/potential/values", json!("?"), "not base64"),
        ("/potential/ranks", json!([0]), "expected a string"),
        ("/version", json!(1), "`potential`"),
        ("/version", json!(3), "needs a newer advsearch"),
    ] {
        forge(pointer, value);
        desk.refuses("verify forged.json", cause);
    }
}

#[test]
fn the_limits_hold_for_a_grid() {
    for (flag, cause) in [("--max-states 3672", "more than 3672 states"), ("--memory 1", "--memory")] {
        let size = if flag.contains("memory") { 9 } else { 6 };
        let result = json(&format!("ratio paging/clock k={size} {flag}"), 3);
        assert!(result["scope"].as_str().unwrap().contains(cause), "{result}");
    }
    assert_eq!(json("ratio paging/clock k=6 --max-states 3673", 0)["ratio"], "11");
}

#[test]
fn an_attack_among_the_first_states_ends_an_endless_listing() {
    assert_eq!(json("ratio paging/lfu k=2", 0)["ratio"], "inf");
}

#[test]
fn a_long_cycle_is_shown_as_one_lap_that_replays() {
    let desk = Desk::new();
    let shown = desk.run("ratio paging/s3-fifo k=4 --html page.html").out;
    let pattern = shown.lines().find_map(|line| line.strip_prefix("witness")).unwrap().trim();
    assert!(pattern.contains("renamed each turn"), "{pattern}");
    assert_eq!(desk.json(&format!("replay paging/s3-fifo k=4 pattern='{pattern}'"), 0)["ratio"], "25");
    assert!(desk.read("page.html").contains("potential"));
}
