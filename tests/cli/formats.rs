//! Traces in the formats of other tools, read as those tools read them.

use std::io::Write;

use crate::common::{Desk, json};
use crate::readings::{Read, refused};

const LRU: &str = "paging/lru k=2";

#[test]
fn json_lines_are_a_table_of_fields() {
    for (text, flags, counts) in [
        ("{\"t\":1,\"key\":\"a\"}\n{\"key\":\"\\u0061\",\"t\":2}\n", "", (2, 1)),
        ("{\"req\":{\"url\":\"/a\"}}\n{\"req\":{\"url\":\"/b\"}}\n", "--id req.url", (2, 2)),
        ("{\"ids\":[1,\"2\"],\"n\":2}\n{\"ids\":[],\"n\":1}\n", "--id ids --count n", (4, 2)),
        ("{\"id\":100000000000000000000001}\n{\"id\":100000000000000000000002}\n", "", (2, 2)),
        ("{\"ids\":[1,2,1]}\n", "--id ids", (3, 2)),
        ("# a note\n{\"key\":1}\n{\"key\":1}\n", "--skip 1", (2, 1)),
        ("[1, 2, 1]\n", "", (3, 2)),
        ("[1,2]\n[1]\n", "--format jsonl", (3, 2)),
    ] {
        Read::of("t", text, &format!("{LRU} {flags}")).assert(counts, "");
    }
    let sized = "{\"key\":1,\"size\":6}\n{\"key\":2,\"size\":6}\n{\"key\":1,\"size\":null}\n";
    Read::of("t", sized, "file-caching/lru n=10").assert((3, 3), "");
    Read::of("t.jsonl", "{\"problem\":\"paging\",\"requests\":[1,2,1]}\n", LRU).assert((3, 2), "");
    for (text, cause) in [
        ("{\"key\":1}\n{\"other\":1}\n", "line 2: there is no value for `key`"),
        ("{\"key\":1}\n{\"key\":[[1]]}\n", "line 2: `[1]` is not an id"),
        ("{\"key\":1}\n{\"key\":\n", "line 2: this is not one whole JSON value"),
        ("[0,\"a\"]\n[1,\"b\"]\n", "`--format jsonl`"),
        ("[\n{\"key\":1}\n]\n", "jq -c"),
    ] {
        refused("t", text, LRU, cause);
    }
}

#[test]
fn an_access_log_asks_for_its_urls() {
    let line = |site: &str, request: &str, end: &str| {
        format!("{site}192.0.2.1 - bob [01/Jan/2024:00:00:00 +0000] \"{request}\" {end}\n")
    };
    let log = [
        line("", "GET /a HTTP/1.1", "304 -"),
        line("", "GET /a b\"c\" d HTTP/1.0", "200 6 \"-\" \"tool, \\\"1\\\" 200 9\""),
        line("", "-", "408 -"),
        line("", "HEAD /a", "200 6"),
        line("", "GET /a b\"c\" d HTTP/1.0", "200 6"),
    ];
    Read::of("t", log.concat(), LRU).assert((4, 2), "left out 1 line (line 3");
    Read::of("t", log.concat(), "file-caching/lru n=10").assert((4, 4), "left out 1 line");
    let sites =
        ["a.example:80 ", "192.0.2.7:80 ", "192.0.2.8:80 "].map(|site| line(site, "GET / HTTP/1.1", "200 6"));
    Read::of("t", sites.concat(), LRU).assert((3, 3), "");
    for starts in
        [["2024-01-31T10:00:00.1Z ", "2024-01-31T10:00:01.1Z "], ["log:a.example:80 ", "log.1:a.example:80 "]]
    {
        Read::of("t", starts.map(|start| line(start, "GET / HTTP/1.1", "200 6")).concat(), LRU)
            .assert((2, 1), "");
    }
    refused("t", "a\n", "paging/lru k=2 --format access-log", "finds no request");
}

#[test]
fn lackey_gives_addresses_or_lines() {
    let text = "==7== Lackey\nI  0000103e,4\n L 0000103e,1\n M 00001040,8\n==7== Counted 1 call\n";
    Read::of("t", text, LRU).assert((3, 2), "");
    Read::of("t", text, "paging/lru k=1 --block 64").assert((4, 4), "");
    Read::of("t", format!("{text}hello\n"), LRU).assert((3, 2), "`hello`");
}

/// Ids with their sizes, as records of libCacheSim that have `between` after the size.
fn records(requests: &[(u64, u32)], between: usize, after: usize) -> Vec<u8> {
    let record = |(&(id, size), time): (&(u64, u32), u32)| {
        let time = 100 - time;
        [
            &time.to_le_bytes()[..],
            &id.to_le_bytes(),
            &size.to_le_bytes(),
            &vec![0; between],
            &[0xff; 8],
            &vec![7; after],
        ]
        .concat()
    };
    requests.iter().zip(0..).flat_map(record).collect()
}

#[test]
fn every_version_of_lcs_is_read() {
    let file = |version: u64, promised: u64, (between, after)| {
        let mark = 0x1234_5678_9abc_def0_u64;
        let header = [&[mark, version, 1, promised][..], &[0; 1019], &[mark]].concat();
        let header = Vec::from_iter(header.into_iter().flat_map(u64::to_le_bytes));
        [header, records(&[(1, 6), (2, 6), (1, 6)], between, after)].concat()
    };
    let paddings = [(0, 0), (4, 0), (12, 0), (12, 4), (12, 8), (12, 16), (12, 32), (12, 64)];
    for (version, padding) in (1..).zip(paddings) {
        Read::of("t", file(version, 3, padding), LRU).assert((3, 2), "");
        Read::of("t", file(version, 3, padding), "file-caching/lru n=10").assert((3, 3), "");
    }
    Read::of("t", file(1, 4, (0, 0)), LRU).assert((3, 2), "promises 4 records");
    refused("t", file(9, 3, (0, 0)), LRU, "version 9");
    refused("t", &file(1, 3, (0, 0))[..100], LRU, "header of 8192 bytes");
    refused("t", &file(2, 3, (4, 0))[..8192 + 30], LRU, "record 2: it is cut off");
}

#[test]
fn records_of_size_zero_are_skipped_unless_all_are() {
    Read::of("t", records(&[(1, 0), (2, 5), (3, 0), (2, 5)], 0, 0), LRU).assert((2, 1), "left out 2 records");
    Read::of("t", records(&[(1, 0), (2, 0), (1, 0)], 0, 0), LRU).assert((3, 2), "every record has size 0");
}

#[test]
fn an_array_of_integers_needs_its_flag() {
    // As addresses these are in blocks 0, 0 and 1, and in no other order of their bytes.
    let ids = [1_u64, 255, 256];
    let arrays = [
        ("32be", ids.map(|id| (id as u32).to_be_bytes()).concat()),
        ("32le", ids.map(|id| (id as u32).to_le_bytes()).concat()),
        ("64be", ids.map(u64::to_be_bytes).concat()),
        ("64le", ids.map(u64::to_le_bytes).concat()),
    ];
    for ((kind, array), sign) in arrays.iter().flat_map(|array| [(array, 'i'), (array, 'u')]) {
        Read::of("t", array, &format!("paging/lru k=1 --format {sign}{kind} --block 256")).assert((3, 2), "");
    }
    refused("t", &arrays[0].1, LRU, "--format i32be  1 255 256");
    refused("t", [0xff; 4], "paging/lru k=1 --format i32le --block 1", "`-1` is not an address");
    refused("t", [0; 6], "paging/lru k=1 --format u32le", "record 2: it is cut off");
    // Its bytes could be records whose times rise.
    Read::of("t", Vec::from_iter((0..6).flat_map(u64::to_le_bytes)), LRU).assert((2, 2), "--format u64le");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let vscsi = [&[1, 0, 0, 0, 0, 2, 0, 0, 1, 0, 0, 0, 42, 0, 0, 1][..], &[3; 16]].concat().repeat(3);
    let tar = [&b"t.txt"[..], &[0; 252], b"ustar", &[0; 250], b"1\n"].concat();
    for (content, cause) in [
        (vscsi, "a vscsi trace"),
        (
            zstd::encode_all(&tar[..], 1).unwrap(),
            "a tar archive, which is not read. Convert it, once zstd has",
        ),
        (b"\x93NUMPY\x01\x00".to_vec(), "numpy.load"),
        (b"BZh91AY&SY\x01".to_vec(), "bzip2 -dc"),
    ] {
        refused("t", content, LRU, cause);
    }
    Read::of("t", "ORC\nELF\nORC\n", LRU).assert((3, 2), "");
}

#[test]
fn zeros_may_follow_each_member_of_a_gzip_file() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(b"a\n").unwrap();
    let padded = [packer.finish().unwrap(), vec![0; 20_000]].concat();
    Read::of("t", padded.repeat(2), LRU).assert((2, 1), "");
    refused("t", [&padded[..], b"what is not gzip"].concat(), LRU, "gzip header");
}

#[test]
fn the_counts_before_the_times_are_no_jobs() {
    let eight = "5\n".repeat(8);
    for (text, words, counts, notice) in [
        ("2\n4\n3\n3\n3\n3\n".into(), "", (4, 6), "read as the counts, 4 jobs and 2 machines"),
        ("4 2\n3 3 3 3 0\n".into(), "m=2", (4, 6), "`--format ids`"),
        (format!("2\n8\n{eight}"), "m=2", (8, 20), "`--format ids`"),
        (format!("2\n8\n{eight}"), "m=1", (10, 50), "`--format pcmax`"),
        (format!("2\n8\n{eight}"), "m=1 --format pcmax", (8, 40), ""),
        (format!("2\n8\n{eight}"), "m=1 --format ids", (10, 50), ""),
        (format!("8\n{eight}"), "m=1", (9, 48), "`--skip 1`"),
        ("3\n3\n2\n2\n2\n".into(), "m=3", (5, 5), "`--format pcmax`"),
        ("1/2\n3\n0.5\n".into(), "m=1", (3, 4), ""),
        ("setup,work\n1,2\n3,0.5\n0.5,0\n".into(), "m=1 --size setup,work", (3, 7), ""),
    ] {
        Read::of("t", text, &format!("makespan/list {words}")).assert(counts, notice);
    }
    refused("t", "3 5\n1 1\n", "makespan/list --format pcmax", "the two counts");
}

#[test]
fn a_preempted_job_counts_once() {
    let line = |job: u32, time: &str, status: u32| {
        format!("{job} 0 0 {time}{} {status}{}\n", " -1.0".repeat(6), " -1.0".repeat(7))
    };
    let (parts, other) = (line(1, "4", 2) + &line(1, "6", 3), line(2, "7.0", 1));
    Read::of("t", format!("{parts}{other}"), "makespan/list m=2").assert((2, 10), "added 1 later part");
    Read::of("t", format!("{parts}{}{other}", line(1, "11", 1)), "makespan/list m=2")
        .assert((2, 11), "left out 2 parts");
    Read::of("t", line(1, "-1", 1) + &parts, "makespan/list m=2").assert((1, 10), "added 1 later part");
    Read::of("t", line(1, "-1.00", 0) + &other, "makespan/list m=2").assert((1, 7), "left out 1 job");
}

#[test]
fn points_have_the_distances_of_their_norm() {
    let line = |points: &str, rest: &str| {
        format!(r#"opt server k=1 requests=1,2 'metric={{"points":{points},{rest}}}'"#)
    };
    let (right, skew) = ("[[0,0],[-0.3,0.4],[-0.3,2]]", "[[0,0,0],[1,1,0],[2,2,1]]");
    for (points, rest, opt) in [
        (right, r#""norm":"manhattan""#, "23/10"),
        (right, r#""norm":"linf""#, "2"),
        ("[[0,0],[-0.3,0.4],[0,0.4]]", r#""norm":"euclidean""#, "4/5"),
        (skew, r#""norm":"l2","round_up":0.001"#, "787/250"),
        (right, r#""norm":"l1","round_up":1"#, "3"),
    ] {
        assert_eq!(json(&line(points, rest), 0)["opt"], opt, "{points} {rest}");
    }
    for (points, rest, cause) in [
        (skew, r#""norm":"l2""#, "points 0 and 1: their distance is irrational"),
        (skew, r#""round_up":1"#, "give a `norm`"),
        ("[[0,0],[1,1],[0,0]]", r#""norm":"l1""#, "points 0 and 2: they are at the same position"),
        ("[[0,0],[1],[2,2]]", r#""norm":"l1""#, "point 1 has 1"),
    ] {
        Desk::new().refuses(&line(points, rest), cause);
    }
}
