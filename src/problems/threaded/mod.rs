//! Multi-threaded caching: several chains of tasks share one cache, and the schedule picks which chain goes on.
//!
//! From Rehn-Sonigo, Trystram, Wagner, Xu and Zhang, "Offline Scheduling of Multi-Threaded Request Streams on a
//! Caching Server".

mod algorithms;
mod claims;
mod entry;
mod formulas;
mod positions;
mod printed;
mod reductions;
mod rules;
mod solver;
mod supersequence;
mod survey;

pub use algorithms::{
    concatenate, one_by_one, random_merge, scs_merge, sorted_concatenate, sorted_concatenate_repaired,
};
pub use printed::printed_program;
pub use rules::{Caching, Chains, Objective, Progress, Request, Serve, Task, ThreadedCaching};
pub use supersequence::shortest_supersequence;
