//! proptest and Hypothesis in search of a counterexample. Neither is charged for shrinking it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use advsearch::catalogue::Catalogued;
use advsearch::testing::instances;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::SEEDS;
use crate::power::{Attempt, Fault, patience};

/// Calls `refutes` until it is true, has no more inputs, or is out of time.
fn attempt(mut refutes: impl FnMut() -> Option<bool>) -> Attempt {
    let (began, patience) = (Instant::now(), patience());
    let mut attempt = Attempt { found: false, evals: 0, seconds: 0.0 };
    while !attempt.found
        && attempt.seconds < patience
        && let Some(found) = refutes()
    {
        attempt = Attempt { found, evals: attempt.evals + 1, seconds: began.elapsed().as_secs_f64() };
    }
    attempt
}

pub fn proptest<P: Catalogued>(fault: &Fault<P>) -> Vec<Attempt> {
    let inputs = instances(&fault.problem, fault.length);
    let with_seed = |seed| {
        let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
        attempt(|| Some(fault.judge(inputs.new_tree(&mut runner).ok()?.current().requests).0))
    };
    (0..SEEDS).map(with_seed).collect()
}

pub fn hypothesis<P: Catalogued>(fault: &Fault<P>) -> Vec<Attempt> {
    let menu = fault.problem.requests().menu();
    let mut child = Command::new("python3")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers/targeted.py"))
        .args([menu.len(), fault.length, SEEDS as usize].map(|number| number.to_string()))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3 starts");
    let (mut scores, inputs) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
    let mut inputs = BufReader::new(inputs).lines().map_while(Result::ok);
    let with_seed = |_| {
        let mut next = || -> Vec<usize> {
            serde_json::from_str(&inputs.next().expect("Hypothesis is installed")).expect("it is a list")
        };
        let mut places = next();
        let attempt = attempt(|| {
            let (refutes, score) = fault.judge(places.iter().map(|&place| menu[place].clone()).collect());
            writeln!(scores, "{score}").ok()?;
            places = next();
            Some(refutes)
        });
        writeln!(scores, "stop").expect("it is listening");
        attempt
    };
    let attempts = (0..SEEDS).map(with_seed).collect();
    child.wait().expect("it ends");
    attempts
}
