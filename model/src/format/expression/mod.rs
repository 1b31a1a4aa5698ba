//! The one language of claims, such as `k*opt + 4`, and of potentials, such as `sum(place if not held)`.

mod bound;
mod evaluate;
mod parse;
pub mod write;

use self::evaluate::Evaluator;
use crate::{Num, Result};

/// The attributes of one item, such as a cached page, in the order of [`Vocabulary::attributes`].
pub type Item = Vec<u32>;

/// All that a formula can see of a position.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Observation {
    /// The value of each named feature.
    pub features: Vec<Num>,
    /// What `sum` goes over.
    pub items: Vec<Item>,
}

/// The words that an expression may use.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    /// Numbers, such as parameters and features. Of two with one name, the first counts.
    pub names: &'a [String],
    /// What each item has. With none, there are no sums over items.
    pub attributes: &'a [&'a str],
    /// Whether `opt` is a word.
    pub has_opt: bool,
}

impl<'a> Vocabulary<'a> {
    /// That of a claim about a problem with these variables.
    pub fn of_claims(names: &'a [String]) -> Self {
        Vocabulary { names, attributes: &[], has_opt: true }
    }
}

/// An expression that has been read.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Expression {
    Number(Num),
    /// By its place in the vocabulary, as is an attribute.
    Name(usize),
    Attribute(usize),
    Opt,
    Negative(Box<Expression>),
    /// With the divisor as it was written.
    Reciprocal(Box<Expression>, String),
    /// The base and the exponent.
    Power(Box<[Expression; 2]>),
    Harmonic(Box<Expression>),
    Product(Vec<Expression>),
    /// Of the expressions that are listed.
    Fold(Fold, Vec<Expression>),
    /// Of one expression, over the items that meet every condition. With no such item it is 0.
    OverItems(Fold, Box<Expression>, Vec<Condition>),
}

/// A way to make one number of several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Fold {
    Sum,
    Min,
    Max,
}

/// A comparison of two expressions.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The left side and the right.
    pub sides: [Expression; 2],
    /// Whether it holds if the left is less, if they are equal, and if the left is greater.
    pub holds_if: [bool; 3],
}

impl Expression {
    /// Reads `text`.
    pub fn parse(text: &str, vocabulary: Vocabulary) -> Result<Expression> {
        parse::whole(text, vocabulary)
    }

    /// Its value, given one for each name of its vocabulary.
    pub fn value(&self, values: &[Num], items: &[Item]) -> Result<Num> {
        Evaluator::new(values, items).number(self)
    }

    /// This expression, and every one within it.
    pub fn parts(&self) -> Vec<&Expression> {
        let within = match self {
            Self::Number(_) | Self::Name(_) | Self::Attribute(_) | Self::Opt => Vec::new(),
            Self::Negative(inner) | Self::Reciprocal(inner, _) | Self::Harmonic(inner) => vec![&**inner],
            Self::Power(both) => both.iter().collect(),
            Self::Product(all) | Self::Fold(_, all) => all.iter().collect(),
            Self::OverItems(_, amount, conditions) => {
                conditions.iter().flat_map(|condition| &condition.sides).chain([&**amount]).collect()
            }
        };
        std::iter::once(self).chain(within.into_iter().flat_map(Expression::parts)).collect()
    }

    /// The place of each name that it mentions.
    pub fn names(&self) -> Vec<usize> {
        let name = |part: &Expression| if let Self::Name(index) = part { Some(*index) } else { None };
        self.parts().into_iter().filter_map(name).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Result<String> {
        let vocabulary = Vocabulary { names: &["k".into()], attributes: &["place", "held"], has_opt: false };
        let items = [vec![1, 0], vec![2, 1], vec![3, 0]];
        Ok(Expression::parse(text, vocabulary)?.value(&[3.into()], &items)?.to_string())
    }

    #[test]
    fn items_are_summed_and_compared() {
        for (text, expected) in [
            ("sum(place if not held)", "4"),
            ("sum(2place + k if held)/2", "7/2"),
            ("sum(1 if place >= 2 and not held = 1)", "1"),
            ("sum(place if place != 2 and place < k)", "1"),
            ("max(place if held) - min(-place)", "5"),
            ("max(place if place > k)", "0"),
            ("min(k, 2, sum(held))", "1"),
            ("sum(sum(held)*place if not held)", "4"),
        ] {
            assert_eq!(value(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn a_slip_is_named() {
        for (text, cause) in [
            ("place", "belongs to one item"),
            ("sum(plaec)", "did you mean `place`"),
            ("sum(place if)", "expected a number or a name"),
            ("sum(place if held or place)", "expected `)`"),
            ("sum(1/held)", "divides by zero"),
            ("opt", "unknown name"),
        ] {
            assert!(value(text).unwrap_err().to_string().contains(cause), "{text}: {:?}", value(text));
        }
    }
}
