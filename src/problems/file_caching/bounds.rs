//! Bounds on the optimum for files of different sizes, where it is NP-hard.
//!
//! Put a price on a unit of room at each request, and let every file decide alone when to be cached. What the files
//! then pay, less the price of the whole cache, is a lower bound for any prices. Floats only look for good prices:
//! the bound is worked out in integers. The schedule keeps the stretches that are worth most against their price.

use std::collections::BTreeMap;

use super::{FileCaching, Move};
use crate::problems::paging::{Page, next_uses};
use crate::problems::shared::min_cost_flow::integer_costs;
use crate::{Num, Optimum, Problem, Side};

/// Prices are multiples of 2 to the minus this, times the unit of cost.
const PRICE_BITS: u32 = 48;
const MAX_ROUNDS: u64 = 400;

/// The largest cost, in that unit, for which no sum overflows.
const MAX_COST: i64 = 1 << 44;

struct Relaxation {
    next: Vec<Option<u32>>,
    is_first: Vec<bool>,
    sizes: Vec<u64>,
    /// Each request's write cost and read cost, in price units. Without bypass it has no read.
    costs: Vec<(i128, Option<i128>)>,
    capacity: u64,
}

/// What the files do at given prices.
struct Reply {
    bound: i128,
    /// The room in use at each request.
    used: Vec<f64>,
}

/// `None` if the costs are too far apart for machine words.
pub(super) fn by_prices(problem: &FileCaching, requests: &[Page], budget: u64) -> Option<Optimum<Move>> {
    let costs =
        requests.iter().flat_map(|&page| [problem.file(page).write.clone(), problem.file(page).read.clone()]);
    let costs: Vec<Num> = costs.collect();
    let (scale, whole) = (Num::common_denominator(&costs), integer_costs(&costs, 0)?);
    let largest = Some(*whole.iter().max()?).filter(|largest| *largest <= MAX_COST)?;
    let next = Vec::from_iter(next_uses(requests));
    let mut is_first = vec![true; requests.len()];
    next.iter().flatten().for_each(|&time| is_first[time as usize] = false);
    let unit = |cost: i64| i128::from(cost) << PRICE_BITS;
    let relaxation = Relaxation {
        next,
        is_first,
        sizes: requests.iter().map(|&page| problem.file(page).size).collect(),
        costs: whole.chunks(2).map(|pair| (unit(pair[0]), problem.bypass.then(|| unit(pair[1])))).collect(),
        capacity: problem.m,
    };
    let (bound, sums) =
        relaxation.best_prices(unit(largest) as f64, (budget / requests.len() as u64).clamp(8, MAX_ROUNDS));
    // The optimum is a whole number of units, so the bound may be rounded up.
    let lower = i64::try_from((bound + (1 << PRICE_BITS) - 1) >> PRICE_BITS).ok().map(Num::from)? / scale;
    let uniform: Vec<i128> = (0..=requests.len() as i128).collect();
    let tried = [Some(&sums), Some(&uniform), None].map(|sums| relaxation.schedule(problem, requests, sums));
    let (upper, schedule) = tried.into_iter().flatten().min_by(|a, b| a.0.cmp(&b.0))?;
    Some(Optimum { lower, upper, schedule })
}

impl Relaxation {
    /// The best bound found, and the running sums of its prices. Prices rise where room is short, by shrinking steps.
    fn best_prices(&self, largest: f64, rounds: u64) -> (i128, Vec<i128>) {
        let length = self.sizes.len();
        let summed = |prices: &[f64]| {
            // No price is above what would make a full cache cost the dearest miss, which keeps the sums in range.
            let price = |price: &f64| price.min(largest / self.capacity as f64) as i128;
            Vec::from_iter([0].into_iter().chain(prices.iter().scan(0, |sum, p| {
                *sum += price(p);
                Some(*sum)
            })))
        };
        let mut best = (self.reply(&vec![0; length + 1]).bound, vec![0; length + 1]);
        let mut prices = vec![largest / self.capacity as f64 / 8.0; length];
        for round in 0..rounds {
            let sums = summed(&prices);
            let Reply { bound, used } = self.reply(&sums);
            if bound > best.0 {
                best = (bound, sums);
            }
            let step = 2.0 / (1.0 + round as f64 / 8.0).sqrt();
            for (price, used) in prices.iter_mut().zip(used) {
                *price *= (step * (used / self.capacity as f64 - 1.0).clamp(-0.5, 0.5)).exp();
            }
        }
        best
    }

    /// Each file's cheapest course, found backwards and then followed forwards.
    fn reply(&self, sums: &[i128]) -> Reply {
        let length = self.sizes.len();
        let rent = |time: usize, until: usize| i128::from(self.sizes[time]) * (sums[until] - sums[time]);
        // For a file that arrives cached or not: the cost from here on, and whether it is then cached, and kept.
        let mut plans = vec![[(0i128, false, false); 2]; length];
        for time in (0..length).rev() {
            let next = self.next[time].map(|next| next as usize);
            let afresh = next.map_or(0, |next| plans[next][0].0);
            let kept = next.map(|next| (rent(time, next) + plans[next][1].0, true, true));
            let cached = kept.into_iter().fold((rent(time, time + 1) + afresh, true, false), Ord::min);
            let (write, read) = self.costs[time];
            let missed = read.map(|read| (read + afresh, false, false));
            plans[time] = [missed.into_iter().fold((write + cached.0, true, cached.2), Ord::min), cached];
        }
        let (mut arrives, mut changes) = (vec![false; length], vec![0.0; length + 1]);
        let mut bound = -i128::from(self.capacity) * sums[length];
        for time in 0..length {
            let (cost, cached, kept) = plans[time][usize::from(arrives[time])];
            bound += if self.is_first[time] { cost } else { 0 };
            let next = self.next[time].filter(|_| kept).map(|next| next as usize);
            next.into_iter().for_each(|next| arrives[next] = true);
            if cached {
                changes[time] += self.sizes[time] as f64;
                changes[next.unwrap_or(time + 1)] -= self.sizes[time] as f64;
            }
        }
        Reply {
            bound,
            used: changes[..length]
                .iter()
                .scan(0.0, |sum, change| {
                    *sum += change;
                    Some(*sum)
                })
                .collect(),
        }
    }

    /// A schedule that evicts the file whose wait for its next request has the highest price for what it saves.
    /// With no prices, that is the one needed last.
    fn schedule(
        &self,
        problem: &FileCaching,
        requests: &[Page],
        sums: Option<&Vec<i128>>,
    ) -> Option<(Num, Vec<Move>)> {
        let (mut store, mut total) = (problem.start(Side::Offline), Num::ZERO);
        let mut queue: BTreeMap<(u64, usize), Page> = BTreeMap::new();
        let mut places = rustc_hash::FxHashMap::default();
        let mut schedule = Vec::with_capacity(requests.len());
        for (time, &page) in requests.iter().enumerate() {
            let (write, read) = self.costs[time];
            let burden = match (self.next[time], sums) {
                (None, _) => f64::INFINITY,
                (Some(next), None) => f64::from(next),
                (Some(next), Some(sums)) => {
                    let saved = read.map_or(write, |read| read.min(write)) + 1;
                    self.sizes[time] as f64 * (sums[next as usize] - sums[time] + 1) as f64 / saved as f64
                }
            };
            let place = (burden.to_bits(), time);
            let mut action = Move::default();
            if !store.contains(page) {
                let mut room = store.room();
                let is_worse = |other: &(u64, usize)| {
                    read.is_none() || *other > place || other.0 == f64::INFINITY.to_bits()
                };
                for (_, &victim) in queue.iter().rev().take_while(|(other, _)| is_worse(other)) {
                    if room >= self.sizes[time] {
                        break;
                    }
                    room += problem.file(victim).size;
                    action.evict.push(victim);
                }
                action.write =
                    room >= self.sizes[time] && read.is_none_or(|read| self.pays_off(time, read, write));
                action.evict.truncate(if action.write { usize::MAX } else { 0 });
            }
            total += problem.apply(&mut store, &page, &action).ok()?;
            for gone in action.evict.iter().chain([&page]) {
                places.remove(gone).map(|place| queue.remove(&place));
            }
            if store.contains(page) {
                places.insert(page, place);
                queue.insert(place, page);
            }
            schedule.push(action);
        }
        Some((total, schedule))
    }

    /// Whether the reads from `time` on would cost at least a write. It looks a limited way ahead.
    fn pays_off(&self, time: usize, read: i128, write: i128) -> bool {
        let uses = std::iter::successors(Some(time), |&time| self.next[time].map(|next| next as usize));
        uses.take(256).zip(1..).any(|(_, count)| count * read >= write)
    }
}
