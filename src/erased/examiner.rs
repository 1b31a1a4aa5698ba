//! The judge's [`Examiner`], for any problem.

use super::input::Input;
use super::lens::Lens;
use crate::judge::{Examiner, Measured};
use crate::{Costs, Estimate, Num, Result};

/// Each method but `scrutinise` is that of [`Examiner`].
pub trait AnyExaminer {
    fn examine(&self, input: &Input) -> Result<Measured>;
    fn examine_unless_random(&self, input: &Input) -> Result<Option<Measured>>;
    fn sample(&self, input: &Input, times: u64) -> Result<Measured>;
    fn estimate(&self, input: &Input, runs: u64, seed: u64) -> Result<(Costs, Estimate)>;
    fn observe(&self, input: &Input, turns: usize) -> Result<Measured>;
    fn broken_prefix(&self, input: &Input, measured: &Measured) -> Option<(Input, Measured)>;
    fn agreed_cost(&self, input: &Input) -> Result<Option<(Num, u64)>>;
    /// Adds what the prefixes show, and for a violation, more runs. It is false if those runs differ, so that costs must be sampled.
    fn scrutinise(&self, input: &Input, measured: &mut Measured) -> Result<bool>;
}

pub struct Examining<'a, L: Lens>(pub Examiner<'a, L::Problem>);

impl<L: Lens> AnyExaminer for Examining<'_, L> {
    fn examine(&self, input: &Input) -> Result<Measured> {
        self.0.examine(&L::instance(input))
    }

    fn sample(&self, input: &Input, times: u64) -> Result<Measured> {
        self.0.sample(&L::instance(input), times)
    }

    fn examine_unless_random(&self, input: &Input) -> Result<Option<Measured>> {
        self.0.examine_unless_random(&L::instance(input))
    }

    fn estimate(&self, input: &Input, runs: u64, seed: u64) -> Result<(Costs, Estimate)> {
        self.0.estimate(&L::instance(input), runs, seed)
    }

    fn observe(&self, input: &Input, turns: usize) -> Result<Measured> {
        self.0.observe(&L::instance(input), turns)
    }

    fn broken_prefix(&self, input: &Input, measured: &Measured) -> Option<(Input, Measured)> {
        let (prefix, measured) = self.0.broken_prefix(&L::instance(input), measured)?;
        Some((L::input(input, prefix), measured))
    }

    fn agreed_cost(&self, input: &Input) -> Result<Option<(Num, u64)>> {
        self.0.agreed_cost(&L::instance(input))
    }

    fn scrutinise(&self, input: &Input, measured: &mut Measured) -> Result<bool> {
        let instance = L::instance(input);
        self.0.add_prefixes(&instance, measured)?;
        Ok(!self.0.is_broken(measured) || self.0.repeat(&instance, measured)?)
    }
}
