//! Appendix A: Mark, for prefix paging.

use std::collections::BTreeSet;

use crate::problems::reconfig::prefix::page;
use crate::problems::reconfig::{PrefixPaging, mark};
use crate::twins::{Claim, Invariant, Offline, Twins};
use crate::{Bound, Finding, Num};

pub(in crate::problems::reconfig) fn claims() -> Vec<Claim<PrefixPaging>> {
    vec![
        Claim::holds(
            "reconfig/lemma-a.1",
            "A page that Mark reads stays cached to the end of its epoch",
            each_step([2, 4]),
        ),
        Claim::holds(
            "reconfig/corollary-a.1",
            "After a segment, Mark holds all of its pages",
            each_step([0, 4]),
        ),
        Claim::holds(
            "reconfig/lemma-a.2",
            "Mark with 3m locations is 3-competitive, with no constant",
            within_three(2, Num::fraction(11, 10)).and(within_three(1, Num::fraction(99, 100))),
        ),
    ]
}

/// The twin has `lowered`, which is just under the worst ratio that is found.
fn within_three(m: usize, lowered: Num) -> Twins<PrefixPaging> {
    let (stated, lowered) = (Bound::with_additive(3, 0), Bound::with_additive(lowered, 0));
    Twins::bounds(vec![PrefixPaging::new(m, 3 * m)], mark(), [&|_| stated.clone(), &|_| lowered.clone()])
}

fn each_step(factors: [usize; 2]) -> Twins<PrefixPaging> {
    let invariants = factors.map(|factor| vec![stays(factor)]);
    Twins::steps([1, 2].map(|m| PrefixPaging::new(m, 3 * m)).to_vec(), 24, invariants.clone())
        .and(Twins::everywhere(vec![PrefixPaging::new(1, 3)], invariants))
}

/// A stretch ends with the segment by which it has had `factor` times m different pages.
fn stays(factor: usize) -> Invariant<PrefixPaging> {
    Invariant::remembering(
        mark(),
        Offline::Unseen,
        |_| Ok(BTreeSet::new()),
        move |read, step| {
            if read.len() >= factor * step.problem.m() {
                read.clear();
            }
            read.extend(step.request.indexed().map(page));
            let holds = read.iter().all(|&page| step.after.runs()[0].1.config().contains(page));
            Ok(Finding::require(holds, || "a page that was read has gone".into()))
        },
    )
}
