//! The catalogue's claims and its Z3 proofs, ready to run.

use std::sync::OnceLock;

use super::claim::{Outcome, Ready};
use super::job::CheckJob;
use crate::catalogue::{Catalogue, each_once};
use crate::claim_tests::Effort;
use crate::erased::{Statement, Tried};
use crate::jobs::witness::WitnessFile;
use crate::judge::Ruling;
use crate::z3::{Sample, THEOREMS, Theorem, Z3};
use crate::{Error, Expected, Result, Verdict, Watch, counted};

/// Every claim, or its sabotaged twin.
pub fn claims<'a>(catalogue: &Catalogue, job: &CheckJob) -> Result<Vec<Ready<'a>>> {
    let effort = Effort { seed: job.seed, evals: job.evals() };
    let all = Vec::from_iter(catalogue.entries().iter().flat_map(|entry| (entry.claims)()));
    each_once("claim", all.iter().map(|claim| claim.id()))?;
    Ok(all.into_iter().map(|claim| ready(claim, job.sabotage, effort)).collect())
}

fn ready<'a>(claim: Box<dyn Statement>, sabotage: bool, effort: Effort) -> Ready<'a> {
    let (id, statement, expected) = (claim.id(), claim.words().into(), expected(claim.expected(), sabotage));
    let run = move |watch: &Watch| {
        let Tried { ruling, witness, inequalities } = claim.run(expected, effort, watch)?;
        let witness = witness.map(|input| WitnessFile::of_statement(&input, (!sabotage).then_some(id)));
        Ok(Outcome { witness, inequalities, ..ruling.into() })
    };
    Ready { id: id.into(), statement, expected, run: Box::new(run) }
}

fn expected(of_claim: Expected, sabotage: bool) -> Expected {
    match (of_claim, sabotage) {
        (expected, false) => expected,
        (Expected::Holds, true) => Expected::Refuted,
        (Expected::Refuted, true) => Expected::Holds,
    }
}

/// The proofs, and what they share. Z3 is looked for, and the samples are drawn, only when they are needed.
pub struct Prover<'a> {
    catalogue: &'a Catalogue,
    job: &'a CheckJob,
    z3: OnceLock<Result<Z3>>,
    samples: OnceLock<Result<Vec<(&'static str, Sample)>>>,
}

impl<'a> Prover<'a> {
    pub fn new(catalogue: &'a Catalogue, job: &'a CheckJob) -> Prover<'a> {
        Prover { catalogue, job, z3: OnceLock::new(), samples: OnceLock::new() }
    }

    pub fn z3(&self) -> Result<Z3> {
        self.z3.get_or_init(Z3::find).clone()
    }

    pub fn proofs(&self) -> Vec<Ready<'_>> {
        let is_listed = |theorem: &&Theorem| {
            self.catalogue.entries().iter().any(|entry| entry.theorems.contains(&theorem.id()))
        };
        let ready = |&theorem: &Theorem| Ready {
            id: theorem.id().into(),
            statement: theorem.statement().into(),
            expected: expected(Expected::Holds, self.job.sabotage),
            run: Box::new(move |watch| self.prove(theorem, watch).map(Outcome::from)),
        };
        THEOREMS.iter().filter(is_listed).map(ready).collect()
    }

    fn prove(&self, theorem: Theorem, watch: &Watch) -> Result<Ruling> {
        let (mut z3, samples) = (self.z3()?, self.samples_of(theorem)?);
        z3.patience = self.job.timeout;
        match theorem.tie(&z3, &samples, watch).and_then(|()| theorem.prove(&z3, self.job.sabotage, watch)) {
            Ok((verdict, scope)) => Ok(Ruling::new(
                verdict,
                format!("{scope}; tied to {}", counted(samples.len() as u64, "real step")),
            )),
            Err(Error::Limit(why)) => Ok(Ruling::new(Verdict::Inconclusive, why)),
            Err(error) => Err(error),
        }
    }

    /// The real steps that tie `theorem` to the code.
    fn samples_of(&self, theorem: Theorem) -> Result<Vec<Sample>> {
        let draw = || {
            let drawn = self.catalogue.entries().iter().map(|entry| (entry.samples)(self.job.seed));
            drawn.collect::<Result<Vec<_>>>().map(|each| each.concat())
        };
        let all = self.samples.get_or_init(draw).as_ref().map_err(Error::clone)?;
        Ok(all.iter().filter(|(id, _)| *id == theorem.id()).map(|(_, sample)| sample.clone()).collect())
    }
}
