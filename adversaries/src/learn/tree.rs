//! The observation tree: every answer that the learner has had, so that no question is asked twice.

use std::collections::VecDeque;

/// A word's place in the tree. The empty word is node 0.
pub(super) type Node = u32;
pub(super) type Word = Vec<u8>;

pub(super) struct Tree {
    pub symbols: usize,
    /// For each node and symbol, twice the child and one more for a hit, or 0.
    arcs: Vec<u32>,
    /// For each node, the symbol from which on all lead one way. With symbols by recency, and a cache that treats names
    /// alike, that is the first page that was never requested.
    alike_from: Vec<u8>,
}

impl Tree {
    pub fn new(symbols: usize, is_symmetric: bool) -> Tree {
        Tree {
            symbols,
            arcs: vec![0; symbols],
            alike_from: vec![if is_symmetric { 0 } else { (symbols - 1) as u8 }],
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.arcs.as_slice())
    }

    /// The node after `symbol`, and whether that was a hit.
    #[inline]
    pub fn step(&self, node: Node, symbol: usize) -> Option<(Node, bool)> {
        let arc = self.arcs[node as usize * self.symbols + symbol];
        (arc != 0).then_some((arc / 2, arc % 2 == 1))
    }

    /// How many symbols lead different ways from `node`. The rest go with the last of them.
    #[inline]
    pub fn ways(&self, node: Node) -> usize {
        usize::from(self.alike_from[node as usize]) + 1
    }

    pub fn find(&self, word: &[u8]) -> Option<Node> {
        word.iter().try_fold(0, |node, &symbol| Some(self.step(node, symbol.into())?.0))
    }

    /// Records an answer, and returns the node after it, unless it contradicts an earlier one.
    pub fn add(&mut self, node: Node, symbol: usize, hit: bool) -> Option<Node> {
        if let Some((child, known)) = self.step(node, symbol) {
            return (known == hit).then_some(child);
        }
        let child = (self.arcs.len() / self.symbols) as Node;
        let (alike_from, last) = (usize::from(self.alike_from[node as usize]), self.symbols - 1);
        let symbols = if symbol < alike_from { symbol..=symbol } else { alike_from..=last };
        self.arcs[node as usize * self.symbols..][symbols].fill(2 * child + u32::from(hit));
        self.alike_from.push(last.min(alike_from + usize::from(symbol >= alike_from)) as u8);
        self.arcs.resize(self.arcs.len() + self.symbols, 0);
        Some(child)
    }

    /// Whether some word is known to be answered differently after the two nodes. `stack` is only room to work in.
    pub fn are_apart(&self, one: Node, other: Node, stack: &mut Vec<(Node, Node)>) -> bool {
        stack.clear();
        stack.push((one, other));
        while let Some((one, other)) = stack.pop() {
            let ways = self.ways(one).max(self.ways(other));
            let arcs = |node: Node| &self.arcs[node as usize * self.symbols..][..ways];
            for (&first, &second) in arcs(one).iter().zip(arcs(other)) {
                if first != 0 && second != 0 {
                    if first % 2 != second % 2 {
                        return true;
                    }
                    stack.push((first / 2, second / 2));
                }
            }
        }
        false
    }

    /// A shortest such word.
    pub fn witness(&self, one: Node, other: Node) -> Option<Word> {
        let found = self.search(one, other, &|other, symbol| self.step(other, symbol), 1);
        found.into_iter().next()
    }

    /// Up to `most` words after `node`, shortest first, whose last answer is the first that `step` gives otherwise.
    pub fn search(
        &self,
        node: Node,
        state: u32,
        step: &dyn Fn(u32, usize) -> Option<(u32, bool)>,
        most: usize,
    ) -> Vec<Word> {
        // For each pair that has been met, the pair before it and the symbol between them.
        let mut routes: Vec<(usize, u8)> = vec![(0, 0)];
        let (mut waiting, mut words) = (VecDeque::from([(node, state, 0)]), Vec::new());
        while let Some((node, state, place)) = waiting.pop_front().filter(|_| words.len() < most) {
            for symbol in 0..self.symbols {
                let Some((child, hit)) = self.step(node, symbol) else { continue };
                if symbol >= self.ways(node) && step(state, symbol) == step(state, symbol - 1) {
                    continue;
                }
                match step(state, symbol) {
                    Some((next, expected)) if expected == hit => {
                        waiting.push_back((child, next, routes.len()));
                        routes.push((place, symbol as u8));
                    }
                    Some(_) => words.push(route(&routes, place, symbol as u8)),
                    None => {}
                }
            }
        }
        words
    }
}

fn route(routes: &[(usize, u8)], mut place: usize, last: u8) -> Word {
    let mut word = vec![last];
    while place != 0 {
        word.push(routes[place].1);
        place = routes[place].0;
    }
    word.reverse();
    word
}
