//! The saved worst cases and counterexamples still show what they say.

use crate::common::{Desk, json, quoted, root};

#[test]
fn every_saved_witness_replays() {
    let folder = std::fs::read_dir(root().join("adversaries/corpus")).unwrap();
    let files: Vec<String> = folder.map(|entry| quoted(&entry.unwrap().path())).collect();
    let results = json(&format!("verify {}", files.join(" ")), 0);
    assert_eq!(results["results"].as_array().unwrap().len(), files.len());
}

#[test]
fn a_witness_that_overstates_is_invalid() {
    let desk = Desk::new();
    let input = r#""problem":"paging","k":2,"cycle":[0,1,2]"#;
    for (finding, code) in [
        (r#"{"algorithm":"lru","ratio":"2","refutes":"3/2"}"#, 0),
        (r#"{"algorithm":"lru","ratio":"3"}"#, 1),
        (r#"{"algorithm":"lru","ratio":"2","refutes":"k"}"#, 1),
        (r#"{"statement":"basics/min"}"#, 1),
        (r#"{"algorithm":"lru"}"#, 2),
    ] {
        desk.write("w.json", format!("{{{input},\"finding\":{finding}}}"));
        desk.json("verify w.json", code);
    }
}
