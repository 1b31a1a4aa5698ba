//! A claimed competitive bound, and which costs break it.

use std::fmt;

use crate::{Costs, Error, Finding, Num, Result};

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

    /// Judges one input. A violation rests on the optimum's upper bound and a pass on its lower bound;
    /// between the two, the answer is [`Error::Limit`].
    pub fn judge(&self, costs: &Costs) -> Result<Finding> {
        let additive = match &self.additive {
            _ if costs.per_turn => &Num::ZERO,
            Some(additive) => additive,
            None => return Ok(Finding::Vacuous),
        };
        let allowed = |opt: &Num| &self.ratio * opt + additive;
        if costs.alg <= allowed(&costs.opt_lower) {
            return Ok(Finding::Holds);
        }
        if costs.alg <= allowed(&costs.opt_upper) {
            return Err(Error::Limit(
                "the bounds on the optimum are too far apart to judge the claim".into(),
            ));
        }
        let when = if costs.per_turn { " on every turn of the cycle" } else { "" };
        Ok(Finding::Violated(format!(
            "the algorithm pays {} and the optimum {}{when}, where the bound allows {}",
            costs.alg,
            costs.opt_upper,
            allowed(&costs.opt_upper)
        )))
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
        bound.judge(&Costs { alg: alg.into(), opt_lower: lower.into(), opt_upper: upper.into(), per_turn })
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
