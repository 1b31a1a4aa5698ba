//! The optimum of paging, in a few steps and four bytes a request.

use rustc_hash::FxHashMap;

use super::{Move, Page, Paging};
use crate::Optimum;

const NEVER: u32 = u32::MAX;

impl Paging {
    pub(super) fn fast_optimum(&self, requests: &[Page], _: u64) -> Option<Optimum<Move>> {
        Some(belady(requests, self.h, self.bypass))
    }

    pub(super) fn streamed_optimum<'a>(
        &'a self,
        requests: &'a [Page],
    ) -> Option<Box<dyn Iterator<Item = Move> + 'a>> {
        Some(Box::new(steps(requests, self.h, self.bypass).map(Step::action)))
    }
}

/// What the optimum does with one request.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Hit,
    Bypass,
    Load,
    Replace(Page),
}

impl Step {
    #[inline]
    fn action(self) -> Move {
        match self {
            Step::Hit | Step::Bypass => Move::Stay,
            Step::Load => Move::Load,
            Step::Replace(victim) => Move::Replace(victim),
        }
    }
}

/// Belady's MIN: on a miss with a full cache, drop the page that is needed furthest in the future.
///
/// With `bypass` the requested page is a candidate too. Among pages that are never needed again, the one
/// requested last goes. There must be fewer than 2^32 requests.
fn steps(requests: &[Page], slots: usize, bypass: bool) -> impl Iterator<Item = Step> {
    // A cached page is known by the time when it is due, or else is idle.
    let (mut due, mut idle, mut cached) = (Times::new(requests.len()), Vec::new(), 0);
    requests.iter().zip(next_uses(requests)).enumerate().map(move |(time, (&page, next))| {
        let next = next.unwrap_or(NEVER);
        let step = if due.remove(time) {
            Step::Hit
        } else if cached < slots {
            cached += 1;
            Step::Load
        } else if bypass && next == NEVER {
            return Step::Bypass;
        } else if let Some(victim) = idle.pop() {
            Step::Replace(victim)
        } else if let Some(furthest) = due.last().filter(|&furthest| !bypass || furthest > next as usize) {
            due.remove(furthest);
            Step::Replace(requests[furthest])
        } else {
            return Step::Bypass;
        };
        if next == NEVER {
            idle.push(page)
        } else {
            due.insert(next as usize)
        }
        step
    })
}

/// The same as a whole schedule.
pub(in crate::problems) fn belady(requests: &[Page], slots: usize, bypass: bool) -> Optimum<Move> {
    let mut misses = 0usize;
    let counted = steps(requests, slots, bypass).inspect(|step| misses += usize::from(*step != Step::Hit));
    let schedule = Vec::from_iter(counted.map(Step::action));
    Optimum::exact(misses.into(), schedule)
}

/// When each request's page is next requested, if ever.
pub(in crate::problems) fn next_uses(requests: &[Page]) -> impl Iterator<Item = Option<u32>> + use<> {
    let end = u32::try_from(requests.len()).expect("an input has fewer than 2^32 requests");
    let highest = requests.iter().map(|page| page.0 as usize).max().unwrap_or(0);
    let mut uses = vec![NEVER; requests.len()];
    let backwards = uses.iter_mut().zip(requests).zip(0..end).rev();
    // Up to here a table is no larger than the hash map may be, and it is much quicker.
    if highest < 4 * requests.len() + 64 {
        let mut next = vec![NEVER; highest + 1];
        backwards
            .for_each(|((used, page), time)| *used = std::mem::replace(&mut next[page.0 as usize], time));
    } else {
        let mut next = FxHashMap::default();
        backwards.for_each(|((used, page), time)| *used = next.insert(*page, time).unwrap_or(NEVER));
    }
    uses.into_iter().map(|time| (time != NEVER).then_some(time))
}

/// A set of times as a tree of words, in which a bit says whether the word below it has any.
struct Times {
    words: Vec<u64>,
    /// Where each level begins, from the leaves up.
    starts: [usize; 6],
    levels: usize,
}

impl Times {
    fn new(end: usize) -> Times {
        let (mut starts, mut levels, mut size, mut total) = ([0; 6], 0, end.max(2), 0);
        while size > 1 {
            size = size.div_ceil(64);
            (starts[levels], levels, total) = (total, levels + 1, total + size);
        }
        Times { words: vec![0; total], starts, levels }
    }

    #[inline]
    fn insert(&mut self, mut time: usize) {
        for start in &self.starts[..self.levels] {
            self.words[start + time / 64] |= 1 << (time % 64);
            time /= 64;
        }
    }

    /// Returns whether it was there.
    #[inline]
    fn remove(&mut self, mut time: usize) -> bool {
        let was_there = self.words[time / 64] >> (time % 64) & 1 == 1;
        for start in &self.starts[..if was_there { self.levels } else { 0 }] {
            let word = &mut self.words[start + time / 64];
            *word &= !(1 << (time % 64));
            if *word != 0 {
                break;
            }
            time /= 64;
        }
        was_there
    }

    fn last(&self) -> Option<usize> {
        let down =
            |at: usize, start: &usize| Some(64 * at + self.words[start + at].checked_ilog2()? as usize);
        self.starts[..self.levels].iter().rev().try_fold(0, down)
    }
}
