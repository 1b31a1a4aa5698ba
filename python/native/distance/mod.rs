//! The distance between configurations, which keeps work functions few.
//!
//! A work function drops b where a is cheaper by d(a, b) or more. That loses nothing if a can shadow b: answer each of
//! its moves so that `a's cost + distance after <= distance before + b's cost`.

mod check;
mod derive;

pub use self::check::check;
pub use self::derive::derive;
