//! What a potential can see of a cache: its pages, as the algorithm's key or a program's state lists them.

use advsearch_model::format::KeyList;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::{Cache, Page, Paging};
use crate::entry::{CachedPage, Feature};
use crate::exec::reported_state;
use crate::{Error, Key, Num, Result, Run, quote};

pub(super) fn all() -> Vec<Feature<Paging>> {
    vec![Feature::new("empty", "How many of the algorithm's slots are empty", |problem: &Paging, run, _| {
        let cached = match reported_state(run) {
            Some(state) => read_state(state)?.len(),
            None => run.config().pages().count(),
        };
        Ok(Num::from(problem.k) - Num::from(cached))
    })]
}

pub(super) fn pages(run: &Run<Paging>, offline: &Cache) -> Result<Vec<(u32, CachedPage)>> {
    let seen = listed(run)?.into_iter();
    Ok(seen.map(|(page, seen)| (page, CachedPage { held: offline.contains(Page(page)), ..seen })).collect())
}

/// Each page that the algorithm holds or remembers, list by list, as if the optimum held none.
pub(super) fn listed(run: &Run<Paging>) -> Result<Vec<(u32, CachedPage)>> {
    let (state, cache, mut pages) = (reported_state(run), run.config(), Vec::new());
    let lists = match state {
        Some(state) => vec![KeyList { is_set: false, names: read_state(state)? }],
        None => KeyList::all_of(&Key::of(|key| run.algorithm().key(key))),
    };
    for (list, KeyList { is_set, names }) in (1..).zip(lists) {
        for (place, (name, bit)) in (1..).zip(names) {
            let (place, cached) =
                (if is_set { 0 } else { place }, state.is_some() || cache.contains(Page(name)));
            pages.push((name, CachedPage { list, place, bit, held: false, cached }));
        }
    }
    let known = FxHashSet::from_iter(pages.iter().map(|(page, _)| *page));
    let nowhere = CachedPage { list: 0, place: 0, bit: 0, held: false, cached: true };
    pages.extend(cache.pages().filter(|page| !known.contains(&page.0)).map(|page| (page.0, nowhere)));
    Ok(pages)
}

/// The pages of a program's state, each with its bit. A Python class sends its state as Python writes it.
fn read_state(state: &str) -> Result<Vec<(u32, u32)>> {
    let as_json = |python: &str| {
        let brackets = python.replace('(', "[").replace(')', "]").replace(",]", "]");
        serde_json::from_str::<Value>(&brackets.to_lowercase()).ok()
    };
    let whole = |value: &Value| value.as_bool().map(u32::from).or_else(|| value.as_u64()?.try_into().ok());
    let entry = |value: &Value| match value.as_array().map(Vec::as_slice) {
        Some([page, bit]) => whole(page).zip(whole(bit)),
        _ => Some((whole(value)?, 0)),
    };
    let value = serde_json::from_str::<Value>(state).ok();
    let value = value.and_then(|value| value.as_str().map_or(Some(value.clone()), as_json));
    value.and_then(|value| value.as_array()?.iter().map(entry).collect()).ok_or_else(|| {
        Error::input(format!(
            "for a potential, a cache's state must be one list, the next page to go first, of its pages or of pairs \
             [page, bit], with whole numbers from 0 to 2^32 - 1; this one is {}",
            quote(state)
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_state_is_read_as_json_or_as_python_writes_it() {
        for state in ["[[4,1],[2,false]]", r#""[(4, True), (2, 0)]""#, r#""((4, 1), 2,)""#] {
            assert_eq!(read_state(state), Ok(vec![(4, 1), (2, 0)]), "{state}");
        }
        for state in ["7", "[[4],[]]", "[-1]", r#""{4: 1}""#, "[[1,2,3]]"] {
            assert!(read_state(state).is_err(), "{state}");
        }
    }
}
