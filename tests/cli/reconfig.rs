//! The known values of file caching and reconfigurable scheduling.

use advsearch::Num;
use serde_json::Value;

use crate::common::{Desk, json, proves};

fn costs(line: &str) -> (String, String) {
    let result = json(&format!("replay {line}"), 0);
    (result["alg"].as_str().unwrap().into(), result["opt"].as_str().unwrap().into())
}

fn files(sizes_reads_writes: &[(u32, u32, u32)]) -> String {
    let entry = |((size, read, write), name): (&(u32, u32, u32), char)| {
        format!(r#""{name}":{{"size":{size},"read":{read},"write":{write}}}"#)
    };
    format!("'files={{{}}}'", Vec::from_iter(sizes_reads_writes.iter().zip('a'..).map(entry)).join(","))
}

fn ratio(result: &Value) -> Num {
    result["ratio"].as_str().unwrap().parse().unwrap()
}

#[test]
fn known_costs() {
    let oversized = files(&[(1, 10, 10), (3, 1, 1)]);
    for (line, alg, opt) in [
        (format!("file-caching/lll n=3 m=1 {oversized} requests=a,b,a,b,a,b,a").as_str(), "43", "13"),
        (
            format!("file-caching/lll-repaired n=3 m=1 {oversized} requests=a,b,a,b,a,b,a").as_str(),
            "13",
            "13",
        ),
        (
            r#"reconfig/serialize m=1 delay=1 reconfig=10 'drop={"c":9,"d":1,"e":10}' requests=c,c,eee,cd,c,-"#,
            "117",
            "41",
        ),
        ("reconfig/split m=2 delay=4 reconfig=10 drop=9 requests=aabbcccc,-,-,-,-,-,-,-", "112", "30"),
        ("reconfig/batch m=1 delay=6 reconfig=10 drop=9 requests=cccccc,c,c", "84", "10"),
        (r#"reconfig/split m=1 delay=1 reconfig=1 'drop={"a":2,"z":100}' requests=aaaz"#, "7", "7"),
    ] {
        assert_eq!(costs(line), (alg.into(), opt.into()), "{line}");
    }
}

#[test]
fn split_as_printed_fails_in_two_ways() {
    let desk = Desk::new();
    let stuck = desk.json(
        r#"replay reconfig/split-printed m=1 delay=1 reconfig=1 'drop={"a":2,"z":100}' requests=aaaz"#,
        4,
    );
    assert!(stuck["error"].as_str().unwrap().contains("no unmarked location"));
    for (jobs, cost) in [(2, "12"), (10, "36"), (100, "306")] {
        desk.json(&format!("gen six-colours jobs={jobs} --out six.json"), 0);
        let printed = desk.json("replay reconfig/split-printed six.json", 0);
        assert_eq!((&printed["alg"], &printed["opt"]), (&cost.into(), &"6".into()));
        assert_eq!(desk.json("replay reconfig/split six.json", 0)["alg"], "12");
    }
}

#[test]
fn more_bins_than_resources_cost_a_drop() {
    let desk = Desk::new();
    let input = "m=1 delay=2 reconfig=1 drop=100 requests=ab";
    assert_eq!(desk.json(&format!("opt reconfig {input}"), 0)["opt"], "2");
    desk.json(&format!("gen reshape {input} bins=2 --out two.json"), 0);
    assert_eq!(desk.json("opt two.json", 0)["opt"], "101");
}

#[test]
fn lll_has_an_exact_ratio_for_given_files() {
    proves(&format!("ratio file-caching/lll n=3 m=1 {}", files(&[(1, 1, 1), (3, 0, 0)])), "inf");
    let unit = files(&[(1, 1, 1); 4]);
    let paging = json("ratio paging/lru k=3 h=1 pages=4 bypass=true", 0);
    proves(&format!("ratio file-caching/lll n=3 m=1 {unit}"), paging["ratio"].as_str().unwrap());
}

#[test]
fn search_finds_the_false_statements() {
    let claims = json("check reconfig/lemma-4.9", 0);
    assert_eq!(claims["claims"][0]["witness"]["requests"].as_array().unwrap().len(), 1);
    let found = json("hunt file-caching/lll n=3 m=1 --claim 2*rho --evals 20000", 1);
    assert_eq!(found["ratio"], "inf");
    assert!(found["witness"]["files"].as_object().unwrap().values().any(|file| file["size"] != 1));
    assert_eq!(json("hunt file-caching/lll n=3 m=1 --evals 3000", 0)["claim"], "3*opt");
}

#[test]
fn hunts_match_the_known_worst_ratios() {
    for (target, evals, known) in
        [("serialize m=1", 15000, (117, 41)), ("split m=2", 6000, (112, 30)), ("batch m=1", 15000, (84, 10))]
    {
        let found = json(&format!("hunt reconfig/{target} --evals {evals}"), 0);
        assert!(ratio(&found) >= Num::fraction(known.0, known.1), "{target}: {}", found["ratio"]);
    }
}

#[test]
fn inputs_outside_an_algorithms_reach_are_refused() {
    let desk = Desk::new();
    for (line, cause) in [
        ("reconfig/serialize m=1 delay=2 reconfig=1 drop=1 requests=a", "delay=1"),
        ("reconfig/rl-serialize m=1 delay=1 reconfig=1 drop=2 requests=ab", "at most m=1"),
        ("reconfig/split m=1 delay=2 reconfig=1 drop=1 requests=a,a", "multiples of delay=2"),
        ("reconfig/batch m=1 n=6 delay=2 reconfig=1 drop=1 requests=a", "18m"),
        (r#"reconfig/batch m=1 delay=2 reconfig=1 'drop={"a":1}' requests=b"#, "unknown colour `b`"),
        (r#"file-caching/lll n=2 'files={"a":{"size":0}}' requests=a"#, "`size`"),
        (r#"file-caching/lll n=2 'files={"a":{}}' requests=b"#, "not among `files`"),
        ("prefix-paging/mark m=1 requests=ab", "at most 1 job"),
    ] {
        desk.refuses(&format!("replay {line}"), cause);
    }
}
