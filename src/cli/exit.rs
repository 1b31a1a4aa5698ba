//! The exit codes.

use std::process::ExitCode;

use crate::{Error, Verdict};

/// How a command ended. Where several apply, the greatest wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Done,
    Inconclusive,
    Violated,
    Fault,
    BadInput,
}

impl Exit {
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
