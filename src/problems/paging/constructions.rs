//! Named inputs for paging.

use super::{Page, Paging};
use crate::{Contender, Error, Instance, Mixture, Num, Result, counted};

/// The input on which FIFO misses more with four slots than with three.
pub(super) fn belady_anomaly(problem: &Paging) -> Instance<Paging> {
    Instance::finite(problem, [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5].map(Page).to_vec())
}

/// Pages 0 to k, in order, `laps` times.
pub(super) fn laps(problem: &Paging, laps: usize) -> Instance<Paging> {
    Instance::finite(problem, (0..laps).flat_map(|_| (0..=problem.k as u32).map(Page)).collect())
}

/// The oblivious adversary on k+1 pages that makes any algorithm pay H_k a phase, while the optimum pays 1.
///
/// After each page has been requested once, a phase starts with the last request marked. With u pages unmarked
/// the adversary collects 1/u: from marked pages while those are likely to be missing, and otherwise from the
/// unmarked page most likely to be missing, which it marks. The last unmarked page starts the next phase.
/// From Fiat, Karp, Luby, McGeoch, Sleator and Young, "Competitive Paging Algorithms".
pub(super) fn harmonic(
    problem: &Paging,
    contender: &Contender<Paging>,
    phases: usize,
) -> Result<Instance<Paging>> {
    let pages = laps(problem, 1).requests;
    let mut game = Game { problem, belief: contender.start(problem)?.into(), requests: Vec::new() };
    for &page in &pages {
        game.request(page)?;
    }
    for _ in 0..phases {
        let (mut marked, mut unmarked): (Vec<Page>, Vec<Page>) =
            pages.iter().partition(|page| Some(*page) == game.requests.last());
        while !unmarked.is_empty() {
            let target = Num::fraction(1, unmarked.len());
            let mut collected = Num::ZERO;
            let mut first = None;
            // Once marked pages are missing with a total chance of at most `first`, an unmarked one makes up the rest.
            while collected < target && game.absence(&marked)? > first.clone().unwrap_or_default() {
                let cost = game.request(marked[game.likeliest_missing(&marked)?])?;
                collected += &cost;
                first.get_or_insert(cost);
            }
            let page = unmarked.remove(game.likeliest_missing(&unmarked)?);
            game.request(page)?;
            marked.push(page);
        }
    }
    Ok(Instance::finite(problem, game.requests))
}

struct Game<'a> {
    problem: &'a Paging,
    belief: Mixture<Paging>,
    requests: Vec<Page>,
}

impl Game<'_> {
    fn request(&mut self, page: Page) -> Result<Num> {
        if self.requests.len() == crate::entry::MAX_CONSTRUCTED {
            return Err(Error::Limit(format!(
                "the input needs more than {}",
                counted(self.requests.len() as u64, "request")
            )));
        }
        self.requests.push(page);
        self.belief.serve(self.problem, &page)
    }

    /// The expected number of `pages` that are not cached.
    fn absence(&self, pages: &[Page]) -> Result<Num> {
        self.belief
            .expect(|run| Ok(pages.iter().filter(|page| !run.config().contains(**page)).count().into()))
    }

    fn likeliest_missing(&self, pages: &[Page]) -> Result<usize> {
        let chances = pages.chunks(1).map(|page| self.absence(page)).collect::<Result<Vec<Num>>>()?;
        Ok((0..pages.len()).rev().max_by_key(|&index| &chances[index]).unwrap_or(0))
    }
}
