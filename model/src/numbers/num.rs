//! Exact rational numbers that stay in machine words until they outgrow them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::Sum;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Deref, Div, Mul, Neg, Sub, SubAssign};
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::{Error, Result, quote};

/// The most digits, and the largest exponent, that a written number may have.
const MAX_DIGITS: usize = 100_000;
const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

/// An exact rational. Overflow promotes it to arbitrary precision; dividing by zero panics, as for integers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Num(Repr);

/// In lowest terms with a positive denominator, and `Small` whenever it fits, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Big),
}

/// A number that has outgrown machine words.
///
/// Code for a [`Num`] is inlined in thousands of places, so all that concerns these is behind a call.
#[derive(Clone)]
struct Big(Arc<BigRational>);

impl Deref for Big {
    type Target = BigRational;

    fn deref(&self) -> &BigRational {
        &self.0
    }
}

impl PartialEq for Big {
    #[inline(never)]
    fn eq(&self, other: &Big) -> bool {
        (self.numer(), self.denom()) == (other.numer(), other.denom())
    }
}

impl Eq for Big {}

impl Hash for Big {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        fn write(big: &BigRational, mut hasher: &mut dyn Hasher) {
            big.hash(&mut hasher);
        }
        write(self, hasher);
    }
}

impl Num {
    /// Zero.
    pub const ZERO: Num = Num(Repr::Small(0, UNIT));
    /// One.
    pub const ONE: Num = Num(Repr::Small(1, UNIT));

    /// The fraction `numerator / denominator`.
    pub fn fraction(numerator: impl Into<Num>, denominator: impl Into<Num>) -> Num {
        numerator.into() / denominator.into()
    }

    /// The harmonic number 1 + 1/2 + ... + 1/n.
    pub fn harmonic(n: usize) -> Num {
        fn sum(from: usize, to: usize) -> Num {
            match to - from {
                0 => Num::ZERO,
                1 => Num::fraction(1, from),
                // Halving keeps most of the additions between short numbers.
                length => sum(from, from + length / 2) + sum(from + length / 2, to),
            }
        }
        sum(1, n + 1)
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether this is above zero.
    #[inline]
    pub fn is_positive(&self) -> bool {
        match &self.0 {
            Repr::Small(numerator, _) => *numerator > 0,
            Repr::Big(big) => big.is_positive(),
        }
    }

    /// Whether this is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        !self.is_zero() && !self.is_positive()
    }

    /// The absolute value.
    pub fn abs(&self) -> Num {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The largest integer not above this.
    pub fn floor(&self) -> Num {
        match &self.0 {
            Repr::Small(numerator, denominator) => numerator.div_euclid(denominator.get()).into(),
            Repr::Big(big) => Num::from_big(big.floor()),
        }
    }

    /// The smallest integer not below this.
    pub fn ceil(&self) -> Num {
        -(-self).floor()
    }

    /// This to a whole power.
    pub fn pow(&self, exponent: u32) -> Num {
        Num::from_big(num_traits::Pow::pow(self.to_big(), exponent))
    }

    /// The least positive integer whose product with each of `numbers` is an integer.
    pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Num>) -> Num {
        numbers.into_iter().fold(Num::ONE, |common, number| {
            let missing = match (&common * number).0 {
                Repr::Small(_, denominator) => denominator.get().into(),
                Repr::Big(big) => Num::from_big(big.denom().clone().into()),
            };
            common * missing
        })
    }

    /// The value, if it is a whole number that fits.
    pub fn to_usize(&self) -> Option<usize> {
        match self.0 {
            Repr::Small(numerator, UNIT) => numerator.try_into().ok(),
            _ => None,
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Repr::Small(numerator, UNIT) = self.0 { Some(numerator) } else { None }
    }

    /// The nearest multiple of `1/denominator` to a float, which must be finite.
    pub fn round(value: f64, denominator: u64) -> Num {
        let scaled = BigRational::from_float((value * denominator as f64).round());
        Num::from_big(scaled.unwrap_or_default()) / Num::from(denominator)
    }

    /// The nearest float, to display or to guide a search.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / denominator.get() as f64,
            Repr::Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// How many machine words the digits take, as a measure of the cost of arithmetic.
    pub fn words(&self) -> usize {
        match &self.0 {
            Repr::Small(..) => 1,
            Repr::Big(big) => 1 + ((big.numer().bits() + big.denom().bits()) / 64) as usize,
        }
    }

    #[inline]
    pub(crate) fn to_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Repr::Big(_) => None,
        }
    }

    fn wide(&self) -> Option<(i128, i128)> {
        self.to_small().map(|(numerator, denominator)| (numerator.into(), denominator.into()))
    }

    fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(n, d) => BigRational::new_raw((*n).into(), d.get().into()),
            Repr::Big(big) => (**big).clone(),
        }
    }

    fn from_big(big: BigRational) -> Num {
        match (big.numer().to_i64(), big.denom().to_i64().and_then(NonZeroI64::new)) {
            (Some(numerator), Some(denominator)) => Num(Repr::Small(numerator, denominator)),
            _ => Num(Repr::Big(Big(Arc::new(big)))),
        }
    }

    fn from_wide(numerator: i128, denominator: i128) -> Num {
        assert!(denominator != 0, "division by zero");
        // Dividing wide integers is slow, and seldom needed.
        if let (Ok(top), Ok(bottom @ 1..)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            // The binary method takes a step for each bit of the larger number, so one of Euclid's comes first.
            let divisor = (top % bottom).unsigned_abs().gcd(&bottom.unsigned_abs()) as i64;
            if let (1, Some(bottom)) = (divisor, NonZeroI64::new(bottom)) {
                return Num(Repr::Small(top, bottom));
            }
            if let Some(bottom) = NonZeroI64::new(bottom / divisor) {
                return Num(Repr::Small(top / divisor, bottom));
            }
        }
        let divisor =
            numerator.unsigned_abs().gcd(&denominator.unsigned_abs()) as i128 * denominator.signum();
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        match (numerator.try_into(), denominator.try_into().ok().and_then(NonZeroI64::new)) {
            (Ok(numerator), Some(denominator)) => Num(Repr::Small(numerator, denominator)),
            _ => Num::from_big(BigRational::new_raw(numerator.into(), denominator.into())),
        }
    }

    #[inline(never)]
    fn add_in_general(&mut self, other: &Num) {
        *self = &*self + other;
    }

    #[inline(never)]
    fn from_unsigned(value: u64) -> Num {
        Num::from_big(BigInt::from(value).into())
    }

    /// The order of two numbers whose denominators differ, or that are not both small.
    #[inline(never)]
    fn cross_compare(&self, other: &Num) -> Ordering {
        match (self.wide(), other.wide()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

/// An operator in three tiers: plain integers, small fractions, and arbitrary precision.
macro_rules! operator {
    ($trait:ident $method:ident, $whole:expr, $fraction:expr) => {
        impl $trait<&Num> for &Num {
            type Output = Num;
            #[inline]
            fn $method(self, other: &Num) -> Num {
                #[inline(never)]
                fn general(left: &Num, right: &Num) -> Num {
                    let fraction: fn((i128, i128), (i128, i128)) -> (i128, i128) = $fraction;
                    match left.wide().zip(right.wide()).map(|(left, right)| fraction(left, right)) {
                        Some((numerator, denominator)) => Num::from_wide(numerator, denominator),
                        None => Num::from_big(left.to_big().$method(right.to_big())),
                    }
                }
                let whole: fn(i64, i64) -> Option<i64> = $whole;
                if let (Repr::Small(a, UNIT), Repr::Small(b, UNIT)) = (&self.0, &other.0)
                    && let Some(result) = whole(*a, *b)
                {
                    return Num(Repr::Small(result, UNIT));
                }
                general(self, other)
            }
        }
        operator!(@forward $trait $method, Num, Num);
        operator!(@forward $trait $method, Num, &Num);
        operator!(@forward $trait $method, &Num, Num);
    };
    (@forward $trait:ident $method:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Num;
            #[inline]
            fn $method(self, other: $right) -> Num {
                <&Num as $trait<&Num>>::$method(&self, &other)
            }
        }
    };
}

operator!(Add add, i64::checked_add, |(a, b), (c, d)| (a * d + c * b, b * d));
operator!(Sub sub, i64::checked_sub, |(a, b), (c, d)| (a * d - c * b, b * d));
operator!(Mul mul, i64::checked_mul, |(a, b), (c, d)| (a * c, b * d));
operator!(Div div, |a, b| (b == 1).then_some(a), |(a, b), (c, d)| (a * d, b * c));

impl<T: std::borrow::Borrow<Num>> AddAssign<T> for Num {
    #[inline]
    fn add_assign(&mut self, other: T) {
        match (&mut self.0, other.borrow().to_i64()) {
            (Repr::Small(own, UNIT), Some(whole)) if own.checked_add(whole).is_some() => *own += whole,
            _ => self.add_in_general(other.borrow()),
        }
    }
}

impl<T: std::borrow::Borrow<Num>> SubAssign<T> for Num {
    #[inline]
    fn sub_assign(&mut self, other: T) {
        *self = &*self - other.borrow();
    }
}

impl Neg for &Num {
    type Output = Num;
    fn neg(self) -> Num {
        Num::ZERO - self
    }
}

impl Neg for Num {
    type Output = Num;
    fn neg(self) -> Num {
        -&self
    }
}

impl<T: std::borrow::Borrow<Num>> Sum<T> for Num {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Num {
        let mut total = Num::ZERO;
        terms.for_each(|term| total += term);
        total
    }
}

impl Ord for Num {
    #[inline]
    fn cmp(&self, other: &Num) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) if b == d => a.cmp(c),
            _ => self.cross_compare(other),
        }
    }
}

impl PartialOrd for Num {
    #[inline]
    fn partial_cmp(&self, other: &Num) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Num {
    fn default() -> Num {
        Num::ZERO
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Num {
            #[inline]
            fn from(value: $integer) -> Num {
                match i64::try_from(value as i128) {
                    Ok(small) => Num(Repr::Small(small, UNIT)),
                    Err(_) => Num::from_unsigned(value as u64),
                }
            }
        }
    )*};
}

from_integers!(i32, i64, u32, u64, usize);

impl From<&Num> for Num {
    fn from(value: &Num) -> Num {
        value.clone()
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(numerator, UNIT) => write!(f, "{numerator}"),
            Repr::Small(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Repr::Big(big) => write!(f, "{}", big.0),
        }
    }
}

impl fmt::Debug for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads an integer, a decimal with an optional exponent, or `p/q`, without rounding.
impl FromStr for Num {
    type Err = Error;

    fn from_str(text: &str) -> Result<Num> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        match (decimal(numerator.trim()), decimal(denominator.trim())) {
            (Some(_), Some(zero)) if zero.is_zero() => {
                Err(Error::input(format!("{} divides by zero", quote(text))))
            }
            (Some(numerator), Some(denominator)) => Ok(Num::from_big(numerator / denominator)),
            _ => Err(Error::input(format!(
                "{} is not a number: write an integer, a decimal or p/q, of at most {MAX_DIGITS} digits",
                quote(text)
            ))),
        }
    }
}

fn decimal(text: &str) -> Option<BigRational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    let exponent: i32 = exponent.parse().ok()?;
    let too_long = digits.len().max(exponent.unsigned_abs() as usize) > MAX_DIGITS;
    if too_long || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let scale = BigRational::from(BigInt::from(10)).pow(exponent - fraction.len() as i32);
    let value = scale * digits.parse::<BigInt>().ok()?;
    Some(if mantissa.starts_with('-') { -value } else { value })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn part() -> impl Strategy<Value = i64> {
        prop_oneof![-9i64..9, any::<i64>(), Just(i64::MIN), Just(i64::MAX)]
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn arithmetic_agrees_with_big_rationals(a in part(), b in part(), c in part(), d in part()) {
            prop_assume!(b != 0 && d != 0);
            for (b, d) in [(b, d), (1, 1)] {
                let (x, y) = (Num::fraction(a, b), Num::fraction(c, d));
                let (p, q) = (BigRational::new(a.into(), b.into()), BigRational::new(c.into(), d.into()));
                prop_assert_eq!(&x + &y, Num::from_big(&p + &q));
                prop_assert_eq!([&x, &y].into_iter().fold(Num::ZERO, |mut sum, term| { sum += term; sum }), &x + &y);
                prop_assert_eq!(&x - &y, Num::from_big(&p - &q));
                prop_assert_eq!(&x * &y, Num::from_big(&p * &q));
                prop_assert_eq!(x.cmp(&y), p.cmp(&q));
                prop_assert_eq!(x.ceil(), Num::from_big(p.ceil()));
                prop_assert_eq!(&x.to_string().parse::<Num>().unwrap(), &x);
                if c != 0 {
                    prop_assert_eq!(&x / &y, Num::from_big(&p / &q));
                }
            }
        }
    }

    #[test]
    fn decimals_are_read_exactly() {
        let cases =
            [("0.1", "1/10"), ("-2.50", "-5/2"), ("1e3", "1000"), ("25E-2", "1/4"), (" 6 / 4", "3/2")];
        for (text, value) in cases {
            assert_eq!(text.parse::<Num>().unwrap().to_string(), value);
        }
        for text in ["", ".", "1/0", "1,5", "1_0", "--1", "inf", "1e999999999", "1/2/3"] {
            assert!(text.parse::<Num>().is_err(), "{text}");
        }
    }

    #[test]
    fn harmonic_numbers_and_denominators() {
        assert_eq!(Num::harmonic(0), Num::ZERO);
        assert_eq!(Num::harmonic(4), Num::fraction(25, 12));
        assert_eq!(Num::common_denominator(&[Num::fraction(1, 4), Num::fraction(5, 6)]), 12.into());
    }
}
