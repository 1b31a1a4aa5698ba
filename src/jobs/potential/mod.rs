//! Finds a potential as a short formula, or checks a given one.

mod attempt;
mod conclusion;
mod ground;
mod job;
mod kinds;
mod memo;
mod positions;
mod search;
mod stage;
mod subject;
mod terms;
mod theorem;
mod work;

use self::attempt::Attempt;
use self::conclusion::conclude;
pub(crate) use self::job::{AtSize, Role};
pub use self::job::{OwnFeatures, PotentialJob, PotentialResult};
pub(crate) use self::kinds::Kind;
pub(crate) use self::search::Conflict;
use self::subject::Context;
use super::lemma::check_adversary;
use super::monitor::{Extent, Monitor};
use super::program::Programs;
use super::range::Range;
use crate::Result;
use crate::catalogue::Catalogue;
use crate::files::OutFile;

/// Finds a formula that proves an algorithm's ratio at each size of a range, or checks the one that is given.
pub fn potential(
    catalogue: &Catalogue,
    job: &PotentialJob,
    monitor: &dyn Monitor,
) -> Result<PotentialResult> {
    check_adversary(job.adversary)?;
    let out = OutFile::open_if(&job.out, job.source.file.as_deref())?;
    let (range, watch) = (Range::of(&job.source), monitor.interruptible());
    let context = Context { catalogue, job, programs: Programs::new(&job.program, &None), watch };
    let work = || Attempt::over(&context, &range).map(|attempt| conclude(&context, &range, attempt, out));
    let result = monitor.showing(watch, Extent::default(), || watch.until(None, work));
    result.map_err(|error| context.programs.explained(error))
}
