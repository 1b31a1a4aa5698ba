//! Works an expression out, in exact numbers and with bounded work.

use super::{Condition, Expression, Fold, Item};
use crate::{Error, Num, Result};

const MAX_HARMONIC: usize = 100_000;
/// The most machine words that a power may take.
const MAX_POWER_WORDS: usize = 4096;
/// The most arithmetic in all, in machine words squared. It takes a few seconds.
const MAX_WORK: usize = 200_000_000;
/// The harmonic number H(n) takes about one word for so many of n.
const HARMONIC_PER_WORD: usize = 22;

/// `slope * opt + constant`, with no slope if `opt` is not mentioned.
pub(super) struct Linear {
    pub slope: Option<Num>,
    pub constant: Num,
}

impl Linear {
    fn of(constant: Num) -> Linear {
        Linear { slope: None, constant }
    }

    fn times(self, factor: &Num) -> Linear {
        Linear { slope: self.slope.map(|slope| slope * factor), constant: self.constant * factor }
    }

    fn words(&self) -> usize {
        self.constant.words() + self.slope.as_ref().map_or(0, Num::words)
    }

    fn number(self) -> Result<Num> {
        match self.slope {
            None => Ok(self.constant),
            Some(_) => Err(Error::input("it must be linear in opt, as c*opt + b is")),
        }
    }
}

pub(super) struct Evaluator<'a> {
    values: &'a [Num],
    items: &'a [Item],
    /// The item that attributes belong to at present.
    item: &'a [u32],
    work: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(values: &'a [Num], items: &'a [Item]) -> Self {
        Evaluator { values, items, item: &[], work: 0 }
    }

    pub fn number(&mut self, expression: &Expression) -> Result<Num> {
        self.linear(expression)?.number()
    }

    pub fn linear(&mut self, expression: &Expression) -> Result<Linear> {
        let number = match expression {
            Expression::Opt => return Ok(Linear { slope: Some(Num::ONE), constant: Num::ZERO }),
            Expression::Fold(Fold::Sum, terms) => return self.sum(terms),
            Expression::Product(factors) => return self.product(factors),
            Expression::Negative(inner) => {
                let negated = self.linear(inner)?;
                self.spend(negated.words())?;
                return Ok(negated.times(&Num::from(-1)));
            }
            Expression::Number(number) => number.clone(),
            Expression::Name(index) => self.values[*index].clone(),
            Expression::Attribute(index) => self.item[*index].into(),
            Expression::Reciprocal(divisor, _) => match self.number(divisor)? {
                zero if zero.is_zero() => return Err(Error::input("it divides by zero")),
                divisor => Num::ONE / divisor,
            },
            Expression::Power(both) => {
                let base = self.number(&both[0])?;
                let exponent = whole(self.number(&both[1])?, MAX_POWER_WORDS / base.words(), "an exponent")?;
                base.pow(exponent as u32)
            }
            Expression::Harmonic(argument) => {
                let n = whole(self.number(argument)?, MAX_HARMONIC, "the argument of H")?;
                self.spend(n / HARMONIC_PER_WORD)?;
                Num::harmonic(n)
            }
            Expression::Fold(fold, all) => {
                let mut folded = None;
                for part in all {
                    folded = Some(fold.join(folded, self.number(part)?));
                }
                folded.unwrap_or_default()
            }
            Expression::OverItems(fold, amount, conditions) => self.over_items(*fold, amount, conditions)?,
        };
        Ok(Linear::of(number))
    }

    /// Counts one operation, before it is done, on numbers of so many words. Reducing a fraction is quadratic.
    fn spend(&mut self, words: usize) -> Result<()> {
        self.work += words.pow(2);
        match self.work > MAX_WORK {
            true => Err(Error::input("its numbers are too long to work out")),
            false => Ok(()),
        }
    }

    fn sum(&mut self, terms: &[Expression]) -> Result<Linear> {
        let mut total = Linear::of(Num::ZERO);
        for term in terms {
            let term = self.linear(term)?;
            self.spend(total.constant.words() + term.words())?;
            total.constant += term.constant;
            total.slope = total.slope.into_iter().chain(term.slope).reduce(|a, b| a + b);
        }
        Ok(total)
    }

    fn product(&mut self, factors: &[Expression]) -> Result<Linear> {
        let mut value = Linear::of(Num::ONE);
        for factor in factors {
            let factor = self.linear(factor)?;
            // A product of two long numbers is longer than either, and slower again to reduce.
            self.spend(value.words() + factor.words() + value.words().min(factor.words()))?;
            value = match value.slope {
                None => factor.times(&value.constant),
                Some(_) => value.times(&factor.number()?),
            };
        }
        Ok(value)
    }

    fn over_items(&mut self, fold: Fold, amount: &Expression, conditions: &[Condition]) -> Result<Num> {
        let (outer, mut folded) = (self.item, None);
        for item in self.items {
            self.item = item;
            self.spend(1)?;
            if self.meets(conditions)? {
                folded = Some(fold.join(folded, self.number(amount)?));
            }
        }
        self.item = outer;
        Ok(folded.unwrap_or_default())
    }

    fn meets(&mut self, conditions: &[Condition]) -> Result<bool> {
        for Condition { sides: [left, right], holds_if } in conditions {
            let order = self.number(left)?.cmp(&self.number(right)?);
            if !holds_if[(order as isize + 1) as usize] {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Fold {
    fn join(self, so_far: Option<Num>, next: Num) -> Num {
        match (self, so_far) {
            (_, None) => next,
            (Fold::Sum, Some(so_far)) => so_far + next,
            (Fold::Min, Some(so_far)) => so_far.min(next),
            (Fold::Max, Some(so_far)) => so_far.max(next),
        }
    }
}

fn whole(value: Num, most: usize, what: &str) -> Result<usize> {
    let fits = value.to_usize().filter(|n| *n <= most);
    fits.ok_or_else(|| Error::input(format!("{what} must be a whole number from 0 to {most}")))
}
