//! Reconfigurable resource scheduling: coloured unit jobs run on resources of their colour, or are dropped.
//!
//! From Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling". Each algorithm is a reduction that wraps
//! the one below it: [`batch`] wraps [`split`], which wraps [`serialize`] and [`rl_serialize`], which wrap LLL and
//! [`mark`].

mod claims;
mod entry;
mod formulas;
mod layers;
mod palette;
mod plan;
mod prefix;
mod prefix_entry;
mod reshape;
mod round;
mod rules;
mod serialize;

pub use layers::{Reading, batch, split};
pub use prefix::{PrefixPaging, mark};
pub use reshape::reshaped_optimum;
pub use round::{Colour, Round};
pub use rules::{Floor, Job, Move, Reconfig};
pub use serialize::{rl_serialize, serialize};
