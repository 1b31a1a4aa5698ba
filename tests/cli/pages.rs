//! `--html`, and users' text in pages and in CSV.

use std::process::Command;

use crate::common::Desk;

const HOSTILE: &str = r#"requests='["</script><img src=x onerror=alert(1)>","=1+1","a,\"b"]'"#;

fn page(desk: &Desk, line: &str) -> String {
    assert!(desk.run(&format!("{line} --html r.html")).code <= 1, "{line}");
    desk.read("r.html")
}

#[test]
fn each_command_writes_a_page_that_fetches_nothing() {
    let desk = Desk::new();
    for (line, holds) in [
        ("check basics/min", "class=\"refuted\""),
        ("hunt paging/lru k=2 --evals 100", "Potential, and the slack"),
        ("hunt makespan/list m=2 --evals 100", "class=\"load\""),
        ("ratio server/tree metric=line:0,1,3 k=2", "class=\"server\""),
        ("replay paging/lru,fifo k=1,2 requests=a,b,a", "miss ratio"),
    ] {
        let page = page(&desk, line);
        assert!(page.contains(holds) && !page.contains("src=") && !page.contains("href="), "{line}");
    }
}

#[test]
fn ids_stay_text() {
    let (desk, line) = (Desk::new(), format!("replay paging/lru k=2 {HOSTILE}"));
    let page = page(&desk, &line);
    assert!(page.contains("&lt;/script&gt;&lt;img") && !page.contains("<img"));
    let csv = desk.run(&format!("{line} --steps --csv")).out;
    assert!(csv.contains("\n2,'=1+1,") && csv.contains("\n3,\"a,\"\"b\","), "{csv}");
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_steps_through_the_witness() {
    let desk = Desk::new();
    let page = page(&desk, &format!("replay paging/lru k=2 {HOSTILE}"));
    let clicks = "<script>const [back, next] = document.querySelectorAll('button'); [next, next, next, back].forEach(b => b.click())</script>";
    desk.write("r.html", page.replace("</body>", &format!("{clicks}</body>")));
    let folder = desk.0.path().display();
    let shown = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()))
        .args([
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--dump-dom",
        ])
        .args([
            "--host-resolver-rules=MAP * ~NOTFOUND",
            &format!("--user-data-dir={folder}/profile"),
            &format!("file://{folder}/r.html"),
        ])
        .output()
        .unwrap();
    let dom = String::from_utf8(shown.stdout).unwrap();
    assert_eq!(
        Vec::from_iter(dom.split("<div class=\"frame\"><p>").skip(1).map(|rest| &rest[..6])),
        ["Step 2"],
        "{dom}"
    );
    assert!(!dom.contains("<img"));
}
