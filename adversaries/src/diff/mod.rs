//! Finds the shortest input on which two algorithms pay differently, or shows that there is none.

mod inputs;
mod search;

use std::time::{Duration, Instant};

use advsearch_model::erased::AnyProblem;
use advsearch_model::{Contender, Domain, Error, Instance, Result, Verdict, Watch};
use advsearch_proofs::judge::Ruling;
use advsearch_proofs::sameness::{self, Difference, Pair, Sameness};

use self::search::{Searcher, Surprise};
use crate::{Failure, Search, check_contract, check_long_runs, first_setting};

/// How long a proof is tried for, where it waits for a program and the search has no limit on its time.
const PROOF_TIME: Duration = Duration::from_secs(10);
/// How many inputs are tried beside a proof, since that takes the keys on trust.
const EVALS_BESIDE_A_PROOF: u64 = 300;
/// The most states whose steps are compared with those of long runs.
const VETTED_STATES: usize = 3000;

/// Two algorithms to compare.
pub struct Comparison {
    /// The two as they are run.
    pub pair: Pair,
    /// The same with programs' reports of their states taken on trust, if there are programs.
    pub trusted: Option<Pair>,
    /// The most states of a proof.
    pub max_states: usize,
    /// The limits of the search, and its seed.
    pub search: Search,
}

/// What a comparison has found.
pub struct Compared {
    /// The verdict on the claim that the two pay the same at every step of every input.
    pub ruling: Ruling,
    /// The input that refutes it.
    pub witness: Option<(Instance<AnyProblem>, Difference)>,
    /// How many inputs were tried.
    pub evals: u64,
    /// How many states the proof has.
    pub states: Option<usize>,
}

impl Comparison {
    /// The most states of a proof, unless the user says otherwise.
    pub const MAX_STATES: usize = 500_000;

    /// Compares the two at the parameters of `start`, but for what their domains vary. Its requests come first.
    pub fn run(&self, start: &Instance<AnyProblem>, watch: &Watch) -> Result<Compared, Failure<AnyProblem>> {
        let began = Instant::now();
        let domain = self.domain(&start.problem)?;
        let problem = first_setting(&domain, &start.problem)?;
        let mut searcher = Searcher::new(&self.pair, &problem, &domain, &self.search, (watch, began))?;
        let (mut states, mut no_proof) = (None, String::new());
        match self.prove(&problem, &domain, watch) {
            Ok(Some(Sameness::Broken(requests))) => {
                let input = Instance::finite(&problem, requests);
                if let Some(compared) = searcher.refute_by_shortest(input)? {
                    return Ok(compared);
                }
            }
            Ok(Some(Sameness::Holds(count))) => states = Some(count),
            Ok(None) => {}
            // The search meets a fault again, and shrinks its input.
            Err(error) => no_proof = format!("; there is no proof, since {error}"),
        }
        let evals = if states.is_some() { EVALS_BESIDE_A_PROOF } else { u64::MAX };
        let given = Instance::finite(&problem, start.unrolled(inputs::turns(start)));
        let ruling = match searcher.search(given, evals) {
            Err(Surprise::Differs(input)) => return searcher.refute(input),
            Err(Surprise::Fails(Error::Limit(why), _)) => Ruling::new(Verdict::Inconclusive, why),
            Err(Surprise::Fails(error, input)) => return Err(searcher.failure(input, error)),
            Ok(ruling) => match states {
                Some(states) => self.proved(&problem, states)?,
                None => Ruling { scope: ruling.scope + &no_proof, ..ruling },
            },
        };
        let states = states.filter(|_| ruling.verdict == Verdict::Proved);
        Ok(Compared { ruling, witness: None, evals: searcher.evals(), states })
    }

    /// The inputs that both are meant for.
    fn domain(&self, problem: &AnyProblem) -> Result<Domain<AnyProblem>> {
        let pair = self.pair.clone();
        let starts = move |problem: &AnyProblem| {
            pair.0.iter().filter(|side| side.is_online()).try_for_each(|side| side.start(problem).map(drop))
        };
        let domain = self.pair.0[0].domain().clone().and(self.pair.0[1].domain().clone());
        let domain = match domain.knobs().is_empty() {
            true => domain,
            false => domain.assuming({
                let starts = starts.clone();
                move |problem| starts(problem).is_ok()
            }),
        };
        starts(&first_setting(&domain, problem).unwrap_or_else(|_| problem.clone())).map(|()| domain)
    }

    /// What the positions of the two show, if both have keys.
    fn prove(
        &self,
        problem: &AnyProblem,
        domain: &Domain<AnyProblem>,
        watch: &Watch,
    ) -> Result<Option<Sameness>> {
        let pair = self.trusted.as_ref().unwrap_or(&self.pair);
        let has_key =
            |side: &Contender<AnyProblem>| side.start(problem).is_ok_and(|run| !run.is_hidden(problem));
        if !pair.0.iter().all(has_key) {
            return Ok(None);
        }
        if !domain.is_plain() {
            return Err(Error::Limit("the parameters vary, or the requests are restricted".into()));
        }
        let time = self.search.time.map(|time| time / 2).or(self.trusted.as_ref().map(|_| PROOF_TIME));
        watch.say("listing".into());
        watch.until(time.and_then(|time| Instant::now().checked_add(time)), || {
            let arena = pair.arena(problem)?;
            let found = sameness::everywhere(&arena, self.max_states)?;
            if let Sameness::Holds(states) = found {
                check_contract(&arena)?;
                for side in &pair.0 {
                    check_long_runs(problem, side, states.min(VETTED_STATES))?;
                }
            }
            Ok(Some(found))
        })
    }

    fn proved(&self, problem: &AnyProblem, states: usize) -> Result<Ruling> {
        let assumed = match self.trusted.as_ref().unwrap_or(&self.pair).arena(problem)?.is_symmetric() {
            true => ", up to renaming (this assumes that names make no difference)",
            false => "",
        };
        let states =
            if states == 1 { "their one state".into() } else { format!("all their {states} states") };
        let scope = format!("the two pay the same at every step of every input, by {states}{assumed}");
        Ok(Ruling::new(Verdict::Proved, scope))
    }
}
