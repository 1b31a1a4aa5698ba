//! The hunt in which Z3 finds the inputs.

use std::time::{Duration, Instant};

use crate::erased::{Found, Journal};
use crate::jobs::target::Target;
use crate::z3::{self, Z3};
use crate::{Error, Result, Search, Verdict, Watch};

const DEFAULT_LENGTH: usize = 6;

pub(super) fn hunt(
    target: &Target,
    length: Option<usize>,
    time: Option<Duration>,
    watch: &Watch,
) -> Result<Found> {
    let (Target { player, start, claim, .. }, length) = (target, length.unwrap_or(DEFAULT_LENGTH));
    let no_formula = || Error::input("--method smt takes makespan/list, makespan/lpt and file-caching/lll");
    let contest = player.contest(start, length).ok_or_else(no_formula)??;
    let mut z3 = Z3::find()?;
    z3.patience = time.unwrap_or(z3.patience);
    let deadline = time.and_then(|time| Instant::now().checked_add(time));
    // An input that was given comes first here too. It may be longer than those that Z3 covers.
    if start.size() > 0 && claim.is_some() {
        let mut first = Search::of(1);
        first.time = time;
        let given = player.engines().hunt(start, claim.as_ref(), &first, watch, Journal::default());
        let given = given.map_err(|failed| failed.error)?;
        if given.verdict != Verdict::Tested {
            return Ok(given);
        }
    }
    let found = watch
        .until(deadline, || z3::hunt(&z3, (contest, length), &player.erased(), claim.as_ref(), watch))?;
    Ok(Found::of(found, |input| start.retyped(&input)))
}
