//! How often the learner's own tests pass a wrong machine, without the inputs that the built-in policies add to them.

use advsearch::catalogue::Catalogued;
use advsearch::format::Fields;
use advsearch::problems::paging::Paging;
use advsearch::{Contender, Watch};
use advsearch_adversaries::learn::{Lesson, Machine};
use advsearch_model::erased::{self, AnyProblem};
use advsearch_proofs::sameness::{Pair, Sameness, everywhere};
use serde_json::json;

use crate::named;

const SEEDS: u64 = 20;

/// The tests were tuned on the first three, and on none of the others at these sizes.
const CACHES: [&str; 13] = [
    "sieve k=4 pages=5",
    "slru k=4 pages=5",
    "clock k=4 pages=5",
    "2q k=3 pages=5",
    "arc k=3 pages=5",
    "bit-plru k=3 pages=5",
    "lirs k=3 pages=5",
    "lru-2 k=2 pages=4",
    "plru k=4 pages=6",
    "s3-fifo k=2 pages=3",
    "sieve k=3 pages=5",
    "slru k=3 pages=4",
    "srrip k=2 pages=4",
];

pub fn wrong_ones() {
    println!("| Cache | States | Wrong machines |\n|---|---|---|");
    for line in CACHES {
        let (paging, policy) = named::<Paging>(line);
        let (problem, policy) = (AnyProblem::new(&paging), erased::contender(&policy));
        let (mut states, mut wrong) = (0, 0);
        for seed in 0..SEEDS {
            let mut lesson = Lesson::begin(&problem, &policy, seed, (usize::MAX, usize::MAX))
                .expect("it is deterministic");
            let (machine, _) = lesson.machine(&Watch::default()).expect("it is finite");
            let pair = Pair([erased::contender(&player(&paging, &machine)), policy.clone()]);
            let sameness =
                everywhere(&pair.arena(&problem).expect("both start"), 1 << 20).expect("they are small");
            wrong += u32::from(matches!(sameness, Sameness::Broken(_)));
            states = states.max(machine.states());
        }
        println!("| {line} | {states} | {wrong} of {SEEDS} |");
    }
}

fn player(problem: &Paging, machine: &Machine) -> Contender<Paging> {
    let rows = Vec::from_iter(machine.steps.chunks(machine.pages));
    let file = json!({"problem": "paging", "k": problem.k, "pages": machine.pages, "alphabet": "recency", "machine": rows});
    let learned =
        Paging::algorithms().into_iter().find(|algorithm| algorithm.name == "learned").expect("it is listed");
    learned
        .contender(&Fields::from_value(json!({"from": file})).expect("it is an object"))
        .expect("the file is whole")
}
