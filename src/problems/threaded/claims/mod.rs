//! The statements of Rehn-Sonigo, Trystram, Wagner, Xu and Zhang, "Offline Scheduling of Multi-Threaded Request Streams
//! on a Caching Server".

mod approximations;
mod optima;

use super::{Caching, Objective, Task, ThreadedCaching};
use crate::Num;
use crate::twins::Claim;

pub(super) fn all() -> Vec<Claim<ThreadedCaching>> {
    optima::claims().into_iter().chain(approximations::claims()).collect()
}

/// Tasks of size 1 with these times.
fn setting(k: u64, q: usize, caching: Caching, objective: Objective, times: &[u32]) -> ThreadedCaching {
    let tasks = Vec::from_iter(times.iter().map(|&time| Task { time: Num::from(time), size: 1 }));
    ThreadedCaching::new(k, q, caching, objective, &tasks).expect("a task of size 1 fits")
}
