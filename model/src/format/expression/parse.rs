//! Reads an expression.

use super::{Condition, Expression, Fold, Vocabulary};
use crate::{Error, Num, Result, quote};

const MAX_DEPTH: usize = 64;

const FOLDS: [(&str, Fold); 3] = [("sum", Fold::Sum), ("min", Fold::Min), ("max", Fold::Max)];

/// Each sign, before any that it begins with, and its [`Condition::holds_if`].
const RELATIONS: [(&str, [bool; 3]); 7] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("!=", NOT_EQUAL),
    ("==", [false, true, false]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];
const NOT_EQUAL: [bool; 3] = [true, false, true];

pub(super) fn whole(text: &str, vocabulary: Vocabulary) -> Result<Expression> {
    let mut parser = Parser { rest: text, vocabulary, depth: 0 };
    let expression = parser.sum()?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.expected("an operator"));
    }
    let Some(index) = stray_attribute(&expression) else { return Ok(expression) };
    let name = vocabulary.attributes[index];
    Err(Error::input(format!("`{name}` belongs to one item, and must stand in a sum, as in `sum({name})`")))
}

/// An attribute that is within nothing that goes over the items.
fn stray_attribute(expression: &Expression) -> Option<usize> {
    // Each part comes just before those within it.
    let parts = expression.parts();
    let mut at = 0;
    while let Some(part) = parts.get(at) {
        at += match part {
            Expression::Attribute(index) => return Some(*index),
            Expression::OverItems(..) => part.parts().len(),
            _ => 1,
        };
    }
    None
}

struct Parser<'a> {
    rest: &'a str,
    vocabulary: Vocabulary<'a>,
    depth: usize,
}

fn goes_on(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<Expression> {
        let mut terms = vec![self.product()?];
        while let Some(sign) = self.eat("+-") {
            let term = self.product()?;
            terms.push(if sign == '+' { term } else { Expression::Negative(term.into()) });
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { Expression::Fold(Fold::Sum, terms) })
    }

    fn product(&mut self) -> Result<Expression> {
        let (mut factors, mut divided) = (vec![self.factor()?], false);
        loop {
            // `2k` is a product, but `1/2k` could mean two things and is left to fail.
            let adjacent = !divided && self.rest.starts_with(|c: char| c.is_alphabetic() || c == '(');
            let Some(operator) = self.eat("*/").or(adjacent.then_some('*')) else { break };
            let from = self.rest;
            let factor = self.factor()?;
            let written = from[..from.len() - self.rest.len()].trim();
            divided = operator == '/';
            factors.push(if divided {
                Expression::Reciprocal(factor.into(), written.into())
            } else {
                factor
            });
        }
        Ok(if factors.len() == 1 { factors.remove(0) } else { Expression::Product(factors) })
    }

    fn factor(&mut self) -> Result<Expression> {
        self.nested(|parser| {
            let value = match parser.eat("-") {
                Some(_) => Expression::Negative(parser.factor()?.into()),
                None => parser.atom()?,
            };
            Ok(match parser.eat("^") {
                Some(_) => Expression::Power([value, parser.factor()?].into()),
                None => value,
            })
        })
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Error::input(format!("it nests more than {MAX_DEPTH} deep")));
        }
        let expression = read(self)?;
        self.depth -= 1;
        Ok(expression)
    }

    fn atom(&mut self) -> Result<Expression> {
        if self.eat("(").is_some() {
            let inner = self.sum()?;
            return self.close(inner);
        }
        self.rest = self.rest.trim_start();
        let digits = self.take(|c| c.is_ascii_digit() || c == '.');
        if !digits.is_empty() {
            return digits.parse().map(Expression::Number);
        }
        if let Some(index) = self.compound_name() {
            return Ok(Expression::Name(index));
        }
        match self.take(char::is_alphabetic) {
            "" => Err(self.expected("a number or a name")),
            "opt" | "OPT" if self.vocabulary.has_opt => Ok(Expression::Opt),
            "H" => {
                self.eat("_");
                Ok(Expression::Harmonic(self.nested(Self::atom)?.into()))
            }
            word => self.word(word),
        }
    }

    fn word(&mut self, word: &str) -> Result<Expression> {
        let Vocabulary { names, attributes, has_opt } = self.vocabulary;
        if let Some(index) = names.iter().position(|name| name == word) {
            return Ok(Expression::Name(index));
        }
        if let Some(index) = attributes.iter().position(|name| *name == word) {
            return Ok(Expression::Attribute(index));
        }
        if let Some((_, fold)) = FOLDS.iter().find(|(name, _)| *name == word)
            && self.eat("(").is_some()
        {
            let call = self.arguments(*fold)?;
            return self.close(call);
        }
        let known = names.iter().map(String::as_str).chain(attributes.iter().copied());
        Err(Error::unknown("name", word, known.chain(has_opt.then_some("opt")).chain(["H"])))
    }

    /// Several expressions with commas between them, or one that is taken over the items.
    fn arguments(&mut self, fold: Fold) -> Result<Expression> {
        let mut listed = vec![self.sum()?];
        while self.eat(",").is_some() {
            listed.push(self.sum()?);
        }
        if listed.len() > 1 {
            return Ok(Expression::Fold(fold, listed));
        }
        if self.vocabulary.attributes.is_empty() {
            return Err(Error::input("there are no items to go over: list the numbers, as in `min(1, 2)`"));
        }
        let mut conditions = Vec::new();
        while self.keyword(if conditions.is_empty() { "if" } else { "and" }) {
            conditions.push(self.condition()?);
        }
        Ok(Expression::OverItems(fold, listed.remove(0).into(), conditions))
    }

    /// A comparison, or a number that must not be 0, perhaps after `not`.
    fn condition(&mut self) -> Result<Condition> {
        let is_negated = self.keyword("not");
        let left = self.sum()?;
        let ahead = self.rest.trim_start();
        let (right, holds_if) = match RELATIONS.iter().find(|(sign, _)| ahead.starts_with(sign)) {
            Some((sign, holds_if)) => {
                self.rest = &ahead[sign.len()..];
                (self.sum()?, *holds_if)
            }
            None => (Expression::Number(Num::ZERO), NOT_EQUAL),
        };
        Ok(Condition { sides: [left, right], holds_if: holds_if.map(|holds| holds != is_negated) })
    }

    /// Takes the longest name that comes next and has more than letters in it, as `idle_cost` or `k2`.
    fn compound_name(&mut self) -> Option<usize> {
        let comes_next =
            |name: &str| self.rest.strip_prefix(name).is_some_and(|rest| !rest.starts_with(goes_on));
        let names = self.vocabulary.names.iter().enumerate().rev();
        let compound = names.filter(|(_, name)| !name.chars().all(char::is_alphabetic));
        let (index, name) =
            compound.filter(|(_, name)| comes_next(name)).max_by_key(|(_, name)| name.len())?;
        self.rest = &self.rest[name.len()..];
        Some(index)
    }

    fn keyword(&mut self, word: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(word).filter(|after| !after.starts_with(goes_on));
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn close(&mut self, inner: Expression) -> Result<Expression> {
        self.eat(")").map(|_| inner).ok_or_else(|| self.expected("`)`"))
    }

    fn eat(&mut self, symbols: &str) -> Option<char> {
        let mut chars = self.rest.trim_start().chars();
        let symbol = chars.next().filter(|c| symbols.contains(*c))?;
        self.rest = chars.as_str();
        Some(symbol)
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn expected(&self, what: &str) -> Error {
        match self.rest.trim() {
            "" => Error::input(format!("expected {what} at the end")),
            rest => Error::input(format!("expected {what} before {}", quote(rest))),
        }
    }
}
