//! Exact costs: of an algorithm and of the optimum, on a finite input and in the long run.

mod chain;
pub mod cycle;
pub mod measure;
pub mod mixture;
pub mod optimum;
pub mod work_function;
pub mod yardstick;
