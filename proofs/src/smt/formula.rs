//! SMT-LIB text, built a constant and an assertion at a time. Only numbers go in, never a user's names.

use std::fmt::Display;

use advsearch_model::Num;

/// Declarations and assertions.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub(super) text: String,
    /// The constants whose values an answer gives, in order. An integer's name starts with `i`.
    pub(super) unknowns: Vec<String>,
    terms: usize,
}

/// An exact number as a term of sort `Real`.
pub fn literal(number: &Num) -> String {
    let text = number.abs().to_string();
    let size = text
        .split_once('/')
        .map_or_else(|| format!("{text}.0"), |(top, bottom)| format!("(/ {top}.0 {bottom}.0)"));
    if number.is_negative() { format!("(- {size})") } else { size }
}

impl Formula {
    fn unknown(&mut self, prefix: char, sort: &str) -> String {
        let name = format!("{prefix}{}", self.unknowns.len());
        self.text += &format!("(declare-const {name} {sort})\n");
        self.unknowns.push(name.clone());
        name
    }

    /// A new unknown that is one of `0..count`.
    pub fn choice(&mut self, count: usize) -> String {
        let name = self.unknown('i', "Int");
        // Equalities leave the choice to the Boolean search, which is far quicker than branching on integers.
        self.require(Formula::any((0..count).map(|value| format!("(= {name} {value})"))));
        name
    }

    /// A new unknown that is true or false, as a term of sort `Bool`. Its value is 1 or 0.
    pub fn flag(&mut self) -> String {
        format!("(= {} 1)", self.choice(2))
    }

    /// A new unknown real number that is at least zero.
    pub fn real(&mut self) -> String {
        let name = self.unknown('r', "Real");
        self.require(format!("(>= {name} 0.0)"));
        name
    }

    /// A short name for a term of a `sort`.
    pub fn name(&mut self, sort: &str, term: impl Display) -> String {
        self.terms += 1;
        self.text += &format!("(declare-const t{0} {sort})\n(assert (= t{0} {term}))\n", self.terms);
        format!("t{}", self.terms)
    }

    /// Asserts `condition`.
    pub fn require(&mut self, condition: impl Display) {
        self.text += &format!("(assert {condition})\n");
    }

    /// How many unknowns it has, and so the index of the next.
    pub fn unknowns(&self) -> usize {
        self.unknowns.len()
    }

    /// The sum of real terms.
    pub fn sum(terms: impl IntoIterator<Item = String>) -> String {
        format!("(+ 0.0 {})", Vec::from_iter(terms).join(" "))
    }

    /// Whether any of the conditions holds.
    pub fn any(conditions: impl IntoIterator<Item = String>) -> String {
        format!("(or false {})", Vec::from_iter(conditions).join(" "))
    }

    /// `amount` if `condition` holds, and otherwise zero.
    pub fn when(condition: impl Display, amount: impl Display) -> String {
        format!("(ite {condition} {amount} 0.0)")
    }
}
