//! What a hunt takes and gives, for any problem. Each type is the engine's own, with [`Input`] for its instances.

use std::sync::Arc;

use advsearch_adversaries::{self as engine, Tally};

use super::input::Input;
use super::lens::Lens;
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

pub fn hunt<L: Lens>(
    start: &Input,
    contender: &Contender<L::Problem>,
    claim: Option<&Bound>,
    search: &Search,
    watch: &Watch,
    Journal { resume, save }: Journal,
) -> Result<Found, Failed> {
    let erase = |instance| L::input(start, instance);
    let save_typed = |progress: &engine::Progress<L::Problem>| {
        save.inspect(|save| save(erase_progress::<L>(start, progress)));
        Ok(())
    };
    let journal =
        engine::Journal { resume: resume.map(typed_progress::<L>), save: save.map(|_| &save_typed as _) };
    match L::HUNT(&L::instance(start), contender, claim, search, watch, journal) {
        Ok(found) => Ok(Found::of(found, erase)),
        Err(failure) => Err(Failed { error: failure.error, input: failure.input.map(|input| erase(*input)) }),
    }
}

fn erase_progress<L: Lens>(start: &Input, progress: &engine::Progress<L::Problem>) -> Progress {
    let erase = |instance| L::input(start, instance);
    let mut archive = Vec::new();
    for (score, input) in &progress.archive {
        archive.push((score.clone(), erase(input.clone())));
    }
    Progress { tally: progress.tally.clone(), archive, worst: progress.worst.clone().map(erase) }
}

fn typed_progress<L: Lens>(progress: Progress) -> engine::Progress<L::Problem> {
    let owned = |input: &Input| Arc::unwrap_or_clone(L::instance(input));
    let mut archive = Vec::new();
    for (score, input) in &progress.archive {
        archive.push((score.clone(), owned(input)));
    }
    engine::Progress { tally: progress.tally, archive, worst: progress.worst.as_ref().map(owned) }
}
