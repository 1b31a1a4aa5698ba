//! One sequence in random layouts is read rightly, or else the user is told.

use std::collections::HashMap;

use advsearch::jobs::{self, Source};
use advsearch::problems::paging::Paging;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::common::Desk;

const LAYOUTS: u64 = 1000;

struct Column {
    heading: &'static str,
    cells: Vec<String>,
}

/// Some ids are far more frequent than others.
fn sequence(random: &mut Pcg64) -> Vec<u64> {
    let (length, ids) =
        (*[12, 40, 300].choose(random).unwrap(), *[6.0_f64, 30.0, 500.0].choose(random).unwrap());
    (0..length).map(|_| ids.powf(random.random()) as u64).collect()
}

fn id_column(ids: &[u64], random: &mut Pcg64) -> Column {
    let spellings: [fn(&u64) -> String; 5] = [
        |id| id.to_string(),
        |id| (id * 4096).to_string(),
        |id| format!("{:#x}", id * 64),
        |id| format!("/page/{id}"),
        |id| (id.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 24).to_string(),
    ];
    let heading =
        ["key", "lba", "url", "path", "obj_id", "offset", "item_id", "thing"].choose(random).unwrap();
    Column { heading, cells: ids.iter().map(spellings.choose(random).unwrap()).collect() }
}

fn decoys(ids: &[u64], random: &mut Pcg64) -> Vec<Column> {
    // Each is made from the row's number, its id, and a number that has nothing to do with either.
    type Cell = fn(u64, u64, u64) -> String;
    let kinds: [(&[&str], Cell); 14] = [
        (&["time", "ts", "when"], |row, _, _| (row * 2 / 3).to_string()),
        (&["timestamp", "t"], |row, _, chance| (1_700_000_000 + 3 * row + chance % 5).to_string()),
        (&["date", "d"], |row, _, _| format!("2024-01-31T10:{:02}:{:02}", row / 60, row % 60)),
        (&["id", "row", "seq"], |row, _, _| (row + 1).to_string()),
        (&["op", "method", "what"], |_, _, chance| ["GET", "SET"][chance as usize % 2].into()),
        (&["action", "kind"], |_, _, chance| ["fetch", "evict", "pin"][chance as usize % 3].into()),
        (&["status", "code"], |_, _, chance| [200, 200, 304, 404][chance as usize % 4].to_string()),
        (&["size", "bs"], |_, _, _| "4096".into()),
        (&["bytes", "len", "b"], |_, id, _| (100 + id * 7919 % 23 * 100).to_string()),
        (&["io_size", "io"], |_, _, chance| (512 << (chance % 6)).to_string()),
        (&["latency", "l"], |_, _, chance| format!("0.{:04}", chance % 10_000)),
        (&["elapsed", "e"], |_, _, chance| (chance % 5000).to_string()),
        (&["client", "user_id", "who"], |_, _, chance| format!("c{}", chance % 7)),
        (&["request_id", "trace"], |_, _, chance| format!("r{chance:x}")),
    ];
    let count = random.random_range(0..=5);
    let chosen = Vec::from_iter(kinds.choose_multiple(random, count));
    let column = |(headings, cell): &(&[&'static str], Cell)| Column {
        heading: headings.choose(random).unwrap(),
        cells: ids.iter().zip(0..).map(|(id, row)| cell(row, *id, random.random())).collect(),
    };
    chosen.into_iter().map(column).collect()
}

fn written(columns: &[Column], random: &mut Pcg64) -> String {
    let delimiter = [",", ";", "\t", " ", " , "].choose(random).unwrap();
    let line =
        |cell: &dyn Fn(&Column) -> &str| Vec::from_iter(columns.iter().map(cell)).join(delimiter) + "\n";
    let header = line(&|column| column.heading);
    let tops = [
        String::new(),
        "# a note\n".into(),
        header.clone(),
        format!("# a note\n{header}"),
        format!("# {header}"),
    ];
    let rows = (0..columns[0].cells.len()).map(|row| line(&|column| &column.cells[row]));
    tops.choose(random).unwrap().clone() + &String::from_iter(rows)
}

/// Each id as the place where it first came, which is all that the counts depend on.
fn pattern(ids: impl Iterator<Item = u64>) -> Vec<usize> {
    let mut first = HashMap::new();
    ids.enumerate().map(|(place, id)| *first.entry(id).or_insert(place)).collect()
}

#[test]
fn a_random_layout_gives_the_right_requests_or_a_message() {
    let (desk, mut right) = (Desk::new(), 0);
    for seed in 0..LAYOUTS {
        let random = &mut Pcg64::seed_from_u64(seed);
        let ids = sequence(random);
        let mut columns = decoys(&ids, random);
        columns.push(id_column(&ids, random));
        columns.shuffle(random);
        let (name, text) = (["t.txt", "t.csv"].choose(random).unwrap(), written(&columns, random));
        desk.write(name, &text);
        let source = Source::from_words([desk.0.path().join(name).to_str().unwrap(), "k=2"]).unwrap();
        let told = match jobs::read::<Paging>(&source) {
            Ok((read, ..))
                if pattern(read.requests.iter().map(|page| page.0.into())) == pattern(ids.into_iter()) =>
            {
                right += 1;
                continue;
            }
            Ok((.., reading)) => reading.unwrap().notices.concat(),
            Err(error) => error.to_string(),
        };
        let names_a_flag = ["--id", "--header", "--skip", "--format"].iter().any(|flag| told.contains(flag));
        assert!(names_a_flag, "seed {seed} is misread, and says `{told}`:\n{text}");
    }
    // A reader that always asked would pass the loop.
    assert!(3 * right > 2 * LAYOUTS, "only {right} of {LAYOUTS} layouts are read");
}
