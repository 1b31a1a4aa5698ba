//! The proof files, through whichever Z3 is found: the linked one if the feature `z3` is on.

use advsearch_model::{Error, Num, Verdict, Watch};
use advsearch_proofs::smt::{Formula, Reply, THEOREMS, Theorem, Z3};

fn verdict(theorem: Theorem, stronger: bool) -> Result<Verdict, Error> {
    theorem.prove(&Z3::find().unwrap(), stronger, &Watch::default()).map(|judged| judged.0)
}

#[test]
fn every_file_is_embedded() {
    for folder in ["smt", "smt/queues"] {
        let entries = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for path in entries.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("queues")) {
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(THEOREMS.iter().any(|theorem| theorem.0.contains(&text)), "{}", path.display());
        }
    }
    assert!(THEOREMS.iter().all(|theorem| theorem.id().ends_with("-z3") && !theorem.statement().is_empty()));
}

#[test]
#[ignore = "needs Z3"]
fn every_theorem_is_proved_and_its_stronger_bound_is_not() {
    for &theorem in THEOREMS {
        assert_eq!(verdict(theorem, false), Ok(Verdict::Proved), "{}", theorem.id());
        assert_eq!(verdict(theorem, true), Ok(Verdict::Refuted), "{}", theorem.id());
    }
}

#[test]
#[ignore = "needs Z3"]
fn an_empty_proof_does_not_count() {
    let of = |hypothesis: &str, claim: &str, stronger: &str| {
        let define = |name: &str, body: &str| format!("(define-fun {name} () Bool {body})");
        let parts = [
            "(declare-const x Real)".into(),
            define("hypothesis", hypothesis),
            define("claim", claim),
            define("stronger", stronger),
        ];
        Theorem(parts.concat().leak())
    };
    let sound = of("(> x 1)", "(> x 0)", "(> x 2)");
    assert_eq!(verdict(sound, false), Ok(Verdict::Proved));
    assert_eq!(verdict(of("(> x 1)", "(> x 2)", "(> x 3)"), false), Ok(Verdict::Refuted));
    assert_eq!(verdict(of("(> x x)", "(> x 0)", "(> x 2)"), false), Ok(Verdict::Inconclusive));
    assert_eq!(verdict(of("(> x 1)", "(> x 0)", "(> x 1)"), false), Ok(Verdict::Inconclusive));
    assert!(matches!(verdict(of("(> y 1)", "(> x 0)", "(> x 2)"), false), Err(Error::Limit(_))));
    let tie = |x: u32| {
        sound.tie(&Z3::find().unwrap(), &[vec![("x", 5.into())], vec![("x", x.into())]], &Watch::default())
    };
    assert!(tie(2).is_ok() && tie(1).is_err());
}

#[test]
#[ignore = "needs Z3"]
fn values_come_back_exactly() {
    let mut formula = Formula::default();
    let (choice, real) = (formula.choice(3), formula.real());
    let reply = Z3::find().unwrap().check(
        &formula,
        &format!("(and (> {choice} 1) (= (* 3.0 {real}) 7.0))"),
        &Watch::default(),
    );
    assert_eq!(reply, Ok(Reply::Sat(vec![2.into(), Num::fraction(7, 3)])));
}
