//! The ways to solve one input, and their schedules in words.

use std::sync::Arc;

use advsearch_model::with_epilogue;

use crate::entry::{Catalogued, Solver, optimum_by_z3};
use crate::format::{Format, Names};
use crate::z3::Z3;
use crate::{Error, Instance, Num, Optimum, Result, Watch, dynamic_program, optimum};

/// The optimum of a finite input, or bounds on it.
pub struct Solved {
    pub lower: Num,
    pub upper: Num,
    /// Whether the bounds are apart because the budget ran out.
    pub ran_out: bool,
    pub schedule: Box<dyn Schedule>,
}

/// The steps of a schedule, without those that only set the scene.
pub trait Schedule {
    fn length(&self) -> usize;
    /// The first so many requests.
    fn requests(&self, count: usize, names: &Names) -> Vec<String>;
    /// The first so many moves.
    fn moves(&self, count: usize, names: &Names) -> Vec<String>;
}

/// The method of `P` that is called `name`.
pub fn solver<P: Catalogued>(name: &str) -> Result<Solver<P>> {
    let mut all: Vec<Solver<P>> = vec![
        ("auto", "", |input, budget| optimum(&input.problem, &input.requests, budget)),
        ("dp", "", |input, budget| dynamic_program(&input.problem, &input.requests, budget)),
        ("smt", "", |input, _| {
            optimum_by_z3(&Z3::find()?, &input.problem, &input.requests, &Watch::default())
        }),
    ];
    all.append(&mut P::methods());
    let mut others = Vec::new();
    for solver in all {
        if solver.0 == name {
            return Ok(solver);
        }
        others.push(solver.0);
    }
    Err(Error::unknown(&format!("{} method", P::NAME), name, others))
}

pub fn solve<P: Catalogued>(input: Arc<Instance<P>>, method: &str, budget: u64) -> Result<Solved> {
    let (_, _, solve) = solver::<P>(method)?;
    let Optimum { lower, upper, schedule: moves } = solve(&input, budget)?;
    let ran_out = lower != upper && !moves.is_empty();
    Ok(Solved { lower, upper, ran_out, schedule: Box::new(Typed { input, moves }) })
}

struct Typed<P: Format> {
    input: Arc<Instance<P>>,
    moves: Vec<P::Move>,
}

impl<P: Format> Typed<P> {
    fn each_step(&self, count: usize, see: &mut dyn FnMut(&P::Request, &P::Move)) {
        let (problem, requests) =
            (&self.input.problem, with_epilogue(&self.input.problem, &self.input.requests));
        let mut seen = 0;
        for (request, action) in requests.iter().zip(&self.moves) {
            if seen == count {
                break;
            }
            if !problem.is_setup(request) {
                see(request, action);
                seen += 1;
            }
        }
    }
}

impl<P: Format> Schedule for Typed<P> {
    fn length(&self) -> usize {
        let mut length = 0;
        self.each_step(usize::MAX, &mut |_, _| length += 1);
        length
    }

    fn requests(&self, count: usize, names: &Names) -> Vec<String> {
        let mut shown = Vec::new();
        self.each_step(count, &mut |request, _| shown.push(self.input.problem.show_request(request, names)));
        shown
    }

    fn moves(&self, count: usize, names: &Names) -> Vec<String> {
        let mut shown = Vec::new();
        self.each_step(count, &mut |_, action| shown.push(self.input.problem.show_move(action, names)));
        shown
    }
}
