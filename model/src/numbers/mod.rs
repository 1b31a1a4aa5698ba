//! Exact numbers, and the bounds that are claimed about them.

pub mod bound;
pub mod num;
pub mod ratio;
