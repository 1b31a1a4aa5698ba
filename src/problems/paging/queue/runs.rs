//! Runs of a cache's real code, with its queue after each request.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::rule::MAX_TAGS;
use crate::entry::CachedPage;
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
    pub fn of(algorithm: &Contender<Paging>, k: usize, seed: u64) -> Result<Recording> {
        let problem = Paging::new(k);
        let (run, rng) = (algorithm.start(&problem)?, advsearch_adversaries::candidate_rng(seed, k as u64));
        if run.algorithm().is_randomized() {
            return Err(Error::Limit("the proof for every k is about deterministic caches".into()));
        }
        let mut recorder = Recorder { problem, run, rng, steps: Vec::new() };
        recorder.at_random()?;
        for (hot, is_descending) in [(k, false), (k, true), (k - 1, false), (k / 2, true)] {
            recorder.with_a_hot_front(hot, is_descending)?;
        }
        Ok(Recording { k, steps: recorder.steps })
    }

    /// Each step, with the queue before it.
    pub fn with_queues(&self) -> impl Iterator<Item = (&[(Page, u32)], &Step)> {
        let afters = self.steps.iter().map(|step| step.after.as_slice());
        std::iter::once(&[][..]).chain(afters).zip(&self.steps)
    }
}

struct Recorder {
    problem: Paging,
    run: Run<Paging>,
    rng: Pcg64Mcg,
    steps: Vec<Step>,
}

impl Recorder {
    fn serve(&mut self, page: Page) -> Result<()> {
        let (_, cost) = self.run.serve(&self.problem, &page, &mut Dice::seeded(0))?;
        let after = queue(&features::listed(&self.run)?).ok_or_else(|| {
            Error::Limit("the proof for every k is about caches whose state is one queue".into())
        })?;
        self.steps.push(Step { page, is_miss: cost.is_positive(), after });
        Ok(())
    }

    fn queue(&self) -> Queue {
        self.steps.last().map(|step| step.after.clone()).unwrap_or_default()
    }

    /// Spells of misses alternate with spells of hits, many of them on one page, so that every tag comes about.
    fn at_random(&mut self) -> Result<()> {
        let k = self.problem.k;
        for time in 0..300 + 3 * k {
            let is_hit = self.rng.random_bool([0.1, 0.95, 0.5, 0.8][time / (k + 20) % 4]);
            let page = match self.steps.last().filter(|_| is_hit) {
                Some(last) if self.rng.random_bool(0.7) || last.after.is_empty() => last.page,
                Some(last) => last.after[self.rng.random_range(0..last.after.len())].0,
                None => Page(self.rng.random_range(0..3 * k as u32 + 1)),
            };
            self.serve(page)?;
        }
        Ok(())
    }

    /// Loads k new pages with large ids, hits the first `hot` until that changes nothing, and then misses. That makes
    /// the long rounds of passes that chance never does.
    fn with_a_hot_front(&mut self, hot: usize, is_descending: bool) -> Result<()> {
        let (k, first) = (self.problem.k as u32, self.rng.random_range(1 << 20..1 << 21));
        let mut new = (0..).map(|offset| Page(if is_descending { first - offset } else { first + offset }));
        new.by_ref().take(k as usize).try_for_each(|page| self.serve(page))?;
        let front = Vec::from_iter(self.queue().into_iter().take(hot).map(|(page, _)| page));
        for _ in 0..=MAX_TAGS {
            let before = self.queue();
            front.iter().try_for_each(|page| self.serve(*page))?;
            if self.queue() == before {
                break;
            }
        }
        new.take(3).try_for_each(|page| self.serve(page))
    }
}

/// `pages` as a queue, if they are one.
pub(super) fn queue(pages: &[(u32, CachedPage)]) -> Option<Queue> {
    let entry = |(name, seen): &(u32, CachedPage)| {
        (seen.list == 1 && seen.place > 0 && seen.cached).then_some((Page(*name), seen.bit))
    };
    pages.iter().map(entry).collect()
}
