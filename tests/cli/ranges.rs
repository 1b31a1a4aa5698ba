//! `ratio` and `best` over a range.

use serde_json::{Value, json};

use crate::common::{Desk, json};

fn column(result: &Value, field: &str) -> Value {
    result["results"].as_array().unwrap().iter().map(|one| one[field].clone()).collect()
}

#[test]
fn each_size_is_solved_and_the_guess_is_a_claim() {
    let result = json("ratio paging/clock k=2..4", 0);
    assert_eq!(column(&result, "ratio"), json!(["3", "5", "7"]));
    assert_eq!(column(&result, "parameters"), json!([{"k": 2}, {"k": 3}, {"k": 4}]));
    assert_eq!(result["guess"], "2*k - 1");
    for (line, guess) in [
        ("best paging k=1..3 pages=k+1", json!("k")),
        ("ratio paging/lru k=2..4 h=1..k", json!("k/(k - h + 1)")),
        ("ratio paging/lifo k=2..3", json!("inf")),
        ("ratio paging/sieve k=2..4", Value::Null),
        ("ratio paging/clock k=2..3", Value::Null),
    ] {
        assert_eq!(json(line, 0)["guess"], guess, "{line}");
    }
}

#[test]
fn a_size_that_fails_loses_none_before_it() {
    let result = json("ratio paging/plru k=1..3", 2);
    assert_eq!((column(&result, "ratio"), &result["verdict"]), (json!(["1", "2"]), &json!("inconclusive")));
}

#[test]
fn what_is_about_one_size_is_refused() {
    let desk = Desk::new();
    desk.refuses("ratio paging/lru k=2..3 --certificate c.json", "one size");
    desk.refuses("best paging k=3..2 pages=4", "empty");
    desk.refuses("ratio paging/lru k=0..2", "at k=0");
}

#[test]
fn the_scope_tells_sizes_with_a_ratio_from_those_with_none() {
    for (line, beginning, ending) in [
        ("paging/2q k=2..3", "either as at k=2: for every request", "; or as at k=3: no ratio holds"),
        ("paging/2q k=3..4", "either as at k=4: for every request", "; or as at k=3: no ratio holds"),
        ("paging/lru k=2..3", "as at k=3: for every request", "verified certificate"),
        ("paging/lifo k=2..3", "as at k=3: no ratio holds", "replayed"),
    ] {
        let result = json(&format!("ratio {line}"), 0);
        let scope = result["scope"].as_str().unwrap();
        assert!(
            scope.starts_with(&format!("at each size, {beginning}")) && scope.contains(ending),
            "{scope}"
        );
    }
}
