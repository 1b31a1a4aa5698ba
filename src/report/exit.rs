//! The exit codes.

use std::process::ExitCode;

use crate::{Error, Verdict};

/// How a job ended. Where several apply, the greatest wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Exit {
    /// Every claim came out as expected.
    #[default]
    Done,
    /// A limit was hit, or there was no evidence.
    Inconclusive,
    /// A claim is violated, or a certificate is invalid.
    Violated,
    /// The algorithm crashed, hung or made an illegal move.
    Fault,
    /// The usage or the input is bad, or a file could not be written.
    BadInput,
}

impl Exit {
    /// The exit code of the process.
    pub fn code(self) -> u8 {
        match self {
            Exit::Done => 0,
            Exit::Violated => 1,
            Exit::BadInput => 2,
            Exit::Inconclusive => 3,
            Exit::Fault => 4,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(exit.code())
    }
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Exit {
        match error {
            Error::Input(_) => Exit::BadInput,
            Error::Fault(_) => Exit::Fault,
            _ => Exit::Inconclusive,
        }
    }
}

/// The exit for a verdict on a claim that should hold.
impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Exit {
        match verdict {
            Verdict::Proved | Verdict::Tested => Exit::Done,
            Verdict::Refuted => Exit::Violated,
            Verdict::Inconclusive => Exit::Inconclusive,
        }
    }
}
