//! An input in machine words.

/// A set of tasks.
pub(super) type Set = u128;

pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(member)
    })
}

/// Tasks are numbered from 0, and each occurs in some chain.
pub(super) struct Workload {
    pub chains: Vec<Vec<u32>>,
    pub times: Vec<i64>,
    pub sizes: Vec<u64>,
    pub capacity: u64,
    pub is_optional: bool,
    pub is_sum: bool,
}

impl Workload {
    pub fn time(&self, set: Set) -> i64 {
        members(set).map(|task| self.times[task]).sum()
    }

    pub fn size(&self, set: Set) -> u64 {
        members(set).map(|task| self.sizes[task]).sum()
    }

    /// Shows `visit` each cache that loading `task` can leave, with no more evicted than is needed.
    pub fn loads(&self, cache: Set, task: usize, visit: &mut impl FnMut(Set)) {
        if let Some(room) = self.capacity.checked_sub(self.sizes[task]) {
            self.evictions(cache, cache, self.size(cache).saturating_sub(room), &mut |kept| {
                visit(kept | 1 << task)
            });
        }
    }

    fn evictions(&self, cache: Set, candidates: Set, excess: u64, visit: &mut impl FnMut(Set)) {
        if excess == 0 {
            return visit(cache);
        }
        for task in members(candidates) {
            match (cache & !(1 << task), excess.saturating_sub(self.sizes[task])) {
                (kept, 0) => visit(kept),
                (kept, excess) => self.evictions(kept, candidates >> task >> 1 << 1 << task, excess, visit),
            }
        }
    }
}
