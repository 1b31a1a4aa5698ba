//! Erases a problem's type, so that the floors above are compiled once.
//!
//! An [`Entry`] gives [`Input`]s and [`Player`]s, which keep their types inside. So a replay, an optimum and a hunt
//! that is not shared run as fast as typed code does. Those of one problem are never mixed with those of another.
// An entry is asked through its released members, so that an override of one still counts.
#![allow(deprecated)]

mod algorithm;
mod engines;
mod entry;
mod exact;
mod examiner;
mod guest;
mod hunt;
mod input;
mod lens;
mod observer;
mod optimum;
mod player;
mod statement;
mod trace;
mod walk;

pub use self::algorithm::{AGAINST_EXEC, Algorithm, EXEC, Listed, Written};
pub use self::entry::Entry;
pub use self::exact::Asked;
pub use self::guest::{Guest, Viewer};
pub use self::hunt::{Failed, Found, Journal, Progress, Witness};
pub use self::input::{Input, into_instance};
pub use self::observer::Observer;
pub use self::player::Player;
pub use self::statement::{Statement, Tried};
pub use self::trace::TraceFile;
pub use self::walk::{Beside, Stride, WalkPlan};
