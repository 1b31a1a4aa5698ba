//! Every request sequence, shortest first.

use advsearch_model::{Problem, Requests, counted};

/// An endless iterator over a problem's non-empty request sequences, in order of length.
pub struct Sequences<P: Problem> {
    menu: Vec<P::Request>,
    /// Whether names appear in order of first use, which gives one sequence for each class under renaming.
    up_to_renaming: bool,
    complete: bool,
    digits: Vec<usize>,
}

impl<P: Problem> Sequences<P> {
    /// The sequences of `problem`, up to renaming if whatever is being tested is `symmetric`.
    pub fn new(problem: &P, symmetric: bool, longest: usize) -> Self {
        let (up_to_renaming, complete, menu) = match problem.requests() {
            Requests::Names { request, limit, .. } if symmetric => {
                let count = limit.unwrap_or(u32::MAX).min(longest.try_into().unwrap_or(u32::MAX));
                (true, true, (0..count.max(1)).map(request).collect())
            }
            names @ Requests::Names { limit, useful, .. } => {
                (false, limit.is_some_and(|limit| limit <= useful), names.menu())
            }
            Requests::All(menu) => (false, true, menu),
            Requests::Sample(menu) => (false, false, menu),
        };
        Sequences { menu, up_to_renaming, complete, digits: Vec::new() }
    }

    /// Words for having tried every sequence up to `length`, which say what "every" leaves out.
    pub fn describe(&self, length: usize) -> String {
        match (self.complete, self.up_to_renaming) {
            (true, true) => format!("all inputs up to length {length} (up to renaming)"),
            (true, false) => format!("all inputs up to length {length}"),
            (false, _) => {
                format!(
                    "all inputs up to length {length} from {}",
                    counted(self.menu.len() as u64, "sample request")
                )
            }
        }
    }

    /// Whether it leaves out no request, apart from renaming.
    pub(crate) fn is_complete(&self) -> bool {
        self.complete
    }

    /// The greatest length whose sequences have all been given out.
    pub fn finished_length(&self) -> usize {
        self.digits.len() - usize::from(self.raisable().is_some())
    }

    /// The last position whose request can still go up.
    fn raisable(&self) -> Option<usize> {
        let mut unused = 0;
        let mut last = None;
        for (position, &digit) in self.digits.iter().enumerate() {
            if digit + 1 < self.menu.len() && (!self.up_to_renaming || digit < unused) {
                last = Some(position);
            }
            unused = unused.max(digit + 1);
        }
        last
    }
}

impl<P: Problem> Iterator for Sequences<P> {
    type Item = Vec<P::Request>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.raisable() {
            Some(position) => {
                self.digits[position] += 1;
                self.digits[position + 1..].fill(0);
            }
            None => self.digits = vec![0; self.digits.len() + 1],
        }
        let mut sequence = Vec::with_capacity(self.digits.len());
        for &digit in &self.digits {
            sequence.push(self.menu.get(digit)?.clone());
        }
        Some(sequence)
    }
}
