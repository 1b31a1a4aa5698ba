//! A claim of any kind that is ready to run, and what comes of it.

use std::time::{Duration, Instant};

use crate::jobs::story::Story;
use crate::jobs::witness::WitnessFile;
use crate::judge::Ruling;
use crate::twins::Inequality;
use crate::{Error, Expected, Result, Verdict, Watch};

/// A claim that has been run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClaimResult {
    /// Its id.
    pub id: String,
    /// The claim in a sentence.
    pub statement: String,
    /// What its check should find.
    pub expected: Expected,
    /// What its check has found.
    pub verdict: Verdict,
    /// What the verdict covers, or rests on.
    pub scope: String,
    /// The input that is to blame.
    pub witness: Option<WitnessFile>,
    /// For a claim of the catalogue that was not refuted, how each of its inequalities fared.
    pub inequalities: Vec<Inequality>,
    /// What kept the claim from being judged, or its witness from being saved.
    pub error: Option<Error>,
    /// How long it took.
    pub time: Duration,

    pub(crate) story: Option<Result<Story>>,
}

impl ClaimResult {
    /// Whether it came out as expected, and with no error.
    pub fn has_passed(&self) -> bool {
        self.error.is_none()
            && match self.expected {
                Expected::Holds => matches!(self.verdict, Verdict::Proved | Verdict::Tested),
                Expected::Refuted => self.verdict == Verdict::Refuted,
            }
    }
}

pub struct Ready<'a> {
    pub id: String,
    pub statement: String,
    pub expected: Expected,
    pub run: Box<Runner<'a>>,
}

type Runner<'a> = dyn Fn(&Watch) -> Result<Outcome> + Sync + 'a;

impl Ready<'_> {
    pub fn result(&self, watch: &Watch) -> ClaimResult {
        let began = Instant::now();
        let Outcome { verdict, scope, witness, inequalities, error, story } =
            (self.run)(watch).unwrap_or_else(Outcome::failed);
        let (id, statement, expected) = (self.id.clone(), self.statement.clone(), self.expected);
        let time = began.elapsed();
        ClaimResult { id, statement, expected, verdict, scope, witness, inequalities, error, time, story }
    }
}

/// The part of a [`ClaimResult`] that a run gives.
pub struct Outcome {
    pub verdict: Verdict,
    pub scope: String,
    pub witness: Option<WitnessFile>,
    pub inequalities: Vec<Inequality>,
    pub error: Option<Error>,
    pub story: Option<Result<Story>>,
}

impl From<Ruling> for Outcome {
    fn from(Ruling { verdict, scope }: Ruling) -> Outcome {
        Outcome { verdict, scope, witness: None, inequalities: Vec::new(), error: None, story: None }
    }
}

impl Outcome {
    pub fn failed(error: Error) -> Outcome {
        let ruling = Ruling::new(Verdict::Inconclusive, error.to_string().lines().next().unwrap_or_default());
        Outcome { error: Some(error), ..ruling.into() }
    }
}
