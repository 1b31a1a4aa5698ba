//! File caching with remote reads: files have sizes, and a miss is paid by a write or by a read.
//!
//! From Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling", section 4.

mod bounds;
mod claims;
mod entry;
pub(super) mod formulas;
mod lll;
mod lru;
mod optimum;
mod potential;
mod reports;
mod rules;

pub use lll::{landlord, lll, lll_repaired};
pub use lru::lru;
pub use potential::lll_potential;
pub use rules::{File, FileCaching, Move, Store};
