//! The catalogue's claims and its Z3 proofs, as jobs.

use std::sync::{Arc, LazyLock};

use super::{Args, Job, Outcome};
use crate::catalogue::{Catalogued, Visitor, visit_problems};
use crate::format::{Names, show_instance};
use crate::judge::Ruling;
use crate::smt::{Sample, THEOREMS, Theorem, Z3};
use crate::{Error, Expected, Result, Verdict, Watch, check, stored::witness_file as witness};

/// Every claim, or its sabotaged twin.
pub(super) fn claims(sabotage: bool) -> Vec<Job> {
    let mut jobs = Jobs { all: Vec::new(), sabotage };
    visit_problems(&mut jobs);
    jobs.all
}

struct Jobs {
    all: Vec<Job>,
    sabotage: bool,
}

impl Visitor for Jobs {
    fn visit<P: Catalogued>(&mut self) {
        for claim in P::claims() {
            let (id, sabotage) = (claim.id, self.sabotage);
            let (test, expected) = match (sabotage, claim.expected) {
                (false, expected) => (claim.test, expected),
                (true, Expected::Holds) => (claim.sabotage, Expected::Refuted),
                (true, Expected::Refuted) => (claim.sabotage, Expected::Holds),
            };
            let run = move |effort, watch: &Watch| {
                let checked = check::run(&test, effort, watch)?;
                let witness = checked.witness.map(|input| {
                    let saved = witness::of_statement(&input, (!sabotage).then_some(id));
                    (show_instance(&input, &Names::default()), saved.into())
                });
                Ok(Outcome {
                    verdict: checked.verdict,
                    scope: checked.scope,
                    witness,
                    error: None,
                    story: None,
                })
            };
            self.all.push(Job {
                id: id.into(),
                statement: claim.statement.into(),
                expected,
                run: Box::new(run),
            });
        }
    }
}

/// The samples of every problem, for tying the proofs to the code.
struct Samples(u64, Result<Vec<(&'static str, Sample)>>);

impl Visitor for Samples {
    fn visit<P: Catalogued>(&mut self) {
        self.1 = self.1.clone().and_then(|so_far| Ok([so_far, P::samples(self.0)?].concat()));
    }
}

pub(super) fn proofs(args: &Args, z3: &Arc<LazyLock<Result<Z3>>>) -> Vec<Job> {
    let (seed, stronger, patience) = (args.seed, args.sabotage, args.timeout);
    let samples = Arc::new(LazyLock::new(move || {
        let mut samples = Samples(seed, Ok(Vec::new()));
        visit_problems(&mut samples);
        samples.1
    }));
    let job = |&theorem: &Theorem| {
        let (z3, samples) = (z3.clone(), samples.clone());
        let run = move |_, watch: &Watch| {
            let mut z3 = Result::clone(&z3)?;
            z3.patience = patience;
            let own = samples
                .as_ref()
                .as_ref()
                .map_err(Error::clone)?
                .iter()
                .filter(|sample| sample.0 == theorem.id());
            let own: Vec<Sample> = own.map(|sample| sample.1.clone()).collect();
            let (verdict, scope) =
                match theorem.tie(&z3, &own, watch).and_then(|()| theorem.prove(&z3, stronger, watch)) {
                    Err(Error::Limit(why)) => (Verdict::Inconclusive, why),
                    judged => judged.map(|(verdict, scope)| {
                        (verdict, format!("{scope}; tied to {} real steps", own.len()))
                    })?,
                };
            Ok(Ruling { verdict, scope }.into())
        };
        let expected = if stronger { Expected::Refuted } else { Expected::Holds };
        Job { id: theorem.id().into(), statement: theorem.statement().into(), expected, run: Box::new(run) }
    };
    THEOREMS.iter().map(job).collect()
}
