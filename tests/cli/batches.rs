//! Programs that take several requests at once.

use crate::common::{Desk, faults};

const LENGTH: usize = 6000;

/// A desk with a trace on which LRU with 4 slots both hits and misses.
fn with_trace() -> Desk {
    let desk = faults();
    desk.write("t.txt", String::from_iter((0..LENGTH).map(|time| format!("{}\n", time * time % 1009 % 7))));
    desk
}

fn played(manner: &str) -> String {
    format!("--exec 'python3 batches.py {manner}'")
}

#[test]
fn every_form_of_reply_gives_the_same_cost_from_two_runs() {
    for (manner, most_lines) in [("hits", 100), ("replies", 100), ("single", 2 * LENGTH)] {
        let desk = with_trace();
        let result = desk.json(&format!("replay paging/lru t.txt k=4 {}", played(manner)), 0);
        let [built_in, program] = [0, 1].map(|at| &result["results"][at]);
        assert_eq!((&program["alg"], program["alike_runs"].as_u64()), (&built_in["alg"], Some(2)));
        let sizes = Vec::from_iter(desk.read("log").lines().map(|size| size.parse::<usize>().unwrap()));
        assert_eq!(sizes.iter().sum::<usize>(), 2 * LENGTH, "{manner}");
        assert!(sizes.len() <= most_lines, "{manner}: {} lines", sizes.len());
    }
}

#[test]
fn looking_ahead_wins_nothing() {
    for command in ["hunt paging k=3 --claim 2 --evals 200", "replay paging t.txt k=4"] {
        let result = with_trace().json(&format!("{command} {}", played("peeking")), 4);
        assert!(result["error"].to_string().contains("cut into batches"), "{result}");
    }
}

#[test]
fn a_batch_with_a_reply_missing_is_a_fault() {
    let result = faults().json(&format!("replay paging k=2 requests=a,b,c {}", played("short")), 4);
    assert!(result["error"].to_string().contains("length 2, for 3 requests"), "{result}");
}

#[test]
fn a_program_that_is_too_slow_for_a_batch_gets_single_requests() {
    let line = format!("replay paging k=2 requests=a,b,a,c,b --timeout 1s {}", played("slow"));
    assert_eq!(faults().json(&line, 0)["alg"], "4");
}
