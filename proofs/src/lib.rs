//! The checkers: claims, potentials and invariants. Nothing here can call the engines that find inputs.

mod claim;
mod steps;

pub use claim::{Case, Claim, Expected, Property, Test};
pub use steps::{Potential, Step, check_steps};
