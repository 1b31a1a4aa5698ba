//! The claims of the built-in catalogue: each is made together with its twin, and measures its inequalities.

mod check;
mod gauge;
mod invariant;
mod memory;

use std::sync::Arc;

use advsearch_model::{Finding, Instance, Problem, Result};

pub use self::check::{Builder, Check, Explorer, Judge, Pair, Twins};
pub use self::gauge::{Gauge, Inequality, Tally};
pub use self::invariant::{Explored, Invariant, Offline, Transition};
pub use self::memory::{Balance, Companion};
use crate::Expected;

/// A statement from a source, with the checks that show it true or false.
pub struct Claim<P: Problem> {
    /// The source's prefix and its own label.
    pub id: &'static str,
    /// The statement in a sentence.
    pub statement: &'static str,
    /// Whether it is the sound side of its pairs, or the faulty one.
    pub expected: Expected,
    /// There is at least one.
    pub pairs: Vec<Pair<P>>,
    /// Words and a judge for what a release refuted under this id, so that the witnesses that it wrote still verify.
    pub former: Option<(&'static str, Judge<P>)>,
}

impl<P: Problem> Claim<P> {
    /// A true statement: the sound side of `twins`.
    pub fn holds(id: &'static str, statement: &'static str, twins: Twins<P>) -> Self {
        Claim { id, statement, expected: Expected::Holds, pairs: twins.0, former: None }
    }

    /// A statement that is false as printed: the faulty side of `twins`. The sound side is its repair.
    pub fn refuted(id: &'static str, statement: &'static str, twins: Twins<P>) -> Self {
        Claim { id, statement, expected: Expected::Refuted, pairs: twins.0, former: None }
    }

    /// The same, where a released witness with this id breaks something else, which `words` name.
    pub fn formerly(
        self,
        words: &'static str,
        judge: impl Fn(&Instance<P>, &Gauge) -> Result<Finding> + Send + Sync + 'static,
    ) -> Self {
        Claim { former: Some((words, Arc::new(judge))), ..self }
    }
}

impl<P: Problem> From<crate::Claim<P>> for Claim<P> {
    fn from(crate::Claim { id, statement, expected, test, sabotage }: crate::Claim<P>) -> Self {
        let (sound, faulty) = if expected == Expected::Holds { (test, sabotage) } else { (sabotage, test) };
        let pairs = vec![Pair { subject: None, sound: Check::Plain(sound), faulty: Check::Plain(faulty) }];
        Claim { id, statement, expected, pairs, former: None }
    }
}

/// A plain claim has room for the first pair only.
impl<P: Problem> From<Claim<P>> for crate::Claim<P> {
    fn from(Claim { id, statement, expected, mut pairs, .. }: Claim<P>) -> Self {
        let Pair { sound, faulty, .. } = pairs.swap_remove(0);
        let (sound, faulty) = (sound.into_test(), faulty.into_test());
        match expected {
            Expected::Holds => crate::Claim::holds(id, statement, sound, faulty),
            Expected::Refuted => crate::Claim::refuted(id, statement, faulty, sound),
        }
    }
}
