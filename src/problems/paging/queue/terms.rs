//! A ratio, and one page's share of a potential, as terms for Z3.

use advsearch_model::format::expression::{Condition, Expression, Fold, Vocabulary};

use crate::entry::CachedPage;
use crate::z3::{Formula, literal};
use crate::{Error, Result, quote};

/// Each name, and what it is in a full cache.
const NAMES: [(&str, &str); 3] = [("k", "k"), ("h", "h"), ("empty", "0.0")];
/// The same for [`CachedPage::ATTRIBUTES`], where all the pages are in one queue.
const ATTRIBUTES: [&str; 5] = ["1.0", "place", "tag", "held", "1.0"];
const MAX_EXPONENT: usize = 8;

pub(super) fn ratio(text: &str) -> Result<String> {
    translated(text, number, "a ratio made of k and h by + - * and /")
}

/// What one page adds to the potential. A constant is left out, since no step changes it.
pub(super) fn weight(text: &str) -> Result<String> {
    translated(text, share, "a potential that adds up each page's own weight, as `sum` does")
}

fn translated(text: &str, term: fn(&Expression) -> Option<String>, wanted: &str) -> Result<String> {
    let names = NAMES.map(|(name, _)| name.to_string());
    let vocabulary = Vocabulary { names: &names, attributes: CachedPage::ATTRIBUTES, has_opt: false };
    let term = Expression::parse(text, vocabulary).ok().as_ref().and_then(term);
    term.ok_or_else(|| Error::Limit(format!("the proof for every k needs {wanted}, not {}", quote(text))))
}

fn share(expression: &Expression) -> Option<String> {
    if number(expression).is_some() {
        return Some("0.0".into());
    }
    match expression {
        Expression::OverItems(Fold::Sum, amount, conditions) => {
            let conditions = conditions.iter().map(condition).collect::<Option<Vec<_>>>()?;
            Some(Formula::when(format!("(and true {})", conditions.join(" ")), number(amount)?))
        }
        Expression::Negative(inner) => Some(format!("(- {})", share(inner)?)),
        Expression::Fold(Fold::Sum, terms) => {
            Some(Formula::sum(terms.iter().map(share).collect::<Option<Vec<_>>>()?))
        }
        Expression::Product(factors) => {
            let numbers = Vec::from_iter(factors.iter().filter_map(number));
            let [sum] = Vec::from_iter(factors.iter().filter(|factor| number(factor).is_none()))[..] else {
                return None;
            };
            Some(format!("(* {} {})", numbers.join(" "), share(sum)?))
        }
        _ => None,
    }
}

/// An expression that goes over no pages.
fn number(expression: &Expression) -> Option<String> {
    let each = |all: &[Expression]| all.iter().map(number).collect::<Option<Vec<_>>>();
    Some(match expression {
        Expression::Number(number) => literal(number),
        Expression::Name(index) => NAMES[*index].1.into(),
        Expression::Attribute(index) => ATTRIBUTES[*index].into(),
        Expression::Negative(inner) => format!("(- {})", number(inner)?),
        Expression::Reciprocal(divisor, _) => format!("(/ 1.0 {})", number(divisor)?),
        Expression::Product(factors) => format!("(* {})", each(factors)?.join(" ")),
        Expression::Fold(Fold::Sum, terms) => Formula::sum(each(terms)?),
        Expression::Fold(fold, all) => {
            let keeps_first = if *fold == Fold::Min { "<=" } else { ">=" };
            each(all)?
                .into_iter()
                .reduce(|a, b| format!("(let ((a {a}) (b {b})) (ite ({keeps_first} a b) a b))"))?
        }
        Expression::Power(both) => {
            let Expression::Number(exponent) = &both[1] else { return None };
            let times = exponent.to_usize().filter(|times| *times <= MAX_EXPONENT)?;
            format!("(let ((a {})) (* 1.0 1.0{}))", number(&both[0])?, " a".repeat(times))
        }
        Expression::Opt | Expression::Harmonic(_) | Expression::OverItems(..) => return None,
    })
}

fn condition(Condition { sides: [left, right], holds_if }: &Condition) -> Option<String> {
    let (left, right) = (number(left)?, number(right)?);
    let signs = ["<", "=", ">"].into_iter().zip(holds_if).filter(|(_, holds)| **holds);
    Some(Formula::any(signs.map(|(sign, _)| format!("({sign} {left} {right})"))))
}
