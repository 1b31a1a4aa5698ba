//! One test for each kind of bad certificate.

use serde_json::{Value, json};

use crate::common::{Desk, quoted, root};

const KINDS: [&str; 6] = [
    "ratio paging/clock k=3",
    "ratio paging/marking k=2 pages=4",
    "ratio paging/random k=2 pages=3 --adversary adaptive-offline",
    "ratio ski-rental/break-even rent=1 buy=4",
    "best paging k=3 pages=4",
    "best ski-rental rent=1 buy=3 --randomized",
];

/// Asserts that every certificate which `tamper` changes is then invalid, and that it changes some.
fn rejected(tamper: impl Fn(&Value) -> Vec<Value>) {
    let (desk, mut count) = (Desk::new(), 0);
    for kind in KINDS {
        desk.json(&format!("{kind} --certificate c.json"), 0);
        for forged in tamper(&serde_json::from_str(&desk.read("c.json")).unwrap()) {
            desk.write("forged.json", forged.to_string());
            let ran = desk.run("verify forged.json");
            assert!(ran.code == 1 && ran.out.contains("invalid"), "{forged}: {}{}", ran.out, ran.err);
            count += 1;
        }
    }
    assert!(count > 0);
}

fn with(certificate: &Value, pointer: &str, change: impl FnOnce(&mut Value)) -> Option<Value> {
    let mut forged = certificate.clone();
    change(forged.pointer_mut(pointer)?);
    Some(forged)
}

fn nudged(certificate: &Value, pointer: &str) -> Vec<Value> {
    let nudge = |by: &str| {
        let value = certificate.pointer(pointer)?.as_str()?.parse::<advsearch::Num>().unwrap();
        with(certificate, pointer, |old| {
            *old = (value + by.parse::<advsearch::Num>().unwrap()).to_string().into()
        })
    };
    ["1/1000", "-1/1000"].into_iter().filter_map(nudge).collect()
}

fn rows(certificate: &Value, table: &str) -> impl Iterator<Item = usize> + use<> {
    (0..certificate[table].as_array().map_or(0, Vec::len)).rev().step_by(3)
}

#[test]
fn a_changed_ratio_or_constant() {
    rejected(|certificate| [nudged(certificate, "/ratio"), nudged(certificate, "/additive")].concat());
}

#[test]
fn a_changed_potential() {
    rejected(|c| rows(c, "potential").flat_map(|row| nudged(c, &format!("/potential/{row}/3"))).collect());
}

#[test]
fn a_missing_state() {
    let without =
        |c: &Value, row| with(c, "/potential", |rows| drop(rows.as_array_mut().unwrap().remove(row)));
    rejected(|c| rows(c, "potential").filter_map(|row| without(c, row)).collect());
    rejected(|c| {
        rows(c, "potential")
            .filter_map(|row| {
                with(c, &format!("/potential/{row}/3"), |value| *value = Value::Null)
                    .filter(|forged| forged != c)
            })
            .collect()
    });
}

#[test]
fn a_wrong_cycle() {
    rejected(|c| {
        [json!([0]), json!([0, 1, 2, 3, 4, 5, 0, 0])]
            .into_iter()
            .filter(|_| c.get("pages").is_none())
            .filter_map(|cycle| with(c, "/witness/cycle", |old| *old = cycle))
            .collect()
    });
    rejected(|c| Vec::from_iter(with(c, "/witness/days", |days| *days = 3.into())));
}

#[test]
fn a_strategy_that_is_cut_short_or_unlikely() {
    rejected(|c| Vec::from_iter(with(c, "/strategy", |rows| rows.as_array_mut().unwrap().truncate(1))));
    rejected(|c| nudged(c, "/chain/0/0/0"));
}

#[test]
fn another_question() {
    rejected(|c| Vec::from_iter(with(c, "/k", |k| *k = 1.into()).filter(|_| c.get("witness").is_some())));
    rejected(|c| {
        Vec::from_iter(
            with(c, "/algorithm", |name| *name = "lifo".into()).filter(|_| c["problem"] == "paging"),
        )
    });
}

#[test]
fn a_file_that_cannot_be_read_is_not_called_invalid() {
    let desk = Desk::new();
    desk.write("cut.json", r#"{"problem":"paging","certificate":"ratio","#);
    desk.refuses("verify cut.json", "malformed JSON");
}

/// Each was written by the first release of its version of the format, and must stay valid.
#[test]
fn the_kept_certificates_are_valid() {
    let folder = std::fs::read_dir(root().join("proofs/certificates")).unwrap();
    let files: Vec<String> = folder.map(|entry| quoted(&entry.unwrap().path())).collect();
    Desk::new().json(&format!("verify {}", files.join(" ")), 0);
}
