//! What code in another language needs of a problem: its values in plain form, and a place for an algorithm.

use advsearch_model::erased::{AnyProblem, AnyValue, typed_contender};

use super::algorithm::Algorithm;
use crate::Contender;
use crate::entry::{Catalogued, NamedAlgorithm};
use crate::format::Plain;

/// Gives one problem's values in plain form.
#[derive(Clone, Copy)]
pub struct Viewer {
    /// A configuration.
    pub config: fn(&AnyProblem, &AnyValue) -> Plain,
    /// The configuration that has a plain form, on the same side as the given one, if the problem can tell.
    pub config_like: fn(&AnyProblem, &AnyValue, &Plain) -> Option<AnyValue>,
    /// A request.
    pub request: fn(&AnyProblem, &AnyValue) -> Plain,
}

impl Viewer {
    pub(super) fn of<P: Catalogued>() -> Viewer {
        Viewer {
            config: |problem, config| (P::FOR_COMMANDS.plain_config)(problem.typed(), config.typed()),
            config_like: |problem, like, plain| {
                (P::FOR_COMMANDS.config_like)(problem.typed(), like.typed(), plain).map(AnyValue::new)
            },
            request: |problem, request| (P::FOR_COMMANDS.plain_request)(problem.typed(), request.typed()),
        }
    }
}

/// An algorithm that an entry has for one caller. It is written for one setting of the parameters.
#[derive(Clone)]
pub struct Guest {
    pub name: &'static str,
    pub contender: Contender<AnyProblem>,
}

/// `guest` as one of `P`'s own algorithms.
pub fn admit<P: Catalogued>(guest: &Guest) -> Algorithm {
    let contender = typed_contender::<P>(guest.contender.clone());
    Algorithm::of(NamedAlgorithm::new(guest.name, "A function of the user's", contender))
}
