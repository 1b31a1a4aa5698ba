//! The proofs in `smt/`, and the four checks that each must pass.
//!
//! A file declares constants and defines `hypothesis`, `claim` and `stronger`. Its first lines give its id, statement
//! and scope, and its last ones let any solver run the first three checks.

use advsearch_model::{Error, Num, Result, Verdict, Watch};

use super::{Formula, Reply, Z3, literal};

/// A statement for all values of its parameters.
#[derive(Clone, Copy, Debug)]
pub struct Theorem(pub &'static str);

/// The value of each of a file's constants in one real step of an algorithm.
pub type Sample = Vec<(&'static str, Num)>;

/// The text of a proof that need not be one of ours.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Script<'a>(pub &'a str);

macro_rules! text_of {
    ($name:literal) => {
        include_str!(concat!("../../smt/", $name, ".smt2"))
    };
}

/// Each proof is one file, or several in a row.
macro_rules! files {
    ($($($name:literal)+),*) => { &[$(Theorem(concat!($(text_of!($name)),+))),*] };
}

/// What follows the rule of a cache that keeps a queue, and makes a proof of it.
#[doc(hidden)]
pub const QUEUE_STEP: &str = text_of!("queues/step");

/// Every proof.
pub const THEOREMS: &[Theorem] = files!(
    "list-scheduling",
    "ski-rental",
    "lll-4.2",
    "lll-4.3",
    "lll-4.4",
    "lll-4.5",
    "lll-4.6",
    "lll-4.9-repaired",
    "tree-phase",
    "tree-line-2",
    "tree-line-3",
    "weighted-rate",
    "hysteresis-7",
    "hysteresis-8",
    "sorted-sum",
    "item-sum",
    "queues/lru" "queues/step",
    "queues/fifo" "queues/step",
    "queues/clock" "queues/step"
);

const CHECKS: &str = "; The checks";

impl Theorem {
    /// Its id among the claims.
    pub fn id(&self) -> &'static str {
        Script(self.0).heading("Id:")
    }

    /// What it says.
    pub fn statement(&self) -> &'static str {
        Script(self.0).heading("Statement:")
    }

    /// Whether the hypothesis implies the claim, or with `stronger`, the stronger bound.
    ///
    /// A proof counts only if the hypothesis can hold, and the stronger bound does not follow from it.
    pub fn prove(&self, z3: &Z3, stronger: bool, watch: &Watch) -> Result<(Verdict, String)> {
        Script(self.0).prove(z3, stronger, watch)
    }

    /// Checks that the encoding is of the real algorithm: each of `samples` must meet the hypothesis.
    pub fn tie(&self, z3: &Z3, samples: &[Sample], watch: &Watch) -> Result<()> {
        Script(self.0).tie(z3, samples, watch)
    }
}

impl<'a> Script<'a> {
    /// The text after `label` in one of its first lines.
    pub fn heading(&self, label: &str) -> &'a str {
        self.0
            .lines()
            .find_map(|line| line.strip_prefix("; ")?.strip_prefix(label))
            .unwrap_or_default()
            .trim()
    }

    fn definitions(&self) -> &'a str {
        self.0.split(CHECKS).next().unwrap_or_default()
    }

    fn is_possible(&self, z3: &Z3, goal: &str, watch: &Watch) -> Result<bool> {
        Ok(z3.ask(format!("{}(assert {goal})\n", self.definitions()), &[], watch)? != Reply::Unsat)
    }

    /// The same proof, in which the constants with these `names` are whole numbers.
    pub fn over_whole_numbers(&self, names: &[&str]) -> String {
        let assertions = String::from_iter(names.iter().map(|name| format!("(assert (is_int {name}))\n")));
        self.0.replacen(CHECKS, &format!("{assertions}\n{CHECKS}"), 1)
    }

    /// Values of the constants with these `names` that meet the hypothesis and break the claim, if there are any.
    pub fn counterexample(&self, z3: &Z3, names: &[&str], watch: &Watch) -> Result<Reply> {
        let names = Vec::from_iter(names.iter().map(|name| name.to_string()));
        z3.ask(format!("{}(assert (and hypothesis (not claim)))\n", self.definitions()), &names, watch)
    }

    /// As [`Theorem::prove`].
    pub fn prove(&self, z3: &Z3, stronger: bool, watch: &Watch) -> Result<(Verdict, String)> {
        let fails = |name: &str| self.is_possible(z3, &format!("(and hypothesis (not {name}))"), watch);
        let name = if stronger { "stronger" } else { "claim" };
        Ok(if fails(name)? {
            (Verdict::Refuted, format!("Z3 finds values that meet `hypothesis` and break `{name}`"))
        } else if !self.is_possible(z3, "hypothesis", watch)? {
            (Verdict::Inconclusive, "no values meet the hypothesis".into())
        } else if !fails("stronger")? {
            (Verdict::Inconclusive, "the bound that should be too strong holds too".into())
        } else {
            (Verdict::Proved, format!("by Z3 {}, for {}", z3.version, self.heading("Scope:")))
        })
    }

    /// As [`Theorem::tie`].
    pub fn tie(&self, z3: &Z3, samples: &[Sample], watch: &Watch) -> Result<()> {
        let one = |sample: &Sample| {
            let equations = sample.iter().map(|(name, value)| format!("(= {name} {})", literal(value)));
            format!("(and {})", Vec::from_iter(equations).join(" "))
        };
        let is_astray = |samples: &[Sample]| {
            self.is_possible(
                z3,
                &format!("(and {} (not hypothesis))", Formula::any(samples.iter().map(one))),
                watch,
            )
        };
        if !samples.is_empty() && !is_astray(samples)? {
            return Ok(());
        }
        let first = samples.chunks(1).find(|sample| is_astray(sample) != Ok(false));
        let id = self.heading("Id:");
        Err(Error::Inconsistent(format!("{id} does not describe the algorithm's step {first:?}")))
    }
}
