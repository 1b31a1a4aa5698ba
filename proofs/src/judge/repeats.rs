//! One run of a black box is a sample of one, until more runs agree with it.
//!
//! If a claim is true of the expected cost, then by Markov's inequality a run costs as much as `alg` with a chance of
//! at most `allowed / alg`. That gives the number of runs after which agreement is no longer luck.

use advsearch_model::{Basis, Instance, Num, Pace, Problem, Result, Trail, with_epilogue};

use super::examiner::prefix;
use super::{Examiner, Measured};

/// The chance of a wrong refutation that the runs aim for.
const RISK: f64 = 1e-9;
/// The most runs, and the most requests in all of them, to check any cost.
const FOR_A_COST: (usize, usize) = (400, 8192);
/// The same to check a violation.
const FOR_A_VIOLATION: (usize, usize) = (4000, 16_384);
/// Inputs up to the first length get at least the second number of runs, and all others two.
const SHORT: (usize, usize) = (2000, 8);

impl<P: Problem> Examiner<'_, P> {
    /// Runs a black box again on the finite input that `measured` rests on. If the runs differ this returns false,
    /// and the algorithm must be sampled.
    #[doc(hidden)]
    pub fn repeat(&self, instance: &Instance<P>, measured: &mut Measured) -> Result<bool> {
        let problem = &instance.problem;
        let is_open = !self.contender.is_online() || self.contender.start(problem)?.fork().is_ok();
        if is_open && self.contender.black_box_rival(problem).is_none() {
            return Ok(true);
        }
        let (length, alg, opt) = match (measured.broken_prefix(), &measured.costs.basis) {
            (Some((length, costs)), _) => (length, &costs.alg, &costs.opt_upper),
            (None, Basis::Observed { turns, whole: Some(whole) }) => {
                (instance.requests.len() + turns * instance.cycle.len(), &whole[0], &whole[1])
            }
            (None, _) if instance.is_endless() => return Ok(true),
            (None, _) => (instance.requests.len(), &measured.costs.alg, &measured.costs.opt_upper),
        };
        let allowed = self
            .claim
            .filter(|_| self.is_broken(measured))
            .map(|claim| claim.allows(opt, false).unwrap_or_else(|| &claim.ratio * opt));
        let runs = runs_needed(
            length,
            allowed.filter(|_| alg.is_positive()).map(|allowed| (allowed / alg).to_f64()),
        );
        let input = prefix(instance, length);
        let requests = with_epilogue(problem, &input.requests);
        // A violation is confirmed one request at a time, however long it is.
        let pace = if self.is_broken(measured) { Pace::OneByOne } else { Pace::affordable(length) };
        let agreed = Trail::agreed(problem, self.contender, &requests, 1..runs + 1, pace)?;
        if agreed.is_none_or(|trail| trail.total != *alg) {
            return Ok(false);
        }
        measured.alike_runs = Some(runs + 1);
        Ok(true)
    }

    /// What a black box pays for a finite input, and in how many runs, if they agree. A long input is run twice.
    #[doc(hidden)]
    pub fn agreed_cost(&self, instance: &Instance<P>) -> Result<Option<(Num, u64)>> {
        let requests = with_epilogue(&instance.problem, &instance.requests);
        let (length, pace) = (instance.requests.len(), Pace::affordable(requests.len()));
        let runs = runs_needed(length, None) + u64::from(length <= SHORT.0);
        let agreed = Trail::agreed(&instance.problem, self.contender, &requests, 0..runs, pace)?;
        Ok(agreed.map(|trail| (trail.total, runs)))
    }
}

/// How often to run an input of `length`. For a violation, `share` is the part of its cost that the claim allows.
fn runs_needed(length: usize, share: Option<f64>) -> u64 {
    let affordable = |(runs, requests): (usize, usize)| runs.min(requests / length.max(1));
    let least = affordable(FOR_A_COST).max(if length <= SHORT.0 { SHORT.1 } else { 2 });
    let wanted = match share {
        Some(share) if share >= 1.0 => usize::MAX,
        Some(share) if share > 0.0 => (RISK.ln() / share.ln()).ceil() as usize,
        _ => 0,
    };
    least.max(wanted.min(affordable(FOR_A_VIOLATION))) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_violation_gets_more_runs_and_a_long_input_fewer() {
        assert_eq!([1, 100, 2000, 1_000_000].map(|length| runs_needed(length, None)), [400, 81, 8, 2]);
        assert_eq!([0.0, 0.5, 0.99, 1.0].map(|share| runs_needed(1, Some(share))), [400, 400, 2062, 4000]);
        assert_eq!(runs_needed(4096, Some(0.99)), 4);
    }
}
