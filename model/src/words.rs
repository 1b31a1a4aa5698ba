//! Counts, amounts and requests as messages write them.

use std::fmt::Debug;

use crate::{Basis, Ratio};

/// `count` of `noun`, whose plural is regular: "1 input", "2 inputs".
#[doc(hidden)]
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `requests` in a line, for an engine that knows no written form. Built-in requests have a plain `Debug` for this.
#[doc(hidden)]
pub fn listed(requests: &[impl Debug]) -> String {
    match requests {
        [] => "no requests".into(),
        _ => format!("`{}`", Vec::from_iter(requests.iter().map(|request| format!("{request:?}"))).join(" ")),
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Num;

    #[test]
    fn only_one_is_singular() {
        assert_eq!([0, 1, 2].map(|count| counted(count, "input")), ["0 inputs", "1 input", "2 inputs"]);
    }

    #[test]
    fn only_a_sample_loses_its_fraction() {
        let (sampled, third) = (Basis::Sampled { runs: 3, margin: Num::ONE }, Num::fraction(1, 3));
        assert_eq!([sampled.show(third.clone()), Basis::Exact.show(third)], ["about 0.3333", "1/3"]);
    }
}
