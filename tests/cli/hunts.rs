//! `hunt`.

use serde_json::json;

use crate::common::{Desk, json};

#[test]
fn sieve_misses_for_ever_where_the_optimum_never_does() {
    let desk = Desk::new();
    let found = desk.json("hunt paging/sieve k=8 --claim k --evals 100000 --out w.json", 1);
    assert_eq!((&found["verdict"], &found["ratio"]), (&json!("refuted"), &json!("inf")));
    assert!(found["witness"]["cycle"].as_array().unwrap().len() <= 8);
    let opt = |turns| desk.json(&format!("opt w.json --turns {turns}"), 0)["opt"].clone();
    assert_eq!(opt(10), opt(100));
    assert_eq!(desk.json("replay paging/sieve w.json", 0)["ratio"], "inf");
}

#[test]
fn tight_ratios_are_reached_and_the_printed_command_replays_them() {
    for (hunt, ratio) in [
        ("paging/lru k=8 --claim k --evals 2000", "8"),
        ("makespan/list m=4 --evals 100000", "7/4"),
        ("ski-rental/buy-on rent=50 buy=500 day=10 --evals 500", "19/10"),
    ] {
        let found = json(&format!("hunt {hunt}"), 0);
        assert_eq!((&found["verdict"], &found["ratio"]), (&json!("tested"), &json!(ratio)), "{hunt}");
        let command = found["replay"].as_str().unwrap().strip_prefix("advsearch ").unwrap();
        assert_eq!(json(command, 0)["ratio"], ratio);
    }
}

#[test]
fn the_additive_constant_decides() {
    // With a slot more than the algorithm, the optimum pays 3 at most.
    assert_eq!(json("hunt paging/lru k=2 h=3 pages=3 --claim '2*opt + 1000' --evals 500", 1)["ratio"], "inf");
    assert_eq!(json("hunt paging/lru k=3 pages=3 --claim 0.5 --evals 500", 0)["verdict"], "tested");
    assert_eq!(
        json("hunt paging/lru k=3 pages=3 --claim '0.5*opt + 1' --evals 500", 1)["verdict"],
        "refuted"
    );
}

#[test]
fn threads_do_not_change_the_result() {
    for hunt in ["paging/clock k=4", "paging/marking k=2", "makespan/lpt m=3"] {
        let with = |threads| json(&format!("hunt {hunt} --evals 3000 --seed 7 --threads {threads}"), 0);
        assert_eq!(with(1), with(5));
    }
}

#[test]
fn an_exhaustive_search_says_how_far_it_went() {
    let line = "hunt paging/fifo k=2 --method exhaustive --length 5";
    assert!(json(line, 0)["scope"].as_str().unwrap().contains("all inputs up to length 5"));
    assert_eq!(json(&format!("{line} --evals 20"), 3)["verdict"], "inconclusive");
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_hunt_saves_its_best_input_beside_older_ones() {
    use std::process::{Command, Stdio};

    let desk = Desk::new();
    desk.write("advsearch-witness.json", "older");
    let mut command = Command::new(env!("CARGO_BIN_EXE_advsearch"));
    command.current_dir(&desk.0).args(["hunt", "paging/lru", "k=4", "--time", "1h"]).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // Once it has used some processor time, it is searching.
    let stat = format!("/proc/{}/stat", child.id());
    let ticks = || {
        let stat = std::fs::read_to_string(&stat).unwrap();
        stat.split(' ').nth(13).unwrap().parse::<u64>().unwrap()
    };
    while ticks() < 20 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(3));
    assert_eq!(desk.read("advsearch-witness.json"), "older");
    assert_eq!(desk.json("replay paging/lru advsearch-witness-2.json", 0)["ratio"], "4");
}
