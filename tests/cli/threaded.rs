//! The known values of multi-threaded caching.

use crate::common::{Desk, json};

fn tasks(entries: &[(char, u32, u32)]) -> String {
    let entry =
        |(name, time, size): &(char, u32, u32)| format!(r#""{name}":{{"time":{time},"size":{size}}}"#);
    format!("'tasks={{{}}}'", Vec::from_iter(entries.iter().map(entry)).join(","))
}

#[test]
fn known_optima() {
    let unit = tasks(&[('a', 3, 1), ('b', 5, 1), ('c', 2, 1), ('d', 7, 1)]);
    let sized = tasks(&[('a', 3, 1), ('b', 5, 2), ('c', 2, 1), ('d', 7, 3)]);
    for (k, tasks, values) in [
        (1, &unit, ["34", "80", "27", "64"]),
        (2, &unit, ["22", "55", "21", "50"]),
        (3, &sized, ["32", "65", "24", "53"]),
    ] {
        let rules = [
            "forced objective=makespan",
            "forced objective=sum",
            "optional objective=makespan",
            "optional objective=sum",
        ];
        for (rules, value) in rules.into_iter().zip(values) {
            for method in ["auto", "dp", "printed"] {
                let line = format!(
                    "opt threaded-caching k={k} {tasks} caching={rules} chains=abcab,bdadc,cabd --method {method}"
                );
                assert_eq!(json(&line, 0)["opt"], value, "{line}");
            }
        }
    }
}

#[test]
fn algorithm_2_breaks_its_bound() {
    let dear = |time| tasks(&[('x', time, 1), ('a', 1, 1), ('b', 1, 1), ('c', 1, 1)]);
    for (setting, alg, opt) in [
        (format!("k=2 {} chains=xababab,xabc", dear(5)), "24", "15"),
        (format!("k=2 {} chains=x{}a,xabc", dear(20), "ab".repeat(10)), "84", "45"),
        (
            format!(
                "k=1 caching=optional {} chains=aabc,abb",
                tasks(&[('a', 5, 1), ('b', 3, 1), ('c', 1, 1)])
            ),
            "26",
            "17",
        ),
    ] {
        let result = json(&format!("replay threaded-caching/sorted-concatenate objective=sum {setting}"), 0);
        assert_eq!((&result["alg"], &result["opt"]), (&alg.into(), &opt.into()), "{setting}");
    }
}

#[test]
fn search_refutes_that_bound() {
    for caching in ["forced", "optional"] {
        let desk = Desk::new();
        let line = format!(
            "hunt threaded-caching/sorted-concatenate objective=sum caching={caching} --evals 200000 --fail-fast --out w.json"
        );
        assert_eq!(desk.json(&line, 1)["claim"], "3/2");
        desk.json("verify w.json", 0);
    }
}

#[test]
fn chains_come_from_text_and_go_through_the_reductions() {
    let desk = Desk::new();
    desk.write("c.txt", "\u{feff}abc\r\n\r\n b a\tc \r\n");
    assert_eq!(desk.json("opt threaded-caching c.txt k=1 --method scs", 0)["opt"], "4");
    for (construction, value) in
        [("from-scs", "4"), ("three-copies", "4"), ("common-tail", "32"), ("tripled", "8")]
    {
        desk.json(&format!("gen {construction} c.txt --out r.json"), 0);
        assert_eq!(desk.json("opt r.json", 0)["opt"], value, "{construction}");
    }
    desk.refuses("gen from-scs chains=abb", "not perfect");
    desk.refuses(r#"opt threaded-caching k=1 'tasks={"a":{"size":2}}' chains=a"#, "task `a` has size 2");
    desk.refuses(r#"opt threaded-caching k=1 'tasks={"a":{}}' chains=ab"#, "not among `tasks`");
}
