//! A finding outlives a failure to save it.
#![cfg(unix)]

use crate::common::Desk;

/// A program that misses every request, and takes the folder `gone` away when it starts.
const VANDAL: &str = r#"--exec 'rm -rf gone; while read -r line; do case $line in *start*) echo {};; *) echo "{\"hit\":false}";; esac; done'"#;

#[test]
fn a_hunt_keeps_its_verdict_and_rescues_its_witness() {
    for flag in ["--checkpoint", "--out"] {
        let desk = Desk::new();
        std::fs::create_dir(desk.0.path().join("gone")).unwrap();
        let result =
            desk.json(&format!("hunt paging k=2 --claim k --evals 50 {flag} gone/file.json {VANDAL}"), 2);
        assert!(
            result["verdict"] == "refuted" && result["error"].to_string().contains("cannot write"),
            "{result}"
        );
        desk.json(&format!("verify advsearch-witness.json {VANDAL}"), 0);
    }
}

#[test]
fn a_merge_keeps_its_verdict() {
    let desk = Desk::new();
    desk.json(&format!("hunt paging k=2 --claim k --evals 50 --shard 1/1 --out 1.json {VANDAL}"), 1);
    std::fs::create_dir(desk.0.path().join("gone")).unwrap();
    let result = desk.json(&format!("merge 1.json --out gone/file.json {VANDAL}"), 2);
    assert!(result["verdict"] == "refuted" && result["witness"]["cycle"].is_array(), "{result}");
}

#[test]
fn a_gate_keeps_its_verdict() {
    let desk = Desk::new();
    desk.write("advsearch-witnesses", "a file where the folder should be");
    for (rest, verdict) in [("claim = 'k'", "refuted"), ("worst = 4", "refuted"), ("claim = 5", "tested")] {
        let claim = "id = 'a'\nproblem = 'paging'\nalgorithm = 'clock'\nparameters = { k = 3 }";
        desk.write("c.toml", format!("[[claim]]\n{claim}\n{rest}"));
        let claim = desk.json("check --config c.toml --junit j.xml", 2)["claims"][0].take();
        assert!(claim["verdict"] == verdict && claim["scope"].to_string().contains("not saved"), "{claim}");
        assert_eq!(claim["witness"].is_object(), verdict == "refuted");
        assert_eq!(desk.read("j.xml").contains("<failure"), verdict == "refuted");
    }
}

#[test]
fn two_outputs_cannot_name_one_file() {
    let desk = Desk::new();
    std::os::unix::fs::symlink(".", desk.0.path().join("here")).unwrap();
    for line in [
        "hunt paging/lru k=2 --out ./a --checkpoint a",
        "hunt paging/lru k=2 --out a --html a",
        "ratio paging/lru k=2 --certificate here/a --trace a",
        "replay paging/lru k=2 requests=a --html a --trace ./a",
        "check basics/min --junit a --html a",
    ] {
        desk.refuses(line, "must be different files");
    }
    desk.json("hunt paging/lru k=2 --evals 9 --out /dev/null --html /dev/null", 0);
}
