//! Runs the catalogue's claims and its Z3 proofs, or the claims of a config.

mod catalogued;
mod claim;
mod gate;
mod job;
mod own;
mod same;
mod saved;

use advsearch_model::parallel;

use self::catalogued::Prover;
pub use self::claim::ClaimResult;
use self::claim::Ready;
pub use self::job::CheckJob;
use super::monitor::{Extent, Monitor};
use crate::catalogue::Catalogue;
use crate::z3::THEOREMS;
use crate::{Error, Result, Watch};

/// What came of some claims.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckResult {
    /// Each that was run.
    pub claims: Vec<ClaimResult>,
    /// The ids of the proofs that were left out, since there is no Z3.
    pub skipped: Vec<String>,
    /// Why there is none, if any were.
    pub no_z3: Option<Error>,

    pub(crate) only_proofs: bool,
}

impl CheckResult {
    /// Whether some claim was run, and each that was came out as expected.
    pub fn has_passed(&self) -> bool {
        !self.claims.is_empty() && self.claims.iter().all(ClaimResult::has_passed)
    }
}

/// Runs the catalogue's claims and its Z3 proofs, or the claims of a config.
pub fn check(catalogue: &Catalogue, job: &CheckJob, monitor: &dyn Monitor) -> Result<CheckResult> {
    refuse_conflicts(job)?;
    let prover = Prover::new(catalogue, job);
    let mut claims = match &job.config {
        Some(path) => own::claims(catalogue, path, job)?,
        None if job.only_proofs => prover.proofs(),
        None => catalogued::claims(catalogue, job)?.into_iter().chain(prover.proofs()).collect(),
    };
    select(&mut claims, &job.prefixes)?;
    if claims.is_empty() {
        return Err(Error::Limit("the catalogue has no such claims".into()));
    }
    let is_proof =
        |claim: &Ready| job.config.is_none() && THEOREMS.iter().any(|theorem| theorem.id() == claim.id);
    let no_z3 = if claims.iter().any(is_proof) { prover.z3().err() } else { None };
    let skipped =
        claims.extract_if(.., |claim| no_z3.is_some() && is_proof(claim)).map(|claim| claim.id).collect();

    let (watch, done) = (monitor.interruptible(), Watch::default());
    let run = |index: usize| {
        done.say(claims[index].id.clone());
        let result = claims[index].result(watch);
        done.advance(1);
        result
    };
    let extent = Extent { unit: "claims", total: Some(claims.len() as u64), time: None };
    let claims = monitor.showing(&done, extent, || parallel::map_long(claims.len(), run));
    Ok(CheckResult { claims, skipped, no_z3, only_proofs: job.only_proofs })
}

fn refuse_conflicts(job: &CheckJob) -> Result<()> {
    let cause = match job.config {
        Some(_) if job.only_proofs => "--config is for `check`",
        Some(_) if job.sabotage || job.evals.is_some() => "a config takes neither `sabotage` nor `evals`",
        None if job.update => "`update` needs a config",
        _ if job.evals == Some(0) => "`evals` must be at least 1",
        _ if job.evals.is_some() && job.thorough => "give either `evals` or `thorough`",
        _ => return Ok(()),
    };
    Err(Error::input(cause))
}

/// Keeps the claims that start with one of `prefixes`, if there are any.
fn select(claims: &mut Vec<Ready>, prefixes: &[String]) -> Result<()> {
    let is_unknown = |prefix: &&String| !claims.iter().any(|claim| claim.id.starts_with(*prefix));
    if let Some(prefix) = prefixes.iter().find(is_unknown) {
        let ids = || claims.iter().map(|claim| claim.id.as_str());
        return Err(Error::unknown(
            "claim or prefix",
            prefix,
            ids().filter_map(|id| id.split('/').next()).chain(ids()),
        ));
    }
    claims.retain(|claim| prefixes.is_empty() || prefixes.iter().any(|prefix| claim.id.starts_with(prefix)));
    Ok(())
}
