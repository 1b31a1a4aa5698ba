//! Traces in the forms that people have, and the mistakes that other simulators have made with them.

use std::io::Write;

use serde_json::Value;

use crate::common::Desk;
use crate::readings::Read;

/// The same text as people's tools save it.
fn dressed(text: &str) -> Vec<Vec<u8>> {
    let wide = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
    let changed = [
        text.into(),
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\n\n{}\n", text.replace('\n', "\n\n")),
        text.replace(',', " , ").replace('\n', " \n "),
        text.replace(',', ";"),
        text.replace(',', "\t"),
    ];
    changed
        .into_iter()
        .map(String::into_bytes)
        .chain([wide(u16::to_le_bytes), wide(u16::to_be_bytes)])
        .collect()
}

#[test]
fn no_row_is_lost_and_no_id_is_merged() {
    for (name, text, line, expected) in [
        ("t.csv", "0,a,1\n1,a,1\n", "paging/lru k=2", (2, 1)),
        ("t", "0,a,1\n1,a,1", "paging/lru k=2", (2, 1)),
        ("t.csv", "time,id,size\n0,a,1\n1,a,1\n", "paging/lru k=2", (2, 1)),
        ("t.csv", "My trace, March\ntime,id,size\n0,a,1\n1,a,1\n", "paging/lru k=2", (2, 1)),
        ("t.csv", "Export,,\n,,\nwhen,what,much\n0,a,1\n1,a,1\n", "paging/lru k=2", (2, 1)),
        ("t.csv", "0,A,1\n1,B,1\n2,C,1\n3,A,1\n", "paging/lru k=2", (4, 4)),
        ("t.csv", "My trace\nid\nA\nB\nC\nA\n", "paging/lru k=2", (4, 4)),
        ("t.csv", "id,size\na,0\na,0\nb,5\n", "paging/lru k=2", (3, 2)),
        ("t.csv", "id,size\na,0\na,0\nb,5\n", "file-caching/lru n=2 --ignore-sizes", (3, 2)),
        ("t.csv", "id,size\na,4\nb,100\na,4\n", "file-caching/lru n=10", (3, 2)),
        ("t.csv", "a,4,7\nb,1,2\na,4,7\n", "file-caching/lru n=4 --id 1 --size 2 --cost 3", (3, 16)),
        ("t.csv", "disk,at\n1,11\n11,1\n1,11\n2,11\n", "paging/lru k=9 --id disk,2", (4, 3)),
        ("t.csv", "n,key\n1,\"a|\"\"b\"\n2,\"a|\"\"b\"\n3,a\n", "paging/lru k=2", (3, 2)),
        ("t.csv", "job,duration\nx,2\ny,2\nz,3\n", "makespan/list m=2", (3, 5)),
        ("t.lis", "10 3 0 0\n11 1 0 1\n", "paging/lru k=3", (4, 3)),
        ("t", "10 3 0 0\n", "paging/lru k=3 --format arc", (3, 3)),
        ("t", "10 3 0 0\n", "paging/lru k=3 --format ids", (4, 3)),
        ("t", "a b c\nb a\nc\n", "paging/lru k=3", (6, 3)),
        ("t", "1,2,3,1,2\n", "paging/lru k=3", (5, 3)),
        ("t.tr", "1 7 5\n2 7 5\n", "file-caching/lru n=5", (2, 1)),
        ("t", "p p_cmax 3 2\n2 2\n3 0\n", "makespan/list", (3, 5)),
    ] {
        for content in dressed(text) {
            assert_eq!(
                Read::of(name, &content, line).counts(),
                expected,
                "{:?}",
                String::from_utf8_lossy(&content)
            );
        }
    }
}

#[test]
fn the_optimum_must_make_room() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "aababbba".chars().fold("id,size\n".to_string(), |text, id| format!("{text}{id},10\n")),
    );
    for (bypass, opt) in [(false, "5"), (true, "4")] {
        assert_eq!(desk.json(&format!("opt file-caching t.csv n=11 bypass={bypass}"), 0)["opt"], opt);
    }
}

#[test]
fn what_is_unclear_is_refused_with_its_line() {
    let desk = Desk::new();
    for (name, text, cause) in [
        ("t", "10 3 0 0\n", "line 1: `10 3 0 0` could be one request or several"),
        ("t", "1 2\n3 4\n", "line 1"),
        ("t", "GET a\nPUT b\n", "--id COLUMN"),
        ("t", "results\n1\n2\n1\n", "line 1: `results` looks like a title"),
        ("t", "1\n2\n3\n4\n5\n6 7\n", "line 6: it has 2 fields"),
        ("t.csv", "id,size\na,1\nb\n", "line 3"),
        ("t.csv", "id,size\na,1\n,1\n", "line 3: column 1 is empty"),
        ("t.csv", "id,size\na,1\nb,1.024\n", "line 3: `1.024` is not a size"),
        ("t.csv", "id,size\na,1\nid,size\n", "line 3: the header comes again"),
        ("t.csv", "id,size\n\"a,1\n", "line 2: a quote is not closed"),
        ("t.csv", "id,key\n1,2\n", "more than one column"),
        ("t.lis", "0 99999999999 0 0\n", "line 1: a trace may hold at most"),
        ("t.oracleGeneral", "too short", "record 1: it is cut off"),
    ] {
        desk.write(name, text);
        desk.refuses(&format!("replay file-caching/lru n=2 {name}"), cause);
    }
    desk.write("p", "p p_cmax 3 2\n1 2 0\n");
    desk.refuses("opt makespan p", "promises 3 jobs");
}

#[test]
fn packing_changes_nothing() {
    let record = |(id, time): (u64, u32)| {
        [&time.to_le_bytes()[..], &id.to_le_bytes(), &[4, 0, 0, 0], &[0xff; 8]].concat()
    };
    let binary: Vec<u8> = [7, u64::MAX, 7].into_iter().zip(0xfeff..).flat_map(record).collect();
    for plain in [&b"7\nx\n7\n"[..], &binary] {
        let packed =
            [plain.to_vec(), zstd::encode_all(plain, 1).unwrap(), liblzma::encode_all(plain, 1).unwrap()];
        packed
            .iter()
            .for_each(|content| assert_eq!(Read::of("t", content, "paging/lru k=2").counts(), (3, 2)));
    }
    assert_eq!(Read::of("t", &binary, "file-caching/lru n=7").counts(), (3, 3));
}

#[test]
fn a_bomb_is_refused() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(&[&b"1"[..], &[b' '; 1 << 20], b"\n"].concat()).unwrap();
    let desk = Desk::new();
    desk.write("bomb", packer.finish().unwrap().repeat(4000));
    desk.refuses("replay paging/lru bomb k=2 --format lines", "unpacks to over 500 times");
}

#[test]
fn changes_and_gaps_in_the_data_are_noted() {
    let Read(sized) = Read::of("t.csv", "id,size\na,1\na,2\nb,0\n", "file-caching/lru n=2");
    assert!(
        sized["notices"][0].to_string().contains("first `a`")
            && sized["notices"][1].to_string().contains("size 0")
    );
    let job = |time: i32| format!("1 0 -1 {time} 8{}\n", " -1".repeat(13));
    let jobs = Read::of("t", format!("; Version: 2.2\n{}{}{}", job(5), job(-1), job(0)), "makespan/list m=1");
    assert!(jobs.counts() == (2, 5) && jobs.0["notices"][0].to_string().contains("1 job "));
}

#[test]
fn one_replay_compares_algorithms_and_sizes() {
    let (desk, line) = (Desk::new(), "replay paging/fifo,lru k=3,4 requests=1,2,3,4,1,2,5,1,2,3,4,5");
    let results = desk.json(line, 0)["results"].clone();
    let row = |row: &Value| {
        format!("{} {} {} {}", row["algorithm"], row["k"], row["alg"], row["opt"]).replace('"', "")
    };
    assert_eq!(
        Vec::from_iter(results.as_array().unwrap().iter().map(row)),
        ["fifo 3 9 7", "lru 3 10 7", "fifo 4 10 6", "lru 4 8 6"]
    );
    assert_eq!(desk.run(&format!("{line} --csv")).out.lines().nth(4), Some("lru,4,8,6,6,1.3333,0.6667,,"));
    desk.json(&format!("{line} --claim 3/2*opt"), 1);
}

#[test]
fn the_worst_stretch_is_found_and_shrunk() {
    let desk = Desk::new();
    desk.write("t", ["a\nb\n".repeat(200), "c\nd\ne\nf\n".repeat(10), "a\nb\n".repeat(200)].concat());
    let found =
        desk.json("replay paging/lru t k=3 --worst-stretch --window 40 --out w.json --trace w.txt", 0);
    assert!(found["stretch"]["to"].as_u64().unwrap().abs_diff(440) <= 2, "{found}");
    desk.json("verify w.json", 0);
    let again = Read(desk.json("replay paging/lru w.txt k=3", 0));
    assert!(again.0["ratio"] == found["witness"]["finding"]["ratio"] && again.counts().0 <= 40);
}
