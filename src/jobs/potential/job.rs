//! The settings of `potential`, and its result.

use std::path::PathBuf;
use std::sync::Arc;

use super::kinds::Kind;
use super::search::Conflict;
use crate::exec::Program;
use crate::format::Plain;
use crate::jobs::lemma::Sight;
use crate::jobs::outputs::Outputs;
use crate::jobs::range::Size;
use crate::jobs::source::Source;
use crate::jobs::witness::WitnessFile;
use crate::judge::Ruling;
use crate::{Adversary, Num, Result, Verdict};

/// The settings of [`potential`](super::potential()).
#[derive(Clone)]
#[non_exhaustive]
pub struct PotentialJob {
    /// `PROBLEM/ALGORITHM`, or with a `program`, the problem alone.
    pub target: String,
    /// The parameters, of which some may be ranges, as in `k=2..6`.
    pub source: Source,
    /// An algorithm of your own, which must report its state.
    pub program: Option<Program>,
    /// The bound to prove. The default is the exact ratio at each size.
    pub claim: Option<String>,
    /// The potential to check. With none, one is looked for.
    pub formula: Option<String>,
    /// Whether Z3 is to prove it for every k.
    pub theorem: bool,
    /// Where to save that proof.
    pub out: Option<PathBuf>,
    /// The adversary of a randomized algorithm: the oblivious or the adaptive online one.
    pub adversary: Adversary,
    /// The most positions at one size. The default is 300,000, or 2,000 where each holds a distribution.
    pub max_states: Option<usize>,
    /// Whether to use the problem's symmetry where the algorithm allows it.
    pub symmetry: bool,
    /// Features that take the place of the catalogue's.
    #[doc(hidden)]
    pub own_features: Option<Arc<dyn OwnFeatures>>,
}

impl PotentialJob {
    /// To find a potential for the exact ratio against the oblivious adversary.
    pub fn new(target: &str, source: Source) -> PotentialJob {
        PotentialJob {
            target: target.into(),
            source,
            program: None,
            claim: None,
            formula: None,
            theorem: false,
            out: None,
            adversary: Adversary::Oblivious,
            max_states: None,
            symmetry: true,
            own_features: None,
        }
    }
}

/// Features that a script has written over plain values. They may tell names apart.
pub trait OwnFeatures: Send + Sync {
    /// The name of each, which is a word.
    fn names(&self) -> Vec<String>;
    /// Their values at a position.
    fn of_position(&self, sight: Sight) -> Result<Vec<Num>>;
    /// Their values at a work function, which has one of the `values` for each of the `configs`.
    fn of_work_function(&self, configs: &[Plain], values: Vec<Num>) -> Result<Vec<Num>>;
    /// A position in words.
    fn show(&self, sight: Sight) -> Result<String>;
}

/// A potential that the verifier has accepted, or why there is none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PotentialResult {
    /// What was asked, in words.
    pub question: String,
    /// `Refuted` if the claim is false or the given formula fails, and `Inconclusive` if the features allow no formula.
    pub verdict: Verdict,
    /// What the verdict covers, or what stood in the way.
    pub scope: String,
    /// The ratio, as an expression that gives it at each size that was looked at, if one is known.
    pub ratio: Option<String>,
    /// The potential, as [`PotentialJob::formula`] reads it.
    pub formula: Option<String>,
    /// Each term of a formula that was found, with its weight. Both are expressions.
    pub weights: Vec<(String, String)>,
    /// The input that breaks the claim, or a shortest one that breaks the given formula.
    pub witness: Option<WitnessFile>,
    /// The command that replays it.
    pub replay: Option<String>,
    /// The file that holds the proof for every k.
    pub outputs: Outputs,

    pub(crate) details: Details,
}

/// What only a report shows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub sizes: Vec<AtSize>,
    /// Whether the ratio's expression was only fitted to the sizes.
    pub is_ratio_fitted: bool,
    pub kinds: Vec<Kind>,
    /// The name and the meaning of each feature.
    pub features: Vec<(String, String)>,
    /// Whether there are sums over pages too.
    pub has_pages: bool,
    pub conflict: Option<Conflict>,
    /// The positions around a step that fails, and remarks, each after its label.
    pub lines: Vec<(&'static str, String)>,
    /// How many steps between work functions fail, and how many work functions there are.
    pub violations: Option<[usize; 2]>,
    /// The rule that Z3 was asked about, in words, and the question.
    pub theorem: Option<[String; 2]>,
}

/// How a formula fares at one size.
#[derive(Clone, Debug)]
pub(crate) struct AtSize {
    pub size: Size,
    pub role: Role,
    pub ratio: Num,
    pub ruling: Ruling,
    /// If it holds: how many positions there are, and the additive constant if it gives one.
    pub proof: Option<(usize, Option<Num>)>,
}

/// Why a size was looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Asked,
    /// An earlier formula failed there, and so it joined the fit.
    Added,
    /// It is larger than any that the fit saw.
    Unseen,
}
