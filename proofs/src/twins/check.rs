//! Pairs of checks that differ in one thing. Each constructor takes the inputs once, so the two cannot differ in those.

use std::sync::Arc;

use advsearch_model::{Bound, Contender, Domain, Finding, Instance, Num, Problem, Ratio, Result};

use super::gauge::Gauge;
use super::invariant::{Explored, Invariant};
use crate::{Case, Goal, Potential, Test};

/// The most requests in a short input.
const SHORT: usize = 12;

/// What one input says about a statement.
pub type Judge<P> = Arc<dyn Fn(&Instance<P>, &Gauge) -> Result<Finding> + Send + Sync>;

/// Builds the input with some index, and judges it.
pub type Builder<P> = Arc<dyn Fn(usize, &Gauge) -> Result<(Instance<P>, Finding)> + Send + Sync>;

/// Checks the invariant with some index from every position of a problem.
pub type Explorer<P> = Arc<dyn Fn(usize, &P) -> Result<Explored<P>> + Send + Sync>;

/// A [`Test`] whose inequalities go through a [`Gauge`].
#[allow(missing_docs)]
pub enum Check<P: Problem> {
    /// As [`Test::ForAll`].
    ForAll { problems: Vec<P>, domain: Domain<P>, length: usize, judge: Judge<P> },
    /// As [`Test::Cases`]. Cases that `are_certified` compare exact ratios, and so cover every input.
    Cases { count: usize, build: Builder<P>, are_certified: bool },
    /// So many `invariants`, from every reachable position. `judge` checks them along one input.
    Everywhere { problems: Vec<P>, invariants: usize, explore: Explorer<P>, judge: Judge<P> },
    /// A test with no gauge of its own.
    Plain(Test<P>),
}

impl<P: Problem> Check<P> {
    /// The same without a gauge. Invariants are then only tested, on short inputs.
    pub(super) fn into_test(self) -> Test<P> {
        let unmeasured = |problems, length, judge: Judge<P>| {
            Test::for_all(problems, length, move |input| judge(input, &Gauge::default()))
        };
        match self {
            Check::ForAll { problems, domain, length, judge } => {
                unmeasured(problems, length, judge).within(domain)
            }
            Check::Everywhere { problems, judge, .. } => unmeasured(problems, SHORT, judge),
            Check::Cases { count, build, .. } => {
                let case = |index| -> Case<P> {
                    let build = build.clone();
                    Box::new(move || build(index, &Gauge::default()))
                };
                Test::Cases((0..count).map(case).collect())
            }
            Check::Plain(test) => test,
        }
    }
}

/// A check of a true statement, and the same check with a fault planted or a constant made too strong.
pub struct Pair<P: Problem> {
    /// What it is about, if that is not the whole statement.
    pub subject: Option<&'static str>,
    /// It must pass.
    pub sound: Check<P>,
    /// It must be refuted.
    pub faulty: Check<P>,
}

/// One or more pairs. Wherever a constructor takes two of something, the first is sound and the second faulty.
pub struct Twins<P: Problem>(pub(super) Vec<Pair<P>>);

impl<P: Problem> Twins<P> {
    fn of<V>([sound, faulty]: [V; 2], check: impl Fn(V) -> Check<P>) -> Self {
        Twins(vec![Pair { subject: None, sound: check(sound), faulty: check(faulty) }])
    }

    /// A property of every input of up to `length` requests.
    pub fn for_all<V: Send + Sync + 'static>(
        problems: impl IntoIterator<Item = P>,
        length: usize,
        variants: [V; 2],
        judge: impl Fn(&V, &Instance<P>, &Gauge) -> Result<Finding> + Send + Sync + 'static,
    ) -> Self {
        let judge = Arc::new(judge);
        let bind = |variant: V| -> Judge<P> {
            let judge = judge.clone();
            Arc::new(move |input, gauge| judge(&variant, input, gauge))
        };
        Twins::judged(Vec::from_iter(problems), length, variants.map(bind))
    }

    fn judged(problems: Vec<P>, length: usize, judges: [Judge<P>; 2]) -> Self {
        Twins::of(judges, |judge| Check::ForAll {
            problems: problems.clone(),
            domain: Domain::default(),
            length,
            judge,
        })
    }

    /// For each of `values`, `case` builds an input and judges it.
    pub fn cases<T: Send + Sync + 'static, V: Send + Sync + 'static>(
        values: impl IntoIterator<Item = T>,
        variants: [V; 2],
        case: impl Fn(&V, &T, &Gauge) -> Result<(Instance<P>, Finding)> + Send + Sync + 'static,
    ) -> Self {
        let shared = Arc::new((Vec::from_iter(values), case));
        Twins::of(variants, |variant| {
            let (count, shared) = (shared.0.len(), shared.clone());
            let build =
                Arc::new(move |index: usize, gauge: &Gauge| shared.1(&variant, &shared.0[index], gauge));
            Check::Cases { count, build, are_certified: false }
        })
    }

    /// Invariants, along inputs of up to `length` requests.
    pub fn steps(problems: Vec<P>, length: usize, invariants: [Vec<Invariant<P>>; 2]) -> Self {
        Twins::judged(problems, length, invariants.map(along))
    }

    /// Invariants, from every position that can be reached.
    pub fn everywhere(problems: Vec<P>, invariants: [Vec<Invariant<P>>; 2]) -> Self {
        Twins::of(invariants, |all| Check::Everywhere {
            problems: problems.clone(),
            invariants: all.len(),
            judge: along(all.clone()),
            explore: Arc::new(move |index, problem| all[index].everywhere(problem)),
        })
    }

    /// Two algorithms against one bound.
    pub fn algorithms(problems: Vec<P>, contenders: [Contender<P>; 2], bound: &dyn Fn(&P) -> Bound) -> Self {
        Twins::of(contenders, |contender| Check::Plain(Test::competitive(problems.clone(), contender, bound)))
    }

    /// One algorithm against two bounds.
    pub fn bounds(problems: Vec<P>, contender: Contender<P>, bounds: [&dyn Fn(&P) -> Bound; 2]) -> Self {
        Twins::of(bounds, |bound| Check::Plain(Test::competitive(problems.clone(), contender.clone(), bound)))
    }

    /// A potential argument, and the same with its ratio lowered by `less`.
    pub fn potentials(
        problems: Vec<P>,
        contender: Contender<P>,
        potential: fn(&P) -> Potential<P>,
        less: Num,
    ) -> Self {
        Twins::of([Num::ZERO, less], |less| {
            let at = |problem: &P| {
                let mut potential = potential(problem);
                potential.ratio -= &less;
                (problem.clone(), contender.clone(), potential)
            };
            Check::Plain(Test::Potentials(problems.iter().map(at).collect()))
        })
    }

    /// Two statements that the answer to a question is at least one ratio and at most another.
    #[allow(clippy::type_complexity)]
    pub fn ratios(problems: Vec<P>, statements: [&dyn Fn(&P) -> (Goal<P>, [Ratio; 2]); 2]) -> Self {
        Twins::of(statements, |statement| {
            let at = |problem: &P| {
                let (goal, [least, most]) = statement(problem);
                (problem.clone(), goal, least, most)
            };
            Check::Plain(Test::Ratios(problems.iter().map(at).collect()))
        })
    }

    /// The same searches, within `domain`. Other checks name their own inputs.
    pub fn within(self, domain: &Domain<P>) -> Self {
        self.map(&|check| match check {
            Check::ForAll { problems, domain: own, length, judge } => {
                Check::ForAll { problems, domain: own.and(domain.clone()), length, judge }
            }
            Check::Plain(test) => Check::Plain(test.within(domain.clone())),
            other => other,
        })
    }

    /// The same cases, each of which only compares ratios that verified certificates give.
    pub fn by_certificates(self) -> Self {
        self.map(&|check| match check {
            Check::Cases { count, build, .. } => Check::Cases { count, build, are_certified: true },
            other => other,
        })
    }

    /// The same, for only one part of the statement, which its scope then names.
    pub fn about(mut self, subject: &'static str) -> Self {
        self.0.iter_mut().for_each(|pair| pair.subject = Some(subject));
        self
    }

    /// The pairs of both.
    pub fn and(mut self, other: Twins<P>) -> Self {
        self.0.extend(other.0);
        self
    }

    fn map(self, change: &dyn Fn(Check<P>) -> Check<P>) -> Self {
        let both =
            |Pair { subject, sound, faulty }| Pair { subject, sound: change(sound), faulty: change(faulty) };
        Twins(self.0.into_iter().map(both).collect())
    }
}

fn along<P: Problem>(invariants: Vec<Invariant<P>>) -> Judge<P> {
    Arc::new(move |input, gauge| invariants.iter().map(|invariant| invariant.along(input, gauge)).collect())
}
