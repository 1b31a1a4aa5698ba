//! Limits on time and memory hold, and signals are heard. Each command here would otherwise abort, or run for minutes.
#![cfg(target_os = "linux")]

use std::cell::RefCell;
use std::process::{Child, Command, Stdio};

use crate::common::{Desk, Ran, eventually, faults, json};

/// A cache of one page that takes a twentieth of a second over each request, and says when it has begun.
const SLOW: &str = r#"--exec 'while read -r line; do case $line in *start*) echo {};; *) touch began; sleep 0.05; echo "{\"hit\":false}";; esac; done'"#;

/// `advsearch` and `line`, after the words of a shell command that `leads` up to it.
fn spawn(desk: &Desk, leads: &str, line: &str) -> Child {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{leads} \"$0\" {line} --threads 2"), env!("CARGO_BIN_EXE_advsearch")]);
    shell
        .current_dir(&desk.0)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn ended(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

/// The same for a command that has been told to end, and prints little.
fn ended_soon(child: Child) -> Ran {
    let child = RefCell::new(child);
    eventually(|| child.borrow_mut().try_wait().unwrap().is_some());
    child.borrow_mut().kill().unwrap();
    ended(child.into_inner())
}

fn signal(child: &Child, name: &str) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success()
    );
}

/// Waits until `child` has used so many ticks of processor time.
fn let_work(child: &Child, ticks: u64) {
    let stat = || std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
    assert!(eventually(|| stat().split(' ').nth(13).unwrap().parse::<u64>().unwrap() >= ticks));
}

fn capped(desk: &Desk, line: &str) -> Ran {
    ended(spawn(desk, "ulimit -v 4194304; exec", line))
}

#[test]
fn a_slow_program_does_not_outlast_the_time() {
    let ran = ended_soon(spawn(&Desk::new(), "exec", &format!("hunt paging k=2 --claim k --time 1 {SLOW}")));
    assert!(ran.code == 3 && ran.out.contains("the time ran out"), "{}{}", ran.out, ran.err);
    let hang = "hunt paging k=2 --time 1 --timeout 1h --exec 'sleep 600'";
    assert_eq!(ended_soon(spawn(&Desk::new(), "exec", hang)).code, 3);
}

#[test]
fn a_signal_ends_every_phase() {
    for line in [format!("hunt paging k=2 --evals 99 {SLOW}"), format!("ratio paging k=2 pages=3 {SLOW}")] {
        let desk = Desk::new();
        let child = spawn(&desk, "exec", &line);
        assert!(eventually(|| desk.0.path().join("began").exists()));
        signal(&child, "TERM");
        let ran = ended_soon(child);
        assert!(ran.code == 3 && ran.out.contains("interrupted"), "{line}: {}{}", ran.out, ran.err);
    }
    for line in
        ["ratio server/work-function k=4 metric=cycle:8", "best server k=2 metric=cycle:7 --randomized"]
    {
        let desk = Desk::new();
        let child = spawn(&desk, "exec", line);
        let_work(&child, 50);
        signal(&child, "TERM");
        assert_eq!(ended_soon(child).code, 3, "{line}");
    }
}

#[test]
fn a_signal_amid_tables_leaves_a_lower_bound() {
    let desk = Desk::new();
    let child = spawn(&desk, "exec", "ratio paging/clock k=12 --json");
    let_work(&child, 100);
    signal(&child, "TERM");
    let ran = ended_soon(child);
    assert!(
        ran.code == 3 && ran.out.contains("interrupted") && !ran.out.contains(r#""ratio_lower":"0""#),
        "{}",
        ran.out
    );
}

#[test]
fn a_signal_loses_no_result_of_verify() {
    let desk = Desk::new();
    for algorithm in ["lru", "exec"] {
        let finding = format!(r#"{{"algorithm":"{algorithm}","ratio":"3"}}"#);
        desk.write(algorithm, format!(r#"{{"problem":"paging","k":2,"cycle":[0,1,2],"finding":{finding}}}"#));
    }
    let child = spawn(&desk, "exec", &format!("verify lru exec {SLOW}"));
    assert!(eventually(|| desk.0.path().join("began").exists()));
    signal(&child, "TERM");
    let ran = ended_soon(child);
    assert!(ran.code == 1 && ran.out.contains("invalid") && ran.out.contains("interrupted"), "{}", ran.out);
}

#[test]
fn nohup_protects_a_hunt() {
    for (leads, code) in [("exec nohup", 0), ("exec env --default-signal=HUP", 3)] {
        let desk = Desk::new();
        let child = spawn(&desk, leads, "hunt paging/lru k=2 --time 4");
        let_work(&child, 10);
        signal(&child, "HUP");
        assert_eq!(ended(child).code, code, "{leads}");
    }
}

#[test]
fn large_problems_are_inconclusive_within_the_memory() {
    for line in [
        "ratio paging/lru k=1000000000",
        "ratio server/lru metric=cycle:1000 k=500 --max-states 100 --memory 200M",
        "best server metric=cycle:200000 k=100000",
    ] {
        let ran = capped(&Desk::new(), line);
        assert!(ran.code == 3 && ran.out.contains("inconclusive"), "{line}: {}{}", ran.out, ran.err);
    }
}

#[test]
fn a_large_file_is_read_or_refused_within_the_memory() {
    let desk = faults();
    let ran = capped(&desk, "opt many-values.json.zst");
    assert!(ran.code == 2 && ran.err.contains("MiB of memory"), "{}", ran.err);
    desk.write(
        "long.json",
        format!(r#"{{"problem":"paging","k":2,"requests":[{}1]}}"#, "1,2,".repeat(24_500_000)),
    );
    let ran = capped(&desk, "replay paging/fifo long.json");
    assert!(ran.code == 0 && ran.out.contains("49000001 requests"), "{}{}", ran.out, ran.err);
    let ran = ended(spawn(
        &desk,
        "ulimit -v 524288; exec",
        "opt ski-rental rent=1 buy=2 cycle=day --turns 9000000 --steps --method dp",
    ));
    assert!(ran.code == 3 && ran.err.contains("memory allocation"), "{}{}", ran.out, ran.err);
}

#[test]
fn a_long_list_of_requests_reads_as_a_short_one_does() {
    let desk = Desk::new();
    for (items, different) in
        [(r#" 7, "7","007" ,"a","#, 3), (r#""a,b","a","b","#, 3), (r#""a b","a","\u0061","#, 2)]
    {
        let requests = items.repeat(100_000);
        desk.write(
            "long.json",
            format!(r#"{{"requests":[{}],"problem":"paging","k":9}}"#, requests.trim_end_matches(',')),
        );
        assert_eq!(desk.json("replay paging/lru long.json", 0)["opt"], different.to_string(), "{items}");
    }
}

#[test]
fn work_that_grows_with_a_number_has_a_limit() {
    assert_eq!(json("best ski-rental rent=1 buy=100000000 --max-states 1000", 3)["ratio_upper"], "inf");
    Desk::new()
        .refuses(&format!("hunt paging/lru k=2 --claim '{}'", ["H(100000)"; 10].join("*")), "too long");
}
