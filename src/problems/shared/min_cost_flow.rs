//! Minimum-cost flow in a network whose arcs all go forward, by successive shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Num;

const NONE: u32 = u32::MAX;

/// Node 0 is the source, and the last node is the sink.
pub(crate) struct Network {
    /// Each arc is followed by its reverse.
    arcs: Vec<Arc>,
    /// The latest arc out of each node.
    first: Vec<u32>,
}

struct Arc {
    to: u32,
    /// The arc before it out of the same node.
    next: u32,
    room: u32,
    cost: i64,
}

/// `costs` times the least scale that makes them integers, if a sum of `terms` of them stays far from overflow.
pub(crate) fn integer_costs(costs: &[Num], terms: usize) -> Option<Vec<i64>> {
    let scale = Num::common_denominator(costs);
    let most = i64::MAX / 64 / (terms as i64 + 1);
    costs.iter().map(|cost| (cost * &scale).to_i64().filter(|cost| *cost <= most)).collect()
}

impl Network {
    pub fn new(nodes: usize) -> Network {
        Network { arcs: Vec::new(), first: vec![NONE; nodes] }
    }

    /// Adds an arc to a later node, and returns its index. Its cost may be negative.
    pub fn arc(&mut self, from: usize, to: usize, capacity: usize, cost: i64) -> usize {
        assert!(from < to);
        let capacity = capacity.min(u32::MAX as usize) as u32;
        for (from, to, room, cost) in [(from, to, capacity, cost), (to, from, 0, -cost)] {
            let next = std::mem::replace(&mut self.first[from], self.arcs.len() as u32);
            self.arcs.push(Arc { to: to as u32, next, room, cost });
        }
        self.arcs.len() - 2
    }

    /// How much goes through an arc.
    pub fn flow(&self, arc: usize) -> usize {
        self.arcs[arc ^ 1].room as usize
    }

    /// Takes one unit of flow off an arc out of `node`, and returns where it went.
    pub fn follow(&mut self, node: usize) -> Option<usize> {
        let arc = self.out(node).find(|&arc| arc % 2 == 0 && self.flow(arc) > 0)?;
        self.arcs[arc ^ 1].room -= 1;
        Some(self.arcs[arc].to as usize)
    }

    fn out(&self, node: usize) -> impl Iterator<Item = usize> {
        let real = |arc: u32| (arc != NONE).then_some(arc as usize);
        std::iter::successors(real(self.first[node]), move |&arc| real(self.arcs[arc].next))
    }

    /// Sends up to `units` from the source to the sink, for as long as that lowers the cost.
    pub fn send(&mut self, units: usize) {
        let (mut left, sink) = (units.min(u32::MAX as usize) as u32, self.first.len() - 1);
        let mut prices = self.first_prices();
        while left > 0
            && let Some(reached_by) = self.shortest_paths(&mut prices)
            && prices[sink] < prices[0]
        {
            let before =
                |&arc: &u32| Some(reached_by[self.arcs[arc as usize ^ 1].to as usize]).filter(|&a| a != NONE);
            let path: Vec<u32> = std::iter::successors(Some(reached_by[sink]), before).collect();
            let amount = path.iter().map(|&arc| self.arcs[arc as usize].room).fold(left, u32::min);
            for arc in path {
                self.arcs[arc as usize].room -= amount;
                self.arcs[arc as usize ^ 1].room += amount;
            }
            left -= amount;
        }
    }

    /// Prices under which no arc's cost is negative. One pass finds them, since arcs go forward.
    fn first_prices(&self) -> Vec<i64> {
        let mut prices = vec![0; self.first.len()];
        for node in 0..prices.len() {
            for arc in self.out(node).map(|arc| &self.arcs[arc]).filter(|arc| arc.room > 0) {
                prices[arc.to as usize] = prices[arc.to as usize].min(prices[node] + arc.cost);
            }
        }
        prices
    }

    /// Dijkstra's search up to the sink. It updates the prices, and returns the arc that reached each node.
    fn shortest_paths(&self, prices: &mut [i64]) -> Option<Vec<u32>> {
        let sink = prices.len() - 1;
        let (mut distances, mut reached_by) = (vec![i64::MAX; prices.len()], vec![NONE; prices.len()]);
        // Most arcs have a reduced cost of zero, and the nodes behind those skip the heap.
        let (mut level, mut later) = (vec![0], BinaryHeap::new());
        distances[0] = 0;
        loop {
            let node = match level.pop() {
                Some(node) => node,
                None => match later.pop()? {
                    Reverse((distance, node)) if distance == distances[node] => node,
                    _ => continue,
                },
            };
            if node == sink {
                break;
            }
            for index in self.out(node).filter(|&arc| self.arcs[arc].room > 0) {
                let to = self.arcs[index].to as usize;
                let reduced = self.arcs[index].cost + prices[node] - prices[to];
                if distances[node] + reduced < distances[to] {
                    (distances[to], reached_by[to]) = (distances[node] + reduced, index as u32);
                    if reduced == 0 { level.push(to) } else { later.push(Reverse((distances[to], to))) }
                }
            }
        }
        prices
            .iter_mut()
            .zip(&distances)
            .for_each(|(price, distance)| *price += distances[sink].min(*distance));
        Some(reached_by)
    }
}
