//! The known values of the weighted server problem.

use advsearch::Num;

use crate::common::{Desk, json, proves};

#[test]
fn two_class_optima_and_relaxations() {
    for (setting, own, augmented, lp) in [
        ("points=4 shrink=2", ["3", "5", "9", "17"], ["3", "5", "9", "17"], ["5/2", "3", "3", "3"]),
        (
            "points=6 shrink=3",
            ["8", "12", "20", "36"],
            ["3", "5", "9", "17"],
            ["19/3", "23/3", "17/2", "17/2"],
        ),
        (
            "points=8 shrink=4",
            ["14", "20", "32", "56"],
            ["3", "5", "9", "17"],
            ["401/36", "107/8", "16", "16"],
        ),
    ] {
        let table = json(&format!("survey gap {setting} base=16"), 0);
        for (column, values) in [("optimum", own), ("augmented", augmented), ("lp", lp)] {
            let found: Vec<_> =
                table["rows"].as_array().unwrap().iter().map(|row| row[column].as_str().unwrap()).collect();
            assert_eq!(found, values, "{setting} {column}");
        }
    }
}

#[test]
fn opt_takes_the_relaxation_and_the_augmentation() {
    let desk = Desk::new();
    assert_eq!(desk.run("gen generate points=6 shrink=3 base=4 --out g.json").err, "note: 120 requests\n");
    assert_eq!(desk.json("opt g.json", 0)["opt"], "12");
    assert_eq!(desk.json("opt g.json augment=4/3", 0)["opt"], "5");
    assert_eq!(desk.json("opt g.json --method lp", 0)["opt"], "23/3");
    assert_eq!(desk.json("replay weighted-server/greedy g.json augment=4/3", 0)["opt"], "12");
}

#[test]
fn the_printed_two_class_instance_has_no_gap() {
    let desk = Desk::new();
    desk.json("gen two-class printed=true weight=50 laps=30 --out t.json", 0);
    assert_eq!(desk.json("opt t.json", 0)["opt"], "1");
}

#[test]
fn the_reduction_from_a_triangle() {
    let desk = Desk::new();
    desk.write("t.col", "c a triangle\r\np edge 3 4\r\ne 1 2\r\ne 2 3\r\ne 1 3\r\ne 2 1\r\n");
    for (cover, costs) in [(1, ["10", "19", "31", "109"]), (2, ["5", "7", "9", "17"])] {
        for (weight, cost) in [2, 3, 4, 8].into_iter().zip(costs) {
            desk.json(&format!("gen vertex-cover t.col cover={cover} weight={weight} --out v.json"), 0);
            assert_eq!(desk.json("opt v.json", 0)["opt"], cost);
        }
    }
    desk.write("bad.col", "p edge 3 1\ne 1 4\n");
    desk.refuses("gen vertex-cover bad.col cover=1 weight=2", "line 2");
}

#[test]
fn long_constructions_are_refused_at_once() {
    Desk::new().refuses("gen generate classes=4 points=32", "the most is 10000000");
    Desk::new().refuses("gen two-class points=4000", "more than 10^");
    Desk::new().refuses("gen generate classes=3 points=8", "must divide");
}

#[test]
fn best_ratios_on_three_points() {
    proves("best weighted-server points=3 weights=2,1", "9/4");
    proves("best weighted-server points=3 weights=3,1", "3");
    proves("best weighted-server points=3 weights=2,1 start=free --no-symmetry", "9/4");
    proves("ratio weighted-server/greedy points=3 weights=2,1", "inf");
}

#[test]
fn the_flow_on_f1_is_as_computed() {
    let result =
        json("replay weighted-server/fractional points=5 weights=2,1 start=free requests=4 --steps", 0);
    let scaled = result["alg"].as_str().unwrap().parse::<Num>().unwrap().to_f64();
    assert!((scaled / 4.0 - 0.496_211_3).abs() < 1e-7, "{scaled}");
    let config = result["steps"][0]["config"].as_str().unwrap();
    assert!(config.contains("4x0.4924 |") && config.ends_with(" 4}"), "{config}");
}

#[test]
fn the_counterexamples_have_their_known_values() {
    for (id, value) in [
        ("lemma-8-iii", "servers in use is 5, above 44/9"),
        ("theorem-3-servers", "servers in use is 8, above 38/5"),
        ("lp", "LP is 2, above 1"),
        ("lp2", "LP is 13/3, and LP2 is 25/6"),
        ("lemma-5-four-classes", "at least 24, 2493 and 249314 times"),
        ("potential-rise", "is 1.062500"),
        ("equation-19-integral-start", "is 1.615130, above 1.609438"),
    ] {
        let scope = &json(&format!("check weighted/{id}"), 0)["claims"][0]["scope"];
        assert!(scope.as_str().unwrap().contains(value), "{id}: {scope}");
    }
}
