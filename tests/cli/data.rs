//! Published results on other people's data. These run when `ADVSEARCH_DATA` names its folder.

use advsearch::Num;

use crate::common::{data, json, quoted, rows};

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn traces_give_the_published_misses() {
    let expected = rows(&data("traces/expected.tsv"));
    assert_eq!(expected.len(), 9);
    for row in expected {
        let input = format!("{} k={}", quoted(&data("traces").join(&row["file"])), row["k"]);
        let all = json(&format!("replay paging/lru,fifo,clock,sieve,s3-fifo,arc,lfu {input}"), 0);
        assert_eq!(
            (all["requests"].to_string(), all["results"].as_array().unwrap().len()),
            (row["requests"].clone(), 7)
        );
        for result in all["results"].as_array().unwrap() {
            assert_eq!(result["alg"], row[result["algorithm"].as_str().unwrap()], "{result} {input}");
            assert_eq!(result["opt"], row["optimum"], "{input}");
        }
        assert_eq!(json(&format!("replay paging/fifo {input} bypass=true"), 0)["opt"], row["optimum-bypass"]);
    }
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn one_trace_reads_the_same_in_five_formats() {
    let file = |ending: &str| quoted(&data(&format!("traces/cloudPhysicsIO.{ending}")));
    for ending in ["txt", "csv", "oracleGeneral.bin", "v1.lcs.zst", "v2.lcs.zst"] {
        let result = json(&format!("replay paging/lru k=1000 {}", file(ending)), 0);
        assert_eq!([&result["alg"], &result["opt"]], ["94823", "87025"], "{ending}");
    }
    for ending in ["oracleGeneral.bin", "v1.lcs.zst", "v2.lcs.zst"] {
        let sized = json(&format!("replay file-caching/lru n=128MiB,1GiB --budget 1 {}", file(ending)), 0);
        assert_eq!(
            [&sized["results"][0]["alg"], &sized["results"][1]["alg"]],
            ["93374", "71704"],
            "{ending}"
        );
    }
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn the_blocks_of_prompts_are_read_from_json_lines() {
    let file = quoted(&data("traces/conversation_trace.jsonl.zst"));
    let result = json(&format!("replay paging/lru k=10000 {file}"), 0);
    assert_eq!(result["requests"], 288_500);
    assert_eq!([&result["alg"], &result["opt"]], ["227579", "182790"]);
}

#[test]
#[ignore = "needs ADVSEARCH_DATA"]
fn makespan_files_give_the_published_optima() {
    for row in rows(&data("makespan/expected.tsv")) {
        let result =
            json(&format!("replay makespan/list {}", quoted(&data("makespan").join(&row["file"]))), 0);
        assert_eq!(result["alg"], row["list_scheduling"]);
        if row["jobs"].parse::<u32>().unwrap() <= 22 || result.get("opt").is_some() {
            assert_eq!(result["opt"], row["optimum"], "{}", row["file"]);
        } else {
            let number = |name: &str| result[name].as_str().unwrap().parse::<Num>().unwrap();
            assert!((number("opt_lower")..=number("opt_upper")).contains(&row["optimum"].parse().unwrap()));
        }
    }
    let workload = quoted(&data("makespan/NASA-iPSC-1993-3.1-cln.swf.gz"));
    assert_eq!(json(&format!("replay makespan/lpt m=8 {workload}"), 0)["requests"], 18239);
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
