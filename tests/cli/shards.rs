//! Checkpoints, shards and `merge`.

use serde_json::Value;

use crate::common::{Desk, eventually};

#[test]
fn a_killed_hunt_resumes_to_the_same_result() {
    let (desk, hunt) = (Desk::new(), "hunt makespan/list m=4 --evals 40000 --seed 3");
    let mut first = desk
        .command(&format!("{hunt} --checkpoint c.json"))
        .stdout(std::process::Stdio::null())
        .spawn()
        .unwrap();
    assert!(eventually(|| desk.0.path().join("c.json").exists()));
    first.kill().and_then(|()| first.wait()).unwrap();
    let mut resumed = desk.json(&format!("{hunt} --checkpoint c.json"), 0);
    assert_eq!(resumed.as_object_mut().unwrap().remove("resumed"), Some(true.into()));
    assert_eq!(resumed, desk.json(hunt, 0));
    desk.refuses("hunt makespan/list m=4 --checkpoint c.json", "its seed is `3`, not `0`");
    desk.write("notes.json", "{}");
    desk.refuses(&format!("{hunt} --checkpoint notes.json"), "not a checkpoint");
    assert_eq!(desk.read("notes.json"), "{}");
}

fn split(desk: &Desk, line: &str) {
    for index in 1..=3 {
        assert!(desk.run(&format!("{line} --shard {index}/3 --out {index}.json")).code <= 1, "{line}");
    }
}

#[test]
fn shards_together_do_the_whole() {
    let desk = Desk::new();
    for (line, fields) in [
        ("hunt paging/fifo k=2 --method exhaustive --length 6", &["verdict", "ratio", "evals"][..]),
        ("hunt paging/clock k=3 --evals 3001", &["verdict", "ratio", "evals"]),
        ("survey threaded-caching/table-1 rows=7 length=4", &["rows", "findings"]),
    ] {
        split(&desk, line);
        let (merged, whole) = (desk.json("merge 3.json 1.json 2.json", 0), desk.json(line, 0));
        fields.iter().for_each(|field| assert_eq!(merged[field], whole[field], "{line}"));
        assert!(
            !line.contains("exhaustive") || merged["scope"].to_string().contains("all inputs up to length 6")
        );
    }
}

#[test]
fn a_pass_with_no_count_of_inputs_is_refused() {
    let desk = Desk::new();
    split(&desk, "hunt paging/lru k=2 --evals 90");
    let mut shard: Value = serde_json::from_str(&desk.read("2.json")).unwrap();
    shard["evals"] = "n/a".into();
    desk.write("2.json", shard.to_string());
    desk.refuses("merge 1.json 2.json 3.json", "2.json: `evals` must be a whole number");
}

#[test]
fn merge_judges_a_witness_whatever_its_shard_says() {
    let desk = Desk::new();
    desk.json("hunt paging/clock k=3 --claim k --evals 1000 --shard 1/1 --out 1.json", 1);
    let mut shard: Value = serde_json::from_str(&desk.read("1.json")).unwrap();
    shard["verdict"] = "tested".into();
    shard["witness"]["finding"].as_object_mut().unwrap().remove("refutes");
    desk.write("1.json", shard.to_string());
    assert_eq!(desk.json("merge 1.json", 1)["witness"]["finding"]["refutes"], "3");
    desk.refuses("verify 1.json", "`merge`");
}

#[test]
fn merge_refuses_what_does_not_add_up() {
    let desk = Desk::new();
    split(&desk, "hunt paging/clock k=3 --claim k --evals 3000");
    assert_eq!(desk.json("merge 1.json 2.json 3.json --out w.json", 1)["verdict"], "refuted");
    desk.json("verify w.json", 0);
    desk.refuses("merge 1.json 3.json", "missing: 2");
    desk.refuses("merge 1.json 2.json 3.json 2.json", "also in 2.json");
    desk.refuses("merge 1.json w.json", "not the result of a shard");
    desk.run("hunt paging/clock k=4 --claim 3 --evals 300 --shard 2/3 --out other.json");
    desk.refuses("merge 1.json other.json 3.json", "another job");
    desk.refuses("hunt paging/lru k=2 --shard 0/2", "I from 1 to N");
    let mut forged: Value = serde_json::from_str(&desk.read("2.json")).unwrap();
    forged["witness"]["finding"]["ratio"] = "6".into();
    desk.write("2.json", forged.to_string());
    assert!(desk.json("merge 1.json 2.json 3.json", 1)["error"].to_string().contains("invalid"));
}
