//! Counts and amounts as messages write them.

/// `count` of `noun`, whose plural is regular: "1 input", "2 inputs".
#[doc(hidden)]
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
