//! The map F between paging with k-1 slots and delayed paging with k, and its inverse.
//!
//! Points stand for pages by a correspondence that changes with each request: the frozen point always stands for a
//! fictitious page, and the point that thaws takes over the page that was just requested. From Bein, Iwama, Larmore
//! and Noga, "The Delayed k-Server Problem", section 2.2.

use std::collections::BTreeMap;

use advsearch_model::sort;

use crate::problems::paging::{Cache, Move, Page, Paging};
use crate::problems::server::{Metric, Server, Servers, Shifts, Variant};
use crate::{Algorithm, Contender, Dice, Error, Key, Problem, Result, Run};

/// A permutation, which keeps only what it does not fix.
#[derive(Clone, Default)]
struct Correspondence {
    pages: BTreeMap<u32, u32>,
    points: BTreeMap<u32, u32>,
}

impl Correspondence {
    fn page(&self, point: u32) -> u32 {
        *self.pages.get(&point).unwrap_or(&point)
    }

    fn point(&self, page: u32) -> u32 {
        *self.points.get(&page).unwrap_or(&page)
    }

    /// The two points trade pages.
    fn swap(&mut self, a: u32, b: u32) {
        for (point, page) in [(a, self.page(b)), (b, self.page(a))] {
            for (map, from, to) in [(&mut self.pages, point, page), (&mut self.points, page, point)] {
                if from == to {
                    map.remove(&from)
                } else {
                    map.insert(from, to)
                };
            }
        }
    }

    /// Writes the inner run. If names make no difference to it, writing it in the outer names says everything.
    fn key<P: Problem>(&self, problem: &P, run: &Run<P>, outer: fn(&Self, u32) -> u32, key: &mut Key) {
        if run.algorithm().is_symmetric() {
            return key.renamed(|name| outer(self, name), |key| run.key(problem, key));
        }
        run.key(problem, key);
        key.value(&self.pages);
    }
}

/// F(A): the algorithm for version (a) that does what the paging algorithm `inner` does with k-1 slots.
///
/// `inner` is first asked for the pages of the free servers, from the last to the first. A server stays on a page that
/// `inner` has evicted until it is needed, and then the one at the lowest point goes.
pub fn from_paging(inner: Contender<Paging>) -> Contender<Server> {
    Contender::try_online(move |problem: &Server| {
        let apart = sort::distinct(problem.start.iter()).len() == problem.k();
        if problem.variant != Variant::DelayedA || !apart {
            return Err(Error::input(
                "from-paging needs variant=delayed-a, and servers that start on different points",
            ));
        }
        let paging = Paging::new(problem.k() - 1).with_pages(problem.metric.points() as u32);
        let mut run = inner.start(&paging)?;
        for &point in problem.start[1..].iter().rev() {
            run.serve(&paging, &Page(point), &mut Dice::seeded(0))?;
        }
        Ok(FromPaging { paging, run, names: Correspondence::default() })
    })
}

struct FromPaging {
    paging: Paging,
    run: Run<Paging>,
    names: Correspondence,
}

impl Algorithm<Server> for FromPaging {
    fn serve(&mut self, _: &Server, servers: &Servers, &point: &u32, dice: &mut Dice) -> Result<Shifts> {
        let Some(frozen) = servers.frozen().filter(|frozen| *frozen != point) else {
            return Ok(Shifts::default());
        };
        self.run.serve(&self.paging, &Page(self.names.page(point)), dice)?;
        let is_evicted = |at: &u32| !self.run.config().contains(Page(self.names.page(*at)));
        let evicted = servers.free().iter().map(|place| place.point).find(is_evicted);
        self.names.swap(frozen, point);
        Ok(Shifts::one(evicted.filter(|_| !servers.has_free(point)).unwrap_or(point), point))
    }

    fn is_randomized(&self) -> bool {
        self.run.algorithm().is_randomized()
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Server>>> {
        Some(Box::new(FromPaging {
            paging: self.paging.clone(),
            run: self.run.fork().ok()?,
            names: self.names.clone(),
        }))
    }

    fn key(&self, key: &mut Key) {
        self.names.key(&self.paging, &self.run, Correspondence::point, key);
    }
}

/// The inverse of F: the paging algorithm that does what `inner` does with k+1 delayed servers on a uniform metric.
///
/// The first k different pages fill the cache, and become those of the free servers from the last to the first.
pub fn from_delayed(inner: Contender<Server>) -> Contender<Paging> {
    Contender::try_online(move |paging: &Paging| {
        let fictitious = paging.pages.unwrap_or(u32::MAX).max(paging.k as u32);
        let server =
            Server::new(Variant::DelayedA, Metric::uniform(fictitious as usize + 1), 0..=paging.k as u32)?;
        let mut names = Correspondence::default();
        names.swap(0, fictitious);
        Ok(FromDelayed { run: inner.start(&server)?, server, names, empty: paging.k as u32 })
    })
}

struct FromDelayed {
    server: Server,
    run: Run<Server>,
    names: Correspondence,
    /// How many slots have never been filled.
    empty: u32,
}

impl Algorithm<Paging> for FromDelayed {
    fn serve(&mut self, _: &Paging, cache: &Cache, &page: &Page, dice: &mut Dice) -> Result<Move> {
        let point = self.names.point(page.0);
        if self.empty > 0 {
            if cache.contains(page) {
                return Ok(Move::Stay);
            }
            self.names.swap(point, self.empty);
            self.empty -= 1;
            return Ok(Move::Load);
        }
        let frozen = self.run.config().frozen().unwrap_or(point);
        let (Shifts(shifts), _) = self.run.serve(&self.server, &point, dice)?;
        self.names.swap(frozen, point);
        let is_dropped = |held: &Page| !self.run.config().covers(self.names.point(held.0));
        Ok(match cache.contains(page) {
            true => Move::Stay,
            false => {
                // Looking first where a server came from spares a lazy algorithm the scan of the whole cache.
                let left = shifts.iter().map(|(from, _)| Page(self.names.page(from.point)));
                let victim = left.filter(|held| cache.contains(*held)).find(is_dropped);
                victim.or_else(|| cache.pages().find(is_dropped)).map_or(Move::Load, Move::Replace)
            }
        })
    }

    fn is_randomized(&self) -> bool {
        self.run.algorithm().is_randomized()
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Paging>>> {
        let (server, names) = (self.server.clone(), self.names.clone());
        Some(Box::new(FromDelayed { server, run: self.run.fork().ok()?, names, empty: self.empty }))
    }

    fn key(&self, key: &mut Key) {
        key.word(self.empty);
        self.names.key(&self.server, &self.run, Correspondence::page, key);
    }
}
