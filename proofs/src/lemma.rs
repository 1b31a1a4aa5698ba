//! A potential or an invariant of any problem, checked from every position or along one input.

use std::sync::Arc;

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::{
    Adversary, Arena, Contender, Error, Instance, Mixture, Num, Problem, Question, Result, Run, Side,
    lazy_steps, with_epilogue,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Everywhere;
use crate::everywhere::{Argument, each_reachable_step, expected_unless_negative};

/// A function of the algorithm's run and the offline configuration.
pub type Function = dyn Fn(&Run<AnyProblem>, &AnyValue) -> Result<Num> + Send + Sync;

/// The statement that a function is never negative, and perhaps that it is a potential which shows a ratio.
#[derive(Clone)]
pub struct Lemma {
    /// The parameters.
    pub problem: AnyProblem,
    /// The algorithm.
    pub contender: Contender<AnyProblem>,
    /// The function.
    pub function: Arc<Function>,
    /// Whether it treats all names alike, so that positions may be taken up to renaming.
    pub ignores_names: bool,
    /// The ratio. An invariant has none, and its function is negative where it fails.
    pub ratio: Option<Num>,
    /// Whether a potential must start at 0, as it must for the bare ratio of a strict problem.
    pub starts_at_zero: bool,
    /// Whether the inequality must hold from each state that the dice can give, and not only on average over them.
    pub is_for_each_state: bool,
}

/// Both sides at one moment.
pub struct Pair {
    /// The states of the algorithm.
    pub online: Mixture<AnyProblem>,
    /// The offline configuration.
    pub offline: AnyValue,
    /// The function's expected value, or its value at a state where that is negative.
    pub value: Num,
}

/// Where a lemma fails.
#[allow(missing_docs)]
pub enum Breach {
    /// The function is negative here.
    Negative(Pair),
    /// The problem allows no additive constant, and the potential starts above 0.
    Start(Pair),
    /// The inequality fails on this step, for which the two sides pay `alg` and `opt`.
    Step { before: Pair, request: AnyValue, alg: Num, opt: Num, after: Pair },
}

impl Lemma {
    /// Checks every step from every reachable position, of which there may be at most `max_states`.
    pub fn everywhere(&self, max_states: usize) -> Result<Everywhere<AnyProblem>> {
        self.everywhere_showing(max_states, &|_, _, _| {})
    }

    /// The same, showing `see` what the two sides pay in each step, and how far the function rises.
    pub fn everywhere_showing(
        &self,
        max_states: usize,
        see: &dyn Fn(&Num, &Num, Num),
    ) -> Result<Everywhere<AnyProblem>> {
        let nothing = Instance::finite(&self.problem, Vec::new());
        if self.along(&nothing.requests, 1)?.is_some() {
            return Ok(Everywhere::Broken(nothing, String::new()));
        }
        let fault = |alg: &Num, opt: &Num, before: &Num, after: &Num| {
            see(alg, opt, after - before);
            (after.is_negative() || self.is_too_dear(alg, opt, before, after)).then(String::new)
        };
        let value = |online: &Mixture<AnyProblem>, offline: &AnyValue| self.value(online, offline);
        each_reachable_step(&self.arena()?, max_states, Argument { value: &value, fault: &fault })
    }

    /// The positions that it is about.
    pub fn arena(&self) -> Result<Arena<AnyProblem>> {
        let adversary = if self.is_for_each_state { Adversary::AdaptiveOnline } else { Adversary::Oblivious };
        Arena::new(&self.problem, &Question::Ratio(self.contender.clone(), adversary), self.ignores_names)
    }

    /// The first breach on `requests` and their epilogue. Each step is held against every lazy move from up to
    /// `max_offline` of the configurations that a schedule can be in.
    pub fn along(&self, requests: &[AnyValue], max_offline: usize) -> Result<Option<Breach>> {
        let mut online = Mixture::from(self.contender.start(&self.problem)?);
        let start = self.pair(&online, &self.problem.start(Side::Offline))?;
        if start.value.is_negative() {
            return Ok(Some(Breach::Negative(start)));
        }
        if self.starts_at_zero && start.value.is_positive() {
            return Ok(Some(Breach::Start(start)));
        }
        let mut reachable = IndexSet::<_, FxBuildHasher>::from_iter([start.offline]);
        for request in with_epilogue(&self.problem, requests).iter() {
            let mut reached = IndexSet::default();
            for before in self.cases(&online)? {
                let mut after = before.fork()?;
                let alg = after.serve(&self.problem, request)?;
                for from in reachable.iter().take(max_offline) {
                    let value_before = self.value(&before, from)?;
                    for (opt, to) in lazy_steps(&self.problem, from, request)? {
                        let value_after = self.value(&after, &to)?;
                        if value_after.is_negative() {
                            return Ok(Some(Breach::Negative(self.pair(&after, &to)?)));
                        }
                        if self.is_too_dear(&alg, &opt, &value_before, &value_after) {
                            let (before, after) = (self.pair(&before, from)?, self.pair(&after, &to)?);
                            return Ok(Some(Breach::Step {
                                before,
                                request: request.clone(),
                                alg,
                                opt,
                                after,
                            }));
                        }
                        reached.insert(to);
                    }
                }
            }
            online.serve(&self.problem, request)?;
            reachable = reached;
        }
        Ok(None)
    }

    /// The breach on an input that is known to have one.
    pub fn breach_on(&self, requests: &[AnyValue]) -> Result<Breach> {
        let breach = self.along(requests, usize::MAX)?;
        breach.ok_or_else(|| Error::Inconsistent("the lemma holds on the input that has broken it".into()))
    }

    fn is_too_dear(&self, alg: &Num, opt: &Num, before: &Num, after: &Num) -> bool {
        self.ratio.as_ref().is_some_and(|ratio| alg + after - before > ratio * opt)
    }

    /// What the inequality must hold from: the whole distribution, or each of its states.
    fn cases(&self, online: &Mixture<AnyProblem>) -> Result<Vec<Mixture<AnyProblem>>> {
        match self.is_for_each_state {
            true => online.runs().iter().map(|(_, run)| run.fork().map(Mixture::from)).collect(),
            false => Ok(vec![online.fork()?]),
        }
    }

    fn value(&self, online: &Mixture<AnyProblem>, offline: &AnyValue) -> Result<Num> {
        let values = online.runs().iter().map(|(chance, run)| Ok((chance, (self.function)(run, offline)?)));
        Ok(expected_unless_negative(&values.collect::<Result<Vec<_>>>()?))
    }

    fn pair(&self, online: &Mixture<AnyProblem>, offline: &AnyValue) -> Result<Pair> {
        Ok(Pair { online: online.fork()?, offline: offline.clone(), value: self.value(online, offline)? })
    }
}
