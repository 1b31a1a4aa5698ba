//! Costs that are only sampled or watched, and random inputs. No certificate rests on these.

#[cfg(feature = "quickcheck")]
mod arbitrary;
pub mod cycle_run;
pub mod estimate;
pub mod observe;
pub mod trail;
