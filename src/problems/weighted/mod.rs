//! The weighted k-server problem on a uniform metric: moving a server costs its weight.
//!
//! From Gupta, Kumar and Panigrahi, "Efficient Algorithms and Hardness Results for the Weighted k-Server Problem".

mod claims;
mod constructions;
mod entry;
mod flow;
mod formulas;
mod lp;
mod offline;
mod online;
mod rules;
mod scale_round;
mod solution;
mod survey;

pub use lp::lp_value;
pub use offline::{lp_round, lp_scale};
pub use online::{fractional, greedy, rounded};
pub use rules::{Fleet, Shift, WeightedServer};
