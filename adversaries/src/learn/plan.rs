//! Adaptive distinguishing sequences: what to ask next, to rule out as many of some states as the tree allows.

use super::tree::{Node, Tree};

/// The longest plan. It bounds the recursion, and states that differ only later are told apart in pairs.
const MAX_DEPTH: usize = 48;
/// What a plan loses with each further request, so that of two that are about as good, the shorter wins.
const DISCOUNT: f32 = 0.98;

/// A symbol to ask, and how to go on after a miss and after a hit.
pub(super) struct Plan {
    pub symbol: u8,
    pub next: [Option<Box<Plan>>; 2],
}

impl Plan {
    /// The plan that is expected to rule out most of `nodes`, if the state in hand is one of them.
    pub fn separating(tree: &Tree, nodes: &[Node]) -> Option<Box<Plan>> {
        best(tree, nodes, MAX_DEPTH).1
    }
}

/// That plan, after how many it is expected to rule out.
fn best(tree: &Tree, nodes: &[Node], depth: usize) -> (f32, Option<Box<Plan>>) {
    let mut best_so_far = (0.0, None);
    if nodes.len() < 2 || depth == 0 {
        return best_so_far;
    }
    // Each symbol with the nodes that follow a miss and a hit, and the most that any plan can make of them.
    let mut splits = Vec::new();
    for symbol in 0..nodes.iter().map(|&node| tree.ways(node)).max().unwrap_or(0) {
        let mut classes = [Vec::new(), Vec::new()];
        for (child, hit) in nodes.iter().filter_map(|&node| tree.step(node, symbol)) {
            classes[usize::from(hit)].push(child);
        }
        if let known @ 2.. = classes[0].len() + classes[1].len() {
            splits.push((known, symbol as u8, classes));
        }
    }
    splits.sort_by_key(|(known, ..)| std::cmp::Reverse(*known));
    for (known, symbol, classes) in splits {
        if (known - 1) as f32 * DISCOUNT <= best_so_far.0 {
            break;
        }
        let (mut score, mut next) = (0.0, [None, None]);
        for (class, next) in classes.iter().zip(&mut next) {
            let later;
            (later, *next) = best(tree, class, depth - 1);
            score += DISCOUNT * class.len() as f32 / known as f32 * ((known - class.len()) as f32 + later);
        }
        if score > best_so_far.0 {
            best_so_far = (score, Some(Box::new(Plan { symbol, next })));
        }
    }
    best_so_far
}
