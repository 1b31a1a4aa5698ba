//! What a cycle of requests costs when it repeats for ever.
//!
//! The algorithm's states at the start of each turn are listed until no new one appears, which gives its exact
//! long-run cost. The optimum's is bounded by a stretch of a schedule that ends where it began.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::chain::{Stage, long_run_cost};
use crate::optimum::unclosed_optimum;
use crate::referee::apply_own;
use crate::{Contender, Costs, Error, Instance, Mixture, Num, Problem, Result, Run, Side};

pub(crate) fn long_run_costs<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    budget: u64,
) -> Result<Costs> {
    let alg = algorithm_rate(instance, contender, budget)?;
    let opt = offline_rate(instance, budget)?;
    Ok(Costs { alg, opt_lower: opt.clone(), opt_upper: opt, per_turn: true })
}

fn algorithm_rate<P: Problem>(instance: &Instance<P>, contender: &Contender<P>, budget: u64) -> Result<Num> {
    let problem = &instance.problem;
    let mut seen: IndexSet<Vec<u8>, FxBuildHasher> = IndexSet::default();
    let mut waiting = std::collections::VecDeque::new();
    let mut stages = Vec::new();
    let mut work = 0;
    let mut run: Run<P> = contender.start(problem)?;
    let mut requests = &instance.requests;
    loop {
        let mut mixture = Mixture::from(run);
        let cost = mixture.serve_within(problem, requests, budget.saturating_sub(work))?;
        work += mixture.work() + requests.len() as u64;
        let mut next = Vec::new();
        for (probability, run) in mixture.into_runs() {
            let identity = run.identity(problem)?;
            work += 256 + identity.len() as u64;
            let (index, is_new) = seen.insert_full(identity);
            if is_new {
                waiting.push_back(run);
            }
            // Stage 0 is the opening, which never comes again.
            next.push((index + 1, probability));
        }
        stages.push(Stage { cost, next });
        let Some(following) = waiting.pop_front() else {
            return long_run_cost(stages, budget).ok_or_else(|| unsettled("the algorithm"));
        };
        if work > budget {
            return Err(unsettled("the algorithm"));
        }
        (run, requests) = (following, &instance.cycle);
    }
}

/// What a turn of the cycle costs a schedule that can repeat for ever, cut from the optimum of a long finite input.
pub fn offline_rate<P: Problem>(instance: &Instance<P>, budget: u64) -> Result<Num> {
    let problem = &instance.problem;
    let mut turns = problem.turns_to_settle(&instance.cycle).max(4);
    while turns.saturating_mul(instance.cycle.len()) as u64 <= budget / 16 {
        let requests = instance.unrolled(turns);
        let schedule = unclosed_optimum(problem, &requests, budget)?.schedule;
        let mut steps = requests.iter().zip(&schedule);
        let mut config = problem.start(Side::Offline);
        let mut paid = Num::ZERO;
        let mut seen: FxHashMap<P::Config, (usize, Num)> = FxHashMap::default();
        // The last turn is left out: there the optimum may profit from the end of the input.
        for turn in 0..turns {
            let length = if turn == 0 { instance.requests.len() } else { instance.cycle.len() };
            for (request, action) in steps.by_ref().take(length) {
                paid += apply_own(problem, &mut config, request, action)?;
            }
            if let Some((earlier, paid_earlier)) = seen.insert(config.clone(), (turn, paid.clone())) {
                return Ok((paid - paid_earlier) / Num::from(turn - earlier));
            }
        }
        turns *= 3;
    }
    Err(unsettled("the optimum"))
}

fn unsettled(who: &str) -> Error {
    Error::Limit(format!("{who} does not settle on the cycle within the budget"))
}
