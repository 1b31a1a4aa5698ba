//! The limits on an exact answer.

use advsearch_model::{Arena, Problem, Requests, Symmetry, abilities};

/// How far an exact answer may go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The most states. The default is 50 million, or 200,000 where a state is a distribution or a work function.
    /// A job that finds an exact ratio on tables goes as far as the memory allows.
    pub max_states: Option<usize>,
    /// About the most bytes that the states may take.
    pub memory: usize,
    /// Whether to use the problem's symmetry where the algorithm allows it.
    pub symmetry: bool,
    /// From so many states on, an answer's potential may be its `grid`, which is far quicker to find than its rows.
    #[doc(hidden)]
    pub grid_from: Option<usize>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { max_states: None, memory: 4 << 30, symmetry: true, grid_from: None }
    }
}

impl Limits {
    /// The default limits, with at most so many states.
    pub fn states(max_states: usize) -> Limits {
        Limits { max_states: Some(max_states), ..Limits::default() }
    }

    pub(super) fn states_for<P: Problem>(&self, arena: &Arena<P>) -> usize {
        let start = arena.start();
        let unbounded = matches!(arena.problem().requests(), Requests::Names { limit: None, .. });
        let default = match start.work_function().is_some() {
            // Among endlessly many names, work functions never stop growing.
            true if unbounded && abilities::symmetry(arena.problem()) == Symmetry::AllNames => 100,
            heavy if heavy || is_randomized(arena) => 200_000,
            _ => 50_000_000,
        };
        self.max_states.unwrap_or(default).min(i32::MAX as usize)
    }
}

/// Whether the arena's algorithm is given, and rolls dice.
pub(super) fn is_randomized<P: Problem>(arena: &Arena<P>) -> bool {
    arena.start().mixture().is_some_and(|mixture| mixture.runs()[0].1.algorithm().is_randomized())
}
