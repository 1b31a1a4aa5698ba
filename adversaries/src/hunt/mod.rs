//! The hunt for the worst input.

mod climb;
mod conclusion;
mod found;
mod hunter;
mod inspection;
mod journal;
mod ladder;
mod methods;
mod scout;
mod search;
mod trial;

use std::time::{Duration, Instant};

use advsearch_model::{Bound, Contender, Domain, Error, Halt, Instance, Problem, Watch, abilities};

pub use self::found::{Failure, Hunt, Stop, Witness};
use self::hunter::Hunter;
pub use self::journal::{Journal, Progress, Tally};
pub use self::search::{Method, Search, Shard};
use crate::first_setting;

/// How long after its time is up a search may go on with the inputs that it has begun.
const SEARCH_OVERTIME: Duration = Duration::from_millis(500);

/// Searches for the input that is worst for `contender`, and judges `claim` by what it finds.
///
/// The parameters are those of `start`, but for what the [`Domain`] varies. Its requests, if it has any, are the first input tried.
pub fn hunt<P: Problem>(
    start: &Instance<P>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
) -> Result<Hunt<P>, Failure<P>> {
    hunt_with(start, contender, claim, search, watch, Journal::default())
}

/// The same as [`hunt`], with a journal to resume from and to save to.
pub fn hunt_with<P: Problem>(
    start: &Instance<P>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
    mut journal: Journal<P>,
) -> Result<Hunt<P>, Failure<P>> {
    let mut contender = contender.clone();
    if contender.is_online() && !contender.domain().knobs().is_empty() {
        let (plain, domain) = (contender.clone(), Domain::default());
        contender = contender.within(domain.assuming(move |problem| {
            let fits = |rival: &Contender<P>| rival.start_on(&abilities::offline_view(problem), &[]).is_ok();
            plain.start(problem).is_ok() && plain.rival().is_none_or(fits)
        }));
    }
    let problem = first_setting(contender.domain(), &start.problem)
        .or_else(|error| contender.start_on(&start.problem, &[]).and(Err(error)))?;
    let start = &Instance { problem, ..start.clone() };
    let problem = &abilities::with_renaming(&start.problem, None).unwrap_or_else(|| start.problem.clone());
    let (started, mut sampled) = (Instant::now(), false);
    loop {
        let mut hunter = Hunter::new(problem, &contender, claim, search, (watch, started), journal.save)?;
        watch.until(hunter.deadline(SEARCH_OVERTIME), || {
            let begun = match journal.resume.take() {
                Some(progress) => Ok(hunter.resume(progress)?),
                None => hunter.begin(start, sampled),
            };
            match begun.and_then(|()| hunter.run()) {
                Err(Failure { error: Error::Limit(_), .. }) if Halt::check().is_err() => {
                    hunter.cut_short = hunter.stop();
                    Ok(())
                }
                ran => ran,
            }
        })?;
        // Chance that shows only on a bad input makes all the costs so far those of single runs.
        match hunter.finish()? {
            Some(found) => return Ok(found),
            None => sampled = true,
        }
    }
}
