//! What a hunt takes and gives, for any problem. Each type is the engine's own, with [`Input`] for its instances.

use std::sync::Arc;

use advsearch_adversaries::{self as engine, Tally, hunt_with};

use super::input::{Input, erase, typed};
use crate::entry::Catalogued;
use crate::{Bound, Contender, Costs, Error, Hunt, Instance, Problem, Ratio, Search, Stop, Verdict, Watch};

#[derive(Clone)]
pub struct Witness {
    pub input: Input,
    pub costs: Costs,
}

pub struct Found {
    pub verdict: Verdict,
    pub scope: String,
    pub worst: Option<Witness>,
    pub evals: u64,
    pub stop: Stop,
    pub exhausted: Option<(usize, String)>,
}

impl Found {
    pub fn of<P: Problem>(hunt: Hunt<P>, input: impl FnOnce(Instance<P>) -> Input) -> Found {
        let Hunt { verdict, scope, worst, evals, stop, exhausted } = hunt;
        let worst = worst.map(|worst| Witness { input: input(worst.instance), costs: worst.costs });
        Found { verdict, scope, worst, evals, stop, exhausted }
    }
}

pub struct Failed {
    pub error: Error,
    pub input: Option<Input>,
}

impl From<Error> for Failed {
    fn from(error: Error) -> Failed {
        Failed { error, input: None }
    }
}

pub struct Progress {
    pub tally: Tally,
    pub archive: Vec<(Ratio, Input)>,
    pub worst: Option<Input>,
}

#[derive(Default)]
pub struct Journal<'a> {
    pub resume: Option<Progress>,
    pub save: Option<&'a (dyn Fn(Progress) + Sync)>,
}

pub fn hunt<P: Catalogued>(
    start: &Input,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
    Journal { resume, save }: Journal,
) -> Result<Found, Failed> {
    let save_typed = |progress: &engine::Progress<P>| {
        save.inspect(|save| save(erase_progress(progress)));
        Ok(())
    };
    let journal =
        engine::Journal { resume: resume.map(typed_progress), save: save.map(|_| &save_typed as _) };
    match hunt_with(&typed(start).instance(), contender, claim, search, watch, journal) {
        Ok(found) => Ok(Found::of(found, erase)),
        Err(failure) => Err(Failed { error: failure.error, input: failure.input.map(|input| erase(*input)) }),
    }
}

fn erase_progress<P: Catalogued>(progress: &engine::Progress<P>) -> Progress {
    let mut archive = Vec::new();
    for (score, input) in &progress.archive {
        archive.push((score.clone(), erase(input.clone())));
    }
    Progress { tally: progress.tally.clone(), archive, worst: progress.worst.clone().map(erase) }
}

fn typed_progress<P: Problem>(progress: Progress) -> engine::Progress<P> {
    let owned = |input: &Input| Arc::unwrap_or_clone(typed(input).instance());
    let mut archive = Vec::new();
    for (score, input) in &progress.archive {
        archive.push((score.clone(), owned(input)));
    }
    engine::Progress { tally: progress.tally, archive, worst: progress.worst.as_ref().map(owned) }
}
