//! The abilities that a hunt uses.
#![allow(deprecated)]

use crate::{Domain, Instance, Num, Problem};

/// Where a problem's bad inputs are likely to be. This steers a search and never affects a verdict.
#[derive(Clone, Copy, Debug)]
pub struct SearchHints {
    /// A number of requests that is enough to show most bad behaviour.
    pub length: usize,
    /// Whether configurations can come round again, so that endless cycles are worth trying.
    pub cycles: bool,
}

/// What steers a search. Whatever it finds is measured by the rules alone.
#[allow(clippy::type_complexity)]
pub struct ForSearch<P: Problem> {
    /// Where to search. The default is inputs of 32 requests, and cycles.
    pub search_hints: fn(&P) -> SearchHints,
    /// The least that a request can cost in a configuration. Give it where listing the moves is slow.
    pub least_cost: fn(&P, &P::Config, &P::Request) -> Num,
    /// Requests that are one step larger than this one, or with `false`, smaller. A search reaches past the menu by
    /// them. Steps to smaller ones must come to an end.
    pub nearby: fn(&P, &P::Request, bool) -> Vec<P::Request>,
    /// An input with every cost multiplied by a factor, if that changes only its requests and what the domain varies.
    ///
    /// With it, a hunt makes any input that is above a claim's ratio pass the claim's constant too.
    pub scaled: fn(&Instance<P>, &Num, &Domain<P>) -> Option<Instance<P>>,
    /// The numbers that an attack's loops may be linear in, with the problem's main size first. With these and
    /// `at_size`, a hunt at a large size finds its attacks at small ones.
    #[doc(hidden)]
    pub sizes: fn(&P) -> Vec<usize>,
    /// Parameters that are like these, at a smaller main size.
    #[doc(hidden)]
    pub at_size: fn(&P, usize) -> Option<P>,
    #[doc(hidden)]
    pub later_fields: (),
}

impl<P: Problem> ForSearch<P> {
    /// A search by the rules and the menu of requests alone.
    pub const DEFAULT: Self = ForSearch {
        search_hints: |_| SearchHints { length: 32, cycles: true },
        least_cost: cheapest_lazy_move,
        nearby: |_, _, _| Vec::new(),
        scaled: |_, _, _| None,
        sizes: |_| Vec::new(),
        at_size: |_, _| None,
        later_fields: (),
    };
}

fn cheapest_lazy_move<P: Problem>(problem: &P, config: &P::Config, request: &P::Request) -> Num {
    let cost = |action: &P::Move| problem.apply(&mut config.clone(), request, action).ok();
    problem.moves(config, request).iter().filter_map(cost).min().unwrap_or_default()
}

/// Asks for [`ForSearch::search_hints`].
pub fn search_hints<P: Problem>(problem: &P) -> SearchHints {
    problem.search_hints()
}

/// Asks for [`ForSearch::least_cost`].
#[inline]
pub fn least_cost<P: Problem>(problem: &P, config: &P::Config, request: &P::Request) -> Num {
    problem.least_cost(config, request)
}

/// Asks for [`ForSearch::nearby`].
pub fn nearby<P: Problem>(problem: &P, request: &P::Request, larger: bool) -> Vec<P::Request> {
    problem.nearby(request, larger)
}

/// Asks for [`ForSearch::scaled`].
pub fn scaled<P: Problem>(input: &Instance<P>, factor: &Num, open: &Domain<P>) -> Option<Instance<P>> {
    (P::FOR_SEARCH.scaled)(input, factor, open)
}

/// Asks for [`ForSearch::sizes`].
#[doc(hidden)]
pub fn sizes<P: Problem>(problem: &P) -> Vec<usize> {
    (P::FOR_SEARCH.sizes)(problem)
}

/// Asks for [`ForSearch::at_size`].
#[doc(hidden)]
pub fn at_size<P: Problem>(problem: &P, size: usize) -> Option<P> {
    (P::FOR_SEARCH.at_size)(problem, size)
}

/// What `other` becomes when the `main` size becomes `size`. It keeps a small distance from that, or else its share,
/// and stays on the same side.
#[doc(hidden)]
pub fn alike_at(size: usize, (main, other): (usize, usize)) -> usize {
    const NEAR: usize = 3;
    let share = (other as u128 * size as u128 / main as u128).clamp(1, 64 * size as u128) as usize;
    match other.abs_diff(main) {
        0..=NEAR => (size + other).saturating_sub(main).max(1),
        _ if other > main => share.max(size + NEAR),
        _ => share.min(size.saturating_sub(NEAR)).max(1),
    }
}
