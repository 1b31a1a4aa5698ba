//! Counts the lines that are odd in one way, for a notice.

use advsearch_model::quote;

use crate::counted;

#[derive(Default)]
pub(super) struct Tally {
    count: u64,
    first: Option<(usize, String)>,
}

impl Tally {
    pub fn add(&mut self, number: usize, line: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (number, quote(line.trim())));
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// How many there are and the first, as in ``2 lines (first line 7: `Total`)``.
    pub fn lines(&self) -> Option<String> {
        let (number, line) = self.first.as_ref()?;
        let first = if self.count > 1 { "first " } else { "" };
        Some(format!("{} ({first}line {number}: {line})", counted(self.count, "line")))
    }
}
