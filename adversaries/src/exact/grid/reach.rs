//! The cells of a product that an input can lead to, with a shortest way to each.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use advsearch_model::product::{Stride, Tables};
use advsearch_model::{Halt, Result, Watch, parallel};

const UNSEEN: u64 = u64::MAX;
/// How many cells one task goes on from.
const TASK: usize = 256;

/// The outcome of a search breadth first.
pub(super) struct Reach {
    /// Each cell's distance from the start, and in the lower half the least cell that comes before it on such a way.
    /// Taking the least makes it the same on any threads.
    marks: Vec<AtomicU64>,
    /// How many cells are reached.
    pub states: usize,
}

impl Reach {
    /// The cells of `tables` must have numbers of 32 bits.
    pub fn of(tables: &Tables, watch: &Watch) -> Result<Reach> {
        let marks = (0..tables.cells()).map(|cell| AtomicU64::new(if cell == 0 { 0 } else { UNSEEN }));
        let (mut reach, mut frontier, mut distance) =
            (Reach { marks: marks.collect(), states: 0 }, vec![0], 0);
        while !frontier.is_empty() {
            reach.states += frontier.len();
            watch.advance(frontier.len() as u64);
            distance += 1;
            let tasks = Vec::from_iter(frontier.chunks(TASK));
            let found = parallel::map(tasks.len(), |task| reach.go_on(tables, tasks[task], distance));
            frontier = found.into_iter().collect::<Result<Vec<_>>>()?.concat();
        }
        Ok(reach)
    }

    /// Marks what follows `cells` at `distance`, and returns those that had no mark.
    fn go_on(&self, tables: &Tables, cells: &[u32], distance: u64) -> Result<Vec<u32>> {
        Halt::check()?;
        let mut found = Vec::new();
        for &cell in cells {
            let mark = distance << 32 | u64::from(cell);
            tables.strides(tables.row_of(cell as usize), cell as usize).for_each(|stride| {
                let known = &self.marks[stride.cell];
                if mark < known.load(Relaxed) && known.fetch_min(mark, Relaxed) == UNSEEN {
                    found.push(stride.cell as u32);
                }
            });
        }
        found.sort_unstable();
        Ok(found)
    }

    pub fn has(&self, cell: usize) -> bool {
        self.marks[cell].load(Relaxed) != UNSEEN
    }

    /// How many steps lead to `cell`.
    pub fn distance(&self, cell: usize) -> u64 {
        self.marks[cell].load(Relaxed) >> 32
    }

    /// The steps from the start to `cell`.
    pub fn route(&self, tables: &Tables, mut cell: usize) -> Vec<Stride> {
        let mut route = Vec::new();
        while cell != 0 {
            let before = self.marks[cell].load(Relaxed) as u32 as usize;
            route.extend(tables.strides(tables.row_of(before), before).find(|stride| stride.cell == cell));
            cell = before;
        }
        route.reverse();
        route
    }
}
