//! The model that every advsearch engine is written against.
//!
//! A [`Problem`] gives the rules, an [`Algorithm`] picks moves, and a [`Run`] is the referee between them.
//! [`measure`] compares an algorithm with the [`optimum`] on one [`Instance`], in exact [`Num`]bers.

mod algorithm;
#[cfg(feature = "quickcheck")]
mod arbitrary;
mod arena;
mod bound;
mod chain;
mod cycle;
mod cycle_run;
mod dice;
mod domain;
mod error;
mod expression;
pub mod format;
mod halt;
mod instance;
mod key;
mod measure;
mod mixture;
mod num;
mod observe;
mod optimum;
mod problem;
mod ratio;
mod referee;
mod released;
mod symmetry;
mod verdict;
mod watch;
mod work_function;

pub use algorithm::{Algorithm, Contender};
pub use arena::{Action, Adversary, Arena, Branch, Chain, Link, Position, Question};
pub use bound::Bound;
pub use cycle::{algorithm_rate, offline_rate};
pub use cycle_run::CycleRun;
pub use dice::Dice;
pub use domain::{Domain, Knob};
pub use error::{Error, Result, printable, quote};
pub use halt::Halt;
pub use instance::Instance;
pub use key::Key;
pub use measure::{Basis, Costs, Estimate, expected_cost, measure, sampled_cost};
pub use mixture::Mixture;
pub use num::Num;
pub use observe::{Watching, is_erratic};
pub use optimum::{Optimum, dynamic_program, optimal_moves, optimum, optimum_bounds};
pub use problem::{Problem, Requests, SearchHints, Side};
pub use ratio::Ratio;
pub use referee::{MAX_MOVES, Outcome, Run, apply_own, lazy_steps, schedule_cost, with_epilogue};
pub use released::assess;
pub use symmetry::Symmetry;
pub use verdict::{Finding, Verdict};
pub use watch::Watch;
pub use work_function::WorkFunction;
