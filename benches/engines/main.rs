//! The engines against their peers. `make bench` sets the peers up; names on the command line pick benchmarks.

mod cycles;
mod diffs;
mod exploring;
mod faults;
mod machines;
mod optima;
mod peers;
mod power;
mod reach;
mod suite;
mod unseen;

use std::time::Instant;

use advsearch::catalogue::Catalogued;
use advsearch::format::Fields;
use advsearch::{Contender, Instance};

/// The command line's allocator. The peers that run in this process get it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SEEDS: u64 = 10;

const BENCHMARKS: [(&str, fn()); 10] = [
    ("machines", machines::wrong_ones),
    ("diff", diffs::against_lru),
    ("black-boxes", reach::black_boxes),
    ("shrinking", reach::shrinking),
    ("exploring", exploring::against_stateright),
    ("cycles", cycles::against_boost),
    ("threaded", optima::against_the_printed_program),
    ("lp-round", optima::rounding_against_its_lp),
    ("tuned", power::tuned),
    ("power", power::compare),
];

fn main() {
    let wanted = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    for (name, run) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}

/// The result of `work`, and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64())
}

/// The same, with the median time of three runs.
fn timed_thrice<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let (earlier, (result, last)) = ([timed(&mut work).1, timed(&mut work).1], timed(work));
    (result, median(earlier.into_iter().chain([last])))
}

/// What `work` gives on so many threads.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start").install(work)
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2] + values[(values.len() - 1) / 2]) / 2.0
}

fn fields(words: &str) -> Fields {
    Fields::from_words(words.split(' ')).expect("the words are parameters")
}

/// A problem and an algorithm of the catalogue, from a line such as `lru k=4`.
fn named<P: Catalogued>(line: &str) -> (P, Contender<P>) {
    let (name, words) = line.split_once(' ').expect("there are parameters");
    let algorithm =
        P::algorithms().into_iter().find(|algorithm| algorithm.name == name).expect("it is listed");
    let mut fields = fields(words);
    (algorithm.defaults)(&mut fields);
    (P::read(&fields).expect("the parameters are valid"), algorithm.contender(&fields).expect("it starts"))
}

fn empty<P: Catalogued>(problem: &P) -> Instance<P> {
    Instance::finite(problem, Vec::new())
}
