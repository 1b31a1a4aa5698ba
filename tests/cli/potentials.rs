//! `potential`: formulas that are found, checked, ruled out, and proved for every k.

use serde_json::{Value, json};

use crate::common::{Desk, faults, json, program};

fn scope(result: &Value) -> &str {
    result["scope"].as_str().unwrap()
}

#[test]
fn the_textbook_formulas_are_found_and_read_back() {
    for (line, formula) in [
        ("paging/lru k=2..4", "sum(place if not held)"),
        ("paging/fifo k=2..4", "sum(place if not held)"),
        ("paging/fwf k=2..4", "sum(k if not held) + empty"),
        ("paging/clock k=2..3", "sum(place + (k - 1)*bit if not held)"),
        ("paging/clock k=4", "sum(place + 3*bit if not held)"),
        ("paging/lru k=2..3 h=1..k", "sum(place if not held)/(k - h + 1) + empty"),
        ("paging/random k=2..3 --claim k", "sum(k if not held)"),
        ("server/tree metric=line:0,1,2,4,5 k=2..3", "k*matching + spread"),
        ("server/work-function metric=cycle:6 k=2..3", "unifying"),
    ] {
        let found = json(&format!("potential {line}"), 0);
        assert_eq!((&found["verdict"], &found["formula"]), (&json!("proved"), &json!(formula)), "{line}");
        let last = found["results"].as_array().unwrap().last().unwrap();
        let role = if line.contains("..") { "unseen" } else { "asked" };
        assert_eq!((&last["role"], &last["verdict"]), (&json!(role), &json!("proved")), "{line}");
        json(&format!("potential {line} --formula '{formula}'"), 0);
        json(&format!("potential {line} --formula '0.99*({formula})'"), 1);
    }
}

#[test]
fn a_formula_that_fails_further_on_is_fitted_again() {
    let found = json("potential paging/clock k=2..2", 0);
    let roles = Vec::from_iter(found["results"].as_array().unwrap().iter().map(|size| size["role"].clone()));
    assert_eq!(roles, ["asked", "added", "unseen"]);
    assert_eq!(found["claim"], "2*k - 1");
}

#[test]
fn a_false_claim_gets_a_witness_that_verifies() {
    for line in [
        "paging/clock k=2..3 --claim 2k-1.01",
        "paging/sieve k=2..3",
        "paging/lru k=2 --claim 'k*opt - 1/2*opt'",
        "server/work-function metric=cycle:4 k=2 --claim 1.9",
    ] {
        let (desk, result) = (Desk::new(), json(&format!("potential {line}"), 1));
        assert_eq!(result["formula"], Value::Null, "{line}");
        desk.write("witness.json", result["witness"].to_string());
        desk.json("verify witness.json", 0);
    }
}

#[test]
fn a_formula_that_fails_gets_a_shortest_input() {
    for (formula, requests) in [
        ("0", json!([0, 1, 2, 0])),
        ("sum(place if not held) - 1", json!([])),
        ("sum(5 if not held)", json!([0, 1, 2])),
    ] {
        let result = json(&format!("potential paging/fifo k=2 --formula '{formula}'"), 1);
        assert_eq!(result["witness"]["requests"], requests, "{formula}");
    }
}

#[test]
fn the_additive_constant_counts() {
    let line = "potential paging/fwf k=3 --formula 'sum(k if not held) + empty' --claim";
    json(&format!("{line} 'k*opt + 3'"), 0);
    assert!(scope(&json(&format!("{line} 'k*opt + 2'"), 3)).contains("with the constant 3 and not 2"));
}

#[test]
fn a_true_ratio_with_no_formula_is_inconclusive_and_shows_why() {
    let result = json("potential paging/bit-plru k=2..3", 3);
    let demands =
        Vec::from_iter(result["conflict"].as_array().unwrap().iter().map(|step| step["demand"].clone()));
    assert_eq!(demands, ["w1 <= -1", "-w1 <= 0"]);
    assert_eq!(result["terms"], json!({"w1": "sum(bit)"}));
    assert_eq!((&result["formula"], &result["witness"]), (&Value::Null, &Value::Null));
}

#[test]
fn a_size_that_was_not_listed_is_not_proved() {
    let result = json("potential paging/clock k=2..5 --claim 2k-1 --max-states 300", 3);
    assert!(scope(&result).starts_with("at k=5: more than 300"), "{result}");
    let result = json("potential paging/clock k=2..5 --max-states 300", 3);
    assert_eq!(result["formula"], "sum(place + (k - 1)*bit if not held)");
}

#[test]
fn work_functions_come_in_the_known_numbers() {
    for (k, points, count) in [(3, 6, 350), (3, 8, 5240), (4, 6, 1001)] {
        let line = format!("potential server/work-function metric=cycle:{points} k={k} --formula");
        assert_eq!(json(&format!("{line} unifying"), 0)["states"], count);
        json(&format!("{line} unifying --claim k-0.01"), 1);
    }
    assert_eq!(json("potential server/work-function metric=cycle:6 k=3 --formula 0", 1)["violations"], 570);
}

#[test]
fn a_program_is_held_to_what_a_cache_can_do() {
    let line = format!(
        "potential paging k=1 pages=3 --claim 5 --formula 'sum(1 if not held)' {}",
        program("OneTooMany")
    );
    assert_eq!(faults().run(&line).code, 4);
}

#[test]
fn bad_input_is_named() {
    let desk = Desk::new();
    for (line, cause) in [
        ("paging/lru k=2 --formula 'sum(plaec)'", "did you mean `place`"),
        ("paging/lru k=2 --formula 1/empty", "divides by zero"),
        ("paging/lru k=2 requests=1,2", "requests"),
        ("server/tree metric=line:0,1,2 k=2 --formula 'sum(1)'", "no items"),
        ("server/work-function metric=cycle:4 k=2 --claim k*opt", "bare ratio"),
    ] {
        desk.refuses(&format!("potential {line}"), cause);
    }
}

#[test]
#[ignore = "needs Z3"]
fn a_theorem_needs_every_k() {
    let lru = "potential paging/lru k=2..3 --theorem";
    assert!(scope(&json(&format!("{lru} h=1..k"), 0)).contains("every k from 2 on and every h"));
    // This one is right only at whole places.
    json(
        &format!(
            "{lru} --formula 'sum(k if not held and place = k) + sum(place if not held and place <= k - 1)'"
        ),
        0,
    );
    for (flags, cause) in [
        // Each is right at the sizes that were asked for.
        ("--claim 'min(k, 9)'", "does not pay for: at k="),
        ("--formula 'sum(min(place, 9) if not held)'", "does not pay for"),
        ("--formula 'sum(min(place, 2) if not held)'", "at k=4: the formula fails"),
        ("--formula 'sum(place if not held) + 0*max(place)'", "each page's own weight"),
        ("--claim k*opt", "no additive constant"),
        ("bypass=true", "no bypass"),
    ] {
        let result = json(&format!("{lru} {flags}"), 3);
        assert!(scope(&result).contains(cause), "{flags}: {}", scope(&result));
    }
    assert!(scope(&json(&format!("{lru} --claim 3"), 1)).starts_with("at k=4: the claim is false"));
}

#[test]
fn a_theorem_needs_code_that_follows_its_rule() {
    let line = "potential paging k=2 pages=3 --claim 9 --theorem";
    assert!(scope(&faults().json(&format!("{line} {}", program("LargeAndHot")), 3)).contains("at k=34"));
    assert!(
        scope(&faults().json(&format!("{line} {}", program("OnFewPages")), 3))
            .contains("leaves its usual rule")
    );
    assert!(scope(&json("potential paging/fwf k=2 --theorem", 3)).contains("one queue"));
}

#[test]
fn the_ratio_that_is_shown_fits_every_size() {
    assert_eq!(json("potential paging/clock k=1..2", 0)["claim"], "2*k - 1");
    assert_eq!(
        json("potential paging/lru k=4 h=1..3", 0)["formula"],
        "sum(place if not held)/(5 - h) + empty"
    );
}

#[test]
fn a_strict_ratio_says_nothing_against_a_claim_with_a_constant() {
    let line = "potential ski-rental/break-even rent=1 buy=3 --claim";
    json(&format!("{line} 'opt + 2'"), 3);
    json(&format!("{line} 'opt + 1'"), 1);
}
