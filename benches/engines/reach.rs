//! How close a hunt comes to answers that are known: the exact ratio, and the shortest witness.

use advsearch::catalogue::Catalogued;
use advsearch::problems::{makespan::Makespan, paging::Paging, server::Server};
use advsearch::{BUDGET, Bound, Costs, Instance, Num, Search, Watch, hunt, measure};
use advsearch_adversaries::Sequences;

use crate::faults::hits_only;
use crate::{SEEDS, empty, median, named};

const EVALS: u64 = 100_000;

pub fn black_boxes() {
    println!("| Hits and misses of | Ratio | Seeds that reach it | Median evaluations |\n|---|---|---|---|");
    for (name, k) in ["lru", "fifo", "clock"].into_iter().flat_map(|name| [4, 8, 16].map(|k| (name, k))) {
        let (problem, contender) = named::<Paging>(&format!("{name} k={k}"));
        let (contender, exact) =
            (hits_only(contender), Num::from(if name == "clock" { 2 * k - 1 } else { k }));
        let just_below = Bound::bare(&exact - Num::fraction(1, 10));
        let reach = |seed| {
            let mut search = Search::of(EVALS);
            (search.seed, search.until_refuted) = (seed, true);
            let found = hunt(&empty(&problem), &contender, Some(&just_below), &search, &Watch::default())
                .expect("it is legal");
            (
                found
                    .worst
                    .is_some_and(|worst| worst.costs.per_turn && worst.costs.ratio() == exact.clone().into()),
                found.evals as f64,
            )
        };
        let runs = Vec::from_iter((0..SEEDS).map(reach));
        let reached = runs.iter().filter(|run| run.0).count();
        println!(
            "| {name} k={k} | {exact} | {reached} of {SEEDS} | {:.0} |",
            median(runs.iter().map(|run| run.1))
        );
    }
}

pub fn shrinking() {
    println!("| Algorithm | Shortest | Longest shrunk witness | Times |\n|---|---|---|---|");
    [
        "lru k=3",
        "fifo k=3",
        "fwf k=3",
        "lifo k=3",
        "clock k=2",
        "sieve k=4",
        "lfu k=3",
        "plru k=4",
        "lru k=4 h=2",
    ]
    .into_iter()
    .for_each(shrunk::<Paging>);
    ["list m=2", "list m=3", "lpt m=2"].into_iter().for_each(shrunk::<Makespan>);
    [
        "greedy metric=line:0,1,3,7 k=2",
        "tree metric=line:0,1,3 k=2",
        "lru variant=delayed-b metric=uniform:4 k=3",
    ]
    .into_iter()
    .for_each(shrunk::<Server>);
}

/// Compares each seed's witness with the shortest input that has as high a ratio.
fn shrunk<P: Catalogued>(line: &str) {
    let (problem, contender) = named::<P>(line);
    let symmetric = contender.start(&problem).is_ok_and(|run| run.algorithm().is_symmetric());
    let shortest = |costs: &Costs| {
        let is_as_bad = |sequence: &Vec<P::Request>| {
            let length = sequence.len();
            (if costs.per_turn { 0..length } else { length..length + 1 }).any(|at| {
                let input = Instance::endless(&problem, sequence[..at].to_vec(), sequence[at..].to_vec());
                measure(&input, &contender, BUDGET)
                    .is_ok_and(|other| other.alg.is_positive() && other.ratio() >= costs.ratio())
            })
        };
        Sequences::new(&problem, symmetric, 20).find(is_as_bad).map_or(0, |sequence| sequence.len())
    };
    let mut known = std::collections::BTreeMap::new();
    let lengths = (0..SEEDS).map(|seed| {
        let mut search = Search::of(10_000);
        search.seed = seed;
        let worst = hunt(&empty(&problem), &contender, None, &search, &Watch::default())
            .ok()
            .and_then(|found| found.worst)
            .expect("it is legal");
        (*known.entry(worst.costs.ratio()).or_insert_with(|| shortest(&worst.costs)), worst.instance.size())
    });
    let (least, ours) = lengths.max_by(|a, b| (a.1 * b.0).cmp(&(b.1 * a.0))).expect("there are seeds");
    println!("| {}/{line} | {least} | {ours} | {:.2} |", P::NAME, ours as f64 / least as f64);
}
