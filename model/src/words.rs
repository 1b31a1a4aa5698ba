//! Counts and amounts as messages write them.

use crate::{Basis, Ratio};

/// `count` of `noun`, whose plural is regular: "1 input", "2 inputs".
#[doc(hidden)]
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Basis {
    /// A cost or a ratio that is known in this way. A sample's fraction would look exact, so it becomes a decimal.
    #[doc(hidden)]
    pub fn show(&self, value: impl Into<Ratio>) -> String {
        match (self, value.into()) {
            (Basis::Sampled { .. }, Ratio::Finite(value)) if value.floor() != value => {
                format!("about {:.4}", value.to_f64())
            }
            (_, value) => value.to_string(),
        }
    }
}
