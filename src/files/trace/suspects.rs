//! Notices for a result that a wrong reading would give, however the file was read.

use rustc_hash::FxHashSet;

use super::options::{Options, Wanted};
use super::sink::Sink;
use super::sizes::NO_SIZES;
use crate::counted;

/// Fewer requests than these may well be a small example.
const ENOUGH_TO_REPEAT: usize = 4;
const ENOUGH_FOR_MANY_IDS: usize = 10;
const FEW_IDS: usize = 3;
/// A capacity this large that holds every id was not meant as a number of ids.
const LARGE_CAPACITY: u64 = 1000;

/// How many different ids there are, if they are `FEW_IDS` at most.
fn few_ids(requests: &[u32]) -> Option<usize> {
    let mut seen = Vec::new();
    for id in requests {
        if !seen.contains(id) {
            seen.push(*id);
        }
        if seen.len() > FEW_IDS {
            return None;
        }
    }
    Some(seen.len())
}

fn has_repeat(sink: &Sink) -> bool {
    if !sink.names.is_empty() {
        return sink.names.len() < sink.requests.len();
    }
    // Most traces repeat early, and need no copy.
    let mut seen = FxHashSet::default();
    if sink.requests.iter().take(1 << 16).any(|id| !seen.insert(id)) {
        return true;
    }
    let mut sorted = sink.requests.clone();
    sorted.sort_unstable();
    sorted.windows(2).any(|pair| pair[0] == pair[1])
}

/// The ids are too many or too few to say much of a cache. The `remedy` names the flags that would read others.
pub(super) fn of_ids(sink: &Sink, remedy: &str) -> Option<String> {
    let requests = sink.requests.len();
    match few_ids(&sink.requests) {
        Some(ids) if requests >= ENOUGH_FOR_MANY_IDS || ids == 1 && requests >= ENOUGH_TO_REPEAT => {
            Some(format!("the {requests} requests have only {}{remedy}", counted(ids as u64, "id")))
        }
        _ if requests >= ENOUGH_TO_REPEAT && !has_repeat(sink) => {
            Some(format!("no id repeats in the {requests} requests{remedy}"))
        }
        _ => None,
    }
}

/// A capacity in bytes meets no sizes.
pub(super) fn of_sizes(sink: &Sink, options: &Options, wanted: Wanted) -> Option<String> {
    let capacity = wanted.capacity.filter(|_| options.keeps_sizes(wanted))?;
    let is_in_bytes = capacity.has_unit || capacity.holds(LARGE_CAPACITY.max(sink.names.len() as u64));
    let has_sizes = sink.objects.all.iter().any(|(size, _)| *size != 1);
    let is_told = sink.notices.iter().any(|notice| notice.starts_with(NO_SIZES));
    (is_in_bytes && !has_sizes && !is_told).then(|| {
        "the capacity looks like bytes, but every id has size 1: `--size COLUMN` reads sizes, and `--ignore-sizes` \
         confirms that there are none"
            .into()
    })
}
