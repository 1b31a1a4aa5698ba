//! The phases that the analysis of Marking cuts an input into.

use std::collections::BTreeSet;

use crate::problems::paging::Page;

pub(super) struct Phase {
    /// The indices of its requests.
    pub times: std::ops::Range<usize>,
    pub pages: BTreeSet<Page>,
    /// The pages of the phase before.
    pub previous: BTreeSet<Page>,
}

impl Phase {
    /// How many of its pages the phase before did not have.
    pub fn fresh(&self) -> usize {
        self.pages.difference(&self.previous).count()
    }
}

/// Cuts `requests` into the longest stretches that have at most `width` different pages each.
pub(super) fn phases(requests: &[Page], width: usize) -> Vec<Phase> {
    let mut phases: Vec<Phase> = Vec::new();
    for (time, &page) in requests.iter().enumerate() {
        match phases.last_mut() {
            Some(phase) if phase.pages.len() < width || phase.pages.contains(&page) => {
                phase.pages.insert(page);
                phase.times.end += 1;
            }
            last => {
                let previous = last.map(|phase| phase.pages.clone()).unwrap_or_default();
                phases.push(Phase { times: time..time + 1, pages: [page].into(), previous });
            }
        }
    }
    phases
}
