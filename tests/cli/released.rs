//! Everything that a release stored still opens, whole.

use serde_json::{Value, json};

use crate::common::{Desk, root};

fn stored() -> Desk {
    Desk::copy_of(&root().join("tests/released/752d449/stored"))
}

#[test]
fn certificates_and_witnesses_show_what_they_did() {
    let desk = stored();
    for (file, shown) in [
        ("best-paging.json", "the best deterministic ratio of paging is 3;"),
        ("best-triangle.json", "the best randomized ratio of server (oblivious adversary) is 1652/1069;"),
        ("ratio-adaptive.json", "paging/random (adaptive-online adversary) is 2;"),
        ("ratio-against.json", "paging/fifo to lru is 4;"),
        ("ratio-clock.json", "paging/clock (oblivious adversary) is 9;"),
        ("ratio-marking.json", "paging/marking (oblivious adversary) is 8/3;"),
        ("ratio-server.json", "server/work-function (oblivious adversary) is 2;"),
        ("witness-lll.json", "reaches the ratio 39/20"),
        ("witness-sieve.json", "reaches the ratio inf, which refutes 8"),
        ("advsearch-witnesses/clock/worst.json", "reaches the ratio 5"),
        ("advsearch-witnesses/my-cache/worst.json --exec 'python3 my_cache.py'", "reaches the ratio 4"),
    ] {
        let scope = desk.json(&format!("verify {file}"), 0)["results"][0]["scope"].to_string();
        assert!(scope.contains(shown), "{file}: {scope}");
    }
    assert_eq!(desk.json("replay paging/sieve witness-sieve.json", 0)["ratio"], "inf");
}

#[test]
fn the_witnesses_of_claims_verify_and_say_if_the_claim_has_changed() {
    let (desk, mut reworded) = (stored(), Vec::new());
    for line in desk.read("claim-witnesses.jsonl").lines() {
        desk.write("witness.json", line);
        let id = serde_json::from_str::<Value>(line).unwrap()["finding"]["statement"].take();
        let scope = desk.json("verify witness.json", 0)["results"][0]["scope"].to_string();
        if !scope.contains(&format!("refutes {}:", id.as_str().unwrap())) {
            reworded.push(id);
        }
    }
    let expected = [
        "reconfig/lemma-6.1-more-bins",
        "reconfig/lemma-6.2",
        "weighted/lp",
        "weighted/lp2",
        "weighted/lemma-5-four-classes",
        "weighted/potential-rise",
    ];
    assert_eq!(reworded, expected);
}

#[test]
fn shards_merge() {
    let merged = stored().json("merge shard-1.json shard-2.json", 0);
    assert_eq!((&merged["verdict"], &merged["ratio"]), (&json!("tested"), &json!("5")));
    assert_eq!(merged["evals"], 4000);
}

#[test]
fn a_checkpoint_resumes_with_all_that_it_held() {
    let (desk, hunt) = (stored(), "hunt makespan/list m=5 --checkpoint checkpoint.json");
    let checkpoint = || serde_json::from_str::<Value>(&desk.read("checkpoint.json")).unwrap();
    let before = checkpoint();
    assert_eq!(desk.json(&format!("{hunt} --evals 3000"), 0)["resumed"], true);
    assert_eq!(checkpoint(), before);
    let further = desk.json(&format!("{hunt} --evals 4000"), 0);
    assert_eq!((&further["resumed"], &further["evals"]), (&json!(true), &json!(4000)));
}

#[test]
fn a_config_passes_against_its_recorded_ratios() {
    let claims = stored().json("check --config advsearch.toml", 0)["claims"].take();
    for (claim, ratio) in [(&claims[0], 4), (&claims[1], 5)] {
        let ending = format!("1 saved input replayed; the worst ratio is {ratio}");
        assert!(claim["scope"].as_str().unwrap().ends_with(&ending), "{claim}");
    }
}
