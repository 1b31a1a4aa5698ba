//! What is known of one input, and where that leaves a claim.

use advsearch_model::{
    Basis, Bound, Contender, Costs, Instance, Num, Problem, Ratio, Side, Watching, abilities,
};

/// For how many of the dearest moves an observed cycle must have paid before its ratio is taken for a lasting one.
const LASTING_MOVES: u32 = 8;
/// A cold start that costs more than so many of them takes the place of one.
const LARGE_FILLING: u32 = 64;
/// A cold start is left out once the ratio times its cost is so many times the constant to pass. Repeating a cycle
/// until that is paid back would take a number of requests that is quadratic in the size.
const LARGE_COLD_START: u32 = 8;
/// The excess after it must then also pass what the ratio allows for so many of the dearest moves, since a cache that
/// starts full usually needs a constant of about its ratio.
const WARM_MOVES: u32 = 8;

/// The costs of one input, with all else that a verdict on it needs.
#[derive(Clone, Debug)]
pub struct Measured {
    /// The costs of the whole input.
    pub costs: Costs,
    /// For a black box, in how many runs it has answered alike.
    pub alike_runs: Option<u64>,
    /// What kept a closer look from finishing.
    pub obstacle: Option<String>,
    /// Whom the algorithm is measured against, in words.
    #[doc(hidden)]
    pub yardstick: &'static str,
    /// How many turns of its cycle were served.
    pub(super) turns: usize,
    pub(super) observer: Option<Observer>,
    pub(super) prefixes: Option<Prefixes>,
}

/// What an observed cycle is judged by.
#[derive(Clone, Debug)]
pub(super) struct Observer {
    pub is_black_box: bool,
    pub dearest_move: Num,
    /// The most turns that a cycle of this length is repeated for.
    pub most_turns: usize,
    /// What a black box's input costs every algorithm before it leaves any choice, as when a cache fills up.
    pub cold_start: Num,
}

/// How far the prefixes of an input were judged.
#[derive(Clone, Debug)]
pub(super) struct Prefixes {
    /// Every prefix up to this length is within the claim.
    pub within: usize,
    /// Whether there are no others.
    pub are_all: bool,
    /// The length and the costs of the first that was found to break it.
    pub broken: Option<(usize, Costs)>,
}

/// Where one input leaves a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is no evidence: a finite input cannot test a bare ratio.
    Vacuous,
    /// It is within the claim.
    Within,
    /// The bounds on the optimum lie on both sides of the claim.
    Undecided,
    /// It is above the claim, but only by a sample, or for a while.
    Above,
    /// It breaks the claim.
    Broken,
}

impl Standing {
    /// Whether the input is above the claim, confirmed or not.
    pub fn is_above(self) -> bool {
        matches!(self, Standing::Above | Standing::Broken)
    }
}

/// Costs alone. If they are observed, nothing is refuted by them.
impl From<Costs> for Measured {
    fn from(costs: Costs) -> Measured {
        let turns = if let Basis::Observed { turns, .. } = costs.basis { turns } else { 0 };
        Measured {
            costs,
            alike_runs: None,
            obstacle: None,
            yardstick: "the optimum",
            turns,
            observer: None,
            prefixes: None,
        }
    }
}

impl Measured {
    /// What `costs` are worth as those of `contender` on `instance`.
    pub fn new<P: Problem>(instance: &Instance<P>, contender: &Contender<P>, costs: Costs) -> Measured {
        let dearest_move = || abilities::dearest_move(&instance.problem);
        let mut measured = Measured::with_dearest_move(instance, contender, costs, &dearest_move);
        if let Some(observer) = measured.observer.as_mut().filter(|observer| observer.is_black_box) {
            observer.cold_start = cold_start(instance);
        }
        measured
    }

    /// The same for a first look at one of many inputs. It keeps the problem's dearest move, and sees no cold start.
    #[doc(hidden)]
    pub fn with_dearest_move<P: Problem>(
        instance: &Instance<P>,
        contender: &Contender<P>,
        costs: Costs,
        dearest_move: &dyn Fn() -> Num,
    ) -> Measured {
        let problem = &instance.problem;
        let observer = matches!(costs.basis, Basis::Observed { .. }).then(|| Observer {
            is_black_box: contender.start(problem).is_ok_and(|run| run.identity(problem).is_err())
                || contender.black_box_rival(problem).is_some(),
            dearest_move: dearest_move(),
            most_turns: Watching::LONGEST / instance.cycle.len().max(1),
            cold_start: Num::ZERO,
        });
        Measured { observer, ..costs.into() }
    }

    /// Where it leaves `claim`. A violation rests on the optimum's upper bound, and a pass on the lower one.
    pub fn standing(&self, claim: &Bound) -> Standing {
        let Costs { alg, opt_lower, opt_upper, per_turn, basis } = &self.costs;
        let confirmed = if self.obstacle.is_none() { Standing::Broken } else { Standing::Above };
        if self.broken_prefix().is_some_and(|(_, costs)| is_above(claim, &costs.alg, &costs.opt_upper, false))
        {
            return confirmed;
        }
        if claim.allows(opt_upper, *per_turn).is_none() {
            return Standing::Vacuous;
        }
        if !is_above(claim, &self.sure_cost(), opt_upper, *per_turn) {
            let is_decided = opt_lower == opt_upper || !is_above(claim, alg, opt_lower, *per_turn);
            return if is_decided { Standing::Within } else { Standing::Undecided };
        }
        match (basis, self.constant_to_pass(claim)) {
            (Basis::Exact, _) => confirmed,
            (Basis::Observed { whole: Some(whole), .. }, Some(constant))
                if self.whole_excess(claim, whole) > constant =>
            {
                confirmed
            }
            _ => Standing::Above,
        }
    }

    /// The algorithm's cost, less what may be the luck of a sample.
    #[doc(hidden)]
    pub fn sure_cost(&self) -> Num {
        self.less_margins(1)
    }

    /// The ratio for a witness to state. That of a sample leaves room for the luck of the sample that checks it too.
    #[doc(hidden)]
    pub fn ratio_to_state(&self) -> Ratio {
        Ratio::of(&self.less_margins(2), &self.costs.opt_upper)
    }

    /// The ratio that it shows. An observed cycle shows one only if it has lasted, and the algorithm has no key.
    #[doc(hidden)]
    pub fn ratio_shown(&self) -> Option<Ratio> {
        let is_shown = match self.costs.basis {
            Basis::Observed { .. } => self.is_black_box() && self.has_lasted(),
            _ => true,
        };
        is_shown.then(|| Ratio::of(&self.sure_cost(), &self.costs.opt_upper))
    }

    /// Whether its ratio is more than a passing one: an observed cycle must have paid for several of the dearest moves.
    #[doc(hidden)]
    pub fn has_lasted(&self) -> bool {
        self.turns_to_last() <= self.turns
    }

    /// Whether a closer look could make it [last](Self::has_lasted).
    #[doc(hidden)]
    pub fn may_last(&self) -> bool {
        self.observer
            .as_ref()
            .is_none_or(|observer| self.turns_to_last() <= observer.most_turns.max(self.turns))
    }

    /// Whether a closer look could make it break `claim`, which it is above.
    #[doc(hidden)]
    pub fn may_break(&self, claim: &Bound) -> bool {
        match (&self.costs.basis, self.observer.as_ref().zip(self.constant_to_pass(claim))) {
            (Basis::Sampled { .. }, _) => false,
            (_, Some((observer, constant))) => {
                turns_to_pay(&constant, &self.excess(claim)) <= observer.most_turns
            }
            _ => true,
        }
    }

    /// The length and the costs of the first prefix that was found to break the claim.
    pub fn broken_prefix(&self) -> Option<(usize, &Costs)> {
        self.prefixes.as_ref()?.broken.as_ref().map(|(length, costs)| (*length, costs))
    }

    /// How much more the algorithm pays than the claim's ratio allows, the constant apart.
    #[doc(hidden)]
    pub fn excess(&self, claim: &Bound) -> Num {
        &self.costs.alg - &claim.ratio * &self.costs.opt_upper
    }

    /// The excess at which an observed cycle breaks `claim`. There is none for an algorithm with a key.
    pub(super) fn constant_to_pass(&self, claim: &Bound) -> Option<Num> {
        let observer = self.observer.as_ref().filter(|observer| observer.is_black_box)?;
        let constant = claim.constant_to_pass(&observer.dearest_move);
        Some(match self.left_out(claim) {
            Some(_) => constant.max(Num::from(WARM_MOVES) * &claim.ratio * &observer.dearest_move),
            None => constant,
        })
    }

    /// The cost of a cold start that is left out on both sides. A claim with a constant is judged on all of an input.
    pub(super) fn left_out(&self, claim: &Bound) -> Option<&Num> {
        let observer = self.observer.as_ref().filter(|_| claim.additive.is_none())?;
        let large = Num::from(LARGE_COLD_START) * claim.constant_to_pass(&observer.dearest_move);
        Some(&observer.cold_start).filter(|cost| (&claim.ratio - Num::ONE) * *cost > large)
    }

    /// The excess of what the two sides have paid in all, after any cold start that is left out.
    pub(super) fn whole_excess(&self, claim: &Bound, [alg, opt]: &[Num; 2]) -> Num {
        let left_out = self.left_out(claim).cloned().unwrap_or_default();
        alg - &left_out - &claim.ratio * (opt - &left_out)
    }

    pub(super) fn is_black_box(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.is_black_box)
    }

    pub(super) fn turns_to_last(&self) -> usize {
        match self.observer.as_ref().filter(|_| self.costs.alg.is_positive()) {
            Some(observer) => {
                // A large cache may pay for several fillings before it has settled.
                let is_large = observer.cold_start > Num::from(LARGE_FILLING) * &observer.dearest_move;
                let unit = if is_large { &observer.cold_start } else { &observer.dearest_move };
                turns_to_pay(&(Num::from(LASTING_MOVES) * unit), &self.costs.alg)
            }
            None => 0,
        }
    }

    fn less_margins(&self, count: u32) -> Num {
        match &self.costs.basis {
            Basis::Sampled { margin, .. } => (&self.costs.alg - Num::from(count) * margin).max(Num::ZERO),
            _ => self.costs.alg.clone(),
        }
    }
}

/// What the opening and two turns cost the optimum for as long as each request has only one lazy move.
fn cold_start<P: Problem>(instance: &Instance<P>) -> Num {
    let problem = &instance.problem;
    let (mut config, mut paid) = (problem.start(Side::Offline), Num::ZERO);
    for request in instance.unrolled(2) {
        let moves = problem.moves(&config, &request);
        let [forced] = moves.as_slice() else { break };
        let Ok(cost) = problem.apply(&mut config, &request, forced) else { break };
        paid += cost;
    }
    paid
}

fn is_above(claim: &Bound, alg: &Num, opt: &Num, per_turn: bool) -> bool {
    claim.allows(opt, per_turn).is_some_and(|allowed| *alg > allowed)
}

/// After how many turns at `rate` more than `amount` has been paid.
pub(super) fn turns_to_pay(amount: &Num, rate: &Num) -> usize {
    match rate.is_positive() {
        true => ((amount / rate).floor() + Num::ONE).max(Num::ZERO).to_usize().unwrap_or(usize::MAX),
        false => usize::MAX,
    }
}
