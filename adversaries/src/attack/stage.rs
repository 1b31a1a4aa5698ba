//! A problem at one size, on which an attack becomes an input.
//!
//! A turn that picks by rank permutes the order of recency in the same way each time. So the next turn is the same one
//! under a renaming, and one turn says all.

use advsearch_model::{Instance, Problem, Renaming, Requests, abilities};

use super::recency::Recency;
use super::{Attack, Loop, Naming};

/// The most requests in an opening and in a turn, for each unit of size, and beside those.
const OPENING: (usize, usize) = (40, 80_000);
const TURN: (usize, usize) = (16, 64);
/// How many names a cycle may go through, for each unit of size.
const NAMES: usize = 4;
/// A renamed cycle is written out only if all its turns have at most so many requests.
const MAX_WRITTEN_OUT: usize = 1 << 16;

pub(crate) struct Stage<P: Problem> {
    pub problem: P,
    /// What amounts are linear in. The first is the main size.
    pub sizes: Vec<usize>,
    requests: Requests<P::Request>,
    /// Whether it has the size that was asked for. Only that gets openings that are long whatever the size.
    pub is_last: bool,
}

impl<P: Problem> Stage<P> {
    pub fn new(problem: P, is_last: bool) -> Stage<P> {
        Stage { requests: problem.requests(), sizes: abilities::sizes(&problem), problem, is_last }
    }

    pub fn size(&self) -> usize {
        self.sizes[0]
    }

    /// Whether its requests are names, and all alike.
    pub fn has_names(&self) -> bool {
        matches!(self.requests, Requests::Names { .. })
    }

    /// The input, unless it is empty or too long.
    pub fn play(&self, attack: &Attack) -> Option<Instance<P>> {
        let longest = OPENING.0 * self.size() + if self.is_last { OPENING.1 } else { 0 };
        let opening = self.picks(&attack.opening, longest)?;
        let turn = self.picks(&attack.cycle, TURN.0 * self.size() + TURN.1)?;
        let instance = match attack.naming {
            Naming::Place => {
                let places = |picks: &[(usize, usize)]| {
                    self.written(picks.iter().map(|&(place, times)| (place.min(self.count() - 1), times)))
                };
                Instance::endless(&self.problem, places(&opening), places(&turn))
            }
            Naming::Rank { stride } => self.by_rank(&opening, &turn, stride.max(1) as usize)?,
        };
        Some(instance).filter(|instance| instance.size() > 0)
    }

    /// The number and the times of each pick in turn, if they make at most so many requests.
    fn picks(&self, loops: &[Loop], longest: usize) -> Option<Vec<(usize, usize)>> {
        let (mut picks, mut room) = (Vec::new(), longest);
        for Loop { rounds, picks: body } in loops {
            let times = Vec::from_iter(body.iter().map(|pick| pick.times.at(&self.sizes).max(1)));
            let (rounds, length) = (rounds.at(&self.sizes), times.iter().sum::<usize>().max(1));
            room = room.checked_sub(rounds.checked_mul(length)?)?;
            let starts = Vec::from_iter(body.iter().map(|pick| pick.at.at(&self.sizes)));
            for round in 0..rounds as isize {
                for ((pick, start), times) in body.iter().zip(&starts).zip(&times) {
                    picks.push((start.saturating_add_signed(isize::from(pick.slope) * round), *times));
                }
            }
        }
        Some(picks)
    }

    fn by_rank(
        &self,
        opening: &[(usize, usize)],
        turn: &[(usize, usize)],
        stride: usize,
    ) -> Option<Instance<P>> {
        let count = self.count().div_ceil(stride);
        let mut recency = Recency::new(&[], opening.len());
        let mut requests = Vec::with_capacity(opening.len());
        for &(rank, times) in opening {
            let seen = recency.len();
            let name = if rank >= seen && seen < count {
                recency.push(seen as u32);
                seen as u32
            } else {
                recency.raise(rank.min(seen - 1))
            };
            requests.push((name as usize * stride, times));
        }

        let (mut before, deepest) = (recency.items(), count.min(NAMES * self.size() + 1) - 1);
        let seen = before.len() as u32;
        let depth = turn.iter().map(|&(rank, _)| rank.min(deepest) + 1).max().unwrap_or(0);
        before.extend((seen..depth as u32).rev());
        before.truncate(depth);
        let mut recency = Recency::new(&before, turn.len());
        let named =
            |&(rank, times): &(usize, usize)| (recency.raise(rank.min(deepest)) as usize * stride, times);
        let cycle = Vec::from_iter(turn.iter().map(named));
        let spread = |name: u32| (name as usize * stride) as u32;
        let pairs =
            Vec::from_iter(before.into_iter().map(spread).zip(recency.items().into_iter().map(spread)));

        let mut instance = Instance::endless(&self.problem, self.written(requests), Vec::new());
        let renaming = Renaming::new(pairs).ok()?;
        if let Some(problem) = abilities::with_renaming(&self.problem, renaming.clone()) {
            (instance.problem, instance.cycle) = (problem, self.written(cycle));
            return Some(instance);
        }
        let turns = renaming.as_ref().map_or(Some(1), Renaming::order)?;
        if turns.saturating_mul(cycle.iter().map(|pick| pick.1).sum()) > TURN.0 * self.size() + TURN.1 {
            return None;
        }
        for turn in 0..turns {
            let after = |place| renaming.as_ref().map_or(place, |it| it.after(place as u32, turn) as usize);
            instance.cycle.extend(self.written(cycle.iter().map(|&(place, times)| (after(place), times))));
        }
        Some(instance)
    }

    /// How many different requests there are.
    fn count(&self) -> usize {
        match &self.requests {
            Requests::All(menu) | Requests::Sample(menu) => menu.len(),
            Requests::Names { limit, .. } => limit.unwrap_or(u32::MAX) as usize,
        }
    }

    /// The requests at some places, each so many times.
    fn written(&self, places: impl IntoIterator<Item = (usize, usize)>) -> Vec<P::Request> {
        let mut requests = Vec::new();
        for (place, times) in places {
            let request = match &self.requests {
                Requests::All(menu) | Requests::Sample(menu) => menu[place].clone(),
                Requests::Names { request, .. } => request(place as u32),
            };
            requests.extend(std::iter::repeat_n(request, times));
        }
        requests
    }

    /// The same input as a renamed one, with a plain cycle of at most `longest` requests, if there is one.
    pub fn without_renaming(instance: &Instance<P>, longest: usize) -> Option<Instance<P>> {
        let turns = instance.renaming()?.order()?;
        if turns.saturating_mul(instance.cycle.len()) > MAX_WRITTEN_OUT {
            return None;
        }
        let mut cycle = instance.unrolled(turns).split_off(instance.requests.len());
        cycle.truncate(super::lift::period(&cycle));
        let problem = abilities::with_renaming(&instance.problem, None).filter(|_| cycle.len() <= longest)?;
        Some(Instance::endless(&problem, instance.requests.clone(), cycle))
    }
}
