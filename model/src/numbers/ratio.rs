//! The quotient of two costs, which may be infinite.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Num, Result};

/// An algorithm's cost over an optimum's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ratio {
    /// An exact number.
    Finite(Num),
    /// The algorithm pays and the optimum does not.
    Infinite,
}

impl Ratio {
    /// `alg / opt`, where 0/0 is 1.
    pub fn of(alg: &Num, opt: &Num) -> Ratio {
        match (alg.is_zero(), opt.is_zero()) {
            (true, true) => Ratio::Finite(Num::ONE),
            (false, true) => Ratio::Infinite,
            _ => Ratio::Finite(alg / opt),
        }
    }
}

impl From<Num> for Ratio {
    fn from(value: Num) -> Ratio {
        Ratio::Finite(value)
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ratio::Finite(value) => value.fmt(f),
            Ratio::Infinite => f.write_str("inf"),
        }
    }
}

impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Ratio> {
        if text == "inf" { Ok(Ratio::Infinite) } else { text.parse().map(Ratio::Finite) }
    }
}
