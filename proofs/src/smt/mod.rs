//! Z3: finding it, asking it, and the proofs that it checks.

mod formula;
#[cfg(feature = "z3")]
mod linked;
mod solver;
mod theorem;
mod values;

pub use self::formula::{Formula, literal};
pub use self::solver::{Reply, Z3};
#[doc(hidden)]
pub use self::theorem::{QUEUE_STEP, Script};
pub use self::theorem::{Sample, THEOREMS, Theorem};
