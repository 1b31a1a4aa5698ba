//! One algorithm against another: `ratio --against`, with `--hits`, and `hunt --against`.

use serde_json::Value;

use crate::common::{Desk, cache, faults, json, proves};

/// Asserts the ratio and the constant from any position, for misses and then for hits. The values are from separate
/// programs, and the notions are Reineke and Grund's.
fn compares(line: &str, misses: &str, hits: &str) {
    for (flag, expected) in [("", misses), ("--hits", hits)] {
        let result = json(&format!("ratio paging/{line} {flag}"), 0);
        let found = ["ratio", "additive_anywhere"].map(|field| result[field].as_str().unwrap_or("-"));
        assert_eq!(
            (found.join(" ").as_str(), &result["verdict"]),
            (expected, &Value::from("proved")),
            "{line} {flag}"
        );
    }
}

#[test]
fn lru_and_fifo() {
    for (k, half) in [(2, "1/2"), (3, "1"), (4, "3/2"), (5, "2")] {
        let misses = format!("{k} {}", k - 1);
        compares(&format!("lru k={k} --against fifo"), &misses, "0 0");
        compares(&format!("fifo k={k} --against lru"), &misses, &format!("1/2 {half}"));
    }
}

#[test]
fn lru_and_tree_plru() {
    compares("lru k=4 --against plru", "2 1", "1/2 1");
    compares("plru k=4 --against lru", "inf -", "1/2 1");
    compares("plru k=8 h=4 --against lru", "1 0", "1 0");
}

#[test]
fn lru_against_tree_plru_with_8_slots() {
    compares("lru k=8 --against plru", "5 4", "1/8 15/8");
}

#[test]
fn tree_plru_against_lru_with_8_slots() {
    compares("plru k=8 --against lru", "inf -", "1/4 3/2");
}

#[test]
fn lru_and_bit_plru() {
    for k in 3..=5 {
        for (policy, rival) in [("lru", "bit-plru"), ("bit-plru", "lru")] {
            compares(&format!("{policy} k={k} --against {rival}"), &format!("{} {}", k - 1, k - 2), "0 0");
        }
    }
}

#[test]
fn a_certificate_about_hits_says_nothing_of_misses() {
    // On a b a c a d ..., LRU with 2 slots always has a, and FIFO with 3 loses it one time in three.
    proves("ratio paging/fifo k=3 h=2 --against lru --hits", "2/3");
    proves("ratio paging/lru k=3 h=2 --against fifo --hits", "1");
    let desk = Desk::new();
    desk.json("ratio paging/fifo k=3 --against lru --hits --certificate c.json", 0);
    assert!(desk.run("verify c.json").out.contains("sure of is 1/2"));
    desk.write("c.json", desk.read("c.json").replace("\"hits\":true", "\"hits\":false"));
    desk.json("verify c.json", 1);
    desk.refuses("ratio paging/fifo k=3 --hits", "--against");
}

#[test]
fn a_hunt_finds_beladys_anomaly_and_none_for_lru() {
    let desk = Desk::new();
    desk.json("hunt paging/fifo k=4 h=3 --against fifo --claim 1 --evals 20000 --out w.json", 1);
    assert!(desk.run("verify w.json").out.contains("against fifo, which refutes 1"));
    assert_eq!(
        desk.json("hunt paging/lru k=4 h=3 --against lru --claim 1*opt --evals 5000", 0)["ratio"],
        "1"
    );
}

#[test]
fn a_hunt_reaches_the_exact_relative_ratio_and_no_more() {
    for line in
        ["paging/lru k=3 --against fifo", "paging/lru k=4 --against plru", "paging/marking k=2 --against lru"]
    {
        let exact = json(&format!("ratio {line}"), 0)["ratio"].take();
        assert_eq!(json(&format!("hunt {line} --evals 3000"), 0)["ratio"], exact, "{line}");
    }
    assert_eq!(json("hunt makespan/list m=2 --against lpt --evals 2000", 0)["ratio"], "3/2");
}

#[test]
fn a_rival_that_is_a_program_is_observed_and_a_random_one_refutes_nothing() {
    let (desk, fifo) = (faults(), format!("--against-exec {}", cache("Fifo")));
    let result =
        desk.json(&format!("hunt paging/lru k=2 {fifo} --claim 3/2 --evals 600 --fail-fast --out w.json"), 1);
    assert!(
        result["scope"].to_string().contains("its rival") && result["observed_turns"].is_u64(),
        "{result}"
    );
    desk.json(&format!("verify w.json {fifo}"), 0);
    desk.refuses("verify w.json", "--against-exec");
    desk.json(&format!("hunt paging/lru k=2 --against-exec {} --claim 1*opt --evals 60", cache("Random")), 3);
}

#[test]
fn a_random_rivals_luck_is_not_held_against_the_algorithm() {
    let rival = cache("Random");
    faults().json(
        &format!("hunt paging/random k=2 --against-exec {rival} --claim 1*opt --evals 100 --seed 2"),
        0,
    );
}

#[test]
fn shards_keep_their_rival() {
    let desk = Desk::new();
    for (shard, rival) in [(1, "fifo"), (2, "fifo"), (2, "clock")] {
        desk.json(
            &format!(
                "hunt paging/lru k=2 --against {rival} --evals 2000 --shard {shard}/2 --out {rival}{shard}"
            ),
            0,
        );
    }
    let merged = desk.json("merge fifo1 fifo2", 0);
    assert!(merged["ratio"] == "2" && merged["replay"].to_string().contains("lru,fifo"), "{merged}");
    desk.json("merge fifo1 clock2", 2);
}
