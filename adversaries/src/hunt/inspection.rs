//! How a hunt looks at one input, and how bad it takes the input to be.
//!
//! Every candidate gets a glance, which is a short look. One that may be the worst so far is then confirmed.

use std::sync::OnceLock;

use advsearch_model::{
    Basis, Bound, Contender, Costs, Error, Instance, Num, Problem, Ratio, Result, Watching, abilities,
};
use advsearch_proofs::judge::{Examiner, Measured, Standing};

use super::found::Witness;

/// For how many requests a cycle is watched at first.
pub(super) const GLANCE: usize = 96;
/// The most work, and about the most requests, on waiting for the state of an algorithm with a key to come round.
const SETTLING: (u64, u64) = (100_000_000, 4_000_000);
/// The same work where the prefixes are wanted, which then have to be shrunk.
const SETTLING_FOR_PREFIXES: u64 = 1 << 24;
/// How often an input is scaled up, for an algorithm whose choices depend on the scale.
const SCALINGS: usize = 3;

pub(super) struct Inspector<'a, P: Problem> {
    pub contender: &'a Contender<P>,
    pub claim: Option<Bound>,
    /// Whether no additive constant is allowed, so that a finite input's ratio counts as a cycle's does.
    pub strict: bool,
    /// The work allowed for measuring one input.
    pub budget: u64,
    /// The dearest move, once it is known, if no parameter varies.
    pub dearest_move: OnceLock<Num>,
}

/// How bad an input is. The fields are in order of importance.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Severity {
    pub violates: bool,
    /// Whether it is above the claim, even if only by a sample or for a while.
    pub exceeds: bool,
    /// Whether its ratio is a lower bound on the competitive ratio.
    pub binding: bool,
    costs_something: bool,
    pub ratio: Ratio,
}

/// An input that has been confirmed.
#[derive(Clone)]
pub(super) struct Exhibit<P: Problem> {
    pub severity: Severity,
    pub instance: Instance<P>,
    pub measured: Measured,
    /// The input before it was scaled up, if it was. That is the one to shrink.
    pub unscaled: Option<Instance<P>>,
}

impl<P: Problem> Exhibit<P> {
    /// The input as the search found it.
    pub fn source(&self) -> &Instance<P> {
        self.unscaled.as_ref().unwrap_or(&self.instance)
    }

    pub fn into_witness(self) -> Witness<P> {
        Witness { instance: self.instance, costs: self.measured.costs }
    }
}

/// How far to go in confirming an input.
#[derive(Clone, Copy)]
pub(super) struct Scrutiny {
    /// Whether the algorithm is sampled.
    pub sampled: bool,
    /// Whether to go to any length to clear up an input that is above the claim. After the first that stays
    /// there the hunt cannot pass, and then only a likely refutation is worth the work.
    pub persists: bool,
}

impl<P: Problem> Inspector<'_, P> {
    pub fn examiner(&self) -> Examiner<'_, P> {
        Examiner::new(self.contender, self.claim.as_ref(), self.budget)
    }

    /// With no claim, every input is within it.
    pub fn standing(&self, measured: &Measured) -> Standing {
        self.claim.as_ref().map_or(Standing::Within, |claim| measured.standing(claim))
    }

    pub fn glance(&self, instance: &Instance<P>, horizon: usize, sampled: bool) -> Result<Measured> {
        self.deciding(&|budget| {
            let look = Watching { horizon, runs: if sampled { 4 } else { 0 }, budget };
            Ok(self.measured(instance, look.costs(instance, self.contender)?))
        })
    }

    /// What the `costs` of a glance are worth.
    pub fn measured(&self, instance: &Instance<P>, costs: Costs) -> Measured {
        Measured::with_dearest_move(instance, self.contender, costs, &|| self.dearest_move(instance))
    }

    fn dearest_move(&self, instance: &Instance<P>) -> Num {
        let find = || abilities::dearest_move(&instance.problem);
        if self.contender.domain().knobs().is_empty() {
            self.dearest_move.get_or_init(find).clone()
        } else {
            find()
        }
    }

    /// An input whose bounds on the optimum leave the claim undecided gets a second, larger budget.
    fn deciding(&self, measure: &dyn Fn(u64) -> Result<Measured>) -> Result<Measured> {
        let measured = measure(self.budget)?;
        match self.standing(&measured) {
            Standing::Undecided => measure(self.budget.saturating_mul(64).min(1 << 28)),
            _ => Ok(measured),
        }
    }

    /// A close look at an input that has had a `glance`. One above the claim stays so, if a limit ends the look.
    pub fn confirm(
        &self,
        instance: &Instance<P>,
        glance: Measured,
        scrutiny: Scrutiny,
    ) -> Result<Exhibit<P>> {
        let was_above = self.standing(&glance).is_above();
        let closer = |budget| {
            let examiner = Examiner::new(self.contender, self.claim.as_ref(), budget);
            match scrutiny.sampled {
                true => examiner.sample(instance, 1),
                false => examiner.watch(instance, &|seen| self.patience(instance, seen, scrutiny)),
            }
        };
        let mut measured = match (glance.costs.basis != Basis::Exact).then(|| self.deciding(&closer)) {
            None => glance,
            Some(Err(Error::Limit(why))) if was_above => unconfirmed(glance, why),
            Some(measured) => measured?,
        };
        if was_above {
            self.examiner().add_prefixes(instance, &mut measured)?;
        }
        match self.scaled_up(instance, &measured, scrutiny.sampled)? {
            Some(scaled) => Ok(scaled),
            None => Ok(self.exhibit(instance, measured)),
        }
    }

    /// The work to spend on an exact answer. It is worth much where the verdict, or the end of the search, is at stake.
    fn patience(&self, instance: &Instance<P>, seen: &Measured, scrutiny: Scrutiny) -> u64 {
        let matters = self.standing(seen).is_above() || seen.costs.ratio() == Ratio::Infinite;
        let (length, (work, requests)) = (instance.cycle.len() as u64, SETTLING);
        if scrutiny.persists && matters { work.min(requests / length * (256 + length)) } else { 0 }
    }

    /// The prefixes of `instance` that may be worse than the whole: the first that breaks the claim, and where the
    /// ratio of a finite input counts, the one with the highest. Any failure is met again when the whole is measured.
    pub fn telling_prefixes(&self, instance: &Instance<P>, sampled: bool) -> Vec<Instance<P>> {
        let has_constant = self.claim.as_ref().is_some_and(|claim| claim.additive.is_some());
        if sampled || !self.contender.is_online() || !(self.strict || has_constant) {
            return Vec::new();
        }
        let examiner = self.examiner();
        let Ok(mut measured) = examiner.watch(instance, &|_| SETTLING_FOR_PREFIXES) else {
            return Vec::new();
        };
        let first = examiner.add_prefixes(instance, &mut measured).ok();
        let first =
            first.and_then(|()| examiner.broken_prefix(instance, &measured)).map(|(prefix, _)| prefix);
        let counts = self.strict || abilities::scaled(instance, &Num::ONE, self.contender.domain()).is_some();
        let worst = counts.then(|| examiner.worst_prefix(instance, &measured).ok()).flatten().flatten();
        let mut prefixes = Vec::new();
        prefixes.extend(first);
        prefixes.extend(worst);
        prefixes
    }

    /// `instance` as evidence, or the prefix of it that breaks the claim.
    pub fn exhibit(&self, instance: &Instance<P>, measured: Measured) -> Exhibit<P> {
        let prefix = self.examiner().broken_prefix(instance, &measured);
        let (instance, measured) = prefix.unwrap_or_else(|| (instance.clone(), measured));
        Exhibit { severity: self.severity(&measured), instance, measured, unscaled: None }
    }

    /// The input with its costs multiplied until its excess passes the claim's constant, if that can be done.
    fn scaled_up(
        &self,
        instance: &Instance<P>,
        measured: &Measured,
        sampled: bool,
    ) -> Result<Option<Exhibit<P>>> {
        let mut next = self.next_scale(instance, measured);
        for _ in 0..SCALINGS {
            let Some(larger) = next else { break };
            let measured = match sampled {
                true => self.examiner().sample(&larger, 1),
                false => self.glance(&larger, GLANCE, false),
            };
            let measured = match measured {
                Err(Error::Limit(_)) => break,
                measured => measured?,
            };
            if self.standing(&measured).is_above() {
                return Ok(Some(Exhibit {
                    unscaled: Some(instance.clone()),
                    ..self.exhibit(&larger, measured)
                }));
            }
            next = self.next_scale(&larger, &measured);
        }
        Ok(None)
    }

    /// A finite input that is above the claim's ratio but not its constant, at the scale where it would be above both.
    fn next_scale(&self, instance: &Instance<P>, measured: &Measured) -> Option<Instance<P>> {
        let (claim, domain) =
            (self.claim.as_ref().filter(|_| !instance.is_endless())?, self.contender.domain());
        let constant = claim.additive.as_ref().filter(|constant| constant.is_positive())?;
        let excess = measured.sure_cost() - &claim.ratio * &measured.costs.opt_upper;
        if !excess.is_positive() || excess > *constant {
            return None;
        }
        abilities::scaled(instance, &((constant / excess).floor() + Num::ONE), domain)
            .filter(|larger| domain.contains(larger))
    }

    /// Runs a black box again on an input that it breaks the claim on, and says whether the runs agree.
    pub fn repeat(&self, exhibit: &mut Exhibit<P>) -> Result<bool> {
        if !exhibit.severity.violates {
            return Ok(true);
        }
        match self.examiner().repeat(&exhibit.instance, &mut exhibit.measured) {
            Err(Error::Limit(why)) => {
                exhibit.measured.obstacle = Some(why);
                exhibit.severity = self.severity(&exhibit.measured);
                Ok(true)
            }
            agree => agree,
        }
    }

    pub fn severity(&self, measured: &Measured) -> Severity {
        let (standing, costs) = (self.standing(measured), &measured.costs);
        Severity {
            violates: standing == Standing::Broken,
            exceeds: standing.is_above(),
            binding: if costs.per_turn { measured.has_lasted() } else { self.strict },
            costs_something: costs.alg.is_positive(),
            ratio: Ratio::of(&measured.sure_cost(), &costs.opt_upper),
        }
    }

    /// The severity that `instance` will have if a closer look bears out its `glance`.
    pub fn promise(&self, instance: &Instance<P>, glance: &Measured, scrutiny: Scrutiny) -> Severity {
        let severity = self.severity(glance);
        let exceeds = severity.exceeds || self.next_scale(instance, glance).is_some();
        let may_break = |claim: &Bound| scrutiny.persists || glance.may_break(claim);
        Severity {
            violates: exceeds && !scrutiny.sampled && self.claim.as_ref().is_some_and(may_break),
            exceeds,
            binding: if glance.costs.per_turn { glance.may_last() } else { self.strict },
            ..severity
        }
    }

    /// What the search climbs. Against an additive constant, a finite input's excess matters more than its ratio.
    pub fn score(&self, measured: &Measured) -> Ratio {
        match &self.claim {
            Some(claim) if claim.additive.is_some() && !self.strict && !measured.costs.per_turn => {
                measured.excess(claim).into()
            }
            _ if measured.sure_cost().is_zero() => Num::ZERO.into(),
            _ => measured.costs.ratio(),
        }
    }
}

fn unconfirmed(mut glance: Measured, why: String) -> Measured {
    glance.obstacle = Some(why);
    glance
}
