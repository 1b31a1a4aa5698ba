//! The random inputs of a comparison. Most are short, and each doubling of the length gets as many requests in all.

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::{Domain, Instance, Problem, Requests};
use rand::Rng;

use crate::stretches::stretches;
use crate::{candidate_rng, random_setting};

/// A length that takes a counter of 16 bits round, with room to show the harm.
const MARATHON: usize = 72_000;
/// The number of the first input that is so long.
pub(super) const FIRST_MARATHON: u64 = 128;
/// For about how many requests a cycle that was given is repeated.
const GIVEN_CYCLE: usize = 4096;

/// How many turns of its cycle `input` is compared for.
pub(super) fn turns(input: &Instance<AnyProblem>) -> usize {
    GIVEN_CYCLE.div_ceil(input.cycle.len().max(1)).max(4)
}

#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub problem: &'a AnyProblem,
    pub domain: &'a Domain<AnyProblem>,
    pub seed: u64,
    /// The problem's usual length, and the most.
    pub usual: usize,
    pub longest: Option<usize>,
}

impl Inputs<'_> {
    pub fn input(&self, number: u64) -> Instance<AnyProblem> {
        let rng = &mut candidate_rng(self.seed, number);
        let is_marathon = number == FIRST_MARATHON || number == FIRST_MARATHON + 1;
        let doubled = self.usual.saturating_mul(1 << (number + 1).trailing_zeros().min(20));
        let length = match is_marathon {
            true => self.longest.unwrap_or(MARATHON.max(self.usual)),
            false => doubled.min(self.longest.unwrap_or(2 * MARATHON.max(self.usual))),
        };
        // The second marathon is mostly one scan, for the tables that fill up with the names that they have seen.
        let scanned = if number == FIRST_MARATHON + 1 { length - length / 16 } else { 0 };
        let problem = random_setting(self.domain, self.problem, rng);
        let (working, requests) = universe(&problem, scanned, rng);
        let scan = (0..scanned).map(|place| place % requests.len());
        let places = scan.chain(stretches(working, requests.len(), (length - scanned).max(1), rng));
        Instance::finite(&problem, places.map(|place| requests[place].clone()).collect())
    }
}

/// How many requests are enough for a working set, and all that one input may use. Names are often many or far apart.
fn universe(problem: &AnyProblem, wanted: usize, rng: &mut impl Rng) -> (usize, Vec<AnyValue>) {
    let Requests::Names { request, limit, useful } = problem.requests() else {
        let menu = problem.requests().menu();
        return (menu.len(), menu);
    };
    let limit = limit.unwrap_or(1 << 31);
    let working = useful.min(limit).min(1 << 20);
    let count =
        (working << rng.random_range(0..8u32).saturating_sub(3)).max(wanted as u32).min(limit).min(1 << 21);
    let stride = if rng.random_bool(0.2) { rng.random_range(1..=2) << rng.random_range(0..16) } else { 1 };
    let stride = (stride + u32::from(stride > 1 && rng.random())).min(limit / count);
    (working as usize, (0..count).map(|name| request(name * stride)).collect())
}
