//! A problem from outside the crate gets every command.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use crate::common::{Desk, example};

/// The program `examples/list_update.rs`, of which `cargo test` builds only the tests.
pub static LIST_UPDATE: LazyLock<PathBuf> = LazyLock::new(|| example("list_update"));

fn json(desk: &Desk, line: &str, code: i32) -> Value {
    let mut command = Command::new(&*LIST_UPDATE);
    let ran = command.args(shlex::split(line).unwrap()).arg("--json").current_dir(&desk.0).output().unwrap();
    assert_eq!(ran.status.code(), Some(code), "{line}: {}", String::from_utf8_lossy(&ran.stdout));
    serde_json::from_slice(&ran.stdout).unwrap()
}

#[test]
fn its_exact_ratio_is_certified() {
    let desk = Desk::new();
    // That of move-to-front is 2 - 2/(n+1) for n items.
    for (items, ratio) in [(2, "4/3"), (3, "3/2"), (4, "8/5")] {
        let result = json(&desk, &format!("ratio list-update/mtf items={items} --certificate c.json"), 0);
        assert_eq!((&result["verdict"], &result["ratio"]), (&"proved".into(), &ratio.into()));
        json(&desk, "verify c.json", 0);
    }
    desk.refuses("verify c.json", "list-update");
}

#[test]
fn its_best_algorithm_is_found_and_played() {
    let desk = Desk::new();
    let best = json(&desk, "best list-update items=2 --certificate best.json", 0);
    assert_eq!(json(&desk, "ratio list-update/best items=2 from=best.json", 0)["ratio"], best["ratio"]);
    assert_eq!(best["verdict"], "proved");
}

#[test]
fn its_witness_is_found_replayed_and_verified() {
    let desk = Desk::new();
    let found =
        json(&desk, "hunt list-update/mtf items=3 --claim 1.4 --evals 300 --out w.json --html w.html", 1);
    assert!(found["replay"].as_str().unwrap().contains("list_update replay list-update/mtf"), "{found}");
    assert_eq!(json(&desk, "replay list-update/mtf w.json", 0)["ratio"], found["ratio"]);
    json(&desk, "verify w.json", 0);
    assert!(desk.read("w.html").contains("list-update"));
    assert_eq!(json(&desk, "hunt list-update/mtf items=3 --evals 300", 0)["verdict"], "tested");
}

#[test]
fn its_traces_are_written_and_read() {
    let desk = Desk::new();
    desk.write("trace.txt", "2\n1\n0\n2\n1\n0\n");
    let replayed = json(&desk, "replay list-update/mtf trace.txt items=3", 0);
    assert_eq!((&replayed["alg"], &replayed["opt"]), (&"18".into(), &"12".into()));
    assert_eq!(json(&desk, "opt list-update trace.txt items=3", 0)["opt"], "12");
    json(&desk, "replay list-update/mtf trace.txt items=2", 2);
    json(&desk, "gen list-update/cruel items=3 length=5 --out cruel.json", 0);
    assert_eq!(json(&desk, "replay list-update/mtf cruel.json", 0)["alg"], "15");
}

#[test]
fn a_program_plays_it_under_a_config() {
    let desk = Desk::new();
    let still = r#"import sys
for line in sys.stdin:
    at = line.split(":")[1].strip("} \n")
    print("{}" if "start" in line else '{"move":{"order":[0,1],"to":%s}}' % at, flush=True)
"#;
    desk.write("still.py", still);
    let claim =
        "[[claim]]\nid = 'still'\nproblem = 'list-update'\nparameters.items = 2\nexec = 'python3 still.py'\n";
    desk.write("true.toml", format!("{claim}claim = '2*opt'\nevals = 40\nrecord = false\n"));
    desk.write("false.toml", format!("{claim}claim = '1.5*opt'\nevals = 40\nrecord = false\n"));
    json(&desk, "check --config true.toml", 0);
    json(&desk, "check --config false.toml", 1);
}

#[test]
fn it_is_listed_beside_the_built_in_problems() {
    let desk = Desk::new();
    for line in ["list", "schema instance"] {
        let text = json(&desk, line, 0).to_string();
        assert!(text.contains("list-update") && text.contains("paging"), "{line}");
    }
}
