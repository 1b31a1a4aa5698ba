//! Random inputs, and random changes to inputs. Nothing here knows what a request means.

use std::ops::Range;

use advsearch_model::{Instance, Problem, abilities};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// The generator for candidate number `index` of a search, the same on whichever thread makes it.
pub fn candidate_rng(seed: u64, index: u64) -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(Pcg64Mcg::seed_from_u64(seed).random::<u64>().wrapping_add(index))
}

/// Makes and changes the request sequences of one problem.
pub struct Mutator<P: Problem> {
    menu: Vec<P::Request>,
    longest: usize,
}

impl<P: Problem> Mutator<P> {
    /// A mutator whose sequences have at most `longest` requests. The problem must have a request.
    pub fn new(problem: &P, longest: usize) -> Self {
        Mutator { menu: problem.requests().menu(), longest: longest.max(1) }
    }

    /// The first few requests of the menu. Bad inputs tend to use few, so how few is itself random.
    pub(crate) fn alphabet(&self, rng: &mut impl Rng) -> &[P::Request] {
        &self.menu[..rng.random_range(1..=self.menu.len())]
    }

    /// A non-empty sequence: noise, runs of one request, or laps of an alphabet.
    pub fn sequence(&self, rng: &mut impl Rng) -> Vec<P::Request> {
        let alphabet = self.alphabet(rng);
        let length = rng.random_range(1..=self.longest);
        let style = rng.random_range(0..4);
        let mut index = 0;
        let next = |_| {
            index = match style {
                0 if rng.random_bool(0.7) => index,
                1 if rng.random_bool(0.85) => (index + 1) % alphabet.len(),
                _ => rng.random_range(0..alphabet.len()),
            };
            alphabet[index].clone()
        };
        (0..length).map(next).collect()
    }

    /// Up to `longest` requests, each as likely as any other.
    pub(crate) fn noise(&self, longest: usize, rng: &mut impl Rng) -> Vec<P::Request> {
        (0..rng.random_range(1..=longest)).filter_map(|_| self.menu.choose(rng).cloned()).collect()
    }

    /// Some different requests, in any order.
    pub(crate) fn lap(&self, rng: &mut impl Rng) -> Vec<P::Request> {
        let count = rng.random_range(1..=self.menu.len().min(self.longest));
        self.menu.choose_multiple(rng, count).cloned().collect()
    }

    /// Laps for up to `longest` requests, with every order of magnitude as likely as the next, and then a little noise.
    pub(crate) fn warm_up(&self, longest: usize, rng: &mut impl Rng) -> Vec<P::Request> {
        let most = (longest >> rng.random_range(0..6)).max(1);
        let (lap, length) = (self.lap(rng), rng.random_range(most / 2..=most));
        let mut requests = Vec::with_capacity(length);
        for time in 0..length {
            requests.push(lap[time % lap.len()].clone());
        }
        requests.append(&mut self.noise(self.menu.len().min(self.longest), rng));
        requests
    }

    /// Makes one to a few changes to `instance`, which stays finite or endless. `donor` lends material.
    pub fn mutate(&self, instance: &mut Instance<P>, donor: &Instance<P>, rng: &mut impl Rng) {
        let endless = instance.is_endless();
        loop {
            self.change(instance, donor, rng);
            if endless && instance.cycle.is_empty() {
                instance.cycle.push(self.pick(instance, rng));
            }
            if rng.random_bool(0.55) {
                break;
            }
        }
        instance.requests.truncate(self.longest);
        instance.cycle.truncate(self.longest);
    }

    /// A request that the input already has, or any from the menu.
    fn pick(&self, instance: &Instance<P>, rng: &mut impl Rng) -> P::Request {
        let index = rng.random_range(0..=instance.size() * 3 / 2);
        let known = instance.requests.iter().chain(&instance.cycle).nth(index);
        known.unwrap_or_else(|| &self.menu[rng.random_range(0..self.menu.len())]).clone()
    }

    /// The request beside `request` in the menu.
    fn neighbour(&self, request: &P::Request, up: bool) -> P::Request {
        let index = self.menu.iter().position(|known| known == request);
        let beside =
            index.and_then(|index| self.menu.get(index.checked_add_signed(if up { 1 } else { -1 })?));
        beside.unwrap_or(request).clone()
    }

    fn change(&self, instance: &mut Instance<P>, donor: &Instance<P>, rng: &mut impl Rng) {
        let request = self.pick(instance, rng);
        let other = self.pick(instance, rng);
        let in_cycle = instance.is_endless() && rng.random_bool(0.7);
        let part = if in_cycle { &mut instance.cycle } else { &mut instance.requests };
        if part.is_empty() {
            return part.push(request);
        }
        let at = rng.random_range(0..part.len());
        let gap = rng.random_range(0..=part.len());
        let block = at..rng.random_range(at + 1..=part.len());
        let up = rng.random();
        if !abilities::nearby(&instance.problem, &part[at], up).is_empty() && rng.random() {
            // Several steps at once can cross a valley.
            for step in 0..[1, 1, 1, 2, 2, 3, 4, 8][rng.random_range(0..8)] {
                let way = if step > 0 && rng.random_bool(0.15) { !up } else { up };
                if let Some(nearby) = abilities::nearby(&instance.problem, &part[at], way).choose(rng) {
                    part[at] = nearby.clone();
                }
            }
            return;
        }
        match rng.random_range(0..18) {
            0 | 1 => part.insert(gap, request),
            2 => part.insert(at, part[at].clone()),
            3 | 4 => drop(part.remove(at)),
            5 => part[at] = request,
            6 => part[at] = self.neighbour(&part[at], up),
            7 => drop(part.drain(block)),
            8 => *part = replaced(part, gap..gap, &part[block]),
            9 if up => part[block].rotate_left(1),
            9 => part[block].shuffle(rng),
            10 => part.iter_mut().filter(|known| **known == other).for_each(|known| *known = request.clone()),
            11 => part[block].iter_mut().for_each(|known| *known = self.neighbour(known, up)),
            12 => *part = echoed(part, |known| *known == other || up),
            13 => {
                // One unit of whatever the menu's order measures goes from one request to another.
                let to = rng.random_range(0..part.len());
                part[at] = self.neighbour(&part[at], false);
                part[to] = self.neighbour(&part[to], true);
            }
            14 => part
                .iter_mut()
                .filter(|known| **known == other)
                .for_each(|known| *known = self.neighbour(known, up)),
            15 => part[block].fill(request),
            16 => {
                // A request becomes a run of copies, the last of which is a step away.
                let mut run = vec![part[at].clone(); block.len() - 1];
                run.push(self.neighbour(&part[at], up));
                *part = replaced(part, at..at, &run);
            }
            _ => {
                let source =
                    [&donor.requests, &donor.cycle].choose(rng).map_or(&[][..], |part| part.as_slice());
                *part = replaced(part, block, &source[rng.random_range(0..=source.len())..]);
            }
        }
    }
}

/// `requests` with `new` in the place of `block`.
fn replaced<R: Clone>(requests: &[R], block: Range<usize>, new: &[R]) -> Vec<R> {
    [&requests[..block.start], new, &requests[block.end..]].concat()
}

/// `requests` with each one twice that `is_doubled`.
fn echoed<R: Clone>(requests: &[R], is_doubled: impl Fn(&R) -> bool) -> Vec<R> {
    let mut echoed = Vec::with_capacity(2 * requests.len());
    for request in requests {
        echoed.push(request.clone());
        if is_doubled(request) {
            echoed.push(request.clone());
        }
    }
    echoed
}
