//! Every prefix of an input is an input too, and may break a claim that the whole does not.
//!
//! While the work function is small, it gives the optimum of each. Past that they are solved one by one, but few are
//! needed: an optimum never falls, so the algorithm is within the claim until it has paid what the last one allows.

use advsearch_model::{
    Basis, Bound, Contender, Costs, Error, Instance, Key, Mixture, Num, Problem, Ratio, Result, Side,
    Watching, WorkFunction, abilities, apply_own, measure, optimal_moves, yardstick_cost,
};

use super::examiner::prefix;
use super::measured::Prefixes;
use super::{Examiner, Measured, Standing};

/// The fewest requests of an endless input whose prefixes are judged.
const LEAST_UNROLLED: usize = 128;
/// The prefixes that are solved may together have one request for so many steps of budget, where the problem has a
/// quick optimum and where it has not. Whatever the budget, they may be so many times as long as the input.
const STEPS_PER_REQUEST: [u64; 2] = [16, 4096];
const SOLVED_LENGTHS: usize = 8;
/// The most lazy moves from a work function's support, for it to be followed.
const MAX_BREADTH: usize = 512;
/// A prefix first gets this budget, which decides most, and then such a share of the whole one, or so much a request.
const FIRST_BUDGET: u64 = 1 << 14;
const SHARES: u64 = 64;

/// Which prefix a walk is after.
#[derive(Clone, Copy)]
enum Aim {
    /// The first that breaks the claim.
    First,
    /// The one with the highest ratio: each that breaks the claim raises it.
    Worst,
}

impl<P: Problem> Examiner<'_, P> {
    /// Judges the prefixes of `instance`, if the claim has a constant that the whole input has not already broken.
    ///
    /// An offline algorithm would have answered a prefix in another way, so it has none to judge.
    #[doc(hidden)]
    pub fn add_prefixes(&self, instance: &Instance<P>, measured: &mut Measured) -> Result<()> {
        let Some(claim) = self.claim.filter(|claim| claim.additive.is_some()) else { return Ok(()) };
        let is_sampled = matches!(measured.costs.basis, Basis::Sampled { .. });
        if is_sampled || !self.contender.is_online() || self.is_broken(measured) {
            return Ok(());
        }
        let prefixes = self.prefixes(instance, measured, claim.clone(), Aim::First)?;
        measured.obstacle.take_if(|_| prefixes.broken.is_some());
        measured.prefixes = Some(prefixes);
        Ok(())
    }

    /// The prefix of `instance` with the highest ratio, if that is above the ratio of the whole, or above 1 for a cycle.
    #[doc(hidden)]
    pub fn worst_prefix(&self, instance: &Instance<P>, measured: &Measured) -> Result<Option<Instance<P>>> {
        let bar = match measured.costs.ratio() {
            _ if instance.is_endless() => Num::ONE,
            Ratio::Finite(ratio) => ratio,
            Ratio::Infinite => return Ok(None),
        };
        let worst = self.prefixes(instance, measured, Bound::with_additive(bar, 0), Aim::Worst)?.broken;
        Ok(worst.map(|(length, _)| prefix(instance, length)))
    }

    fn prefixes(
        &self,
        instance: &Instance<P>,
        measured: &Measured,
        claim: Bound,
        aim: Aim,
    ) -> Result<Prefixes> {
        let mut prefixes = Prefixes { within: 0, are_all: false, broken: None };
        let unrolled = instance.is_endless().then(|| instance.unrolled(turns_to_cover(instance, measured)));
        let requests = unrolled.as_ref().unwrap_or(&instance.requests);
        match self.walk(&instance.problem, requests, (claim, aim), &mut prefixes) {
            Ok(()) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        Ok(Prefixes { are_all: !instance.is_endless() && prefixes.within == requests.len(), ..prefixes })
    }

    fn walk(
        &self,
        problem: &P,
        requests: &[P::Request],
        (mut claim, aim): (Bound, Aim),
        found: &mut Prefixes,
    ) -> Result<()> {
        let mut algorithm = Mixture::from(self.contender.start(problem)?);
        algorithm.announce(requests);
        let mut yardstick = Yardstick::new(problem, self.contender, requests, self.budget)?;
        let steps = STEPS_PER_REQUEST[usize::from(abilities::turns_to_settle(problem, &[]).is_none())];
        let mut solvable = (SOLVED_LENGTHS * requests.len()).max((self.budget / steps) as usize);
        let (mut paid, mut mixing) = (Num::ZERO, 0);
        for (index, request) in requests.iter().enumerate() {
            let prefix = &requests[..=index];
            paid += algorithm.serve(problem, request)?;
            // Following a distribution grows dearer with its states, and with the length of its fractions.
            mixing += (algorithm.runs().len() as u64 - 1) * SHARES * (paid.words() as u64).pow(2);
            if mixing > self.budget {
                break;
            }
            let bounds = yardstick.serve(problem, request)?;
            // Where more follows the end of an input, neither side has paid all that the prefix costs.
            let paid_in_full = problem.epilogue(prefix).is_empty().then_some(&paid);
            let mut costs =
                paid_in_full.zip(bounds).map(|(paid, bounds)| Costs::finite(paid.clone(), bounds));
            let is_settled = |costs: &Costs| {
                costs.opt_lower == costs.opt_upper || standing(costs, &claim) == Standing::Within
            };
            let is_open = !costs.as_ref().is_some_and(is_settled);
            if is_open && found.within == index && prefix.len() <= solvable {
                solvable -= prefix.len();
                let solved = self.solve(problem, prefix, paid_in_full, &claim);
                if let (Some(solved), Some(_), Yardstick::Optimum(optimum)) =
                    (&solved, paid_in_full, &mut yardstick)
                {
                    optimum.lower = optimum.lower.clone().max(solved.opt_lower.clone());
                }
                costs = solved.or(costs);
            }
            match costs.map(|costs| (standing(&costs, &claim), costs)) {
                Some((Standing::Broken, costs)) => {
                    let ratio = costs.ratio();
                    found.broken = Some((prefix.len(), costs));
                    let (Aim::Worst, Ratio::Finite(ratio)) = (aim, ratio) else { break };
                    claim.ratio = ratio;
                    found.within += usize::from(found.within == index);
                }
                Some((Standing::Within, _)) if found.within == index => found.within += 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// The costs of `prefix`, if they can be found closely enough to decide `claim`.
    fn solve(&self, problem: &P, prefix: &[P::Request], paid: Option<&Num>, claim: &Bound) -> Option<Costs> {
        let within = |budget| match paid {
            Some(paid) => yardstick_cost(problem, self.contender, prefix, budget)
                .map(|opt| Costs::finite(paid.clone(), opt)),
            None => measure(&Instance::finite(problem, prefix.to_vec()), self.contender, budget),
        };
        let mut tries = [FIRST_BUDGET, share(self.budget, prefix.len())]
            .into_iter()
            .filter_map(|budget| within(budget).ok());
        tries.find(|costs| standing(costs, claim) != Standing::Undecided)
    }
}

/// What follows the cost that each prefix is held against.
enum Yardstick<'a, P: Problem> {
    Optimum(Bracket<'a, P>),
    /// An online rival, with its parameters and what it has paid.
    Rival(Mixture<P>, P, Num),
    /// An offline rival must be asked about each prefix.
    Unknown,
}

impl<'a, P: Problem> Yardstick<'a, P> {
    fn new(
        problem: &'a P,
        contender: &Contender<P>,
        requests: &'a [P::Request],
        budget: u64,
    ) -> Result<Self> {
        Ok(match contender.rival() {
            None => Yardstick::Optimum(Bracket::new(problem, requests, budget)),
            Some(rival) if rival.is_online() => {
                let view = abilities::offline_view(problem);
                let mut mixture = Mixture::from(rival.start(&view)?);
                mixture.announce(requests);
                Yardstick::Rival(mixture, view, Num::ZERO)
            }
            Some(_) => Yardstick::Unknown,
        })
    }

    /// The bounds after one more request, if there is an upper one.
    fn serve(&mut self, problem: &P, request: &P::Request) -> Result<Option<(Num, Num)>> {
        match self {
            Yardstick::Optimum(optimum) => optimum.serve(problem, request),
            Yardstick::Rival(mixture, view, paid) => {
                *paid += mixture.serve(view, request)?;
                Ok(Some((paid.clone(), paid.clone())))
            }
            Yardstick::Unknown => Ok(None),
        }
    }
}

/// Bounds on the optimum of the requests so far, with no epilogue.
struct Bracket<'a, P: Problem> {
    /// The work function, for as long as it is followed. `lower` is then the optimum itself.
    work_function: Option<WorkFunction<P>>,
    budget: u64,
    lower: Num,
    /// The rest of the whole input's schedule, where that has got to, and what it has paid.
    schedule: Option<Box<dyn Iterator<Item = P::Move> + 'a>>,
    config: P::Config,
    scheduled: Num,
}

impl<'a, P: Problem> Bracket<'a, P> {
    fn new(problem: &'a P, requests: &'a [P::Request], budget: u64) -> Self {
        let schedule = optimal_moves(problem, requests, share(budget, requests.len())).ok();
        Bracket {
            work_function: Some(WorkFunction::at(problem.start(Side::Offline))),
            budget,
            lower: Num::ZERO,
            schedule: schedule.map(|(moves, _)| Box::new(moves) as _),
            config: problem.start(Side::Offline),
            scheduled: Num::ZERO,
        }
    }

    /// The bounds after one more request, if there is an upper one.
    fn serve(&mut self, problem: &P, request: &P::Request) -> Result<Option<(Num, Num)>> {
        if let Some(action) = self.schedule.as_mut().and_then(Iterator::next) {
            self.scheduled += apply_own(problem, &mut self.config, request, &action)?;
        }
        self.work_function = self.work_function.take().and_then(|work| self.follow(problem, &work, request));
        let upper = match self.work_function {
            Some(_) => Some(&self.lower),
            None => self.schedule.as_ref().map(|_| &self.scheduled),
        };
        Ok(upper.map(|upper| (self.lower.clone(), upper.clone())))
    }

    /// The work function after `request`, unless it has grown too dear.
    fn follow(
        &mut self,
        problem: &P,
        work: &WorkFunction<P>,
        request: &P::Request,
    ) -> Option<WorkFunction<P>> {
        let breadth: usize =
            work.support().iter().map(|(config, _)| problem.moves(config, request).len()).sum();
        let bytes = Key::of(|key| work.key(problem, key)).bytes()?.len();
        self.budget =
            self.budget.checked_sub((breadth * (bytes + 16)) as u64).filter(|_| breadth <= MAX_BREADTH)?;
        let (rise, next) = work.after(problem, request).ok()?;
        self.lower += rise;
        Some(next)
    }
}

fn share(budget: u64, requests: usize) -> u64 {
    (budget / SHARES).max(SHARES * requests as u64)
}

fn standing(costs: &Costs, claim: &Bound) -> Standing {
    Measured::from(costs.clone()).standing(claim)
}

/// Enough turns for both sides to settle into their long-run costs, and as many again.
fn turns_to_cover<P: Problem>(instance: &Instance<P>, measured: &Measured) -> usize {
    let length = instance.cycle.len();
    let settled = measured
        .turns
        .saturating_add(abilities::turns_to_settle(&instance.problem, &instance.cycle).unwrap_or(0));
    settled.saturating_mul(2).max(LEAST_UNROLLED / length + 4).min(Watching::LONGEST / length + 1)
}
