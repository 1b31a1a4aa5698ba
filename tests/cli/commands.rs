//! `list`, `check`, `replay`, `opt` and `gen`.

use std::io::Write;

use serde_json::json;

use crate::common::{Desk, json};

#[test]
fn known_values_of_paging() {
    let anomaly = "requests=1,2,3,4,1,2,5,1,2,3,4,5";
    for (algorithm, k, alg, opt) in
        [("fifo", 3, "9", "7"), ("fifo", 4, "10", "6"), ("lru", 3, "10", "7"), ("lru", 4, "8", "6")]
    {
        let result = json(&format!("replay paging/{algorithm} k={k} {anomaly}"), 0);
        assert_eq!((&result["alg"], &result["opt"]), (&json!(alg), &json!(opt)));
    }
    let result = json("replay paging/marking k=3 requests=a,b,c,d,a,b,c,d,a,b,c,d", 0);
    assert_eq!((&result["alg"], &result["opt"]), (&json!("17/2"), &json!("6")));
    assert_eq!(json("opt paging k=1 requests=a,b,a", 0)["opt"], "3");
    assert_eq!(json("opt paging k=1 requests=a,b,a bypass=true --method dp", 0)["opt"], "2");
    assert_eq!(json("replay paging/lru k=1 requests=[]", 0)["ratio"], "1");
}

#[test]
fn words_win_over_the_file() {
    let desk = Desk::new();
    desk.write("ski.json", r#"{"problem":"ski-rental","rent":50,"buy":500,"days":10}"#);
    assert_eq!(desk.json("replay ski-rental/break-even ski.json", 0)["ratio"], "19/10");
    assert_eq!(desk.json("opt ski.json buy=0.5", 0)["opt"], "1/2");
    assert_eq!(desk.json("opt ski-rental ski.json days=3", 0)["schedule"], json!(["rent", "rent", "rent"]));
}

#[test]
fn a_trace_reads_the_same_in_every_dress() {
    let desk = Desk::new();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(b"0\n7\n007\n0\n7").unwrap();
    let wide: Vec<u8> = "\u{feff}0\r\n7\r\n007\r\n0\r\n7".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let dressed = "\u{feff} 0 \r\n\r\n7\n*\n007\r0\n7\n\n".as_bytes().to_vec();
    for content in [packed.finish().unwrap(), wide, dressed] {
        desk.write("trace", content);
        let result = desk.json("replay paging/lru trace k=2", 0);
        assert_eq!(
            (&result["requests"], &result["alg"], &result["opt"]),
            (&json!(5), &json!("5"), &json!("4"))
        );
    }
    desk.write("paths", "my file\nmy, file\nmy file\n");
    assert_eq!(desk.json("opt paging paths k=2 --format lines", 0)["opt"], "2");
}

#[test]
fn an_expectation_that_is_too_large_is_sampled_and_labelled() {
    let line = "replay paging/marking k=3 requests=a,b,c,d,a,b,c,d,a,b,c,d --budget 100 --runs 2000";
    let result = json(line, 0);
    let bound = |index: usize| result["alg_interval"][index].as_f64().unwrap();
    assert!(
        result.get("alg").is_none() && bound(0) < 8.5 && 8.5 < bound(1) && bound(1) - bound(0) < 0.2,
        "{result}"
    );
    assert_eq!(json(&format!("{line} --claim 9*opt"), 3)["verdict"], "inconclusive");
}

#[test]
fn an_optimum_out_of_budget_is_a_pair_of_bounds() {
    let result = json("opt makespan m=3 requests=5,5,4,4,3,3,3 --budget 1", 0);
    assert_eq!(
        (result.get("opt"), &result["opt_lower"], &result["opt_upper"]),
        (None, &json!("9"), &json!("11"))
    );
}

#[test]
fn steps_show_the_potential_and_its_slack() {
    let steps = &json("replay paging/lru k=2 requests=a,b,c,a --steps", 0)["steps"];
    assert_eq!(
        (&steps[2]["move"], &steps[2]["potential"], &steps[2]["slack"]),
        (&json!("evict a"), &json!("1"), &json!("0"))
    );
}

#[test]
fn a_cycle_is_replayed_for_ever_or_for_some_turns() {
    assert_eq!(json("replay paging/lru k=2 cycle=a,b,c", 0)["ratio"], "2");
    assert_eq!(json("replay paging/lru k=2 cycle=a,b,c --turns 4", 0)["alg"], "12");
    assert_eq!(json("replay paging/lru k=2 cycle=a,b,c --claim 1.9", 1)["verdict"], "refuted");
    assert_eq!(json("replay paging/lru k=2 requests=a,b,c --claim 0.5", 3)["verdict"], "inconclusive");
}

#[test]
fn a_construction_can_be_replayed() {
    let desk = Desk::new();
    desk.json("gen list-tight m=5 --out tight.json", 0);
    assert_eq!(desk.json("replay makespan/list tight.json", 0)["ratio"], "9/5");
    desk.write("cruel.json", desk.run("gen paging/cruel k=3 algorithm=clock length=30").out);
    assert_eq!(desk.json("replay paging/clock cruel.json", 0)["alg"], "30");
}

#[test]
fn check_runs_what_list_shows() {
    let listed = json("list ski-rental", 0)["problems"][0]["claims"].clone();
    let checked = json("check basics/ski", 0);
    let ids = |claims: &serde_json::Value| {
        Vec::from_iter(
            claims.as_array().unwrap().iter().map(|claim| claim.get("id").unwrap_or(claim).clone()),
        )
    };
    assert_eq!(ids(&listed), [ids(&checked["claims"]), ids(&checked["skipped"])].concat());
    let printed = &json("check basics/min", 0)["claims"][0];
    assert_eq!((&printed["verdict"], &printed["expected"]), (&json!("refuted"), &json!("refuted")));
}
