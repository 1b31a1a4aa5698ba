//! Reads a bound from an expression such as `2 - 1/m`, `2*H(k)` or `k*opt + 4`.

use super::evaluate::{Evaluator, Linear};
use super::{Expression, Vocabulary};
use crate::{Bound, Error, Num, Result, quote};

const MAX_LENGTH: usize = 1000;

impl Bound {
    /// Reads `text`, which may use `opt`, the `variables`, `+ - * / ^`, brackets and the harmonic number `H(n)`.
    ///
    /// Without `opt` it is a bare ratio. With it, it must have the form `c*opt + b`.
    pub fn parse(text: &str, variables: &[(String, Num)]) -> Result<Bound> {
        let read = || {
            if text.len() > MAX_LENGTH {
                return Err(Error::input(format!("it is longer than {MAX_LENGTH} characters")));
            }
            let (names, values): (Vec<String>, Vec<Num>) = variables.iter().cloned().unzip();
            let expression = Expression::parse(text, Vocabulary::of_claims(&names))?;
            let bound = match Evaluator::new(&values, &[]).linear(&expression)? {
                Linear { slope: Some(ratio), constant } => Bound::with_additive(ratio, constant),
                Linear { slope: None, constant } => Bound::bare(constant),
            };
            if bound.ratio.is_negative() {
                return Err(Error::input(format!("the ratio {} is negative", bound.ratio)));
            }
            Ok(bound)
        };
        read().map_err(|error| error.at(format!("claim {}", quote(text))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_have_more_than_letters() {
        let variables = [("k", 2), ("k2", 5), ("idle_cost", 7), ("move-cost", 11), ("move", 13)];
        let variables = variables.map(|(name, value)| (name.to_string(), Num::from(value)));
        for (text, ratio) in
            [("k2-k", 3), ("2idle_cost", 14), ("move-cost", 11), ("move-k", 11), ("H_k*k", 3)]
        {
            assert_eq!(Bound::parse(text, &variables).unwrap().ratio, ratio.into(), "{text}");
        }
        assert!(Bound::parse("k22", &variables).is_err());
    }

    fn parse(text: &str) -> Result<String> {
        let variables = [("k".to_string(), 4.into()), ("h".to_string(), 2.into())];
        Bound::parse(text, &variables).map(|bound| bound.to_string())
    }

    #[test]
    fn accepts() {
        for (text, bound) in [
            ("k", "4"),
            ("k*opt", "4*opt"),
            ("k*opt + 4", "4*opt + 4"),
            ("(opt - 1) * k / 8", "1/2*opt - 1/2"),
            ("k/(k-h+1)", "4/3"),
            ("2k-1", "7"),
            ("2H_k", "25/6"),
            ("2*H(k-1)", "11/3"),
            ("-2^2 + k^2", "12"),
            ("0*opt + 1.5", "0*opt + 3/2"),
        ] {
            assert_eq!(parse(text).unwrap(), bound, "{text}");
            assert_eq!(parse(bound).unwrap(), bound);
        }
    }

    #[test]
    fn long_arithmetic_is_refused() {
        assert!(parse(&["9^4000"; 100].join("*")).unwrap_err().to_string().contains("too long"));
    }

    #[test]
    fn rejects() {
        let deep = "(".repeat(500);
        for text in
            ["", "k +", "opt*opt", "1/opt", "1/0", "1/2k", "n", "(k", "k 4", "-1", "9^9^9", "H(1/2)", &deep]
        {
            assert!(matches!(parse(text), Err(Error::Input(_))), "{text}");
        }
    }
}
