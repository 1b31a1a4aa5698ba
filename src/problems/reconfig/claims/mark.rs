//! Appendix A: Mark, for prefix paging.

use std::collections::BTreeSet;

use crate::problems::reconfig::prefix::page;
use crate::problems::reconfig::{PrefixPaging, mark};
use crate::{Bound, Claim, Finding, Test, check_steps};

pub(in crate::problems::reconfig) fn claims() -> Vec<Claim<PrefixPaging>> {
    let within = |ratio: u32| Test::competitive(problems(), mark(), move |_| Bound::with_additive(ratio, 0));
    vec![
        Claim::holds(
            "reconfig/lemma-a.1",
            "A page that Mark reads stays cached to the end of its epoch",
            stays(2),
            stays(4),
        ),
        Claim::holds(
            "reconfig/corollary-a.1",
            "After a segment, Mark holds all of its pages",
            stays(0),
            stays(4),
        ),
        Claim::holds(
            "reconfig/lemma-a.2",
            "Mark with 3m locations is 3-competitive, with no constant",
            within(3),
            within(1),
        ),
    ]
}

fn problems() -> [PrefixPaging; 2] {
    [1, 2].map(|m| PrefixPaging::new(m, 3 * m))
}

/// A stretch ends with the segment by which it has had `factor` times m different pages.
fn stays(factor: usize) -> Test<PrefixPaging> {
    Test::for_all(problems(), 24, move |input| {
        let mut read = BTreeSet::new();
        check_steps(input, &mark(), |step| {
            if read.len() >= factor * input.problem.m() {
                read.clear();
            }
            read.extend(step.request.indexed().map(page));
            let holds = read.iter().all(|&page| step.after.runs()[0].1.config().contains(page));
            Ok(Finding::require(holds, || "a page that was read has gone".into()))
        })
    })
}
