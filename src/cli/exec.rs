//! The flags that name a user's program.

use std::time::Duration;

use crate::catalogue::EXEC;
use crate::exec::Program;
use crate::{Error, Result};

pub const DEFAULT_TIMEOUT: &str = "5s";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Use your own algorithm: a shell command that answers each line of JSON with one
    #[arg(long, value_name = "CMD")]
    exec: Option<String>,

    /// How long that program may take over one reply
    #[arg(long, value_name = "TIME", default_value = DEFAULT_TIMEOUT, value_parser = super::hunt::parse_time)]
    timeout: Duration,
}

impl Args {
    pub fn program(&self) -> Option<Program> {
        self.exec.as_deref().map(|command| Program::new(command, None, self.timeout))
    }
}

/// The name of the algorithm to run: the one that was `typed`, or the program's if there is one.
pub fn algorithm_name<'a>(typed: &'a str, program: Option<&Program>) -> Result<&'a str> {
    match (typed, program) {
        ("" | EXEC, Some(_)) => Ok(EXEC),
        (_, Some(_)) => {
            Err(Error::input("give either an algorithm's name or --exec, as in `paging k=4 --exec CMD`"))
        }
        (_, None) => Ok(typed),
    }
}

/// `result`, with the program's standard error added to a fault.
pub fn explained<T>(program: Option<&Program>, result: Result<T>) -> Result<T> {
    result.map_err(|error| match program {
        Some(program) => program.explain::<crate::problems::paging::Paging>(error, None),
        None => error,
    })
}
