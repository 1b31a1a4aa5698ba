//! The tree algorithm, also known as Double Coverage.

use crate::problems::server::tree::Tree;
use crate::problems::server::{Place, Server, Servers, Shifts};
use crate::{Algorithm, Contender, Dice, Error, Key, Num, Result};

/// The tree algorithm: every free server with no other free one between it and the request moves towards it, all at
/// one speed, until one arrives. Of several at one place, the first moves.
///
/// It is k-competitive (Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem", Theorems 4.1 and 4.3). On a
/// finite metric that fits in a tree it moves imagined servers there, and a real one only when its double serves.
pub fn tree() -> Contender<Server> {
    Contender::try_online(|problem: &Server| match (problem.metric.edges(), problem.metric.embedding()) {
        (Some(_), _) => Ok(DoubleCoverage { doubles: None }),
        (None, Some(_)) => Ok(DoubleCoverage {
            doubles: Some(problem.start.iter().map(|&point| (point.into(), point)).collect()),
        }),
        (None, None) => {
            Err(Error::input("the tree algorithm needs a line, a tree, or up to 2000 points that fit in one"))
        }
    })
}

/// A stretch of a step in which the same servers move.
pub(in crate::problems::server) struct Phase {
    /// How many move.
    pub moving: usize,
    /// How far each goes.
    pub length: Num,
    /// Where the free servers are afterwards, in the order that they were given.
    pub places: Vec<Place>,
}

/// The phases in which the `free` servers serve `point`.
pub(in crate::problems::server) fn phases(tree: &Tree, free: &[Place], point: u32) -> Vec<Phase> {
    let (request, mut places) = (Place::from(point), free.to_vec());
    let mut moving: Vec<usize> = (0..free.len()).collect();
    let mut phases = Vec::new();
    while !places.contains(&request) {
        let away: Vec<Num> = places.iter().map(|place| tree.distance(place, &request)).collect();
        // How far server j is from the path of server i.
        let gap =
            |i: usize, j: usize| (tree.distance(&places[i], &places[j]) + &away[j] - &away[i]) / Num::from(2);
        let blocks = |j: usize, i: usize| gap(i, j).is_zero() && (j < i || places[i] != places[j]);
        moving = moving.iter().copied().filter(|&i| !moving.iter().any(|&j| blocks(j, i))).collect();
        let events = moving.iter().flat_map(|&i| moving.iter().map(move |&j| (i, j)));
        let Some(length) = events.map(|(i, j)| if i == j { away[i].clone() } else { gap(i, j) }).min() else {
            break;
        };
        moving.iter().for_each(|&i| places[i] = tree.walk(&places[i], &request, &length));
        phases.push(Phase { moving: moving.len(), length, places: places.clone() });
    }
    phases
}

#[derive(Clone)]
struct DoubleCoverage {
    /// Where servers cannot stop inside edges: each one's imagined place and its real point, the frozen one first.
    doubles: Option<Vec<(Place, u32)>>,
}

impl Algorithm<Server> for DoubleCoverage {
    fn serve(&mut self, problem: &Server, servers: &Servers, &point: &u32, _: &mut Dice) -> Result<Shifts> {
        let Some(tree) = problem.metric.embedding().filter(|_| !problem.is_repeat(servers, point)) else {
            return Ok(Shifts::default());
        };
        let after = |free: Vec<Place>| phases(tree, &free, point).pop().map_or(free, |phase| phase.places);
        let Some(doubles) = &mut self.doubles else {
            let pairs = servers.free().iter().cloned().zip(after(servers.free().to_vec()));
            return Ok(Shifts(pairs.filter(|(from, to)| from != to).collect()));
        };
        let frozen = usize::from(problem.is_delayed());
        let places = after(doubles[frozen..].iter().map(|double| double.0.clone()).collect());
        let serving = frozen + places.iter().position(|place| *place == point.into()).unwrap_or(0);
        doubles[frozen..].iter_mut().zip(places).for_each(|(double, place)| double.0 = place);
        let from = std::mem::replace(&mut doubles[serving].1, point);
        doubles.swap(0, serving);
        doubles[frozen..].sort_unstable();
        Ok(Shifts::one(from, point))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Server>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.doubles.iter().for_each(|doubles| key.value(doubles));
    }

    fn is_symmetric(&self) -> bool {
        self.doubles.is_none()
    }
}
