//! The inputs on which Graham's bounds are tight.

use super::Makespan;
use crate::{Instance, Num};

/// m(m-1) jobs of size 1, and then one of size m.
pub(super) fn list_tight(problem: &Makespan) -> Instance<Makespan> {
    let m = problem.m;
    Instance::finite(problem, std::iter::repeat_n(Num::ONE, m * (m - 1)).chain([m.into()]).collect())
}

/// Two jobs of each size from 2m-1 down to m, and a third of size m.
pub(super) fn lpt_tight(problem: &Makespan) -> Instance<Makespan> {
    let m = problem.m;
    Instance::finite(
        problem,
        (m..2 * m).rev().flat_map(|size| [size, size]).chain([m]).map(Num::from).collect(),
    )
}
