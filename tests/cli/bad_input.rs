//! Bad input is refused with its cause, and nothing is lost.

use crate::common::Desk;

#[test]
fn bad_words_are_named() {
    let desk = Desk::new();
    for (line, cause) in [
        ("hunt paging/lru k=0", "`k`: expected a whole number from 1"),
        ("hunt paging/lru", "`k` is missing"),
        ("hunt paging/lru k=2 k=3", "given twice"),
        ("hunt paging/lru k=2 page=3", "did you mean `pages`"),
        ("hunt paging/seive k=2", "did you mean `sieve`"),
        ("hunt pagin/lru k=2", "did you mean `paging`"),
        ("hunt paging/lru k=2 --claim 'opt*opt'", "--claim"),
        ("hunt paging/lru k=2 --claim 1/0", "--claim"),
        ("hunt paging/lru k=1000000000", "a search goes up to"),
        ("hunt paging/lru k=2 --time never", "expected a time"),
        ("replay paging/lru k=2 pages=1 requests=a,b", "more than pages=1"),
        ("replay makespan/list m=2 requests=1,-1", "item 2"),
        ("replay ski-rental/break-even rent=0 buy=1 days=1", "above 0"),
        ("opt pagin k=2 requests=a", "did you mean `paging`"),
        ("check basic/", "did you mean `basics`"),
        ("gen cruel k=2", "paging/cruel"),
        ("gen list-tight m=100000", "the most is"),
    ] {
        desk.refuses(line, cause);
        assert!(desk.json(line, 2)["error"].as_str().unwrap().contains(cause));
    }
}

#[test]
fn bad_files_are_named_with_the_place() {
    let desk = Desk::new();
    desk.refuses("replay paging/lru gone.txt k=2", "gone.txt: No such file");
    let cases: [(&str, &[u8], &str); 10] = [
        ("empty.txt", b"", "empty.txt: the file holds no requests"),
        ("empty.json", b"\n", "empty.json: the file is empty"),
        ("cut.json", b"{\"problem\":\"paging\",\n\"requests\":[1,", "line 2"),
        ("new.json", br#"{"version":2,"problem":"paging","requests":[]}"#, "needs a newer advsearch"),
        ("other.json", br#"{"problem":"makespan","m":2,"requests":[]}"#, "not of paging"),
        (
            "typo.json",
            br#"{"problem":"paging","bypas":true,"requests":[]}"#,
            "typo.json: unknown parameter `bypas`",
        ),
        ("cut.gz", b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x33\xe4", "cut.gz"),
        ("binary", b"1\n\x00\x01\n", "line 2"),
        ("fields", b"1\n2,3\n", "line 2"),
        ("title", b"hits\n1\n2\n", "line 1"),
    ];
    for (name, content, cause) in cases {
        desk.write(name, content);
        desk.refuses(&format!("replay paging/lru {name} k=2"), cause);
    }
}

#[test]
fn a_failed_run_leaves_the_output_file_alone() {
    let desk = Desk::new();
    desk.write("kept", "a\nb\n");
    desk.refuses("hunt paging/lru k=0 --out kept", "`k`");
    desk.refuses("hunt ski-rental/randomized rent=1 buy=5000 --out kept", "at most");
    desk.refuses("gen list-tight m=100000 --out kept", "the most is");
    desk.refuses("hunt paging/lru k=2 kept --out kept", "it is the input file");
    desk.refuses("hunt paging/lru k=2 --time 1h --out missing/w.json", "cannot write missing/w.json");
    assert_eq!(desk.read("kept"), "a\nb\n");
    assert_eq!(std::fs::read_dir(&desk.0).unwrap().count(), 1);
}

#[test]
fn an_id_cannot_drive_the_terminal() {
    let desk = Desk::new();
    desk.write("in.json", r#"{"problem":"paging","k":1,"requests":["\u001b[2J"]}"#);
    let ran = desk.run("replay paging/lru in.json --steps");
    assert!(ran.code == 0 && ran.out.contains("[2J") && !ran.out.contains('\u{1b}'));
}

#[test]
fn every_line_ending_counts_once_wherever_the_buffer_breaks() {
    let desk = Desk::new();
    for padding in 0..3 {
        desk.write("t.txt", [" ".repeat(padding), "a\r\n".repeat(30_000), "b\rc\n\n\u{1}".into()].concat());
        desk.refuses("replay paging/lru t.txt k=1", "line 30004");
    }
}

#[test]
fn the_largest_budget_overflows_nothing() {
    let desk = Desk::new();
    for input in [
        "paging/marking k=2 requests=a cycle=a,b,c",
        "ski-rental/randomized rent=1 buy=3 days=5",
        "makespan/list m=2 requests=3,3,2,2,2",
        "server/lru metric=cycle:4 k=2 requests=2,3,0",
        "file-caching/lll n=3 m=2 requests=a,b,c,a",
        "prefix-paging/mark m=1 requests=a,b",
        "reconfig/batch m=1 delay=2 reconfig=2 drop=1 requests=aa,b",
        "weighted-server/greedy points=3 weights=2,1 requests=2,1,0",
        "threaded-caching/concatenate k=2 chains=abcab,cbac",
    ] {
        assert!(desk.json(&format!("replay {input} --budget {}", u64::MAX), 0)["opt"].is_string(), "{input}");
    }
}
