//! The abilities that the offline optimum uses.
#![allow(deprecated)]

use crate::{Num, Optimum, Problem};

type Moves<'a, P> = Box<dyn Iterator<Item = <P as Problem>::Move> + 'a>;

/// What makes the optimum quicker to find than by the generic dynamic program.
#[allow(clippy::type_complexity)]
pub struct ForOptimum<P: Problem> {
    /// A faster optimum of some requests. It may stop with bounds after so many steps.
    pub fast_optimum: fn(&P, &[P::Request], u64) -> Option<Optimum<P::Move>>,
    /// An optimal schedule, one move at a time, so that a long trace needs no room for it.
    pub streamed_optimum: for<'a> fn(&'a P, &'a [P::Request]) -> Option<Moves<'a, P>>,
    /// If the fast optimum acts as if a cycle never ended once an input has enough turns of it, how many.
    ///
    /// With `None`, the long-run optimum is found from work functions, which is slower.
    pub turns_to_settle: fn(&P, &[P::Request]) -> Option<usize>,
    /// The cost of changing one configuration into another, so that no future costs more than this extra from the
    /// first. Without it work functions keep every configuration, and are usually infinitely many.
    pub distance: fn(&P, &P::Config, &P::Config) -> Option<Num>,
    #[doc(hidden)]
    pub later_fields: (),
}

impl<P: Problem> ForOptimum<P> {
    /// None of them.
    pub const DEFAULT: Self = ForOptimum {
        fast_optimum: |_, _, _| None,
        streamed_optimum: |_, _| None,
        turns_to_settle: |_, _| None,
        distance: |_, _, _| None,
        later_fields: (),
    };
}

/// Asks for [`ForOptimum::fast_optimum`].
pub fn fast_optimum<P: Problem>(
    problem: &P,
    requests: &[P::Request],
    budget: u64,
) -> Option<Optimum<P::Move>> {
    problem.fast_optimum(requests, budget)
}

/// Asks for [`ForOptimum::streamed_optimum`].
pub fn streamed_optimum<'a, P: Problem>(problem: &'a P, requests: &'a [P::Request]) -> Option<Moves<'a, P>> {
    problem.streamed_optimum(requests)
}

/// Asks for [`ForOptimum::turns_to_settle`].
pub fn turns_to_settle<P: Problem>(problem: &P, cycle: &[P::Request]) -> Option<usize> {
    problem.turns_to_settle(cycle)
}

/// Asks for [`ForOptimum::distance`].
#[inline]
pub fn distance<P: Problem>(problem: &P, from: &P::Config, to: &P::Config) -> Option<Num> {
    problem.distance(from, to)
}
