//! Makes an input shorter and plainer while it stays as bad.

use advsearch_model::{Instance, Problem};
use indexmap::IndexSet;

/// Returns a small input for which `keeps` is still true, as it must be for `instance`.
///
/// `keeps` decides what must survive, severity included. It ends the work early by returning `None`.
pub fn shrink<P: Problem>(
    instance: Instance<P>,
    keeps: impl FnMut(&Instance<P>) -> Option<bool>,
) -> Instance<P> {
    let mut ranks: IndexSet<P::Request> = instance.problem.requests().menu().into_iter().collect();
    ranks.extend(instance.requests.iter().chain(&instance.cycle).cloned());
    let mut shrinker = Shrinker { best: instance, ranks, keeps, improved: true };
    while std::mem::take(&mut shrinker.improved) && shrinker.round().is_some() {}
    shrinker.best
}

struct Shrinker<P: Problem, F> {
    best: Instance<P>,
    /// Requests from the simplest on.
    ranks: IndexSet<P::Request>,
    keeps: F,
    improved: bool,
}

impl<P: Problem, F: FnMut(&Instance<P>) -> Option<bool>> Shrinker<P, F> {
    fn round(&mut self) -> Option<()> {
        self.fold_opening()?;
        self.delete_blocks(|instance| &mut instance.cycle)?;
        self.delete_blocks(|instance| &mut instance.requests)?;
        self.attempt(|instance| instance.requests.clear())?;
        if !self.improved {
            self.rename()?;
        }
        if !self.improved {
            self.join_neighbours()?;
        }
        Some(())
    }

    /// What shrinking lowers, so that it must end.
    fn complexity(&self, instance: &Instance<P>) -> (usize, usize, Vec<Option<usize>>) {
        let ranks = instance.requests.iter().chain(&instance.cycle).map(|r| self.ranks.get_index_of(r));
        (instance.size(), instance.cycle.len(), ranks.collect())
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Instance<P>)) -> Option<bool> {
        let mut candidate = self.best.clone();
        change(&mut candidate);
        let accepted = candidate.is_endless() == self.best.is_endless()
            && self.complexity(&candidate) < self.complexity(&self.best)
            && (self.keeps)(&candidate)?;
        if accepted {
            self.best = candidate;
            self.improved = true;
        }
        Some(accepted)
    }

    /// Starts the cycle earlier where the opening ends as the cycle does, which is the same endless input.
    fn fold_opening(&mut self) -> Option<bool> {
        self.attempt(|instance| {
            while instance.is_endless() && instance.requests.last() == instance.cycle.last() {
                instance.requests.pop();
                instance.cycle.rotate_right(1);
            }
        })
    }

    fn delete_blocks(&mut self, part: fn(&mut Instance<P>) -> &mut Vec<P::Request>) -> Option<()> {
        let mut width = part(&mut self.best).len();
        while width > 0 {
            // Periodic inputs lose a period only to a block of just that width, so short ones try every block.
            let thorough = part(&mut self.best).len() <= 48;
            let mut from = 0;
            while from + width <= part(&mut self.best).len() {
                if !self.attempt(|instance| drop(part(instance).drain(from..from + width)))? {
                    from += if thorough { 1 } else { width };
                }
            }
            width = if thorough { width - 1 } else { width / 2 };
        }
        Some(())
    }

    /// Drops a request everywhere, or trades it everywhere for a simpler one.
    fn rename(&mut self) -> Option<()> {
        let used: IndexSet<_> = self.best.requests.iter().chain(&self.best.cycle).cloned().collect();
        let in_order = self.ranks.clone();
        self.map(|request| in_order[used.get_index_of(request).unwrap_or(0)].clone())?;
        for request in &used {
            self.attempt(|instance| {
                instance.requests.retain(|other| other != request);
                instance.cycle.retain(|other| other != request);
            })?;
            for simpler in in_order.iter().take_while(|simpler| *simpler != request) {
                if self.map(|other| if other == request { simpler } else { other }.clone())? {
                    break;
                }
            }
        }
        Some(())
    }

    fn map(&mut self, rename: impl Fn(&P::Request) -> P::Request) -> Option<bool> {
        self.attempt(|instance| {
            instance
                .requests
                .iter_mut()
                .chain(&mut instance.cycle)
                .for_each(|request| *request = rename(request));
        })
    }

    /// Puts one request in the place of two neighbours, or a simpler one in the place of one.
    fn join_neighbours(&mut self) -> Option<()> {
        for width in [2, 1] {
            let mut from = 0;
            while from + width <= self.best.requests.len() {
                for rank in 0..self.ranks.len() {
                    let request = self.ranks[rank].clone();
                    if self
                        .attempt(|instance| drop(instance.requests.splice(from..from + width, [request])))?
                    {
                        break;
                    }
                }
                from += 1;
            }
        }
        Some(())
    }
}
