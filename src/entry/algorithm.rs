//! An algorithm's entry in the catalogue.

use super::{Catalogued, Feature, Parameter, WorkFunctions};
use crate::format::Fields;
use crate::z3::Contest;
use crate::{Bound, Contender, Domain, Potential, Problem, Result, Run};

/// One row about a part of a step, as the heading and the text of each column.
pub type Detail = Vec<(String, String)>;

/// Takes a step apart, given the run before it, the request, and the offline configurations before and after.
pub type Details<P> =
    fn(&P, &Run<P>, &<P as Problem>::Request, [&<P as Problem>::Config; 2]) -> Result<Vec<Detail>>;

/// Writes the contest at given parameters, up to a length.
pub type Contests<P> = fn(&P, usize) -> Result<Contest<P>>;

type Builder<T> = Box<dyn Fn(&Fields) -> Result<T> + Send + Sync>;

/// An algorithm in the catalogue.
#[non_exhaustive]
pub struct NamedAlgorithm<P: Catalogued> {
    /// Its name after `PROBLEM/`.
    pub name: &'static str,
    /// Its rule in a sentence.
    pub about: &'static str,
    /// Parameters of its own.
    pub parameters: &'static [Parameter],
    /// The bound that is known for it at given parameters, which a hunt tests by default.
    pub bound: fn(&P) -> Option<Bound>,
    /// The potential function that is known for it at given parameters.
    pub potential: fn(&P) -> Option<Potential<P>>,
    /// The parts of a step, with the slack of each inequality in its proof.
    pub details: Option<Details<P>>,
    /// What its bound assumes about the requests, beside what `bound` asks of the parameters.
    pub hypothesis: fn() -> Domain<P>,
    /// Fills in the problem's parameters that have a default for this algorithm, such as its extra resources.
    pub defaults: fn(&mut Fields),
    /// Its runs on all inputs up to a length, as a formula for Z3.
    pub contest: Option<Contests<P>>,
    /// The same where no parameter may change, if `contest` leaves some unknown.
    #[cfg_attr(not(feature = "jobs"), allow(dead_code))]
    pub(crate) fixed_contest: Option<Contests<P>>,
    /// What a potential for it may be made of, beside the problem's features.
    #[cfg_attr(not(feature = "jobs"), allow(dead_code))]
    pub(crate) features: fn() -> Vec<Feature<P>>,
    /// The work functions at given parameters, if its potentials are over those.
    #[cfg_attr(not(feature = "jobs"), allow(dead_code))]
    pub(crate) work_functions: fn(&P) -> Option<Result<WorkFunctions>>,
    build: Builder<Contender<P>>,
}

impl<P: Catalogued> NamedAlgorithm<P> {
    /// An algorithm without parameters.
    pub fn new(name: &'static str, about: &'static str, contender: Contender<P>) -> Self {
        Self::with_parameters(name, about, &[], move |_| Ok(contender.clone()))
    }

    /// An algorithm that `build` makes from its `parameters`.
    pub fn with_parameters(
        name: &'static str,
        about: &'static str,
        parameters: &'static [Parameter],
        build: impl Fn(&Fields) -> Result<Contender<P>> + Send + Sync + 'static,
    ) -> Self {
        NamedAlgorithm {
            name,
            about,
            parameters,
            bound: |_| None,
            potential: |_| None,
            details: None,
            contest: None,
            fixed_contest: None,
            hypothesis: Domain::default,
            defaults: |_| {},
            features: Vec::new,
            work_functions: |_| None,
            build: Box::new(build),
        }
    }

    /// The same, with a known bound.
    pub fn bounded_by(self, bound: fn(&P) -> Option<Bound>) -> Self {
        NamedAlgorithm { bound, ..self }
    }

    /// The same, with a known potential function.
    pub fn with_potential(self, potential: fn(&P) -> Option<Potential<P>>) -> Self {
        NamedAlgorithm { potential, ..self }
    }

    /// The same, with features of its own for `potential` to use.
    pub fn with_features(self, features: fn() -> Vec<Feature<P>>) -> Self {
        NamedAlgorithm { features, ..self }
    }

    /// The same, with potentials over work functions.
    pub(crate) fn with_work_functions(self, work_functions: fn(&P) -> Option<Result<WorkFunctions>>) -> Self {
        NamedAlgorithm { work_functions, ..self }
    }

    /// The same, with a way to take its steps apart.
    pub fn with_details(self, details: Details<P>) -> Self {
        NamedAlgorithm { details: Some(details), ..self }
    }

    /// The same, with a hypothesis for its bound.
    pub fn assuming(self, hypothesis: fn() -> Domain<P>) -> Self {
        NamedAlgorithm { hypothesis, ..self }
    }

    /// The same, with defaults for the problem's parameters.
    pub fn with_defaults(self, defaults: fn(&mut Fields)) -> Self {
        NamedAlgorithm { defaults, ..self }
    }

    /// The same, with a formula for its runs.
    pub fn with_contest(self, contest: Contests<P>) -> Self {
        NamedAlgorithm { contest: Some(contest), ..self }
    }

    /// The same, with a formula for its runs at just the given parameters.
    pub(crate) fn with_fixed_contest(self, contest: Contests<P>) -> Self {
        NamedAlgorithm { fixed_contest: Some(contest), ..self }
    }

    /// The algorithm at the parameters in `fields`.
    pub fn contender(&self, fields: &Fields) -> Result<Contender<P>> {
        (self.build)(fields)
    }
}
