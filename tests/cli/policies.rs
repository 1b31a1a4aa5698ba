//! The table of real policies says what `ratio` does, at the sizes that are quick.

use crate::common::{json, root};

/// The cells of each row: the policy, its ratios and their formula, the same against LRU, and an attack.
fn table() -> Vec<Vec<String>> {
    let page = std::fs::read_to_string(root().join("docs/policies.md")).unwrap();
    let cells = |row: &str| row.split('|').skip(1).map(|cell| cell.trim().replace('`', "")).collect();
    page.lines().filter(|line| line.starts_with("| `")).map(cells).collect()
}

/// The value at `k` in a list such as `3, inf to k=10`.
fn value_at(list: &str, k: usize) -> &str {
    list.split(" to ").next().unwrap().split(", ").take(k - 1).last().unwrap()
}

#[test]
fn every_policy_has_a_row() {
    let listed = json("list paging", 0);
    let names = listed["problems"][0]["algorithms"].as_array().unwrap().iter();
    let names = names.map(|algorithm| algorithm["name"].as_str().unwrap());
    let table = table();
    let missing = Vec::from_iter(names.filter(|name| !table.iter().any(|row| row[0] == *name)));
    // These stand for some other algorithm.
    assert_eq!(missing, ["from-delayed", "learned", "best"]);
}

#[test]
fn the_ratios_at_three_slots_are_as_shown() {
    for row in table() {
        let words = match row[0].as_str() {
            "plru" => "k=4",
            "lru-2" => "k=3 pages=4",
            "random" => "k=3 --adversary adaptive-online",
            _ => "k=3",
        };
        for (list, rival) in [(&row[1], ""), (&row[3], "--against lru")] {
            if !list.is_empty() {
                let line = format!("ratio paging/{} {words} {rival}", row[0]);
                assert_eq!(json(&line, 0)["ratio"], value_at(list, 3), "{line}");
            }
        }
    }
}

#[test]
fn every_attack_reaches_its_ratio() {
    for row in table().iter().filter(|row| row[0] != "random") {
        let (size, pattern) = row[5].split_once(": ").unwrap();
        let replayed = json(&format!("replay paging/{} {size} pattern='{pattern}'", row[0]), 0);
        assert_eq!(replayed["ratio"], value_at(&row[1], size[2..].parse().unwrap()), "{}", row[0]);
    }
}
