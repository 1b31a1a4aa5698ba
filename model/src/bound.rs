//! A claimed competitive bound, and which costs break it.

use std::fmt;

use crate::{Basis, Costs, Error, Finding, Num, Result};

/// The excess that a cycle must be seen to pass, where it cannot be shown to last, to refute a bare ratio.
const LARGE_CONSTANT: u32 = 1000;

/// The claim `ALG <= ratio * OPT + additive`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    /// The competitive ratio.
    pub ratio: Num,
    /// The additive constant, or `None` for the claim that some constant exists.
    pub additive: Option<Num>,
}

impl Bound {
    /// A bare ratio, which only an endless input can refute unless the problem is strict.
    pub fn bare(ratio: impl Into<Num>) -> Bound {
        Bound { ratio: ratio.into(), additive: None }
    }

    /// A ratio with its additive constant.
    pub fn with_additive(ratio: impl Into<Num>, additive: impl Into<Num>) -> Bound {
        Bound { ratio: ratio.into(), additive: Some(additive.into()) }
    }

    /// What the bound means for a problem that is `strict`, where a bare ratio has the constant 0.
    pub fn read_as(&self, strict: bool) -> Bound {
        Bound { ratio: self.ratio.clone(), additive: self.additive.clone().or(strict.then_some(Num::ZERO)) }
    }

    pub(crate) fn constant_to_pass(&self) -> Num {
        self.additive.clone().unwrap_or(LARGE_CONSTANT.into())
    }

    /// What it allows the algorithm on an input where the optimum pays `opt`. A finite input has no limit under a bare ratio.
    fn allows(&self, opt: &Num, per_turn: bool) -> Option<Num> {
        Some(&self.ratio * opt + if per_turn { &Num::ZERO } else { self.additive.as_ref()? })
    }

    /// Whether the costs are above it, however they are known. For a sample, they must be so by the whole margin.
    pub fn is_exceeded_by(&self, costs: &Costs) -> bool {
        let margin = if let Basis::Sampled { margin, .. } = &costs.basis { margin } else { &Num::ZERO };
        self.allows(&costs.opt_upper, costs.per_turn).is_some_and(|allowed| &costs.alg - margin > allowed)
    }

    /// Judges one input. A violation rests on the optimum's upper bound and a pass on its lower bound;
    /// between the two, the answer is [`Error::Limit`]. So it is for a sample above the bound, and for a cycle that
    /// was seen above it but not for long enough.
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
        let how = format!(
            "the algorithm pays {alg} and the optimum {opt_upper}{when}, where the bound allows {most}"
        );
        match basis {
            Basis::Exact => Ok(Finding::Violated(how)),
            Basis::Sampled { runs, .. } => Err(Error::Limit(format!(
                "no refutation rests on a sample, but on average over {runs} runs {how}"
            ))),
            Basis::Observed { turns, whole } => match whole.as_deref() {
                Some([alg, opt]) if alg - &self.ratio * opt > self.constant_to_pass() => {
                    Ok(Finding::Violated(format!(
                        "over {turns} turns of the cycle the algorithm pays {alg} and the optimum {opt}, which breaks \
                     the ratio {} with every constant up to {}",
                        self.ratio,
                        (alg - &self.ratio * opt).ceil() - Num::ONE
                    )))
                }
                _ => Err(Error::Limit(format!(
                    "as seen for {turns} turns, too few to pass the constant, {how}"
                ))),
            },
        }
    }
}

/// Writes the bound as an expression that [`Bound::parse`] reads back.
impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.additive {
            None => write!(f, "{}", self.ratio),
            Some(zero) if zero.is_zero() => write!(f, "{}*opt", self.ratio),
            Some(negative) if negative.is_negative() => write!(f, "{}*opt - {}", self.ratio, -negative),
            Some(additive) => write!(f, "{}*opt + {additive}", self.ratio),
        }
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
