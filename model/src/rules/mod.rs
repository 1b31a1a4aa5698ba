//! Problems, algorithms and inputs, and the referee between them.

pub mod abilities;
pub mod algorithm;
pub mod contender;
pub mod dice;
pub mod domain;
pub mod instance;
pub mod key;
pub mod problem;
pub mod referee;
mod released_methods;
pub mod renaming;
pub mod symmetry;
