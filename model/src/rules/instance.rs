//! An input: parameters, requests, and perhaps a cycle that repeats for ever.

use crate::Problem;

/// One concrete input of a problem.
#[derive(Clone, Debug)]
pub struct Instance<P: Problem> {
    /// The parameters.
    pub problem: P,
    /// The requests, or those that come before the cycle.
    pub requests: Vec<P::Request>,
    /// Requests that then repeat for ever. A finite input has none.
    pub cycle: Vec<P::Request>,
}

impl<P: Problem> Instance<P> {
    /// An input that ends.
    pub fn finite(problem: &P, requests: Vec<P::Request>) -> Self {
        Instance { problem: problem.clone(), requests, cycle: Vec::new() }
    }

    /// An input that repeats `cycle` for ever after `requests`.
    pub fn endless(problem: &P, requests: Vec<P::Request>, cycle: Vec<P::Request>) -> Self {
        Instance { problem: problem.clone(), requests, cycle }
    }

    /// Whether it has a cycle.
    pub fn is_endless(&self) -> bool {
        !self.cycle.is_empty()
    }

    /// How many requests it takes to write down.
    pub fn size(&self) -> usize {
        self.requests.len() + self.cycle.len()
    }

    /// The requests with `turns` turns of the cycle.
    pub fn unrolled(&self, turns: usize) -> Vec<P::Request> {
        let repeated = self.cycle.iter().cycle().take(turns * self.cycle.len());
        self.requests.iter().chain(repeated).cloned().collect()
    }
}
