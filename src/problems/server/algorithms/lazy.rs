//! Two rules that move one server, straight to the request.

use crate::problems::server::{Server, Servers, Shifts};
use crate::{Algorithm, Contender, Dice, Error, Key, Result};

/// LRU: use the most recent server that is at the request and may serve it, or else move the least recent one.
///
/// Servers start in order from the most recent. On a uniform metric it is k-competitive, and (k-1)-competitive when
/// delayed (Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem", Theorem 2.1 and section 5).
pub fn lru() -> Contender<Server> {
    Contender::online(|problem: &Server| Lru { newest_first: problem.start.to_vec() })
}

#[derive(Clone)]
struct Lru {
    newest_first: Vec<u32>,
}

impl Algorithm<Server> for Lru {
    fn serve(&mut self, problem: &Server, servers: &Servers, &point: &u32, _: &mut Dice) -> Result<Shifts> {
        let frozen = usize::from(problem.is_delayed() && !problem.is_repeat(servers, point));
        let last = self.newest_first.len() - 1;
        let chosen = (frozen..last).find(|&server| self.newest_first[server] == point).unwrap_or(last);
        self.newest_first[..=chosen].rotate_right(1);
        Ok(Shifts::one(std::mem::replace(&mut self.newest_first[0], point), point))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Server>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.newest_first.iter().for_each(|&point| key.name(point));
    }

    fn is_symmetric(&self) -> bool {
        true
    }
}

/// Greedy: move the nearest server that may move, and of those the one at the lowest point. It is not competitive.
pub fn greedy() -> Contender<Server> {
    Contender::online(|_| Greedy)
}

struct Greedy;

impl Algorithm<Server> for Greedy {
    fn serve(&mut self, problem: &Server, servers: &Servers, &point: &u32, _: &mut Dice) -> Result<Shifts> {
        if problem.is_repeat(servers, point) {
            return Ok(Shifts::default());
        }
        let nearest = servers.free().iter().min_by_key(|place| problem.metric.distance(place, &point.into()));
        nearest
            .map(|place| Shifts::one(place.clone(), point))
            .ok_or_else(|| Error::input("no server can move"))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Server>>> {
        Some(Box::new(Greedy))
    }

    fn key(&self, _: &mut Key) {}
}
