//! Users' programs in the place of an algorithm, or of its rival.

use crate::erased::{AGAINST_EXEC, Algorithm, EXEC, Entry, Input, Player};
use crate::exec::Program;
use crate::format::Fields;
use crate::{Dice, Error, Problem, Result};

/// The programs that a job has been given.
#[derive(Clone, Default)]
pub(super) struct Programs {
    pub own: Option<Program>,
    pub rival: Option<Program>,
}

impl Programs {
    pub fn new(own: &Option<Program>, rival: &Option<Program>) -> Programs {
        Programs { own: own.clone(), rival: rival.clone() }
    }

    /// The same for a search, which has a deadline of its own if the user has given it no `time`.
    pub fn for_search(self, time: Option<std::time::Duration>) -> Programs {
        let outlasting = |program: Option<Program>| program.as_ref().map(Program::outlasting_deadlines);
        if time.is_some() {
            self
        } else {
            Programs { own: outlasting(self.own), rival: outlasting(self.rival) }
        }
    }

    /// The name of the algorithm to run: the one that was `typed`, or the program's if there is one.
    pub fn algorithm_name<'a>(&self, typed: &'a str) -> Result<&'a str> {
        match (typed, &self.own) {
            ("" | EXEC, Some(_)) => Ok(EXEC),
            (_, Some(_)) => {
                Err(Error::input("give either an algorithm's name or --exec, as in `paging k=4 --exec CMD`"))
            }
            (_, None) => Ok(typed),
        }
    }

    /// The same for the rival, if there is one. Its problem's name may come before it.
    pub fn rival_name<'a>(&self, problem: &str, typed: Option<&'a str>) -> Result<Option<&'a str>> {
        match (typed, &self.rival) {
            (Some(_), Some(_)) => Err(Error::input("give either --against or --against-exec")),
            (None, Some(_)) => Ok(Some(AGAINST_EXEC)),
            (typed, None) => Ok(typed.map(|name| name.strip_prefix(&format!("{problem}/")).unwrap_or(name))),
        }
    }

    /// The program that plays the algorithm `name`, if one does.
    pub fn playing(&self, name: &str) -> Option<&Program> {
        match name {
            EXEC => self.own.as_ref(),
            AGAINST_EXEC => self.rival.as_ref(),
            _ => None,
        }
    }

    /// The algorithm called `name`. A program's reports of its state are either `trusted` or ignored.
    pub fn entrant(&self, entry: &Entry, name: &str, trusted: bool) -> Result<Algorithm> {
        entry.entrant(name, self.playing(name), trusted)
    }

    /// The same at the parameters in `fields`.
    pub fn player(&self, entry: &Entry, name: &str, fields: &Fields, trusted: bool) -> Result<Player> {
        (self.entrant(entry, name, trusted)?.player)(fields)
    }

    /// `error`, with the standard error of the program that is to blame if it is a fault.
    pub fn explained(&self, error: Error) -> Error {
        let mut suspects = Vec::from_iter(self.own.iter().chain(&self.rival));
        if is_the_rivals(&error) {
            suspects.reverse();
        }
        let mut explained = suspects.into_iter().map(|program| explained(Some(program), error.clone()));
        explained.find(|explained| *explained != error).unwrap_or_else(|| error.clone())
    }

    pub fn end(&self) {
        self.own.iter().chain(&self.rival).for_each(Program::end);
    }
}

/// A rival's name in a sentence.
pub(super) fn spoken(name: &str) -> &str {
    if name == AGAINST_EXEC { "the other program" } else { name }
}

/// Whether the engines have blamed `error` on the second algorithm.
pub(super) fn is_the_rivals(error: &Error) -> bool {
    error.to_string().starts_with("the rival:")
}

/// `error`, with the program's standard error added if it is a fault.
pub(super) fn explained(program: Option<&Program>, error: Error) -> Error {
    match program {
        Some(program) => program.explain_by(error, &|| false),
        None => error,
    }
}

/// Whether a `trusted` player has a key after its first request.
pub(super) fn reports_state(trusted: &Player, setting: &Input) -> Result<bool> {
    let problem = setting.erased().problem;
    let mut run = trusted.erased().start(&problem)?;
    if let Some(request) = problem.requests().menu().first() {
        run.serve(&problem, request, &mut Dice::seeded(0))?;
    }
    Ok(run.identity(&problem).is_ok())
}
