//! The four verdicts, and what one input can say about a statement.

use std::fmt;

/// What the evidence says about a claim. It is always reported with its scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// True for every request sequence, by a checked certificate.
    Proved,
    /// No violation among the inputs that were tried. This is not a proof.
    Tested,
    /// False, by a witness that the referee has replayed.
    Refuted,
    /// A limit was hit, or no input met the hypothesis.
    Inconclusive,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Proved => "proved",
            Verdict::Tested => "tested",
            Verdict::Refuted => "refuted",
            Verdict::Inconclusive => "inconclusive",
        })
    }
}

/// What one input says about a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The input meets the hypothesis and the conclusion.
    Holds,
    /// The input does not meet the hypothesis, so it is no evidence.
    Vacuous,
    /// The input breaks the statement, in the way described.
    Violated(String),
}

impl Finding {
    /// `Holds` if `condition` is true, and otherwise the violation that `describe` gives.
    pub fn require(condition: bool, describe: impl FnOnce() -> String) -> Finding {
        if condition { Finding::Holds } else { Finding::Violated(describe()) }
    }

    /// Both findings as one: the first violation, or else `Holds` if either is evidence.
    pub fn and(self, other: Finding) -> Finding {
        match (self, other) {
            (violated @ Finding::Violated(_), _) | (_, violated @ Finding::Violated(_)) => violated,
            (Finding::Vacuous, Finding::Vacuous) => Finding::Vacuous,
            _ => Finding::Holds,
        }
    }

    /// Whether the statement is broken.
    pub fn is_violated(&self) -> bool {
        matches!(self, Finding::Violated(_))
    }
}

impl FromIterator<Finding> for Finding {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Finding {
        findings.into_iter().fold(Finding::Vacuous, Finding::and)
    }
}
