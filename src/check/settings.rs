//! Words for the parameters that a verdict covers.

use indexmap::{IndexMap, IndexSet};

use crate::format::{Format, plain_text};

/// Names each setting of the parameters once. Those that differ only in their last parameter share an entry.
pub(super) fn settings<'a, P: Format>(problems: impl IntoIterator<Item = &'a P>) -> String {
    let mut groups: IndexMap<String, IndexSet<String>> = IndexMap::new();
    for problem in problems {
        let mut fields = problem.write();
        let Some((name, last)) = fields.pop() else { continue };
        let start: String =
            fields.iter().map(|(name, value)| format!("{name}={} ", plain_text(value))).collect();
        groups.entry(format!("{start}{name}=")).or_default().insert(plain_text(&last));
    }
    groups.into_iter().map(|(start, values)| start + &runs(values)).collect::<Vec<_>>().join(", ")
}

/// The values with `|` between them, or `first..last` if they are three or more consecutive integers.
fn runs(values: IndexSet<String>) -> String {
    let integers: Option<Vec<u64>> = values.iter().map(|value| value.parse().ok()).collect();
    match integers.as_deref() {
        Some(all @ [first, _, .., last]) if all.iter().copied().eq(*first..=*last) => {
            format!("{first}..{last}")
        }
        _ => Vec::from_iter(values).join("|"),
    }
}
