//! Exact ratios, with certificates.

mod job;
mod laps;
mod learned;
mod posed;
mod range;
pub(super) mod vetting;

pub use self::job::{BestJob, ExactOptions, RatioJob};
use self::posed::Posed;
pub use self::range::{RangeResult, best_over_range, ratio_over_range};
use super::given::Given;
use super::monitor::Monitor;
use super::outputs::Outputs;
use super::program::Programs;
use super::source::split_target;
use super::witness::WitnessFile;
use crate::catalogue::Catalogue;
use crate::erased::Asked;
use crate::format::Fields;
use crate::{Adversary, Num, Ratio, Result, Verdict};

/// An exact ratio, or bounds on it. Both have been verified, unless a program had to be learned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExactResult {
    /// What was asked, in words.
    pub question: String,
    /// `Proved` if the bounds meet, or `Tested` if they do for a machine that was learned. Otherwise `Inconclusive`.
    pub verdict: Verdict,
    /// What the verdict covers, or what stood in the way.
    pub scope: String,
    /// The ratio is at least this.
    pub lower: Ratio,
    /// The ratio is at most this.
    pub upper: Ratio,
    /// The additive constant that goes with a finite `upper`, or for hits, with `lower`.
    pub additive: Option<Num>,
    /// The same for inputs that begin in any position that the two sides can reach.
    pub additive_anywhere: Option<Num>,
    /// How many states were listed.
    pub states: usize,
    /// Whether they were listed up to renaming.
    pub is_symmetric: bool,
    /// Whether the problem allows no additive constant.
    pub is_strict: bool,
    /// The input that forces `lower`, if the adversary need not react to the algorithm.
    pub witness: Option<WitnessFile>,
    /// The command that replays it.
    pub replay: Option<String>,
    /// What was saved.
    pub outputs: Outputs,

    pub(crate) adversary: Option<Adversary>,
    /// Whether it is about every algorithm.
    pub(crate) is_best: bool,
    pub(crate) is_about_hits: bool,
}

/// Finds an algorithm's exact competitive ratio.
pub fn ratio(catalogue: &Catalogue, job: &RatioJob, monitor: &dyn Monitor) -> Result<ExactResult> {
    let ((problem, algorithm), programs) =
        (split_target(&job.target), Programs::new(&job.program, &job.against_program));
    let mut asking = Fields::default().or(&[
        ("certificate", "ratio"),
        ("algorithm", programs.algorithm_name(algorithm)?),
        ("adversary", &job.adversary.to_string()),
    ]);
    asking.0.extend(
        programs.rival_name(problem, job.against.as_deref())?.map(|rival| ("against".into(), rival.into())),
    );
    asking.0.extend(job.hits.then(|| ("hits".into(), true.into())));
    let given = Given::open(catalogue, Some(problem), &job.source)?;
    let result = Posed::new(given, asking, &programs)
        .and_then(|posed| posed.answer(&job.options, job.learning_time, monitor));
    let result = result.map_err(|error| programs.explained(error))?;
    Ok(ExactResult { adversary: Some(job.adversary), ..result })
}

/// Finds the best ratio that any algorithm can have.
pub fn best(catalogue: &Catalogue, job: &BestJob, monitor: &dyn Monitor) -> Result<ExactResult> {
    let (given, programs) = (Given::open(catalogue, Some(&job.problem), &job.source)?, Programs::default());
    let mut posed = Posed::new(given, Fields::default().or(&[("certificate", "best")]), &programs)?;
    if job.randomized {
        posed.asked = Asked::BestRandomized;
    }
    let result = posed.answer(&job.options, None, monitor)?;
    Ok(ExactResult { adversary: job.randomized.then_some(Adversary::Oblivious), ..result })
}
