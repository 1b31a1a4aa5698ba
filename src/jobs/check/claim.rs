//! A claim of any kind that is ready to run, and what comes of it.

use std::time::{Duration, Instant};

use crate::jobs::story::Story;
use crate::jobs::witness::WitnessFile;
use crate::judge::Ruling;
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
        let Outcome { verdict, scope, witness, error, story } =
            (self.run)(watch).unwrap_or_else(Outcome::failed);
        let (id, statement, expected) = (self.id.clone(), self.statement.clone(), self.expected);
        ClaimResult { id, statement, expected, verdict, scope, witness, error, time: began.elapsed(), story }
    }
}

/// The part of a [`ClaimResult`] that a run gives.
pub struct Outcome {
    pub verdict: Verdict,
    pub scope: String,
    pub witness: Option<WitnessFile>,
    pub error: Option<Error>,
    pub story: Option<Result<Story>>,
}

impl From<Ruling> for Outcome {
    fn from(Ruling { verdict, scope }: Ruling) -> Outcome {
        Outcome { verdict, scope, witness: None, error: None, story: None }
    }
}

impl Outcome {
    pub fn failed(error: Error) -> Outcome {
        let scope = error.to_string().lines().next().unwrap_or_default().into();
        Outcome { verdict: Verdict::Inconclusive, scope, witness: None, error: Some(error), story: None }
    }
}
