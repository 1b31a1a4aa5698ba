//! The optimum of file caching: Belady's rule or a flow for equal sizes, and otherwise a search or bounds.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{File, FileCaching, Move, Store, bounds};
use crate::problems::paging::{self, Page, belady, next_uses};
use crate::problems::shared::beam;
use crate::problems::shared::min_cost_flow::{Network, integer_costs};
use crate::{Num, Optimum, Problem, Side, abilities, schedule_cost};

/// The most different files for which configurations are searched.
const MAX_SEARCHED: usize = 64;

impl FileCaching {
    pub(super) fn fast_optimum(&self, requests: &[Page], budget: u64) -> Option<Optimum<Move>> {
        least_cost(self, requests, budget)
    }
}

fn least_cost(problem: &FileCaching, requests: &[Page], budget: u64) -> Option<Optimum<Move>> {
    let fits = |page: &Page| problem.file(*page).size <= problem.m;
    let inner: Vec<Page> = requests.iter().copied().filter(fits).collect();
    let (lower, schedule) = of_fitting(problem, &inner, budget)?;
    let mut moves = schedule.into_iter();
    let whole = requests.iter().map(|page| if fits(page) { moves.next() } else { Some(Move::default()) });
    let schedule: Vec<Move> = whole.collect::<Option<_>>()?;
    let upper = schedule_cost(problem, Side::Offline, requests, &schedule).ok()?;
    let remote: Num = requests.iter().filter(|page| !fits(page)).map(|&page| &problem.file(page).read).sum();
    Some(Optimum { lower: lower.map_or(upper.clone(), |lower| lower + remote), upper, schedule })
}

/// A schedule for files that all fit, with a lower bound unless it is optimal.
fn of_fitting(problem: &FileCaching, requests: &[Page], budget: u64) -> Option<(Option<Num>, Vec<Move>)> {
    let Some(first) = requests.first().map(|&page| problem.file(page)) else {
        return Some((None, Vec::new()));
    };
    let all = |holds: &dyn Fn(&File) -> bool| requests.iter().all(|&page| holds(problem.file(page)));
    let slots = (problem.m / first.size).min(requests.len() as u64) as usize;
    if all(&|file| file == first) && (first.read == first.write || !problem.bypass) {
        let convert = |action: paging::Move| match action {
            paging::Move::Replace(victim) => Move { evict: vec![victim], write: true },
            other => Move { evict: Vec::new(), write: other == paging::Move::Load },
        };
        return Some((
            None,
            belady(requests, slots, problem.bypass).schedule.into_iter().map(convert).collect(),
        ));
    }
    if all(&|file| file.size == first.size)
        && (requests.len() as u64 * slots as u64) / 8 <= budget
        && let Some(schedule) = by_flow(problem, requests, slots)
    {
        return Some((None, schedule));
    }
    let searched = search(problem, requests, budget);
    if let Some(exact) = searched.as_ref().filter(|found| found.is_exact()) {
        return Some((None, exact.schedule.clone()));
    }
    let bounded = bounds::by_prices(problem, requests, budget);
    let found: Vec<_> = searched.into_iter().chain(bounded).collect();
    let lower = found.iter().map(|found| found.lower.clone()).max();
    Some((lower, found.into_iter().min_by(|a, b| a.upper.cmp(&b.upper))?.schedule))
}

/// The schedule that holds the file of each request that is `cached`, and holds it on to its next one if it is `kept`.
/// Files that are not kept go at the next write.
fn schedule_of(requests: &[Page], cached: &[bool], kept: &[bool]) -> Vec<Move> {
    let (mut held, mut spare) = (paging::PageSet::default(), indexmap::IndexSet::<Page>::new());
    let mut step = |time: usize| {
        let page = requests[time];
        let write = cached[time] && held.insert(page);
        if kept[time] {
            spare.swap_remove(&page);
        } else if held.contains(page) {
            spare.insert(page);
        }
        let evict: Vec<Page> =
            if write { spare.drain(..spare.len() - usize::from(!kept[time])).collect() } else { Vec::new() };
        for &victim in &evict {
            held.remove(victim);
        }
        Move { evict, write }
    };
    (0..requests.len()).map(&mut step).collect()
}

/// Each slot is a path: it idles, or is written and then serves one file's requests in a row.
fn by_flow(problem: &FileCaching, requests: &[Page], slots: usize) -> Option<Vec<Move>> {
    let costs =
        requests.iter().flat_map(|&page| [problem.file(page).write.clone(), problem.file(page).read.clone()]);
    let costs = integer_costs(&Vec::from_iter(costs), 4 * requests.len())?;
    let forced = 2 * costs.iter().max()? + 1;
    let mut network = Network::new(3 * requests.len() + 1);
    let mut arcs = Vec::new();
    for (time, next) in next_uses(requests).enumerate() {
        let (idle, arrival, departure) = (3 * time, 3 * time + 1, 3 * time + 2);
        network.arc(idle, idle + 3, slots, 0);
        network.arc(idle, arrival, 1, costs[2 * time]);
        network.arc(departure, idle + 3, 1, 0);
        let serves =
            network.arc(arrival, departure, 1, -if problem.bypass { costs[2 * time + 1] } else { forced });
        arcs.push((serves, next.map(|next| network.arc(departure, 3 * next as usize + 1, 1, 0))));
    }
    network.send(slots);
    let used = |arc: usize| network.flow(arc) > 0;
    let (cached, kept): (Vec<_>, Vec<_>) =
        arcs.iter().map(|&(serves, stays)| (used(serves), stays.is_some_and(used))).unzip();
    Some(schedule_of(requests, &cached, &kept))
}

/// A beam search, in which each file that is still to come and is not cached costs at least one miss.
fn search(problem: &FileCaching, requests: &[Page], budget: u64) -> Option<Optimum<Move>> {
    let last: IndexMap<Page, usize, FxBuildHasher> = requests.iter().copied().zip(0..).collect();
    if last.len() > MAX_SEARCHED {
        return None;
    }
    let empty = problem.start(Side::Offline);
    let misses = Vec::from_iter(last.keys().map(|page| abilities::least_cost(problem, &empty, page)));
    let outlook = |time: usize, store: &Store| {
        let mut ahead = Num::ZERO;
        for ((&page, &last), miss) in last.iter().zip(&misses) {
            if last >= time && !store.contains(page) {
                ahead += miss;
            }
        }
        (ahead, store.room() as usize)
    };
    beam::search(problem, requests, budget, &outlook)
}
