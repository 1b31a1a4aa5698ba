//! Checks an invariant or a potential function at every step of one input.

use std::sync::Arc;

use advsearch_model::{
    Contender, Error, Finding, Instance, Mixture, Num, Problem, Result, Run, Side, lazy_steps, with_epilogue,
};
use rustc_hash::FxHashSet;

/// The most offline configurations that a potential is checked against at one step.
const MAX_OFFLINE: usize = 100_000;

/// One request, and what it did to the algorithm. A deterministic algorithm's mixtures hold one run each.
pub struct Step<'a, P: Problem> {
    /// How many requests came before.
    pub index: usize,
    /// The request.
    pub request: &'a P::Request,
    /// The algorithm's states before it.
    pub before: &'a Mixture<P>,
    /// The algorithm's states after it.
    pub after: &'a Mixture<P>,
    /// Its expected cost.
    pub cost: Num,
}

/// Judges `invariant` after every request of `instance`, one turn of a cycle included, up to the first violation.
pub fn check_steps<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    mut invariant: impl FnMut(&Step<P>) -> Result<Finding>,
) -> Result<Finding> {
    each_step(instance, contender, &mut invariant)
}

/// Compiled once for each problem, and not once for each invariant.
fn each_step<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    invariant: &mut dyn FnMut(&Step<P>) -> Result<Finding>,
) -> Result<Finding> {
    let (problem, requests) = (&instance.problem, instance.unrolled(1));
    let requests = with_epilogue(problem, &requests);
    let mut after = Mixture::from(contender.start_on(problem, &requests)?);
    let mut finding = Finding::Vacuous;
    for (index, request) in requests.iter().enumerate() {
        let before = after.fork()?;
        let cost = after.serve(problem, request)?;
        finding = finding.and(invariant(&Step { index, request, before: &before, after: &after, cost })?);
        if let Finding::Violated(how) = finding {
            return Ok(Finding::Violated(format!("at request {}, {how}", index + 1)));
        }
    }
    Ok(finding)
}

/// Judges every step against every lazy move from every configuration that an offline schedule can be in.
///
/// `judge` sees the offline configurations before and after, and the move's cost.
pub fn check_against_offline<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    mut judge: impl FnMut(&Step<P>, [&P::Config; 2], &Num) -> Result<Finding>,
) -> Result<Finding> {
    each_offline_step(instance, contender, &mut judge)
}

type OfflineJudge<'a, P> = dyn FnMut(&Step<P>, [&<P as Problem>::Config; 2], &Num) -> Result<Finding> + 'a;

fn each_offline_step<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    judge: &mut OfflineJudge<P>,
) -> Result<Finding> {
    let problem = &instance.problem;
    let mut reachable = FxHashSet::from_iter([problem.start(Side::Offline)]);
    each_step(instance, contender, &mut |step| {
        if reachable.len() > MAX_OFFLINE {
            return Err(Error::Limit(format!(
                "more than {MAX_OFFLINE} offline configurations are reachable"
            )));
        }
        let mut finding = Finding::Vacuous;
        for offline in std::mem::take(&mut reachable) {
            for (cost, next) in lazy_steps(problem, &offline, step.request)? {
                finding = finding.and(judge(step, [&offline, &next], &cost)?);
                reachable.insert(next);
            }
        }
        Ok(finding)
    })
}

type Function<P> = dyn Fn(&P, &Run<P>, &<P as Problem>::Config) -> Result<Num> + Send + Sync;

/// A potential argument: a function that is never negative and that, at every step, satisfies
/// `algorithm's cost + rise in potential <= ratio * offline cost`.
#[derive(Clone)]
pub struct Potential<P: Problem> {
    /// The competitive ratio that it shows.
    pub ratio: Num,
    function: Arc<Function<P>>,
}

impl<P: Problem> Potential<P> {
    /// A potential of the algorithm's run and the offline configuration.
    pub fn new(
        ratio: impl Into<Num>,
        function: impl Fn(&P, &Run<P>, &P::Config) -> Result<Num> + Send + Sync + 'static,
    ) -> Self {
        Potential { ratio: ratio.into(), function: Arc::new(function) }
    }

    /// Its value for one run.
    pub fn value(&self, problem: &P, run: &Run<P>, offline: &P::Config) -> Result<Num> {
        (self.function)(problem, run, offline)
    }

    /// How much room the inequality has on a step. It fails where this is negative.
    pub fn slack(&self, alg_cost: &Num, offline_cost: &Num, before: &Num, after: &Num) -> Num {
        &self.ratio * offline_cost - alg_cost - (after - before)
    }

    /// How a step breaks the argument, if it does.
    pub(crate) fn fault(&self, alg: &Num, offline: &Num, before: &Num, after: &Num) -> Option<String> {
        let fails = self.slack(alg, offline, before, after).is_negative()
            || before.is_negative()
            || after.is_negative();
        fails.then(|| {
            format!(
                "the algorithm pays {alg}, the offline schedule pays {offline}, and the potential goes from \
                 {before} to {after}, which does not show the ratio {}",
                self.ratio
            )
        })
    }

    /// Checks every step of `instance` against every lazy offline schedule, optimal or not.
    pub fn check(&self, instance: &Instance<P>, contender: &Contender<P>) -> Result<Finding> {
        check_against_offline(instance, contender, |step, [from, to], offline_cost| {
            let before = step.before.expect(|run| self.value(&instance.problem, run, from))?;
            let after = step.after.expect(|run| self.value(&instance.problem, run, to))?;
            Ok(self
                .fault(&step.cost, offline_cost, &before, &after)
                .map_or(Finding::Holds, Finding::Violated))
        })
    }
}
