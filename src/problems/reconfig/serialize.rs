//! The two algorithms for unit delay. Each turns a round into a row of cache requests, and a cache into resources.

use super::prefix::{Mark, pair};
use super::{Colour, Floor, Job, Move, PrefixPaging, Reconfig, Round, mark};
use crate::problems::file_caching::{File, FileCaching, lll};
use crate::problems::paging::Page;
use crate::{Algorithm, Contender, Dice, Domain, Error, Instance, Key, Result, Run};

/// The file caching problem with one file for each colour and index: it reads at the drop cost, and writes at the
/// reconfiguration cost.
pub(super) fn as_files(problem: &Reconfig) -> FileCaching {
    let files = problem.costs.iter().map(|(reconfig, drop)| File::new(1, drop, reconfig));
    FileCaching::new(problem.n as u64, problem.m as u64, files.collect())
}

/// The files that stand for a round's jobs.
pub(super) fn files_of(problem: &Reconfig, round: &Round) -> impl Iterator<Item = Page> {
    round.indexed().map(|(colour, index)| Page(index * problem.costs.len() as u32 + colour))
}

/// Gives the resources their `wanted` colours, and runs as many of the round's jobs as they allow.
fn configure(resources: &mut Vec<Colour>, wanted: Vec<Colour>, round: &Round) -> Move {
    let before = resources.iter().copied().map(Some).chain(std::iter::repeat(None));
    let recolour = before.zip(wanted.iter().copied()).filter(|(from, to)| *from != Some(*to)).collect();
    *resources = wanted;
    let fits = |&(colour, index): &(Colour, u32)| {
        resources.iter().filter(|held| **held == colour).count() > index as usize
    };
    Move { recolour, run: round.indexed().filter(fits).map(|(colour, _)| Job { colour, age: 0 }).collect() }
}

fn needs_unit_delay(problem: &Reconfig) -> Result<()> {
    if problem.delay == 1 {
        Ok(())
    } else {
        Err(Error::input("this algorithm needs delay=1; `batch` takes any delay"))
    }
}

/// Serialize: LLL caches the files of each round, in order, in the lowest empty slots. Each resource has the colour
/// of the file that was in its slot before the round.
///
/// If no drop costs more than a reconfiguration, it is 16(n-m+1)/(n-2m+1)-competitive (Plaxton, Sun, Tiwari and Vin,
/// "Reconfigurable Resource Scheduling", Theorem 2).
pub fn serialize() -> Contender<Reconfig> {
    Contender::try_online(|problem: &Reconfig| {
        needs_unit_delay(problem)?;
        let caching = as_files(problem);
        Ok(Serialize { run: lll().start(&caching)?, caching, slots: Vec::new(), resources: Vec::new() })
    })
}

struct Serialize {
    caching: FileCaching,
    run: Run<FileCaching>,
    /// All files have size 1, so a slot that is emptied is filled at once.
    slots: Vec<Page>,
    resources: Vec<Colour>,
}

impl Algorithm<Reconfig> for Serialize {
    fn serve(&mut self, problem: &Reconfig, _: &Floor, round: &Round, dice: &mut Dice) -> Result<Move> {
        let wanted = self.slots.iter().map(|file| file.0 % problem.costs.len() as u32).collect();
        for file in files_of(problem, round) {
            let (action, _) = self.run.serve(&self.caching, &file, dice)?;
            match self.slots.iter_mut().find(|held| action.evict.contains(held)) {
                Some(slot) => *slot = file,
                None => self.slots.extend(action.write.then_some(file)),
            }
        }
        Ok(configure(&mut self.resources, wanted, round))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Reconfig>>> {
        let (caching, slots, resources) = (self.caching.clone(), self.slots.clone(), self.resources.clone());
        Some(Box::new(Serialize { caching, run: self.run.fork().ok()?, slots, resources }))
    }

    fn key(&self, key: &mut Key) {
        self.run.algorithm().key(key);
        key.value(&(&self.slots, &self.resources));
    }
}

/// RL-Serialize: Mark caches the pages of each round, and each resource takes the colour of the page in its location.
///
/// It needs 3m resources and at most m jobs a round. If every drop costs more than a reconfiguration, it is
/// 12-competitive (Theorem 5).
pub fn rl_serialize() -> Contender<Reconfig> {
    unchecked_rl_serialize(true).within(rate_limited())
}

/// Rounds of at most m jobs.
pub(super) fn rate_limited() -> Domain<Reconfig> {
    Domain::default().fitting(|input: &mut Instance<Reconfig>| {
        input
            .requests
            .iter_mut()
            .chain(&mut input.cycle)
            .for_each(|round| round.limit(Some(input.problem.m)));
    })
}

/// Unless it `refuses` them, rounds over the limit go to Mark, as they do in Split as printed.
pub(super) fn unchecked_rl_serialize(refuses: bool) -> Contender<Reconfig> {
    Contender::try_online(move |problem: &Reconfig| {
        needs_unit_delay(problem)?;
        let paging = PrefixPaging::new(problem.m, problem.n);
        Ok(RlSerialize { run: mark().start(&paging)?, paging, resources: Vec::new(), refuses })
    })
}

struct RlSerialize {
    paging: PrefixPaging,
    run: Run<PrefixPaging>,
    resources: Vec<Colour>,
    refuses: bool,
}

impl Algorithm<Reconfig> for RlSerialize {
    fn serve(&mut self, problem: &Reconfig, _: &Floor, round: &Round, dice: &mut Dice) -> Result<Move> {
        if self.refuses && round.jobs().len() > problem.m {
            return Err(Error::input(format!("rl-serialize takes at most m={} jobs a round", problem.m)));
        }
        self.run.serve(&self.paging, round, dice)?;
        let wanted = self.run.state::<Mark>()?.locations.iter().map(|(page, _)| pair(*page).0).collect();
        Ok(configure(&mut self.resources, wanted, round))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Reconfig>>> {
        let (paging, resources) = (self.paging.clone(), self.resources.clone());
        Some(Box::new(RlSerialize { paging, run: self.run.fork().ok()?, resources, refuses: self.refuses }))
    }

    fn key(&self, key: &mut Key) {
        self.run.algorithm().key(key);
    }
}
