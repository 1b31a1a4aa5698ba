//! Finds the weights that make a sum of given terms a potential. What it finds is for the verifier to check.

mod demands;
mod fit;
mod positions;
mod simplex;

pub use self::demands::{Demand, Demands, Origin};
pub use self::fit::{Blame, Column, Fit, Sheet, fit, independent};
pub use self::positions::{Observe, Trail, list};
