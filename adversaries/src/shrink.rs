//! Makes an input shorter and plainer while it stays as bad.

use std::hash::Hash;

use advsearch_model::{Domain, Instance, Problem, abilities};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Returns a small input for which `keeps` is still true, as it must be for `instance`.
///
/// `keeps` decides what must survive, severity included. It ends the work early by returning `None`.
pub fn shrink<P: Problem>(
    instance: Instance<P>,
    keeps: impl FnMut(&Instance<P>) -> Option<bool>,
) -> Instance<P> {
    shrink_within(instance, &Domain::default(), keeps)
}

/// The same within `domain`, whose knobs are turned down too.
pub fn shrink_within<P: Problem>(
    instance: Instance<P>,
    domain: &Domain<P>,
    mut keeps: impl FnMut(&Instance<P>) -> Option<bool>,
) -> Instance<P> {
    let ranks = distinct(&[&instance.problem.requests().menu(), &instance.requests, &instance.cycle]);
    Shrinker { best: instance, domain, ranks, keeps: &mut keeps, improved: true }.run()
}

/// Requests, each once, in the order in which they came.
type Distinct<R> = IndexSet<R, FxBuildHasher>;

fn distinct<R: Clone + Eq + Hash>(parts: &[&[R]]) -> Distinct<R> {
    let mut known = Distinct::default();
    for part in parts {
        for request in *part {
            known.insert(request.clone());
        }
    }
    known
}

struct Shrinker<'a, P: Problem> {
    best: Instance<P>,
    domain: &'a Domain<P>,
    /// Requests from the simplest on.
    ranks: Distinct<P::Request>,
    keeps: &'a mut dyn FnMut(&Instance<P>) -> Option<bool>,
    improved: bool,
}

impl<P: Problem> Shrinker<'_, P> {
    fn run(mut self) -> Instance<P> {
        while std::mem::take(&mut self.improved) && self.round().is_some() {}
        // These steps do not follow the ranks, so they come last: mixed with renaming they could go round in circles.
        while self.lighten().is_some() && std::mem::take(&mut self.improved) && self.delete().is_some() {}
        self.best
    }

    fn delete(&mut self) -> Option<bool> {
        self.fold_opening()?;
        self.delete_blocks(|instance| &mut instance.cycle)?;
        self.delete_blocks(|instance| &mut instance.requests)?;
        self.attempt(&|instance| instance.requests.clear())
    }

    /// Makes each request smaller, and turns each knob down.
    fn lighten(&mut self) -> Option<()> {
        for index in 0..self.best.size() {
            let Instance { problem, requests, cycle } = &self.best;
            let smaller = requests
                .iter()
                .chain(cycle)
                .nth(index)
                .map(|request| abilities::nearby(problem, request, false));
            for request in smaller.into_iter().flatten() {
                let mut candidate = self.best.clone();
                *candidate.requests.iter_mut().chain(&mut candidate.cycle).nth(index)? = request;
                if self.domain.contains(&candidate) && self.take(candidate)? {
                    break;
                }
            }
        }
        let total =
            |problem: &P| self.domain.knobs().iter().map(|knob| u64::from(knob.get(problem))).sum::<u64>();
        for knob in self.domain.knobs() {
            let (now, least) = (knob.get(&self.best.problem), *knob.range.start());
            for value in [least, least + 1, now / 2, now.saturating_sub(1)] {
                let mut candidate = self.best.clone();
                knob.set(&mut candidate.problem, value);
                let is_lower = total(&candidate.problem) < total(&self.best.problem);
                if is_lower && self.domain.contains(&candidate) && self.take(candidate)? {
                    break;
                }
            }
        }
        Some(())
    }

    fn take(&mut self, candidate: Instance<P>) -> Option<bool> {
        let accepted = (self.keeps)(&candidate)?;
        if accepted {
            (self.best, self.improved) = (candidate, true);
        }
        Some(accepted)
    }

    fn round(&mut self) -> Option<()> {
        self.delete()?;
        if !self.improved {
            self.rename()?;
        }
        if !self.improved {
            self.join_neighbours()?;
        }
        Some(())
    }

    /// What shrinking lowers, so that it must end.
    fn complexity(&self, instance: &Instance<P>) -> (usize, usize, Vec<usize>) {
        let ranks = instance
            .requests
            .iter()
            .chain(&instance.cycle)
            .map(|r| self.ranks.get_index_of(r).unwrap_or(usize::MAX));
        (instance.size(), instance.cycle.len(), ranks.collect())
    }

    fn attempt(&mut self, change: &dyn Fn(&mut Instance<P>)) -> Option<bool> {
        let mut candidate = self.best.clone();
        change(&mut candidate);
        self.domain.fit(&mut candidate);
        let is_simpler = self.complexity(&candidate) < self.complexity(&self.best);
        Some(candidate.is_endless() == self.best.is_endless() && is_simpler && self.take(candidate)?)
    }

    /// Starts the cycle earlier where the opening ends as the cycle does, which is the same endless input.
    fn fold_opening(&mut self) -> Option<bool> {
        self.attempt(&|instance| {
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
                if !self.attempt(&|instance| drop(part(instance).drain(from..from + width)))? {
                    from += if thorough { 1 } else { width };
                }
            }
            width = if thorough { width - 1 } else { width / 2 };
        }
        Some(())
    }

    /// Drops a request everywhere, or trades it everywhere for a simpler one.
    fn rename(&mut self) -> Option<()> {
        let used = distinct(&[&self.best.requests, &self.best.cycle]);
        let in_order = self.ranks.clone();
        self.map(&|request| {
            used.get_index_of(request).and_then(|rank| in_order.get_index(rank)).unwrap_or(request).clone()
        })?;
        for request in &used {
            self.attempt(&|instance| {
                instance.requests.retain(|other| other != request);
                instance.cycle.retain(|other| other != request);
            })?;
            for simpler in in_order.iter().take_while(|simpler| *simpler != request) {
                if self.map(&|other| if other == request { simpler } else { other }.clone())? {
                    break;
                }
            }
        }
        Some(())
    }

    fn map(&mut self, rename: &dyn Fn(&P::Request) -> P::Request) -> Option<bool> {
        self.attempt(&|instance| {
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
                    let join = |instance: &mut Instance<P>| {
                        instance.requests.drain(from + 1..from + width);
                        instance.requests[from] = request.clone();
                    };
                    if self.attempt(&join)? {
                        break;
                    }
                }
                from += 1;
            }
        }
        Some(())
    }
}
