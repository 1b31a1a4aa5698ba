//! A published statement, in a form that can be checked. Sampling, shrinking and reporting are elsewhere.

use std::sync::Arc;

use advsearch_model::{Bound, Contender, Domain, Finding, Instance, Num, Problem, Question, Ratio, Result};

use crate::Potential;

/// What the check of a claim should find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// The statement is true.
    Holds,
    /// The statement is false as printed.
    Refuted,
}

/// What one input says about a statement.
pub type Property<P> = Arc<dyn Fn(&Instance<P>) -> Result<Finding> + Send + Sync>;

/// Builds one particular input and judges it.
pub type Case<P> = Box<dyn Fn() -> Result<(Instance<P>, Finding)> + Send + Sync>;

/// A ratio that can be found exactly.
#[derive(Clone)]
pub enum Goal<P: Problem> {
    /// The answer to a question.
    Answer(Question<P>),
    /// The best ratio of any randomized algorithm against an oblivious adversary.
    BestRandomized,
}

/// The logical form of a statement.
pub enum Test<P: Problem> {
    /// A property of every finite input.
    ForAll {
        /// The parameters to try.
        problems: Vec<P>,
        /// The hypothesis, and the parameters that vary.
        domain: Domain<P>,
        /// The most requests in an input that is tried.
        length: usize,
        /// The statement.
        property: Property<P>,
    },
    /// Facts about particular inputs: examples, constructions, and adversaries against given algorithms.
    Cases(Vec<Case<P>>),
    /// Competitive bounds, each for an algorithm at some parameters.
    Competitive(Vec<(P, Contender<P>, Bound)>),
    /// Potential arguments, each for an algorithm at some parameters.
    Potentials(Vec<(P, Contender<P>, Potential<P>)>),
    /// The answer to each question is at least the first ratio and at most the second.
    Ratios(Vec<(P, Goal<P>, Ratio, Ratio)>),
}

impl<P: Problem> Test<P> {
    /// `property` holds for every input of each of `problems`.
    pub fn for_all(
        problems: impl IntoIterator<Item = P>,
        length: usize,
        property: impl Fn(&Instance<P>) -> Result<Finding> + Send + Sync + 'static,
    ) -> Self {
        Test::ForAll {
            problems: problems.into_iter().collect(),
            domain: Domain::default(),
            length,
            property: Arc::new(property),
        }
    }

    /// The same property or bounds, for the inputs of `domain`. Other kinds of test name their own inputs.
    pub fn within(mut self, domain: Domain<P>) -> Self {
        match &mut self {
            Test::ForAll { domain: own, .. } => *own = own.clone().and(domain),
            Test::Competitive(bounds) => {
                bounds.iter_mut().for_each(|bound| bound.1 = bound.1.clone().within(domain.clone()))
            }
            _ => {}
        }
        self
    }

    /// For each of `values`, `case` builds an input and judges it.
    pub fn cases<T: Send + Sync + 'static>(
        values: impl IntoIterator<Item = T>,
        case: impl Fn(&T) -> Result<(Instance<P>, Finding)> + Send + Sync + 'static,
    ) -> Self {
        let case = Arc::new(case);
        let bind = |value: T| -> Case<P> {
            let case = case.clone();
            Box::new(move || case(&value))
        };
        Test::Cases(values.into_iter().map(bind).collect())
    }

    /// Each goal has exactly the given ratio.
    pub fn exactly(values: impl IntoIterator<Item = (P, Goal<P>, Num)>) -> Self {
        let both =
            |(problem, goal, ratio): (P, Goal<P>, Num)| (problem, goal, ratio.clone().into(), ratio.into());
        Test::Ratios(values.into_iter().map(both).collect())
    }

    /// `contender` meets `bound` on each of `problems`.
    pub fn competitive(
        problems: impl IntoIterator<Item = P>,
        contender: Contender<P>,
        bound: impl Fn(&P) -> Bound,
    ) -> Self {
        let with_bound = |problem: P| {
            let bound = bound(&problem);
            (problem, contender.clone(), bound)
        };
        Test::Competitive(problems.into_iter().map(with_bound).collect())
    }
}

/// A statement from a source, with its check and the evidence that the check can come out either way.
pub struct Claim<P: Problem> {
    /// The source's prefix and its own label, such as `basics/theorem-6.14`.
    pub id: &'static str,
    /// The statement in a sentence.
    pub statement: &'static str,
    /// What `test` should find.
    pub expected: Expected,
    /// The check.
    pub test: Test<P>,
    /// The same check with one thing changed, which must find the opposite: a sabotaged algorithm,
    /// construction or constant for a true statement, and the repair for a false one.
    pub sabotage: Test<P>,
}

impl<P: Problem> Claim<P> {
    /// A true statement, whose check must refute `sabotage`.
    pub fn holds(id: &'static str, statement: &'static str, test: Test<P>, sabotage: Test<P>) -> Self {
        Claim { id, statement, expected: Expected::Holds, test, sabotage }
    }

    /// A statement that is false as printed, whose check must pass `repair`.
    pub fn refuted(id: &'static str, statement: &'static str, test: Test<P>, repair: Test<P>) -> Self {
        Claim { id, statement, expected: Expected::Refuted, test, sabotage: repair }
    }
}
