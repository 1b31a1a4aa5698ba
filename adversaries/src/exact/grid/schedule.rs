//! The order in which a sweep takes a product's rows and moves. It does not depend on the threads.

use std::ops::Range;

use advsearch_model::parallel;
use advsearch_model::product::Tables;

/// A block has whole rows, with at least so many cells if its level has them.
const BLOCK_CELLS: usize = 512;
/// A batch has at least so many blocks if its level has them, and so keeps as many threads at work.
const BATCH_BLOCKS: usize = 64;

/// Rows that one task takes.
pub(super) type Block = Range<usize>;

/// Offline moves of one cost, each as the column before and the column after.
pub(super) struct Moves {
    pub opt: u32,
    pub columns: Vec<[u32; 2]>,
}

pub(super) struct Schedule {
    pub batches: Vec<Vec<Block>>,
    /// The offline moves under each effect.
    pub moves: Vec<Vec<Moves>>,
}

impl Schedule {
    pub fn of(tables: &Tables) -> Schedule {
        Schedule {
            batches: batches(tables),
            moves: parallel::map(tables.effects(), |effect| moves(tables, effect)),
        }
    }
}

/// Every column's first move comes before any second one, so that no step of a sweep waits for the one before it.
fn moves(tables: &Tables, effect: usize) -> Vec<Moves> {
    let mut listed = Vec::new();
    for (from, moves) in (0..).zip(tables.moves(effect)) {
        listed.extend((0u32..).zip(moves).map(|(place, own)| (own.opt, place, [from, own.next])));
    }
    listed.sort_unstable();
    let of_one_cost = listed.chunk_by(|a, b| a.0 == b.0);
    of_one_cost
        .map(|moves| Moves { opt: moves[0].0, columns: moves.iter().map(|own| own.2).collect() })
        .collect()
}

/// Batches of blocks, from the last row back. The blocks of a batch do not see each other's work.
///
/// No batch has rows at two distances from the start, so one sweep carries a gain back along a whole shortest path.
fn batches(tables: &Tables) -> Vec<Vec<Block>> {
    let (mut batches, mut level) = (Vec::new(), 0..1);
    while !level.is_empty() {
        let blocks = blocks(tables, level.clone());
        let batch_count = (blocks.len() / BATCH_BLOCKS).max(1);
        batches.extend(blocks.chunks(blocks.len().div_ceil(batch_count)).map(<[Block]>::to_vec));
        let targets = level.clone().flat_map(|row| tables.transitions(row));
        level = level.end..targets.map(|transition| transition.next as usize + 1).fold(level.end, usize::max);
    }
    batches.reverse();
    batches
}

fn blocks(tables: &Tables, rows: Range<usize>) -> Vec<Block> {
    let (mut blocks, mut first) = (Vec::new(), rows.start);
    for row in rows.clone() {
        if tables.cells_of(row).end - tables.cells_of(first).start >= BLOCK_CELLS || row + 1 == rows.end {
            blocks.push(first..row + 1);
            first = row + 1;
        }
    }
    blocks
}
