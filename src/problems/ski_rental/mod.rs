//! Ski rental: each day, rent or buy, without knowing how many days there will be.

mod algorithms;
mod claims;
mod entry;
mod formulas;
mod rules;

pub use algorithms::{always_rent, break_even, buy_on, randomized};
pub use rules::{Day, Move, SkiRental, Skis};
