//! Published results on other people's data. These run when `ADVSEARCH_DATA` names its folder.

use advsearch::Num;

use crate::common::{data, json, quoted, rows};

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn traces_give_the_published_misses() {
    let mut compared = 0;
    for row in rows(&data("traces/expected.tsv")).iter().filter(|row| !row["file"].ends_with(".zst")) {
        let input = format!("{} k={}", quoted(&data("traces").join(&row["file"])), row["k"]);
        for policy in ["lru", "fifo", "clock", "sieve"] {
            let result = json(&format!("replay paging/{policy} {input}"), 0);
            assert_eq!(result["alg"], row[policy], "{policy} {input}");
            assert_eq!(result["opt"], row["optimum"], "{input}");
            assert_eq!(result["requests"].to_string(), row["requests"]);
            compared += 1;
        }
        assert_eq!(json(&format!("opt paging {input} bypass=true"), 0)["opt"], row["optimum-bypass"]);
    }
    assert!(compared >= 24);
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn makespan_files_give_the_published_optima() {
    for row in rows(&data("makespan/expected.tsv")).iter().filter(|row| row["file"].ends_with(".txt")) {
        let text = std::fs::read_to_string(data("makespan").join(&row["file"])).unwrap();
        let jobs: Vec<&str> = text.split_whitespace().skip(4).take(row["jobs"].parse().unwrap()).collect();
        let result =
            json(&format!("replay makespan/list m={} requests={}", row["machines"], jobs.join(",")), 0);
        assert_eq!(result["alg"], row["list_scheduling"]);
        if jobs.len() <= 22 || result.get("opt").is_some() {
            assert_eq!(result["opt"], row["optimum"], "{}", row["file"]);
        } else {
            let number = |name: &str| result[name].as_str().unwrap().parse::<Num>().unwrap();
            assert!((number("opt_lower")..=number("opt_upper")).contains(&row["optimum"].parse().unwrap()));
        }
    }
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn server_files_give_the_published_optima() {
    let expected = rows(&data("servers/expected.tsv"));
    assert_eq!(expected.len(), 7);
    for row in expected {
        assert_eq!(
            json(&format!("opt {}", quoted(&data("servers").join(&row["file"]))), 0)["opt"],
            row["optimum"]
        );
    }
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn chain_files_give_the_published_supersequences() {
    for (file, length) in [
        ("uniform_q26n002k015-025", "40"),
        ("uniform_q26n004k015-025", "62"),
        ("nucleotide_n005k010", "21"),
        ("protein_n005k010", "31"),
        ("uniform_q05n010k010-010", "27"),
        ("nucleotide_n010k010", "24"),
    ] {
        let path = quoted(&data(&format!("chains/{file}.txt")));
        assert_eq!(
            json(&format!("opt threaded-caching {path} k=1 --method scs"), 0)["opt"],
            length,
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn a_graph_file_reduces_with_each_edge_once() {
    let written =
        json(&format!("gen vertex-cover {} cover=20 weight=2", quoted(&data("graphs/queen5_5.col"))), 0);
    assert_eq!(written["requests"].as_array().unwrap().len(), 160 * 2 * 2 * 2);
}
