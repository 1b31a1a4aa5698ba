//! The judge and the verifier on toy problems, with no engine that finds. These build and run in seconds.

mod certificates;
mod examiner;
mod invariants;
mod potentials;
mod rulings;
mod toys;
