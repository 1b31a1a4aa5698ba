//! Evaluations and time to a counterexample: a hunt against proptest and Hypothesis, each on one thread.

use std::time::Duration;

use advsearch::catalogue::Catalogued;
use advsearch::{BUDGET, Bound, Contender, Instance, Search, Verdict, Watch, abilities, hunt, measure};
use rayon::prelude::*;

use crate::{SEEDS, empty, median, peers, timed};

pub const EVALS: u64 = 100_000;

/// A false claim.
pub struct Fault<P: Catalogued> {
    pub problem: P,
    contender: Contender<P>,
    claim: Bound,
}

/// One search with one seed. If it found nothing, its counts say where it stopped.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub found: bool,
    pub evals: u64,
    pub seconds: f64,
}

/// The attempts of advsearch, proptest and Hypothesis.
type Attempts = [Vec<Attempt>; 3];

pub struct Case {
    name: String,
    run: Box<dyn Fn() -> Attempts + Sync>,
}

pub fn case<P: Catalogued>(name: &str, (problem, contender): (P, Contender<P>), claim: &str) -> Case {
    let bound = Bound::parse(claim, &problem.variables()).expect("the claim is valid");
    let fault = Fault { claim: bound.read_as(contender.is_judged_strictly(&problem)), problem, contender };
    Case { name: format!("{}: {name} | `{claim}`", P::NAME), run: Box::new(move || fault.attack()) }
}

impl<P: Catalogued> Fault<P> {
    /// Whether a finite input refutes the claim, and by how much the algorithm is above it.
    pub fn judge(&self, requests: Vec<P::Request>) -> (bool, f64) {
        let Ok(costs) = measure(&Instance::finite(&self.problem, requests), &self.contender, BUDGET) else {
            return (false, -1e9);
        };
        let measured = advsearch::judge::Measured::from(costs);
        (measured.standing(&self.claim).is_above(), measured.excess(&self.claim).to_f64())
    }

    /// A hunt, and the length of a finite input that its witness gives.
    fn hunt(&self, seed: u64) -> (Attempt, Option<usize>) {
        let mut search = Search::of(EVALS);
        (search.seed, search.until_refuted, search.time) = (seed, true, Some(Duration::from_secs(30)));
        let (found, seconds) = timed(|| {
            hunt(&empty(&self.problem), &self.contender, Some(&self.claim), &search, &Watch::default())
        });
        let found = found.expect("its moves are legal");
        let witness = found.worst.filter(|_| found.verdict == Verdict::Refuted).map(|worst| worst.instance);
        let length = witness.as_ref().and_then(|witness| {
            let turns = std::iter::successors(Some(1), |turns| Some(turns + 1 + turns / 4)).take(50);
            turns
                .map(|turns| witness.unrolled(turns))
                .find(|requests| self.judge(requests.clone()).0)
                .map(|requests| requests.len())
        });
        (Attempt { found: witness.is_some(), evals: found.evals, seconds }, length)
    }

    fn attack(&self) -> Attempts {
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
        let hunts = || Vec::from_iter((0..SEEDS).map(|seed| self.hunt(seed)));
        let (ours, lengths): (Vec<_>, Vec<_>) =
            std::thread::scope(|scope| scope.spawn(|| alone.install(hunts)).join())
                .expect("no hunt panics")
                .into_iter()
                .unzip();
        // The peers are told how long an input must be, which a hunt has to find out.
        let enough = 2 * lengths.into_iter().flatten().min().unwrap_or(0);
        let length = abilities::search_hints(&self.problem).length.max(enough);
        [ours, peers::proptest(self, length), peers::hypothesis(self, length)]
    }
}

fn found(attempts: &[Attempt]) -> usize {
    attempts.iter().filter(|attempt| attempt.found).count()
}

fn evals(attempts: &[Attempt]) -> f64 {
    median(attempts.iter().map(|attempt| attempt.evals as f64))
}

fn seconds(attempts: &[Attempt]) -> f64 {
    median(attempts.iter().map(|attempt| attempt.seconds))
}

pub fn compare() {
    println!(
        "Each cell: the seeds that found it, and the median evaluations and seconds until found or stopped.\n"
    );
    println!("| Fault | Claim | advsearch | proptest | Hypothesis |\n|---|---|---|---|---|");
    let run = |case: &Case| {
        let all = (case.run)();
        let cells =
            all.each_ref().map(|one| format!("{}, {:.0}, {:.3}", found(one), evals(one), seconds(one)));
        println!("| {} | {} |", case.name, cells.join(" | "));
        all
    };
    let only = std::env::var("FAULT").unwrap_or_default();
    let cases = Vec::from_iter(crate::suite::all().into_iter().filter(|case| case.name.contains(&only)));
    let results: Vec<Attempts> = cases.par_iter().with_max_len(1).map(run).collect();
    println!();
    for (index, name) in ["advsearch", "proptest", "Hypothesis"].into_iter().enumerate() {
        let count = |least: usize| results.iter().filter(|all| found(&all[index]) >= least).count();
        let against = |figure: fn(&[Attempt]) -> f64| {
            median(results.iter().map(|all| figure(&all[index]) / figure(&all[0])))
        };
        println!(
            "{name}: of {} faults, {} found with every seed and {} with some; at the median fault, {:.1} times advsearch's evaluations and {:.1} times its time",
            results.len(),
            count(SEEDS as usize),
            count(1),
            against(evals),
            against(seconds)
        );
    }
}
