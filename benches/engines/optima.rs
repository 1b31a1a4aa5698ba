//! The offline solvers against other ways to the same numbers.

use advsearch::format::read_instance;
use advsearch::problems::threaded::{ThreadedCaching, printed_program};
use advsearch::problems::weighted::{WeightedServer, lp_value};
use advsearch::{BUDGET, Problem, expected_cost, optimum};
use advsearch_adversaries::candidate_rng;
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::{fields, median, named, timed_thrice};

fn uniform<P: Problem>(problem: &P, length: usize, seed: u64) -> Vec<P::Request> {
    let (menu, mut rng) = (problem.requests().menu(), candidate_rng(seed, 0));
    (0..length).filter_map(|_| menu.choose(&mut rng).cloned()).collect()
}

pub fn against_the_printed_program() {
    println!("4 chains of 20 requests, 8 tasks with times from 1 to 9, K = 3; the medians of 5 inputs.\n");
    println!("| Rules | Best-first, s | As printed, s | Times |\n|---|---|---|---|");
    for rules in [
        "forced objective=makespan",
        "forced objective=sum",
        "optional objective=makespan",
        "optional objective=sum",
    ] {
        let times = |seed| {
            let mut rng = candidate_rng(seed, 0);
            let tasks = Vec::from_iter(
                ('a'..='h').map(|name| format!(r#""{name}":{{"time":{}}}"#, rng.random_range(1..=9))),
            );
            let chains = [(); 4].map(|()| String::from_iter((0..20).map(|_| rng.random_range('a'..='h'))));
            let words =
                format!("k=3 caching={rules} tasks={{{}}} chains={}", tasks.join(","), chains.join(","));
            let (input, _) = read_instance::<ThreadedCaching>(&fields(&words)).expect("it is valid");
            let (fast, ours) =
                timed_thrice(|| optimum(&input.problem, &input.requests, u64::MAX).expect("it has no limit"));
            let (slow, theirs) = timed_thrice(|| {
                printed_program(&input.problem, &input.problem.chains(&input.requests), u64::MAX)
            });
            assert_eq!((Ok(fast.lower), Ok(fast.upper)), (slow.clone(), slow));
            [ours, theirs]
        };
        let times = [0, 1, 2, 3, 4].map(times);
        let [ours, theirs] = [0, 1].map(|side| median(times.map(|pair| pair[side])));
        println!("| {rules} | {ours:.3} | {theirs:.2} | {:.0} |", theirs / ours);
    }
}

pub fn rounding_against_its_lp() {
    let (problem, rounding) = named::<WeightedServer>("lp-round points=20 weights=8,1,1");
    let requests = uniform(&problem, 1000, 0);
    let (_, lp) = timed_thrice(|| lp_value(&problem, &requests).expect("it is solved"));
    let (_, whole) =
        timed_thrice(|| expected_cost(&problem, &rounding, &requests, BUDGET).expect("it is legal"));
    println!(
        "20 points, 2 classes, 1,000 requests: the LP takes {lp:.3} s, and lp-round {whole:.3} s with it, {:.2} times as long.",
        whole / lp
    );
}
