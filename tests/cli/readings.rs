//! Which reading of a text trace is chosen, and what the user is told of the others.

use serde_json::Value;

use crate::common::{Desk, root, rows};

/// What `replay` makes of one file.
pub struct Read(pub Value);

impl Read {
    pub fn of(name: &str, content: impl AsRef<[u8]>, words: &str) -> Read {
        let desk = Desk::new();
        desk.write(name, content);
        Read(desk.json(&format!("replay {words} {name}"), 0))
    }

    /// The requests and the algorithm's cost.
    pub fn counts(&self) -> (u64, u64) {
        (self.0["requests"].as_u64().unwrap(), self.0["alg"].as_str().unwrap().parse().unwrap())
    }

    pub fn notices(&self) -> String {
        let notices = self.0["notices"].as_array().unwrap().iter();
        Vec::from_iter(notices.map(|notice| notice.as_str().unwrap())).join("\n")
    }

    /// An empty `notice` asks for none at all.
    #[track_caller]
    pub fn assert(&self, counts: (u64, u64), notice: &str) {
        assert_eq!(self.counts(), counts, "{}", self.0);
        assert!(
            self.notices().contains(notice) && self.notices().is_empty() == notice.is_empty(),
            "{}",
            self.0
        );
    }
}

pub fn refused(name: &str, content: impl AsRef<[u8]>, words: &str, cause: &str) {
    let desk = Desk::new();
    desk.write(name, content);
    desk.refuses(&format!("replay {words} {name}"), cause);
}

/// Twelve rows, on which LRU with 3 pages misses 8 times.
fn twelve(row: impl Fn(usize, usize) -> String) -> String {
    let ids = [1, 2, 3, 1, 2, 4, 1, 3, 2, 4, 1, 2];
    ids.into_iter().enumerate().map(|(time, id)| row(time, id) + "\n").collect()
}

const LRU: &str = "paging/lru k=3";
const TWELVE: (u64, u64) = (12, 8);

#[test]
fn every_sample_input_gives_its_stated_result() {
    // Where the table allows a message in place of the result, these are the rows that need one.
    let messages = [
        ("paging/lru memory.trace k=2", "--id 2"),
        ("paging/lru lackey.trace k=2 --id 2", "`--format lackey`"),
        ("makespan/lpt counts-then-times.txt m=2", "`--format pcmax`"),
        ("paging/lfu op-count.csv k=2", "`--count op_count`"),
        ("paging/lru keys.parquet k=2", "read_parquet"),
    ];
    let folder = root().join("tests/inputs");
    let (desk, expected) = (Desk::copy_of(&folder), rows(&folder.join("expected.tsv")));
    assert_eq!(expected.len(), 37);
    for row in expected {
        let words = &row["words"];
        if let Some((_, remedy)) = messages.iter().find(|(known, _)| known == words) {
            let ran = desk.run(&format!("replay {words}"));
            assert!(row["or"] == "message" && (ran.out + &ran.err).contains(remedy), "{words}");
            continue;
        }
        let result = desk.json(&format!("replay {words}"), 0);
        assert_eq!(result["requests"].to_string(), row["requests"], "{words}");
        assert_eq!(result["alg"], row["alg"], "{words}");
        assert!(row["opt"].is_empty() || result["opt"] == row["opt"], "{words}: {result}");
    }
    assert_eq!(desk.json("replay makespan/lpt counts-then-times.txt --format pcmax", 0)["opt"], "6");
}

#[test]
fn a_clear_reading_needs_no_notice() {
    let verb = |time: usize| ["GET", "SET"][time % 2];
    for text in [
        twelve(|time, id| format!("{time} {} {id}", verb(time))),
        twelve(|time, id| format!("{time},{id},{}", 100 * id)),
        twelve(|time, id| format!("[2024-01-31 10:00:{time:02}] {} /page/{id}", verb(time))),
        twelve(|time, id| format!("{time} {} obj{id} 500{}", verb(time), " 0 499".repeat(time % 2))),
        "Timestamp,Type,Offset,Size\n".to_string() + &twelve(|time, id| format!("{time},Read,{id},{time}")),
        "# made by hand\n# op key\n# ------\n".to_string()
            + &twelve(|time, id| format!("{} k{id}", verb(time))),
        "#Version: 1.0\n#Fields: c-ip cs-uri-stem sc-bytes\n".to_string()
            + &twelve(|time, id| format!("c{} {id} 7", time % 5)),
        "#,key\n".to_string() + &twelve(|time, id| format!("{time},{id}")),
        "% one\n%\n".to_string()
            + &twelve(|time, id| format!("{id}{}", if time == 5 { "\n# phase 2" } else { "" })),
        twelve(|_, id| format!("#tag{id}")),
        "# page ids\nA,B\nC,A\nB,D\nA,C\nB,D\nA,B\n".into(),
        "# requests\n1 2 3 1\n2 4\n1 3 2\n4 1 2\n".into(),
        "| time | key |\n|---|---|\n".to_string() + &twelve(|time, id| format!("| {time} | k{id} |")),
        "1 2 3 1\n2 4\n1 3 2\n4 1 2\n".into(),
    ] {
        Read::of("t", &text, LRU).assert(TWELVE, "");
    }
}

#[test]
fn a_doubtful_reading_names_the_other() {
    let ids = twelve(|_, id| id.to_string());
    for (text, counts, notice) in [
        (twelve(|time, id| format!("{time} {id} {}", time * 7 % 5)), TWELVE, "`--id 3` takes column 3"),
        ("id,path\n".to_string() + &twelve(|time, id| format!("{time},/{id}")), TWELVE, "`--id id`"),
        (
            "file,offset\n".to_string() + &twelve(|time, id| format!("{id},{}", time % 7)),
            TWELVE,
            "`--id offset`",
        ),
        (
            "disk,block\n".to_string() + &twelve(|time, id| format!("{},{id}", time % 2)),
            TWELVE,
            "`--id disk,block`",
        ),
        ("key,hits\n".to_string() + &twelve(|_, id| format!("{id},2")), TWELVE, "`--count hits`"),
        ("key,size\n".to_string() + &twelve(|_, id| format!("{id},2")) + "Total,24\n", (13, 9), "`Total,24`"),
        (
            "file_id,page\n".to_string() + &twelve(|time, id| format!("{},{id}", time % 5)),
            TWELVE,
            "`--id file_id,page`",
        ),
        (
            "time,space_id,page_no\n".to_string() + &twelve(|time, id| format!("{time},{},{id}", time % 5)),
            TWELVE,
            "`--id space_id,page_no`",
        ),
        (
            "disk,lba\n".to_string() + &"0,1\n0,2\n0,3\n0,4\n".repeat(1500) + "1,4\n",
            (6001, 6000),
            "`--id disk,lba`",
        ),
        (
            "# page ids\n".to_string() + &twelve(|time, id| format!("{} {id}", time / 2)),
            TWELVE,
            "rises like a time",
        ),
        ("0,1,2\n".to_string() + &twelve(|time, id| format!("{time},{id},7")), (13, 8), "`--header yes`"),
        (format!("12\n{ids}"), (13, 9), "could be the count of the rest"),
        (format!("Trace of the cache\n{ids}"), TWELVE, "`--skip 1`"),
        (format!("{ids}#eof\n"), TWELVE, "`#eof`"),
        (twelve(|_, id| format!("k{id}")) + "#eof\n", (13, 9), "`--comment TEXT`"),
        ("Artikel\n".to_string() + &twelve(|_, id| format!("a-{id}")), (13, 9), "`--header yes`"),
        (
            twelve(|_, id| ["", "Help", "Let It Be", "Hey Jude", "Yesterday"][id].into()),
            (22, 22),
            "`--format lines`",
        ),
        ("0 1 2\n0 3\n0 1 4 5\n0 3\n".into(), (11, 9), "`--id COLUMN`"),
        (twelve(|time, _| format!("k{time}")), (12, 12), "no id repeats"),
        (twelve(|time, _| format!("k{}", time % 2)), (12, 2), "only 2 ids"),
    ] {
        Read::of("t", &text, LRU).assert(counts, notice);
    }
    Read::of("t", b"caf\xc3\xa9\ncaf\xe9\n", LRU).assert((2, 1), "mixes encodings");
}

#[test]
fn each_reading_that_is_offered_can_be_had() {
    let desk = Desk::new();
    desk.write(
        "t",
        "The proxy\n".to_string() + &twelve(|time, id| format!("c{} {id} {} x", time % 5, time * 5 % 7)),
    );
    let asked = desk.run(&format!("replay {LRU} t"));
    assert!(asked.code == 2 && asked.err.contains("line 2  c0  1  0  x"), "{}", asked.err);
    let offered = asked.err.lines().filter(|line| line.starts_with("  --"));
    let flags = Vec::from_iter(offered.map(|line| line.trim().split("  ").next().unwrap()));
    let read = |flags: &&str| desk.json(&format!("replay {LRU} t {flags}"), 0)["requests"].as_u64().unwrap();
    assert_eq!(flags[1], "--id 2 --skip 1");
    assert_eq!(Vec::from_iter(flags.iter().map(read)), [12, 12, 12, 48, 12]);
}

#[test]
fn flags_settle_what_the_content_does_not() {
    for (text, flags, counts, notice) in [
        ("a 1\nb 2 x\na 1 y z\nb 2 x\n", "--id 1", (4, 2), ""),
        ("a,1\nb,2\na,b,1\n", "--id 1", (3, 2), "line 3: `a,b,1`"),
        ("1 \"my key\" x\n2 \"my lock\" x\n3 \"my key\" x\n", "--id 2", (3, 2), ""),
        ("#time,key,ttl\n0,a,\n1,b,\n2,a,60\n", "--id key", (3, 2), ""),
        ("#time,key,ttl\n0,a,\n1,b,\n2,a,60\n", "--id 2 --header yes", (3, 2), ""),
        ("Title\n#time,key\n0,a\n1,b\n2,a\n", "--id key", (3, 2), ""),
        ("# time,key,size\n# s,-,bytes\n0,a,1\n1,b,2\n", "--id key", (2, 2), ""),
        ("#tag,time\n#a,0\n#b,1\n#a,2\n", "--id tag", (3, 2), ""),
        ("# op,id\nW,x\nR,1\nW,1\n", "", (3, 2), ""),
        ("A title\n# key\ttag\na\tok\nb\t\n", "", (2, 2), ""),
        ("# tag\n#a\n#b\n#a\n", "--id tag", (3, 2), ""),
        ("--\nrwx\n---\n##\nrwx\nr-x\n", "", (6, 5), "could be comment"),
        ("key,size\n1,5\n#4,5\n1,5\n", "--id key", (3, 2), "`#4,5`"),
        ("0 /t/1,2 100\n1 /t/3,2 100\n", "--id 2", (2, 1), "`--delimiter space`"),
        (
            &("1 /a\n1 /b\n1 /c\n1 /d\n".repeat(1001) + &"1 /My e\n".repeat(400)),
            "--id 2",
            (4404, 4005),
            "`--id 2-`",
        ),
        ("1 /a\n2 /My b\n3 /My c\n", "--id 2", (3, 2), "`--id 2-`"),
        ("1 /a\n2 /My b\n3 /My c\n4 /My b\n", "--id 2-", (4, 3), ""),
        ("1,\"a\",b\n2,a,b\n3,a\n", "--id 2-", (3, 2), ""),
        ("1\t\"a\n2\t\"a\n", "--id 2", (2, 1), ""),
        ("0,8\n8,1\n", "--id 1 --size 2 --block 4KiB --unit 512", (2, 2), "leave out `--unit`"),
        ("a,2\nb,0\nc,3\n", "--id 1 --count 2", (5, 2), ""),
        ("a\nb\nEND of file\n", "--comment END", (2, 2), ""),
        ("1\n#x\n1\n", "--comment ''", (3, 2), ""),
        ("0x10\n0010\n1F\n", "--radix 16", (3, 2), ""),
        ("0x3f\n0x40\n0x7f\n", "--block 64", (3, 2), ""),
        ("63,2\n64,0\n128,64\n", "--id 1 --size 2 --block 64", (4, 3), ""),
        ("7,1024\n8,4096\n", "--id 1 --size 2 --block 4096 --unit 512", (3, 2), ""),
        ("7,1024\n8,512\n", "--id 1 --size 2 --block 4096", (2, 1), "`--unit 512`"),
        ("0,128,2\n", "--id 1 --size 2 --count 3 --block 64", (4, 2), ""),
    ] {
        Read::of("t", text, &format!("{LRU} {flags}")).assert(counts, notice);
    }
    for (text, flags, cause) in [
        ("a 1\nb 2\nc\nd 4\n", "--id 2", "line 3: it has 1 field, and so no column 2"),
        (&twelve(|time, id| format!("{time} /{}{id}", ["f", "My Files/"][id % 2])), "", "--id 2-"),
        (&"0 1\n2 3\n4 5\n6 7\n".repeat(5), "", "--format ids"),
        ("time,size,latency\n1,5,0.1\n2,6,0.2\n", "", "--id COLUMN"),
        (&twelve(|time, id| format!("8,0 1 {time}.5 Q {id} + 8")), "", "--id 5"),
        ("['a', 'b', 'a']\n", "", "not one whole JSON value"),
        ("a,x\n", "--id 1 --count 2", "`x` is not a count"),
        ("a,18446744073709551615\n", "--id 1 --count 2", "a trace may hold at most"),
        ("0,18446744073709551615\n", "--id 1 --size 2 --block 1", "a trace may hold at most"),
        ("ff\n", "--block 64", "`--radix 16`"),
        ("1\n", "--block 0", "at least 1"),
        ("1\n", "--radix 37", "from 2 to 36"),
        ("1\n", "--unit 512", "needs --block"),
        ("1\n", "--format lines --count 1", "--count"),
    ] {
        refused("t", text, &format!("{LRU} {flags}"), cause);
    }
}

#[test]
fn sizes_are_found_or_missed_aloud() {
    for (text, words, counts, notice) in [
        ("key,size\na,0\nb,6\na,6\nb,-\n", "n=10", (4, 4), ""),
        ("a,1,0\nb,1,5\na,1,5\nb,1,5\n", "n=10 --id 1 --size 2,3", (4, 4), ""),
        ("key,len\na,6\nb,6\na,6\n", "n=10", (3, 3), "`--size len`"),
        ("key,len\na,6.0\nb,6.0\na,\n", "n=10", (3, 3), "`--size len`"),
        ("key,size_kb\na,600\nb,600\na,600\n", "n=1MiB", (3, 2), "not in bytes"),
        ("key,len\na,6\nb,6\na,6\n", "n=2", (3, 2), "no sizes are read"),
        ("time,key,latency\n1,a,6\n2,b,6\n3,a,6\n", "n=10", (3, 2), ""),
        ("6\n7\n6\n", "n=10 --size 1", (3, 3), ""),
        ("a\nb\na\n", "n=1MiB", (3, 2), "capacity looks like bytes"),
        ("a\nb\na\n", "n=1048576", (3, 2), "capacity looks like bytes"),
        ("a\nb\na\n", "n=1MiB --ignore-sizes", (3, 2), ""),
        ("offset,size\n0,8\n0,8\n", "n=4 --block 4", (4, 4), ""),
    ] {
        Read::of("t", text, &format!("file-caching/lru {words}")).assert(counts, notice);
    }
    refused("t", "key,key_size,value_size\na,1,2\n", "file-caching/lru n=1MiB", "--size key_size,value_size");
}

#[test]
fn a_search_that_starts_from_a_trace_passes_its_notices_on() {
    let desk = Desk::new();
    desk.write("t", "key,count\na,2\nb,1\n");
    for line in ["hunt paging/lru k=2 t --evals 10", "diff paging/lru k=2 t --against fifo"] {
        let ran = desk.run(line);
        assert!(ran.err.contains("`--count count`"), "{line}: {}", ran.err);
    }
}
