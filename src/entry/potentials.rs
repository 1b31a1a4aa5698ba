//! What an entry offers to `potential`: the features of a position, from which a formula is made.

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::format::expression::Item;
use advsearch_proofs::work::Space;

use crate::format::Plain;
use crate::z3::Sample;
use crate::{Contender, Instance, Num, Problem, Result, Run};

type Measure<P> = dyn Fn(&P, &Run<P>, &<P as Problem>::Config) -> Result<Num> + Send + Sync;

/// A named number that says something about an algorithm's run and the offline configuration.
#[cfg_attr(not(feature = "jobs"), allow(dead_code))]
pub struct Feature<P: Problem> {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) value: Box<Measure<P>>,
}

impl<P: Problem> Feature<P> {
    /// The `name` is a word for formulas. Where the algorithm is [symmetric](crate::Algorithm::is_symmetric), `value`
    /// must treat all names alike too.
    pub fn new(
        name: &'static str,
        about: &'static str,
        value: impl Fn(&P, &Run<P>, &P::Config) -> Result<Num> + Send + Sync + 'static,
    ) -> Self {
        Feature { name, about, value: Box::new(value) }
    }
}

/// What `potential` uses. An entry fills in the fields that it has, and ends with `..DEFAULT`.
#[allow(clippy::type_complexity)]
pub struct ForPotentials<P: Problem> {
    /// The features that serve for all its algorithms.
    pub features: fn() -> Vec<Feature<P>>,
    /// If it is a cache, the pages that a formula may sum over, list by list, each after its name.
    #[doc(hidden)]
    pub pages: Option<fn(&Run<P>, &P::Config) -> Result<Vec<(u32, CachedPage)>>>,
    /// Writes a conjecture for Z3, about every size that is like the given ones.
    #[doc(hidden)]
    pub for_every_size: Option<fn(&[&P], &Contender<P>, Conjecture) -> Result<Encoded>>,
    #[doc(hidden)]
    pub later_fields: (),
}

impl<P: Problem> ForPotentials<P> {
    /// No features.
    pub const DEFAULT: Self =
        ForPotentials { features: Vec::new, pages: None, for_every_size: None, later_fields: () };
}

/// A page that a cache holds or remembers.
#[derive(Clone, Copy, Debug)]
pub struct CachedPage {
    /// Which of the algorithm's lists it is in, from 1. If it is in none, 0.
    pub list: u32,
    /// Its place there, from 1. If the list has no order, 0.
    pub place: u32,
    /// The bit, or the count, that is kept with it.
    pub bit: u32,
    /// Whether the optimum holds it.
    pub held: bool,
    /// Whether the algorithm holds it, and does not only remember it.
    pub cached: bool,
}

impl CachedPage {
    /// What a formula calls its fields.
    pub const ATTRIBUTES: &[&str] = &["list", "place", "bit", "held", "cached"];

    /// Their values.
    pub fn item(&self) -> Item {
        vec![self.list, self.place, self.bit, self.held.into(), self.cached.into()]
    }

    /// The reverse.
    pub fn of(item: &Item) -> CachedPage {
        CachedPage { list: item[0], place: item[1], bit: item[2], held: item[3] == 1, cached: item[4] == 1 }
    }
}

/// That a formula is a potential for a ratio. Both are expressions.
#[derive(Clone, Copy)]
pub struct Conjecture<'a> {
    pub formula: &'a str,
    pub ratio: &'a str,
}

/// A conjecture for Z3.
#[allow(clippy::type_complexity)]
pub struct Encoded {
    /// In the form of our own proofs.
    pub script: String,
    /// The algorithm's rule as the script has it, in words.
    pub rule: String,
    /// How many requests the rule and the code served alike, and at which sizes, in words.
    pub evidence: String,
    /// Real steps, which the script must describe.
    pub samples: Vec<Sample>,
    /// Whether the rule, at given parameters, takes one more step just as the code did.
    pub follows: Box<dyn Fn(&AnyProblem, Served) -> bool>,
    /// The script's constants that stand for whole numbers.
    pub constants: &'static [&'static str],
    /// The step that some values of those stand for, in words.
    pub in_words: fn(&[Num]) -> String,
}

/// One step of a cache, with its pages before and after.
pub struct Served<'a> {
    pub request: &'a AnyValue,
    pub cost: &'a Num,
    pub pages: [&'a [(u32, CachedPage)]; 2],
}

/// A problem's work functions, at given parameters.
#[allow(clippy::type_complexity)]
#[cfg_attr(not(feature = "jobs"), allow(dead_code))]
pub struct WorkFunctions {
    pub space: Space,
    /// The configurations, in the order of a table, as a script sees them.
    pub configs: Vec<Plain>,
    pub features: Vec<WorkFeature>,
    /// The ratio that is conjectured, as an expression.
    pub ratio: &'static str,
    /// The input with a given start and given requests, each by its number.
    pub input: Box<dyn Fn(usize, &[usize]) -> Instance<AnyProblem> + Send + Sync>,
}

/// A named number that says something about a work function.
#[allow(clippy::type_complexity)]
#[cfg_attr(not(feature = "jobs"), allow(dead_code))]
pub struct WorkFeature {
    pub name: &'static str,
    pub about: &'static str,
    /// From a table in units, to a number of units.
    pub value: Box<dyn Fn(&[i32]) -> i64 + Send + Sync>,
}
