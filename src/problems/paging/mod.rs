//! Paging: a cache holds `k` pages, and each request for a page that is not in it costs 1.

mod algorithms;
mod belady;
mod claims;
mod constructions;
mod entry;
mod features;
mod formulas;
mod page_set;
mod queue;
mod reports;
mod rules;

pub use algorithms::{
    arc, black_box, clock, fifo, fwf, lfu, lifo, lru, lru_potential, marking, plru, random, s3_fifo, sieve,
};
pub(super) use belady::{belady, next_uses};
pub use page_set::Page;
pub(super) use page_set::PageSet;
pub use rules::{Cache, Move, Paging};
