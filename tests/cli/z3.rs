//! The commands that need Z3: with it, without it, and with one that misbehaves.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::common::{Desk, eventually, is_alive, json};

/// A desk whose Z3 gives this version, and then runs `script` for every question.
fn with_fake(version: &str, script: &str) -> Desk {
    let mut desk = Desk::new();
    desk.write(
        "z3",
        format!("#!/bin/sh\nif [ \"$1\" = --version ]; then echo Z3 version {version}; exit; fi\n{script}\n"),
    );
    std::fs::set_permissions(desk.0.path().join("z3"), std::fs::Permissions::from_mode(0o755)).unwrap();
    desk.1.push(("ADVSEARCH_Z3", "./z3".into()));
    desk
}

#[test]
fn without_z3_only_the_proofs_are_left_out() {
    let desk = with_fake("4.8.12", "");
    for line in ["prove", "opt paging k=1 requests=a --method smt", "hunt makespan/list m=2 --method smt"] {
        let scope = desk.json(line, 3)["scope"].to_string();
        assert!(scope.contains("is version 4.8.12") && scope.contains("pip install z3-solver"), "{scope}");
    }
    let checked = desk.json("check threaded/lemma-12", 0);
    assert_eq!(
        (checked["claims"].as_array().unwrap().len(), &checked["skipped"][0]),
        (1, &"threaded/lemma-12-z3".into())
    );
}

#[test]
fn no_doubtful_answer_is_a_pass() {
    for script in
        ["echo unknown", "echo '(error \"x\")'; echo unsat", "exit 1", "echo $$ > pid; exec sleep 100"]
    {
        let desk = with_fake("5.0.0", script);
        assert_eq!(
            desk.json("prove threaded --timeout 300ms", 3)["claims"][0]["verdict"],
            "inconclusive",
            "{script}"
        );
        assert!(!script.contains("pid") || eventually(|| !is_alive(&desk.read("pid"))));
    }
}

#[test]
fn a_solver_is_heard_out_on_standard_error() {
    let desk = with_fake("5.0.0", "head -c 1000000 /dev/zero >&2; echo out of memory >&2; exit 9");
    let scope = desk.json("opt paging k=1 requests=a --method smt", 3)["scope"].to_string();
    assert!(scope.contains("exit status: 9") && scope.contains("out of memory"), "{scope}");
}

#[test]
fn a_binary_elsewhere_does_not_run_the_checkouts_z3() {
    let desk = Desk::new();
    // Another process makes the copy, so that no thread of this one can hold it open for writing.
    let copy = desk.0.path().join("advsearch");
    assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_advsearch")).arg(&copy).status().unwrap().success());
    let ran = Command::new(copy).env_clear().args(["prove", "threaded"]).output().unwrap();
    assert!(ran.status.code() == Some(3) && String::from_utf8_lossy(&ran.stdout).contains("none was found"));
}

#[test]
fn no_solver_outlives_a_killed_tool() {
    let desk = with_fake("5.0.0", "echo $$ > new; mv new pid; exec sleep 100");
    let mut tool = desk.command("prove threaded").spawn().unwrap();
    assert!(eventually(|| desk.0.path().join("pid").exists()));
    tool.kill().and_then(|()| tool.wait()).unwrap();
    assert!(eventually(|| !is_alive(&desk.read("pid"))));
}

#[test]
#[ignore = "needs Z3"]
fn the_proofs_hold_and_their_stronger_bounds_do_not() {
    assert!(json("prove", 0)["claims"].as_array().unwrap().iter().all(|claim| claim["verdict"] == "proved"));
    assert!(
        json("prove --sabotage", 0)["claims"]
            .as_array()
            .unwrap()
            .iter()
            .all(|claim| claim["verdict"] == "refuted")
    );
}

#[test]
#[ignore = "needs Z3"]
fn the_adversary_finds_the_worst_real_input() {
    for (target, ratio) in [
        ("makespan/list m=3 --length 7", "5/3"),
        ("makespan/lpt m=2 --length 5", "7/6"),
        ("makespan/lpt m=2 --length 4", "1"),
    ] {
        let found = json(&format!("hunt {target} --method smt"), 0);
        assert_eq!((&found["ratio"], &found["verdict"]), (&ratio.into(), &"tested".into()), "{target}");
        assert!(found["scope"].as_str().unwrap().contains("is worse"));
    }
    let desk = Desk::new();
    desk.json(
        "hunt file-caching/lll n=3 m=1 --length 3 --method smt --claim '3/2*opt + 100' --out w.json",
        1,
    );
    desk.json("verify w.json", 0);
}
