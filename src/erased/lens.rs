//! A lens shows an [`Input`] to an engine: with its problem's own type, or as one of [`AnyProblem`].

use std::marker::PhantomData;
use std::sync::Arc;

use advsearch_adversaries::{self as engine, Failure, Journal};
use advsearch_model::erased::AnyProblem;

use super::input::{Input, erase, typed};
use crate::entry::Catalogued;
use crate::{Bound, Contender, Domain, Hunt, Instance, Problem, Search, Watch};

/// The signature of [`engine::hunt_with`].
type Hunter<P> = fn(
    &Instance<P>,
    &Contender<P>,
    Option<&Bound>,
    &Search,
    &Watch,
    Journal<P>,
) -> Result<Hunt<P>, Failure<P>>;

/// That of [`engine::shrink_within`].
type Shrinker<P> = fn(Instance<P>, &Domain<P>, &mut dyn FnMut(&Instance<P>) -> Option<bool>) -> Instance<P>;

pub trait Lens: 'static {
    type Problem: Problem;
    const HUNT: Hunter<Self::Problem>;
    const SHRINK: Shrinker<Self::Problem>;

    fn instance(input: &Input) -> Arc<Instance<Self::Problem>>;
    /// The reverse, for an instance of the same problem as `like`.
    fn input(like: &Input, instance: Instance<Self::Problem>) -> Input;
}

/// For engines that are compiled for `P`.
pub struct Own<P>(PhantomData<P>);

impl<P: Catalogued> Lens for Own<P> {
    type Problem = P;
    const HUNT: Hunter<P> = engine::hunt_with;
    const SHRINK: Shrinker<P> = |input, domain, keeps| engine::shrink_within(input, domain, keeps);

    fn instance(input: &Input) -> Arc<Instance<P>> {
        typed(input).instance()
    }

    fn input(_: &Input, instance: Instance<P>) -> Input {
        erase(instance)
    }
}

/// For the engines that are compiled once.
pub struct Shared;

impl Lens for Shared {
    type Problem = AnyProblem;
    const HUNT: Hunter<AnyProblem> = engine::erased::hunt_with;
    const SHRINK: Shrinker<AnyProblem> = engine::erased::shrink_within;

    fn instance(input: &Input) -> Arc<Instance<AnyProblem>> {
        Arc::new(input.erased())
    }

    fn input(like: &Input, instance: Instance<AnyProblem>) -> Input {
        like.retyped(&instance)
    }
}
