//! Gathers the evidence about one input.

use advsearch_model::{
    Basis, Bound, Contender, Costs, CycleRun, Error, Estimate, Instance, Num, Problem, Result, Watching,
    counted, expected_cost, is_erratic, measure, yardstick_cost,
};

use super::measured::turns_to_pay;
use super::{Measured, Standing};

/// A cycle that cannot pass a claim's constant in time is still watched while its excess is under so many of the
/// dearest moves, since an excess that only pays for a start usually ends by then.
const PASSING_MOVES: u32 = 32;
/// Where a cold start is left out, a cycle must stay above the claim for so many times as long as its violation, or
/// else for so many requests for each unit of that start's cost.
const LONGER: (usize, usize) = (4, 100);
/// How many runs of a cycle must agree before a black box is taken to be deterministic.
const ALIKE_CYCLES: u64 = 8;
/// The steps of budget that the optimum gets for each request of a cycle that has been written out.
const BUDGET_PER_REQUEST: u64 = 256;

/// Measures one algorithm's inputs as closely as a verdict on one claim needs.
pub struct Examiner<'a, P: Problem> {
    pub(super) contender: &'a Contender<P>,
    pub(super) claim: Option<&'a Bound>,
    pub(super) budget: u64,
}

impl<'a, P: Problem> Examiner<'a, P> {
    /// `claim` has been [read as strict](Bound::read_as) where it is so. `budget` is for each optimum or expectation.
    pub fn new(contender: &'a Contender<P>, claim: Option<&'a Bound>, budget: u64) -> Self {
        Examiner { contender, claim, budget }
    }

    /// All that can be said of `instance`: exact costs if they are in reach, and otherwise observed or sampled ones.
    pub fn examine(&self, instance: &Instance<P>) -> Result<Measured> {
        match self.examine_unless_random(instance)? {
            Some(measured) => Ok(measured),
            None => self.sample(instance, 1),
        }
    }

    /// The same, or `None` where it would come to sampling.
    #[doc(hidden)]
    pub fn examine_unless_random(&self, instance: &Instance<P>) -> Result<Option<Measured>> {
        if self.is_erratic(instance)? {
            return Ok(None);
        }
        let mut measured = self.watch(instance, &|_| self.budget)?;
        self.add_prefixes(instance, &mut measured)?;
        Ok(self.repeat(instance, &mut measured)?.then_some(measured))
    }

    /// Whether a first look shows that the algorithm must be sampled.
    #[doc(hidden)]
    pub fn is_erratic(&self, instance: &Instance<P>) -> Result<bool> {
        is_erratic(instance, self.contender, if instance.is_endless() { ALIKE_CYCLES } else { 0 })
    }

    /// The mean of some runs, `times` as many as are usual.
    #[doc(hidden)]
    pub fn sample(&self, instance: &Instance<P>, times: u64) -> Result<Measured> {
        let usual = Watching::closely(true, self.budget);
        Watching { runs: times * usual.runs, ..usual }.costs(instance, self.contender).map(Measured::from)
    }

    /// The mean of just so many runs, from `seed`, with its interval.
    #[doc(hidden)]
    pub fn estimate(&self, instance: &Instance<P>, runs: u64, seed: u64) -> Result<(Costs, Estimate)> {
        Watching { runs, ..Watching::closely(true, self.budget) }.sample(instance, self.contender, seed)
    }

    /// The costs of a cycle as they are after just so many turns.
    #[doc(hidden)]
    pub fn observe(&self, instance: &Instance<P>, turns: usize) -> Result<Measured> {
        if turns.saturating_mul(instance.cycle.len()) as u64 > self.budget {
            return Err(Error::Limit(format!("the budget does not allow {}", counted(turns as u64, "turn"))));
        }
        let mut run = CycleRun::new(instance, self.contender, 0)?;
        run.extend_to(turns)?;
        Ok(self.so_far(instance, &run, &run.yardstick(self.budget)?))
    }

    /// The costs of an algorithm that need not be sampled.
    ///
    /// A cycle that seems to break the claim goes on until it has done so, or has stopped seeming to, and any other
    /// until it has lasted. After the first look, `patience` says how much work to spend on seeing the state again.
    #[doc(hidden)]
    pub fn watch(&self, instance: &Instance<P>, patience: &dyn Fn(&Measured) -> u64) -> Result<Measured> {
        let Some(mut run) = CycleRun::if_deterministic(instance, self.contender)? else {
            return measure(instance, self.contender, self.budget).map(Measured::from);
        };
        run.extend_to(Watching::closely(false, self.budget).turns(instance))?;
        let opt = run.yardstick(self.budget)?;
        run.settle(patience(&self.so_far(instance, &run, &opt)))?;
        loop {
            let mut measured = self.so_far(instance, &run, &opt);
            match self.turns_wanted(instance, &run.paid(), &mut measured) {
                // It goes on a little at a time, since the rate may change long before then.
                Ok(wanted) if wanted > run.turns() => {
                    run.extend_to(wanted.min(run.turns() + run.turns() / 4))?
                }
                Ok(_) if self.was_only_a_start(instance, &mut run, &opt, &measured)? => {}
                Ok(_) => return Ok(measured),
                Err(Error::Limit(why)) => return Ok(Measured { obstacle: Some(why), ..measured }),
                Err(error) => return Err(error),
            }
        }
    }

    /// Takes a violation that leaves out a cold start much further, and says whether the cycle then keeps to the claim.
    /// With no such start to pay back, the excess of a large cache that is warming up would soon pass the constant.
    fn was_only_a_start(
        &self,
        instance: &Instance<P>,
        run: &mut CycleRun<P>,
        opt: &(Num, Num),
        measured: &Measured,
    ) -> Result<bool> {
        let Some(claim) = self.claim.filter(|_| self.is_broken(measured)) else { return Ok(false) };
        let Some(filling) = measured.left_out(claim).and_then(|cost| cost.floor().to_usize()) else {
            return Ok(false);
        };
        let requests = filling.saturating_mul(LONGER.1).min(Watching::LONGEST);
        run.extend_to((LONGER.0 * run.turns()).min(requests / instance.cycle.len()))?;
        Ok(!self.so_far(instance, run, opt).standing(claim).is_above())
    }

    fn so_far(&self, instance: &Instance<P>, run: &CycleRun<P>, opt: &(Num, Num)) -> Measured {
        let (alg, basis) = run.rate();
        let (opt_lower, opt_upper) =
            run.rival_rate().map_or_else(|| opt.clone(), |rate| (rate.clone(), rate));
        let costs = Costs { alg, opt_lower, opt_upper, per_turn: true, basis };
        Measured { turns: run.turns(), ..Measured::new(instance, self.contender, costs) }
    }

    /// How many turns to watch in all. Where the excess may have passed the constant, this adds the totals to see.
    fn turns_wanted(&self, instance: &Instance<P>, paid: &Num, measured: &mut Measured) -> Result<usize> {
        let (Some(observer), turns) = (measured.observer.clone(), measured.turns) else { return Ok(0) };
        let claim = self.claim.filter(|claim| measured.standing(claim).is_above());
        // An algorithm with a key is refuted only by a prefix, which needs a stated constant.
        let goal = claim
            .and_then(|claim| Some((claim, measured.constant_to_pass(claim).or(claim.additive.clone())?)));
        let Some((claim, constant)) = goal else {
            return Ok(if measured.may_last() { measured.turns_to_last() } else { 0 });
        };
        let mut excess = paid - &claim.ratio * &measured.costs.opt_upper * Num::from(turns);
        if excess > constant {
            let whole = self.totals(instance, turns, paid)?;
            excess = measured.whole_excess(claim, &whole);
            measured.costs.basis = Basis::Observed { turns, whole: Some(Box::new(whole)) };
        }
        if excess > constant {
            return Ok(0);
        }
        let rate = measured.excess(claim);
        let needed = turns.saturating_add(turns_to_pay(&(constant - &excess), &rate));
        if needed <= observer.most_turns {
            // A little more spares most second tries.
            return Ok((needed + turns / 8).min(observer.most_turns));
        }
        // An excess that has just ended leaves a late rate far below the one that it ran at.
        let pace = (excess / Num::from(turns)).max(rate.clone());
        let may_pass = turns_to_pay(&observer.dearest_move, &pace) <= observer.most_turns;
        let passing = turns_to_pay(&(Num::from(PASSING_MOVES) * &observer.dearest_move), &rate);
        Ok(if may_pass { passing.min(observer.most_turns) } else { 0 })
    }

    /// What the algorithm and a replayed schedule pay for an input that ends after so many turns.
    fn totals(&self, instance: &Instance<P>, turns: usize, paid: &Num) -> Result<[Num; 2]> {
        let (problem, requests) = (&instance.problem, instance.unrolled(turns));
        let budget = self.budget.max(BUDGET_PER_REQUEST * requests.len() as u64);
        let alg = match problem.epilogue(&requests).is_empty() {
            true => paid.clone(),
            false => expected_cost(problem, self.contender, &requests, budget)?,
        };
        Ok([alg, yardstick_cost(problem, self.contender, &requests, budget)?.1])
    }

    /// The finite input and the costs on which a violation rests, if they are not those of the whole input.
    pub fn broken_prefix(
        &self,
        instance: &Instance<P>,
        measured: &Measured,
    ) -> Option<(Instance<P>, Measured)> {
        let (length, costs) = measured.broken_prefix()?;
        let own = Measured {
            alike_runs: measured.alike_runs,
            obstacle: measured.obstacle.clone(),
            ..costs.clone().into()
        };
        Some((prefix(instance, length), own))
    }

    /// Whether `measured` refutes the claim.
    #[doc(hidden)]
    pub fn is_broken(&self, measured: &Measured) -> bool {
        self.claim.is_some_and(|claim| measured.standing(claim) == Standing::Broken)
    }
}

/// The first so many requests of `instance`, as a finite input.
pub(super) fn prefix<P: Problem>(instance: &Instance<P>, length: usize) -> Instance<P> {
    let in_the_cycle = length.saturating_sub(instance.requests.len());
    let mut requests = instance.unrolled(in_the_cycle.div_ceil(instance.cycle.len().max(1)));
    requests.truncate(length);
    Instance::finite(&instance.problem, requests)
}
