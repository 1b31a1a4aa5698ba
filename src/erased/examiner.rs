//! The judge's [`Examiner`], for any problem.

use super::input::{Input, erase, typed};
use crate::Result;
use crate::entry::Catalogued;
use crate::judge::{Examiner, Measured};

/// Each method but `scrutinise` is that of [`Examiner`].
pub trait AnyExaminer {
    fn examine(&self, input: &Input) -> Result<Measured>;
    fn sample(&self, input: &Input, times: u64) -> Result<Measured>;
    fn observe(&self, input: &Input, turns: usize) -> Result<Measured>;
    fn broken_prefix(&self, input: &Input, measured: &Measured) -> Option<(Input, Measured)>;
    /// Adds what the prefixes and more runs show. It is false if those runs differ, so that costs must be sampled.
    fn scrutinise(&self, input: &Input, measured: &mut Measured) -> Result<bool>;
}

impl<P: Catalogued> AnyExaminer for Examiner<'_, P> {
    fn examine(&self, input: &Input) -> Result<Measured> {
        Examiner::examine(self, &typed(input).instance())
    }

    fn sample(&self, input: &Input, times: u64) -> Result<Measured> {
        Examiner::sample(self, &typed(input).instance(), times)
    }

    fn observe(&self, input: &Input, turns: usize) -> Result<Measured> {
        Examiner::observe(self, &typed(input).instance(), turns)
    }

    fn broken_prefix(&self, input: &Input, measured: &Measured) -> Option<(Input, Measured)> {
        let (prefix, measured) = Examiner::broken_prefix(self, &typed(input).instance(), measured)?;
        Some((erase(prefix), measured))
    }

    fn scrutinise(&self, input: &Input, measured: &mut Measured) -> Result<bool> {
        let instance = typed(input).instance();
        self.add_prefixes(&instance, measured)?;
        self.repeat(&instance, measured)
    }
}
