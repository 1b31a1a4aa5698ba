//! Random runs of a cache's real code, with its queue after each request.

use rand::Rng;

use crate::problems::paging::{Page, Paging, features};
use crate::{Contender, Dice, Error, Result, Run};

/// The cached pages, each with its tag, from place 1 on.
pub(super) type Queue = Vec<(Page, u32)>;

/// One run from an empty cache of `k` slots.
pub(super) struct Recording {
    pub k: usize,
    pub steps: Vec<Step>,
}

pub(super) struct Step {
    pub page: Page,
    pub is_miss: bool,
    pub after: Queue,
}

impl Recording {
    /// Spells of misses alternate with spells of hits, many of them on one page, so that every tag comes about.
    pub fn of(algorithm: &Contender<Paging>, k: usize, seed: u64) -> Result<Recording> {
        let (problem, rng) = (Paging::new(k), &mut advsearch_adversaries::candidate_rng(seed, k as u64));
        let (mut run, mut steps) = (algorithm.start(&problem)?, Vec::<Step>::new());
        if run.algorithm().is_randomized() {
            return Err(Error::Limit("the proof for every k is about deterministic caches".into()));
        }
        for time in 0..600 + 6 * k {
            let page =
                match steps.last().filter(|_| rng.random_bool([0.1, 0.95, 0.5, 0.8][time / (k + 20) % 4])) {
                    Some(last) if rng.random_bool(0.7) || last.after.is_empty() => last.page,
                    Some(last) => last.after[rng.random_range(0..last.after.len())].0,
                    None => Page(rng.random_range(0..3 * k as u32 + 1)),
                };
            let (_, cost) = run.serve(&problem, &page, &mut Dice::seeded(seed))?;
            steps.push(Step { page, is_miss: cost.is_positive(), after: queue(&run)? });
        }
        Ok(Recording { k, steps })
    }

    /// Each step, with the queue before it.
    pub fn with_queues(&self) -> impl Iterator<Item = (&[(Page, u32)], &Step)> {
        let afters = self.steps.iter().map(|step| step.after.as_slice());
        std::iter::once(&[][..]).chain(afters).zip(&self.steps)
    }
}

fn queue(run: &Run<Paging>) -> Result<Queue> {
    let pages = features::listed(run)?;
    match pages.iter().all(|(_, seen)| seen.list == 1 && seen.place > 0 && seen.cached) {
        true => Ok(pages.into_iter().map(|(page, seen)| (page, seen.bit)).collect()),
        false => Err(Error::Limit("the proof for every k is about caches whose state is one queue".into())),
    }
}
