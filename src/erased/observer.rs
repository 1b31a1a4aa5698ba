//! The features of a position, for any problem.

use std::sync::Arc;

use advsearch_adversaries::potential::Observe;
use advsearch_model::erased::{AnyProblem, AnyValue, typed_run};
use advsearch_model::format::expression::Observation;

use crate::entry::{CachedPage, Catalogued, NamedAlgorithm};
use crate::exec::reported_state;
use crate::{Result, Run};

type Pages = fn(&Run<AnyProblem>, &AnyValue) -> Result<Vec<(u32, CachedPage)>>;

/// What a formula can see of one algorithm's positions, at given parameters.
#[derive(Clone)]
pub struct Observer {
    /// The name and the meaning of each feature.
    pub features: Vec<(&'static str, &'static str)>,
    /// If it is a cache, its pages, given the offline configuration. Otherwise there are no items.
    pub pages: Option<Pages>,
    pub observe: Arc<Observe>,
    /// The state that a program has reported.
    reported_state: fn(&Run<AnyProblem>) -> Option<String>,
}

impl Observer {
    pub(super) fn of<P: Catalogued>(problem: &P, algorithm: &NamedAlgorithm<P>) -> Observer {
        let (problem, mut features) = (problem.clone(), (P::FOR_POTENTIALS.features)());
        features.append(&mut (algorithm.features)());
        let listed = features.iter().map(|feature| (feature.name, feature.about)).collect();
        let observe = move |run: &Run<AnyProblem>, offline: &AnyValue| {
            let (run, mut observation) = (typed_run::<P>(run)?, Observation::default());
            for feature in &features {
                observation.features.push((feature.value)(&problem, &run, offline.typed())?);
            }
            if let Some(pages) = P::FOR_POTENTIALS.pages {
                observation.items =
                    pages(&run, offline.typed())?.iter().map(|(_, page)| page.item()).collect();
                observation.items.sort_unstable();
            }
            Ok(observation)
        };
        let pages: Pages = |run, offline| match P::FOR_POTENTIALS.pages {
            Some(pages) => pages(&typed_run(run)?, offline.typed()),
            None => Ok(Vec::new()),
        };
        Observer {
            features: listed,
            pages: P::FOR_POTENTIALS.pages.map(|_| pages),
            observe: Arc::new(observe),
            reported_state: |run| reported_state(&typed_run::<P>(run).ok()?).map(String::from),
        }
    }

    /// A cache's lists, or else the state that a program has reported.
    pub fn in_words(&self, run: &Run<AnyProblem>, offline: &AnyValue) -> Result<Option<String>> {
        Ok(match self.pages {
            Some(pages) => Some(lists_in_words(&pages(run, offline)?)),
            None => (self.reported_state)(run).map(|state| format!("state {state}")),
        })
    }
}

/// As in `list 1 [4 2:1], list 2 {0}`, where page 2 has the bit 1 and the second list has no order.
fn lists_in_words(pages: &[(u32, CachedPage)]) -> String {
    let list = |members: &[(u32, CachedPage)]| {
        let word = |(name, page): &(u32, CachedPage)| match page.bit {
            0 => name.to_string(),
            bit => format!("{name}:{bit}"),
        };
        let (words, CachedPage { list, place, .. }) =
            (Vec::from_iter(members.iter().map(word)).join(" "), members[0].1);
        if place == 0 { format!("list {list} {{{words}}}") } else { format!("list {list} [{words}]") }
    };
    match pages {
        [] => "no pages".into(),
        _ => Vec::from_iter(pages.chunk_by(|a, b| a.1.list == b.1.list).map(list)).join(", "),
    }
}
