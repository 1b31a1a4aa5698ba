//! `diff` against LRU, on each cache of the suite, from hits and misses alone.

use std::time::Duration;

use advsearch::problems::paging::{self, Paging};
use advsearch::{Search, Watch};
use advsearch_adversaries::diff::Comparison;
use advsearch_model::erased;
use advsearch_proofs::sameness::Pair;

use crate::faults::hits_only;
use crate::{SEEDS, empty, median, named, suite, timed};

const POLICIES: [&str; 8] =
    ["sieve k=8", "lfu k=8", "plru k=8", "s3-fifo k=10", "arc k=4", "clock k=4", "fifo k=8", "fwf k=4"];

pub fn against_lru() {
    println!(
        "| Cache | Seeds that find it | Inputs | Requests of the witness | Seconds |\n|---|---|---|---|---|"
    );
    let policies = POLICIES.map(|line| (line, named::<Paging>(line)));
    let policies = policies.map(|(line, (problem, policy))| (line, problem.k, hits_only(policy)));
    for (name, k, cache) in suite::caches().into_iter().chain(policies) {
        let (pair, mut found) = (Pair([&cache, &paging::lru()].map(erased::contender)), Vec::new());
        for seed in 0..SEEDS {
            // These are the command's limits.
            let mut search = Search::of(20_000);
            (search.seed, search.time) = (seed, Some(Duration::from_secs(10)));
            let comparison = Comparison { pair: pair.clone(), trusted: None, max_states: 0, search };
            let start = erased::instance(&empty(&Paging::new(k)));
            let (compared, seconds) =
                timed(|| comparison.run(&start, &Watch::default()).expect("its hits are feasible"));
            found.extend(
                compared.witness.map(|(input, _)| [compared.evals as f64, input.size() as f64, seconds]),
            );
        }
        let [inputs, requests, seconds] = match found.is_empty() {
            true => [f64::NAN; 3],
            false => [0, 1, 2].map(|column| median(found.iter().map(|row| row[column]))),
        };
        println!("| {name} | {} of {SEEDS} | {inputs} | {requests} | {seconds:.2} |", found.len());
    }
}
