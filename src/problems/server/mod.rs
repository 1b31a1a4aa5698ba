//! The k-server problem, classic and delayed: each request is a point, and a server must go there.
//!
//! The delayed versions are from Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem".

mod algorithms;
mod claims;
mod constructions;
mod coordinates;
mod entry;
mod format;
mod formulas;
mod matching;
mod metric;
mod optimum;
mod picture;
mod place;
mod plain;
mod potential;
mod rules;
mod survey;
mod tree;
mod work;

pub use algorithms::{emulate, from_delayed, from_paging, greedy, lru, tree};
pub(super) use entry::from_delayed_entry;
pub use metric::Metric;
pub use place::Place;
pub use potential::tree_potential;
pub use rules::{Server, Servers, Shifts, Variant};
