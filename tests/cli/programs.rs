//! `--exec` with programs that misbehave.
#![cfg(unix)]

use serde_json::json;

use crate::common::{Desk, eventually, is_alive};

/// A desk with a program that runs `script` for each request. The variable `n` counts them, and `page` is the page.
fn with_program(script: &str) -> Desk {
    let desk = Desk::new();
    let body = format!("*) n=$((n+1)); page=${{line#*:}}; page=${{page%?}}; {script};;");
    desk.write("p.sh", format!("echo $$ >> pids\nwhile read -r line; do case $line in *start*) n=0; echo '{{}}';; {body} esac; done"));
    desk
}

const MISS: &str = r#"echo '{"hit":false}'"#;
const HIT: &str = r#"echo '{"hit":true}'"#;

#[test]
fn every_kind_of_fault_exits_4_with_its_input_and_leaves_no_process() {
    for (misdeed, cause) in [
        ("exit 7", "exit status: 7"),
        ("sleep 100 & echo $! >> pids; wait", "no reply within"),
        ("echo hello", "`hello`"),
        ("echo '{\"hits\":true}'", "did you mean `hit`"),
        ("printf '{\"hit\":false}\\n{}\\n'", "more than one line"),
        ("echo '{\"hit\":false,\"evicted\":99}'", "not cached"),
    ] {
        let desk =
            with_program(&format!("if [ $n = 2 ]; then echo last words >&2; {misdeed}; else {MISS}; fi"));
        let result = desk.json("hunt paging k=2 --exec 'sh p.sh' --timeout 400ms", 4);
        let error = result["error"].as_str().unwrap();
        assert!(error.contains(cause) && error.ends_with("last words"), "{misdeed}: {error}");
        assert!(misdeed.contains("sleep") || result["witness"]["requests"] == json!([0, 0]), "{result}");
        assert!(eventually(|| !desk.read("pids").lines().any(is_alive)), "{misdeed}");
    }
    assert!(
        Desk::new().json("replay paging k=1 requests=a --exec no-such-program", 4)["error"]
            .to_string()
            .contains("not found")
    );
}

#[test]
fn an_illegal_move_is_told_in_words() {
    for (input, reply, words) in [
        ("paging k=1 requests=3", r#"{"hit":true}"#, "request 1: illegal move `hit` for `3`: "),
        ("server metric=uniform:3 k=1 requests=1", r#"{"moves":[[2,1]]}"#, "that may move is at point 2"),
        ("reconfig m=1 delay=1 reconfig=1 drop=1 requests=a", r#"{"run":[["a",0]]}"#, "has the colour `a`"),
    ] {
        let ran = with_program(&format!("echo '{reply}'")).run(&format!("replay {input} --exec 'sh p.sh'"));
        assert!(ran.code == 4 && ran.err.contains(words), "{input}: {}", ran.err);
    }
}

#[test]
fn a_cache_that_holds_too_much_is_caught() {
    let desk = with_program(&format!(
        "[ $n = 1 ] && seen=; case $seen in *\" $page \"*) {HIT};; *) seen=\"$seen $page \"; {MISS};; esac"
    ));
    let result = desk.json("hunt paging k=2 --exec 'sh p.sh'", 4);
    assert!(result["error"].as_str().unwrap().contains("no cache of 2 pages"));
    assert!(result["witness"]["requests"].as_array().unwrap().len() <= 5);
    assert_eq!(desk.json("replay paging k=1 requests=a,b,a bypass=true --exec 'sh p.sh'", 0)["alg"], "2");
    desk.json("replay paging k=1 requests=a,b,a --exec 'sh p.sh'", 4);
}

#[test]
fn a_cycle_is_observed_and_each_thread_has_one_process() {
    let desk = with_program(MISS);
    let result = desk.json("hunt paging k=2 --exec 'sh p.sh' --claim k --threads 2 --out w.json", 1);
    assert!(
        result["scope"].as_str().unwrap().contains("every constant up to")
            && result["observed_turns"].as_u64() > Some(1000)
    );
    assert!(desk.read("pids").lines().count() <= 2);
    desk.json(result["replay"].as_str().unwrap().strip_prefix("advsearch ").unwrap(), 0);
    desk.json("verify w.json --exec 'sh p.sh'", 0);
    desk.refuses("verify w.json", "--exec");
    desk.refuses("hunt paging/lru k=2 --exec 'sh p.sh'", "either");
    desk.refuses("hunt threaded-caching --exec 'sh p.sh'", "offline");
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_that_leaves_its_group_still_times_out_and_ends() {
    let desk = with_program("sleep 600 & echo $! >> pids; wait");
    for exec in ["timeout 600 sh p.sh; true", "setsid sh p.sh; true"] {
        let result = desk.json(&format!("replay paging k=1 requests=a --exec '{exec}' --timeout 300ms"), 4);
        assert!(result["error"].to_string().contains("no reply within"), "{result}");
        assert!(eventually(|| !desk.read("pids").lines().any(is_alive)), "{exec}");
    }
}

#[test]
fn a_file_has_one_id_in_requests_and_in_the_table() {
    let desk = with_program(r#"echo "$line" > heard; echo '{}'"#);
    desk.json(r#"replay file-caching n=1 files='{"7":{}}' requests=7 --exec 'sh p.sh'"#, 0);
    assert_eq!(desk.read("heard").trim(), r#"{"request":"7"}"#);
}

#[test]
fn no_program_outlives_a_killed_tool() {
    let desk = with_program("touch began; sleep 100");
    let mut tool = desk.command("hunt paging k=2 --exec 'sh p.sh' --timeout 1h").spawn().unwrap();
    assert!(eventually(|| desk.0.path().join("began").exists()));
    tool.kill().and_then(|()| tool.wait()).unwrap();
    assert!(eventually(|| !desk.read("pids").lines().any(is_alive)));
}
