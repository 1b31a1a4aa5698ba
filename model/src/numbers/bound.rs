//! A claimed competitive bound.

use std::fmt;

use crate::Num;

/// For how many of the dearest moves a bare ratio's constant is taken to be able to pay.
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

    /// The excess that a black box's cycle must be seen to pass: the constant, or for a bare ratio a thousand moves.
    #[doc(hidden)]
    pub fn constant_to_pass(&self, dearest_move: &Num) -> Num {
        self.additive.clone().unwrap_or_else(|| Num::from(LARGE_CONSTANT) * dearest_move)
    }

    /// What it allows the algorithm where the optimum pays `opt`. A finite input has no limit under a bare ratio.
    #[doc(hidden)]
    pub fn allows(&self, opt: &Num, per_turn: bool) -> Option<Num> {
        Some(&self.ratio * opt + if per_turn { &Num::ZERO } else { self.additive.as_ref()? })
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
