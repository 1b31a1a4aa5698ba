//! An input: parameters, requests, and perhaps a cycle that repeats for ever.

use std::borrow::Cow;

use crate::{Problem, Renaming, Requests, abilities};

/// One concrete input of a problem.
#[derive(Clone, Debug)]
pub struct Instance<P: Problem> {
    /// The parameters.
    pub problem: P,
    /// The requests, or those that come before the cycle.
    pub requests: Vec<P::Request>,
    /// Requests that then repeat for ever. A finite input has none.
    ///
    /// At a large size, each turn may be the one before under a renaming. [`unrolled`](Self::unrolled) applies that.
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
        let mut requests = Vec::with_capacity(self.requests.len() + turns * self.cycle.len());
        requests.extend_from_slice(&self.requests);
        for turn in (0..turns).take_while(|_| self.is_endless()) {
            requests.extend_from_slice(&self.turn(turn));
        }
        requests
    }

    /// How the names change from each turn to the next, if they do.
    #[doc(hidden)]
    #[inline]
    pub fn renaming(&self) -> Option<&Renaming> {
        abilities::renaming(&self.problem).filter(|_| self.is_endless())
    }

    /// `problem`, as the parameters for these requests. It gets their renaming.
    #[doc(hidden)]
    pub fn adopt(&self, problem: P) -> P {
        abilities::with_renaming(&problem, self.renaming().cloned()).unwrap_or(problem)
    }

    /// Its size for choosing between inputs. A renamed turn counts as at least its renaming, and double.
    #[doc(hidden)]
    pub fn bulk(&self) -> usize {
        let renamed = |renaming: &Renaming| 2 * renaming.moved().max(self.cycle.len());
        self.requests.len() + self.renaming().map_or(self.cycle.len(), renamed)
    }

    /// The requests of the turn that follows so many others.
    #[doc(hidden)]
    #[inline]
    pub fn turn(&self, earlier: usize) -> Cow<'_, [P::Request]> {
        match self.renaming() {
            Some(renaming) => Cow::Owned(self.renamed_turn(renaming, earlier)),
            None => Cow::Borrowed(&self.cycle),
        }
    }

    fn renamed_turn(&self, renaming: &Renaming, earlier: usize) -> Vec<P::Request> {
        let Requests::Names { request: named, .. } = self.problem.requests() else {
            panic!("a problem that has a renaming has names")
        };
        let renamed = |request| match abilities::name(&self.problem, request) {
            Some(name) => named(renaming.after(name, earlier)),
            None => P::Request::clone(request),
        };
        self.cycle.iter().map(renamed).collect()
    }

    /// The most turns from one that has a request to the next that has it.
    #[doc(hidden)]
    pub fn longest_wait(&self) -> usize {
        let names = self.cycle.iter().filter_map(|request| abilities::name(&self.problem, request));
        self.renaming().map_or(1, |renaming| renaming.longest_wait(names))
    }
}
