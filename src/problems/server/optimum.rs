//! The optimum as a minimum-cost flow: each server is a path through the requests that it serves.
//!
//! A request has a node where servers arrive and one from which they leave, joined by an arc so cheap that every
//! optimum uses it. A server goes to the next request at a point, and may wait there for a later one. In a delayed
//! variant, "next" skips the request that follows its own.

use indexmap::IndexSet;

use super::metric::Shape;
use super::{Server, Shifts, Variant};
use crate::problems::shared::min_cost_flow::{Network, integer_costs};
use crate::{Num, Optimum};

/// The most arcs, which keeps the network near 2 GiB.
const MAX_ARCS: usize = 40_000_000;

/// Each request has three nodes: the hub of a uniform metric, the arrival and the departure.
const NODES: usize = 3;

impl Server {
    pub(super) fn fast_optimum(&self, requests: &[u32], budget: u64) -> Option<Optimum<Shifts>> {
        by_flow(self, requests, budget)
    }
}

/// `None` if the network is too large, or the distances do not fit in machine words.
fn by_flow(problem: &Server, requests: &[u32], budget: u64) -> Option<Optimum<Shifts>> {
    let served = if problem.variant == Variant::DelayedA {
        problem.without_repeats(requests)
    } else {
        requests.to_vec()
    };
    let (mut network, first) = network(problem, &served, budget)?;
    network.send(problem.k());
    let mut origins = vec![0; served.len()];
    for (server, &start) in problem.start.iter().enumerate() {
        let (mut node, mut at) = (1 + server, start);
        while let Some(next) = network.follow(node) {
            node = next;
            if (node - first) % NODES == 2 {
                let time = (node - first) / NODES;
                origins[time] = std::mem::replace(&mut at, served[time]);
            }
        }
    }
    let cost = origins.iter().zip(&served).map(|(&from, &to)| problem.metric.between(from, to)).sum();
    let mut origins = origins.into_iter();
    let shift =
        |(&point, &before): (&u32, &u32)| match problem.variant == Variant::DelayedA && point == before {
            true => Some(Shifts::default()),
            false => Some(Shifts::one(origins.next()?, point)),
        };
    let schedule = requests.iter().zip(problem.start[..1].iter().chain(requests)).map(shift);
    Some(Optimum::exact(cost, schedule.collect::<Option<_>>()?))
}

/// The network, and the first node of the first request.
fn network(problem: &Server, requests: &[u32], budget: u64) -> Option<(Network, usize)> {
    let (k, end) = (problem.k(), requests.len());
    let points: IndexSet<u32, rustc_hash::FxBuildHasher> =
        problem.start.iter().chain(requests).copied().collect();
    let uniform = matches!(problem.metric.shape, Shape::Uniform);
    let width = if uniform { 1 } else { points.len() };
    let arcs = (end + k) * (width + 5);
    if arcs > MAX_ARCS || (arcs * k.min(end) / 16) as u64 > budget {
        return None;
    }
    let row = |a: &u32| points.iter().map(|b| problem.metric.between(*a, *b)).collect::<Vec<Num>>();
    let costs = if uniform {
        vec![1]
    } else {
        integer_costs(&Vec::from_iter(points.iter().flat_map(row)), (end + 2).pow(2))?
    };
    // No schedule costs as much as serving one more request earns.
    let reward = (end as i64 + 1) * costs.iter().max()? + 1;
    let (first, sink) = (1 + k, 1 + k + NODES * end);
    let hub = |time: usize| first + NODES * time;
    let mut network = Network::new(sink + 1);
    // The arrival node of the first request at each point that a server leaving now may serve.
    let mut upcoming: Vec<Option<usize>> = vec![None; points.len()];
    let leave = |network: &mut Network, upcoming: &[Option<usize>], node: usize, point: u32, time: usize| {
        let from = points.get_index_of(&point).unwrap_or(0);
        network.arc(node, sink, 1, 0);
        if uniform {
            upcoming[from].map(|arrival| network.arc(node, arrival, 1, 0));
            (time < end).then(|| network.arc(node, hub(time), 1, 1));
            return;
        }
        for (arrival, cost) in upcoming.iter().zip(&costs[from * width..]) {
            arrival.map(|arrival| network.arc(node, arrival, 1, *cost));
        }
    };
    let delay = usize::from(problem.is_delayed());
    // At the top of each turn `upcoming` covers the requests from `time` on.
    for time in (0..=end).rev() {
        if let Some(leaving) = time.checked_sub(1 + delay) {
            leave(&mut network, &upcoming, hub(leaving) + 2, requests[leaving], time);
        }
        for (server, &point) in problem.start.iter().enumerate().filter(|_| time <= delay) {
            if time == if server == 0 { delay.min(end) } else { 0 } {
                network.arc(0, 1 + server, 1, 0);
                leave(&mut network, &upcoming, 1 + server, point, time);
            }
        }
        let Some(earlier) = time.checked_sub(1) else { break };
        let arrival = hub(earlier) + 1;
        network.arc(arrival, arrival + 1, 1, -reward);
        if time + delay > end {
            network.arc(arrival + 1, sink, 1, 0);
        }
        if let Some(later) = upcoming[points.get_index_of(&requests[earlier])?].replace(arrival) {
            network.arc(arrival, later, k, 0);
        }
        if uniform {
            network.arc(hub(earlier), arrival, 1, 0);
            network.arc(hub(earlier), hub(time), k, 0);
        }
    }
    Some((network, first))
}
