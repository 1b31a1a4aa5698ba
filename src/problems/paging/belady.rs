//! The optimum of paging in O(T log k).

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Move, Page};
use crate::Optimum;

/// Belady's MIN: on a miss with a full cache, drop the page that is needed furthest in the future.
///
/// With `bypass` the requested page is a candidate too. Among pages that are never needed again, the one
/// requested last goes.
pub(in crate::problems) fn belady(requests: &[Page], slots: usize, bypass: bool) -> Optimum<Move> {
    let end = requests.len();
    // When each request's page is next needed. "Never" is `end` plus the request's own time, so that
    // every due time is different and names its page.
    let mut due = vec![0; end];
    let mut next_use = FxHashMap::default();
    for (time, page) in requests.iter().enumerate().rev() {
        due[time] = next_use.insert(page, time).unwrap_or(end + time);
    }

    // The due times of the cached pages. Those that have passed sink to the bottom, and are swept out in bulk.
    let mut furthest = BinaryHeap::new();
    let mut is_hit = vec![false; end];
    let (mut cached, mut misses) = (0, 0u64);
    let mut schedule = Vec::with_capacity(end);
    for time in 0..end {
        misses += u64::from(!is_hit[time]);
        if is_hit[time] {
            schedule.push(Move::Stay);
        } else if cached < slots {
            cached += 1;
            schedule.push(Move::Load);
        } else if let Some(&victim) = furthest.peek().filter(|&&victim| !bypass || victim > due[time]) {
            furthest.pop();
            if victim < end {
                is_hit[victim] = false;
            }
            schedule.push(Move::Replace(requests[victim % end]));
        } else {
            schedule.push(Move::Stay);
            continue;
        }
        furthest.push(due[time]);
        if due[time] < end {
            is_hit[due[time]] = true;
        }
        if furthest.len() > 2 * cached + 16 {
            furthest.retain(|&due| due > time);
        }
    }
    Optimum::exact(misses.into(), schedule)
}
