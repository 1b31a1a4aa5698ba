//! Faults written without knowledge of the search. Tuning the search on them would spoil the comparison.
//!
//! Each claim is true once the slip is mended. Each witness shows that a miss is the search's own failure.

mod caches;
mod others;

use advsearch::catalogue::Catalogued;
use advsearch::{Contender, Dice, Problem};

use crate::faults::Rule;
use crate::power::{Case, Fault};

pub fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    caches::queues(&mut cases);
    caches::stamped_caches(&mut cases);
    others::schedulers(&mut cases);
    cases.into_iter().chain(others::servers()).chain(others::skiers()).collect()
}

fn refuted<P: Catalogued>(name: &str, fault: (P, Contender<P>), claim: &str, input: Vec<P::Request>) -> Case {
    Fault::new(fault, claim).shown_by(input).case(name, claim)
}

trait Memory: Clone + Send + Sync + 'static {}
impl<T: Clone + Send + Sync + 'static> Memory for T {}

/// A closure has no key, so only its moves can be seen. Each run gets a fresh copy of what it captured.
fn opaque<P: Problem, F: FnMut(&P::Request) -> P::Move + Memory>(serve: F) -> Contender<P> {
    let call = |serve: &mut F, _: &P, _: &P::Config, request: &P::Request, _: &mut Dice| Ok(serve(request));
    Contender::online(move |_| Rule(serve.clone(), call))
}

fn looped(opening: impl IntoIterator<Item = u32>, cycle: &[u32], turns: usize) -> Vec<u32> {
    opening.into_iter().chain(cycle.repeat(turns)).collect()
}

fn least<K: Ord>(count: usize, key: impl Fn(usize) -> K) -> usize {
    (0..count).min_by_key(|&index| key(index)).unwrap_or(0)
}
