//! What a potential is a function of at one size: positions, or work functions.

use advsearch_adversaries::potential::{Demands, Origin};
use advsearch_model::format::expression::{Expression, Observation};

use super::kinds::Tally;
use crate::erased::Input;
use crate::{Num, Result};

pub(super) trait Ground {
    /// The name and the meaning of each feature.
    fn features(&self) -> Vec<(String, String)>;
    /// Whether a formula may sum over a cache's pages.
    fn has_pages(&self) -> bool;
    /// What is listed, in the singular.
    fn noun(&self) -> &'static str;
    /// What the claim demands of a potential. They are listed when they are first needed.
    fn demands(&self) -> Result<&Demands>;
    /// The step or the position behind a demand: an input that ends there, and labelled lines about it.
    fn tell(&self, origin: Origin) -> Result<(Input, Lines)>;
    /// Has the verifier check `formula` on every step.
    fn check(&self, formula: Formula) -> Result<Check>;
}

pub(super) type Lines = Vec<(&'static str, String)>;

/// An expression over some variables, and then the features.
pub(super) struct Formula {
    pub expression: Expression,
    pub variables: Vec<Num>,
}

impl Formula {
    pub fn value(&self, seen: &Observation) -> Result<Num> {
        let value = self.expression.value(&[&self.variables[..], &seen.features].concat(), &seen.items);
        value.map_err(|error| error.at("the formula"))
    }
}

pub(super) enum Check {
    Holds(Proof),
    Broken(Breakage),
}

pub(super) struct Proof {
    pub states: usize,
    /// The potential at the start, if that is the additive constant.
    pub additive: Option<Num>,
    /// Whether positions were taken up to renaming.
    pub is_symmetric: bool,
    pub tally: Tally,
}

pub(super) struct Breakage {
    pub how: String,
    /// No shorter input breaks the formula.
    pub input: Input,
    pub lines: Lines,
    /// How many steps fail, and how many states there are, if all were gone through.
    pub violations: Option<[usize; 2]>,
}

/// `values`, each after the name of its feature.
pub(super) fn named(features: &[(String, String)], values: &[Num]) -> Vec<String> {
    features.iter().zip(values).map(|((name, _), value)| format!("{name} {value}")).collect()
}

/// The names of a script's features, which have no more to say.
pub(super) fn unexplained(names: Vec<String>) -> Vec<(String, String)> {
    names.into_iter().map(|name| (name, String::new())).collect()
}
