//! A user's program in the place of an algorithm.

use crate::erased::EXEC;
use crate::exec::Program;
use crate::{Error, Result};

/// The name of the algorithm to run: the one that was `typed`, or the program's if there is one.
pub(super) fn algorithm_name<'a>(typed: &'a str, program: Option<&Program>) -> Result<&'a str> {
    match (typed, program) {
        ("" | EXEC, Some(_)) => Ok(EXEC),
        (_, Some(_)) => {
            Err(Error::input("give either an algorithm's name or --exec, as in `paging k=4 --exec CMD`"))
        }
        (_, None) => Ok(typed),
    }
}

/// `error`, with the program's standard error added if it is a fault.
pub(super) fn explained(program: Option<&Program>, error: Error) -> Error {
    match program {
        Some(program) => program.explain_by(error, &|| false),
        None => error,
    }
}
