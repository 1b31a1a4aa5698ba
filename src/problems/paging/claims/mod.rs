//! The statements about paging in the `basics` source, a set of lecture notes on online algorithms.

mod adversaries;
mod deterministic;
mod families;
mod marking;
mod phases;
mod randomized;

use super::Paging;
use crate::twins::Claim;

pub(super) fn all() -> Vec<Claim<Paging>> {
    [
        deterministic::claims(),
        families::claims(),
        marking::claims(),
        randomized::claims(),
        adversaries::claims(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn sizes(ks: impl IntoIterator<Item = usize>) -> Vec<Paging> {
    ks.into_iter().map(Paging::new).collect()
}
