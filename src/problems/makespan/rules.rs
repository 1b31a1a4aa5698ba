//! The rules of makespan scheduling.

use crate::abilities::{ForOptimum, ForProofs, ForSearch};
use crate::{Domain, Instance, Num, Problem, Requests, SearchHints, Side};

/// The parameters of makespan scheduling. A request is a job's size, and a move costs the rise in the makespan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Makespan {
    /// How many machines there are, at least 1.
    pub m: usize,
}

impl Makespan {
    /// Scheduling on `m` machines.
    pub fn new(m: usize) -> Makespan {
        Makespan { m }
    }
}

/// The machine that a job goes to, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Machine(pub usize);

/// The work on each machine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Loads {
    each: Vec<Num>,
    makespan: Num,
}

impl Loads {
    pub(super) fn of(each: Vec<Num>) -> Loads {
        Loads { makespan: each.iter().max().cloned().unwrap_or_default(), each }
    }

    /// The load of each machine.
    pub fn each(&self) -> &[Num] {
        &self.each
    }

    /// The highest load.
    pub fn makespan(&self) -> &Num {
        &self.makespan
    }
}

impl Problem for Makespan {
    type Request = Num;
    type Config = Loads;
    type Move = Machine;

    fn start(&self, _: Side) -> Loads {
        Loads { each: vec![Num::ZERO; self.m], makespan: Num::ZERO }
    }

    fn apply(&self, loads: &mut Loads, size: &Num, machine: &Machine) -> Result<Num, String> {
        let load = loads
            .each
            .get_mut(machine.0)
            .ok_or_else(|| format!("there is no machine {}, with m={}", machine.0, self.m))?;
        *load += size;
        let rise = (&*load - &loads.makespan).max(Num::ZERO);
        loads.makespan += &rise;
        Ok(rise)
    }

    fn moves(&self, loads: &Loads, _: &Num) -> Vec<Machine> {
        let mut seen = rustc_hash::FxHashSet::default();
        (0..self.m).filter(|&machine| seen.insert(&loads.each[machine])).map(Machine).collect()
    }

    fn requests(&self) -> Requests<Num> {
        Requests::Sample((1..=2 * self.m + 4).map(Num::from).collect())
    }

    fn is_strict(&self) -> bool {
        true
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs { move_to: Self::move_to, ..ForProofs::DEFAULT };
    const FOR_SEARCH: ForSearch<Self> = ForSearch {
        least_cost: Self::least_cost,
        scaled: Self::scaled,
        search_hints: Self::search_hints,
        sizes: |problem| vec![problem.m],
        at_size: |_, m| Some(Makespan::new(m)),
        ..ForSearch::DEFAULT
    };
}

/// Its abilities.
impl Makespan {
    /// Of machines with equal loads, only the first makes a lazy move.
    fn move_to(&self, from: &Loads, size: &Num, to: &Loads) -> Option<Machine> {
        let changed = from.each.iter().zip(&to.each).position(|(before, after)| before != after);
        let (machine, mut reached) = (Machine(changed.unwrap_or(0)), from.clone());
        (self.apply(&mut reached, size, &machine).is_ok() && reached == *to).then_some(machine)
    }

    fn least_cost(&self, loads: &Loads, size: &Num) -> Num {
        loads.each.iter().min().map_or(Num::ZERO, |least| (least + size - &loads.makespan).max(Num::ZERO))
    }

    fn scaled(input: &Instance<Self>, factor: &Num, _: &Domain<Self>) -> Option<Instance<Self>> {
        let times = |jobs: &[Num]| jobs.iter().map(|size| size * factor).collect();
        Some(Instance::endless(&input.problem, times(&input.requests), times(&input.cycle)))
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 3 * self.m + 4, cycles: false }
    }
}
