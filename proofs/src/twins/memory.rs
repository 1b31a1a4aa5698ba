//! Two things that an invariant may remember: a second algorithm, and a running balance.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use advsearch_model::{Contender, Error, Finding, Mixture, Num, Problem, Result};

use super::gauge::Gauge;
use super::invariant::identity;

/// An algorithm that runs beside the one under test, on a problem of its own.
#[derive(Clone)]
pub struct Companion<P: Problem> {
    problem: P,
    states: Arc<Mixture<P>>,
    identity: Vec<u8>,
}

impl<P: Problem> Companion<P> {
    /// `contender`, before any request.
    pub fn start(problem: P, contender: &Contender<P>) -> Result<Self> {
        let states = Arc::new(Mixture::from(contender.start(&problem)?));
        Ok(Companion { identity: identity(&problem, &states)?, problem, states })
    }

    /// Serves `requests`, and returns their expected cost.
    pub fn serve(&mut self, requests: &[P::Request]) -> Result<Num> {
        let mut states = self.states.fork()?;
        let cost = states.serve_all(&self.problem, requests)?;
        self.identity = identity(&self.problem, &states)?;
        self.states = Arc::new(states);
        Ok(cost)
    }

    /// The states that it may be in.
    pub fn states(&self) -> &Mixture<P> {
        &self.states
    }
}

impl<P: Problem> PartialEq for Companion<P> {
    fn eq(&self, other: &Self) -> bool {
        self.identity == other.identity
    }
}

impl<P: Problem> Eq for Companion<P> {}

impl<P: Problem> Hash for Companion<P> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity.hash(hasher);
    }
}

impl<P: Problem> fmt::Debug for Companion<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.identity.fmt(f)
    }
}

/// By how much one total is ahead of another. What is over a cap is forgotten, so that finitely many values occur.
///
/// Forgetting only lowers it. So if it is never negative the totals are in order, but not the other way round.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Balance {
    amount: Num,
    has_forgotten: bool,
}

impl Balance {
    /// Adds `change`, and judges that it is not negative. `name` says what it is.
    pub fn add(&mut self, name: &'static str, change: Num, cap: &Num, gauge: &Gauge) -> Result<Finding> {
        self.amount += change;
        if self.amount > *cap {
            *self = Balance { amount: cap.clone(), has_forgotten: true };
        }
        match gauge.at_least(name, &self.amount, &Num::ZERO) {
            Finding::Violated(_) if self.has_forgotten => {
                Err(Error::Limit(format!("{name} must be followed further than {cap}")))
            }
            finding => Ok(finding),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(changes: &[i32]) -> Result<Finding> {
        let (mut balance, gauge) = (Balance::default(), Gauge::default());
        changes.iter().map(|&change| balance.add("it", change.into(), &2.into(), &gauge)).collect()
    }

    #[test]
    fn a_balance_refutes_only_if_it_has_forgotten_nothing() {
        assert_eq!(after(&[5, -2]), Ok(Finding::Holds));
        assert_eq!(after(&[2, -3]), Ok(Finding::Violated("it is -1, below 0".into())));
        assert!(matches!(after(&[5, -3]), Err(Error::Limit(_))));
    }
}
