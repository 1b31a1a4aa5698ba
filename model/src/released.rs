//! Released ways to judge one input, kept for the programs that call them. advsearch itself asks the judge in
//! `advsearch-proofs`, which also looks at prefixes, and runs a black box again before it refutes it.
#![allow(deprecated)]

use crate::{
    Basis, Bound, Contender, Costs, Error, Finding, Instance, Num, Problem, Result, Watching, abilities,
    counted, is_erratic, measure,
};

impl Bound {
    /// Whether the costs are above it, however they are known. For a sample, they must be so by the whole margin.
    #[deprecated = "use the `Examiner` and `judge` of `advsearch::judge`"]
    pub fn is_exceeded_by(&self, costs: &Costs) -> bool {
        let margin = if let Basis::Sampled { margin, .. } = &costs.basis { margin } else { &Num::ZERO };
        self.allows(&costs.opt_upper, costs.per_turn).is_some_and(|allowed| &costs.alg - margin > allowed)
    }

    /// Judges one input. A violation rests on the optimum's upper bound and a pass on its lower bound;
    /// between the two, the answer is [`Error::Limit`]. So it is for a sample above the bound, and for a cycle that
    /// was seen above it but not for long enough.
    #[deprecated = "use the `Examiner` and `judge` of `advsearch::judge`"]
    pub fn judge(&self, costs: &Costs) -> Result<Finding> {
        let Costs { alg, opt_lower, opt_upper, per_turn, basis } = costs;
        let Some((least, most)) = self.allows(opt_lower, *per_turn).zip(self.allows(opt_upper, *per_turn))
        else {
            return Ok(Finding::Vacuous);
        };
        if !self.is_exceeded_by(costs) {
            return match *alg <= least || opt_lower == opt_upper {
                true => Ok(Finding::Holds),
                false => {
                    Err(Error::Limit("the bounds on the optimum are too far apart to judge the claim".into()))
                }
            };
        }
        let when = if *per_turn { " on every turn of the cycle" } else { "" };
        let alg = basis.show(alg.clone());
        let how = format!(
            "the algorithm pays {alg} and the optimum {opt_upper}{when}, where the bound allows {most}"
        );
        match basis {
            Basis::Exact => Ok(Finding::Violated(how)),
            Basis::Sampled { runs, .. } => Err(Error::Limit(format!(
                "no refutation rests on a sample, but on average over {} {how}",
                counted(*runs, "run")
            ))),
            Basis::Observed { turns, whole } => match whole.as_deref() {
                Some([alg, opt]) if alg - &self.ratio * opt > self.constant_to_pass(&Num::ONE) => {
                    Ok(Finding::Violated(format!(
                        "over {} of the cycle the algorithm pays {alg} and the optimum {opt}, which breaks \
                     the ratio {} with every constant up to {}",
                        counted(*turns as u64, "turn"),
                        self.ratio,
                        (alg - &self.ratio * opt).ceil() - Num::ONE
                    )))
                }
                _ => Err(Error::Limit(format!(
                    "as seen for {}, too few to pass the constant, {how}",
                    counted(*turns as u64, "turn")
                ))),
            },
        }
    }
}

impl Watching {
    /// The costs of `instance`, where a cycle that seems to break `claim` goes on until it has done so, or has stopped
    /// seeming to. The totals are given only if they do break it.
    #[deprecated = "use the `Examiner` and `judge` of `advsearch::judge`"]
    pub fn against<P: Problem>(
        mut self,
        instance: &Instance<P>,
        contender: &Contender<P>,
        claim: Option<&Bound>,
    ) -> Result<Costs> {
        loop {
            let mut costs = self.costs(instance, contender)?;
            let (Some(claim), Basis::Observed { turns, whole }) = (claim, &mut costs.basis) else {
                return Ok(costs);
            };
            let (problem, excess) = (&instance.problem, &costs.alg - &claim.ratio * &costs.opt_upper);
            let is_keyed = contender.start(problem)?.identity(problem).is_ok();
            if !excess.is_positive() || is_keyed && claim.additive.is_none() {
                return Ok(costs);
            }
            let all = measure(&Instance::finite(problem, instance.unrolled(*turns)), contender, self.budget)?;
            let constant = claim.constant_to_pass(&abilities::dearest_move(problem).max(Num::ONE));
            let lacking = constant - (&all.alg - &claim.ratio * &all.opt_upper);
            if lacking.is_negative() {
                *whole = Some(Box::new([all.alg, all.opt_upper]));
                return Ok(costs);
            }
            let more = (&lacking / excess).ceil().to_usize().unwrap_or(usize::MAX);
            self.horizon =
                turns.saturating_add(more.saturating_add(*turns / 2)).saturating_mul(instance.cycle.len());
            if self.horizon > Watching::LONGEST {
                return Ok(costs);
            }
        }
    }
}

/// The best that can be said of one input: its exact costs if they are in reach, and otherwise observed or sampled ones.
#[deprecated = "use the `Examiner` and `judge` of `advsearch::judge`"]
pub fn assess<P: Problem>(
    instance: &Instance<P>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    budget: u64,
) -> Result<Costs> {
    let sampled = is_erratic(instance, contender, 8)?;
    let watched = || Watching::closely(sampled, budget).against(instance, contender, claim);
    if sampled {
        return watched();
    }
    match measure(instance, contender, budget) {
        Err(Error::Limit(_)) if instance.is_endless() => watched(),
        exact => exact,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judge(bound: &Bound, alg: i32, (lower, upper): (i32, i32), per_turn: bool) -> Result<Finding> {
        bound.judge(&Costs {
            alg: alg.into(),
            opt_lower: lower.into(),
            opt_upper: upper.into(),
            per_turn,
            basis: Basis::Exact,
        })
    }

    #[test]
    fn only_a_cycle_refutes_a_bare_ratio() {
        let bare = Bound::bare(2);
        assert_eq!(judge(&bare, 100, (1, 1), false), Ok(Finding::Vacuous));
        assert!(judge(&bare.read_as(true), 3, (1, 1), false).unwrap().is_violated());
        assert!(judge(&bare, 3, (1, 1), true).unwrap().is_violated());
        assert_eq!(judge(&Bound::bare(0), 0, (0, 0), true), Ok(Finding::Holds));
    }

    #[test]
    fn the_constant_counts_once_and_bounds_cut_the_safe_way() {
        let bound = Bound::with_additive(2, 4);
        assert_eq!(judge(&bound, 6, (1, 2), false), Ok(Finding::Holds));
        assert!(matches!(judge(&bound, 8, (1, 2), false), Err(Error::Limit(_))));
        assert!(judge(&bound, 9, (1, 2), false).unwrap().is_violated());
        assert!(judge(&bound, 3, (1, 1), true).unwrap().is_violated());
    }
}
