//! Who finds a counterexample in the same time: a hunt, proptest or Hypothesis, each on one thread.

use std::time::Duration;

use advsearch::catalogue::Catalogued;
use advsearch::{BUDGET, Bound, Contender, Instance, Search, Verdict, Watch, abilities, hunt, measure};
use rayon::prelude::*;

use crate::{SEEDS, empty, median, on_threads, peers, timed};

/// How long each tool may search with one seed.
pub fn patience() -> f64 {
    std::env::var("POWER_SECONDS").map_or(2.0, |text| text.parse().expect("POWER_SECONDS is a number"))
}

/// A false claim.
pub struct Fault<P: Catalogued> {
    pub problem: P,
    contender: Contender<P>,
    claim: Bound,
    /// The most requests that a peer draws.
    pub length: usize,
}

/// One search with one seed. If it found nothing, its counts say where it stopped.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub found: bool,
    pub evals: u64,
    pub seconds: f64,
}

#[derive(Clone, Copy, Debug)]
enum Tool {
    Advsearch,
    Proptest,
    Hypothesis,
}

pub struct Case {
    name: String,
    /// A tool's attempt with each seed.
    run: Box<dyn Fn(Tool) -> Vec<Attempt> + Sync>,
}

pub fn case<P: Catalogued>(name: &str, fault: (P, Contender<P>), claim: &str) -> Case {
    Fault::new(fault, claim).case(name, claim)
}

impl<P: Catalogued> Fault<P> {
    pub fn new((problem, contender): (P, Contender<P>), claim: &str) -> Self {
        let claim = Bound::parse(claim, &problem.variables()).expect("the claim is valid");
        let (claim, length) =
            (claim.read_as(contender.is_judged_strictly(&problem)), abilities::search_hints(&problem).length);
        Fault { problem, contender, claim, length }
    }

    /// The same, which `witness` must refute. The peers are told how long an input is enough, and a hunt is not.
    pub fn shown_by(self, witness: Vec<P::Request>) -> Self {
        let length = self.length.max(2 * witness.len());
        assert!(self.judge(witness).0, "a witness is within {}", self.claim);
        Fault { length, ..self }
    }

    pub fn case(self, name: &str, claim: &str) -> Case {
        let run = move |tool| match tool {
            Tool::Advsearch => self.hunts(),
            Tool::Proptest => peers::proptest(&self),
            Tool::Hypothesis => peers::hypothesis(&self),
        };
        Case { name: format!("{}: {name} | `{claim}`", P::NAME), run: Box::new(run) }
    }

    /// Whether a finite input refutes the claim, and by how much the algorithm is above it.
    pub fn judge(&self, requests: Vec<P::Request>) -> (bool, f64) {
        let Ok(costs) = measure(&Instance::finite(&self.problem, requests), &self.contender, BUDGET) else {
            return (false, -1e9);
        };
        let measured = advsearch::judge::Measured::from(costs);
        (measured.standing(&self.claim).is_above(), measured.excess(&self.claim).to_f64())
    }

    /// A hunt's time includes confirming and shrinking its witness, so that all of it must fit.
    fn hunt(&self, seed: u64) -> Attempt {
        let mut search = Search::of(u64::MAX);
        (search.seed, search.until_refuted, search.time) =
            (seed, true, Some(Duration::from_secs_f64(patience())));
        let (found, seconds) = timed(|| {
            hunt(&empty(&self.problem), &self.contender, Some(&self.claim), &search, &Watch::default())
        });
        let found = found.expect("its moves are legal");
        Attempt {
            found: found.verdict == Verdict::Refuted && seconds <= patience(),
            evals: found.evals,
            seconds,
        }
    }

    fn hunts(&self) -> Vec<Attempt> {
        let hunts = || Vec::from_iter((0..SEEDS).map(|seed| self.hunt(seed)));
        std::thread::scope(|scope| scope.spawn(|| on_threads(1, hunts)).join()).expect("no hunt panics")
    }
}

fn found(attempts: &[Attempt]) -> usize {
    attempts.iter().filter(|attempt| attempt.found).count()
}

/// The faults that the search was not tuned on.
pub fn compare() {
    attack(crate::unseen::all(), &[Tool::Advsearch, Tool::Proptest, Tool::Hypothesis]);
}

/// Those that it was, which only show whether a change has lost something.
pub fn tuned() {
    attack(crate::suite::all(), &[Tool::Advsearch]);
}

fn attack(mut cases: Vec<Case>, tools: &[Tool]) {
    println!(
        "Each cell: the seeds that found it, and the median evaluations and seconds until found or stopped.\n"
    );
    let headings = String::from_iter(tools.iter().map(|tool| format!(" {tool:?} |")));
    println!("| Fault | Claim |{headings}\n|---|---|{}", "---|".repeat(tools.len()));
    let cell = |attempts: &Vec<Attempt>| {
        let evals = median(attempts.iter().map(|attempt| attempt.evals as f64));
        format!(
            " {}, {evals:.0}, {:.3} |",
            found(attempts),
            median(attempts.iter().map(|attempt| attempt.seconds))
        )
    };
    let run = |case: &Case| {
        let attempts = Vec::from_iter(tools.iter().map(|&tool| (case.run)(tool)));
        println!("| {} |{}", case.name, String::from_iter(attempts.iter().map(cell)));
        attempts
    };
    let only = std::env::var("FAULT").unwrap_or_default();
    cases.retain(|case| case.name.contains(&only));
    let results: Vec<_> = cases.par_iter().with_max_len(1).map(run).collect();
    println!();
    for (index, tool) in tools.iter().enumerate() {
        let seeds = Vec::from_iter(results.iter().map(|attempts| found(&attempts[index])));
        let count = |least: usize| seeds.iter().filter(|&&seeds| seeds >= least).count();
        println!(
            "{tool:?}: of {} faults, {} found with every seed and {} with some; {} runs in all",
            results.len(),
            count(SEEDS as usize),
            count(1),
            seeds.iter().sum::<usize>()
        );
    }
}
