//! An algorithm that is a Python function, for any problem.

use std::sync::{Arc, OnceLock};

use advsearch::catalogue::Viewer;
use advsearch::format::Plain;
use advsearch::{Algorithm, Contender, Dice, Error, Key, Num, Problem, Result, abilities};
use advsearch_model::erased::{AnyMove, AnyProblem, AnyValue};
use advsearch_model::{MAX_MOVES, apply_own};
use pyo3::prelude::*;

use crate::host::Host;
use crate::values::{Answers, number, to_python, to_tuple};

/// Python interns `None` before any other memory.
const FIRST_MEMORY: u32 = 0;

struct Function {
    host: Host,
    viewer: Viewer,
    is_randomized: bool,
    /// The sizes of the problem that it was written for, which is the first that it is started on.
    sizes: OnceLock<Vec<usize>>,
    steps: Answers<(u32, AnyValue, AnyValue), Step>,
}

/// The chance of each way to answer, and the memory and the move that go with it.
struct Step {
    chances: Vec<Num>,
    ways: Vec<(u32, AnyMove)>,
}

#[derive(Clone)]
struct Playing {
    function: Arc<Function>,
    memory: u32,
}

/// One that is not said to be randomized makes Python raise if it turns out to be.
pub fn contender(host: Host, viewer: Viewer, is_randomized: bool) -> Contender<AnyProblem> {
    let function =
        Arc::new(Function { host, viewer, is_randomized, sizes: OnceLock::new(), steps: Answers::new() });
    Contender::try_online(move |problem| {
        let sizes = abilities::sizes(problem);
        match *function.sizes.get_or_init(|| sizes.clone()) == sizes {
            true => Ok(Playing { function: function.clone(), memory: FIRST_MEMORY }),
            false => Err(Error::Limit("a function plays at one setting of the parameters".into())),
        }
    })
}

impl Function {
    fn ask(
        &self,
        problem: &AnyProblem,
        (memory, config, request): &(u32, AnyValue, AnyValue),
    ) -> Result<Step> {
        let mut options = Vec::new();
        for action in problem.moves(config, request).into_iter().take(MAX_MOVES) {
            let mut next = config.clone();
            let cost = apply_own(problem, &mut next, request, &action)?;
            options.push((cost, (self.viewer.config)(problem, &next), action));
        }
        // Python takes the first that ends where it wants to.
        options.sort_by(|a, b| a.0.cmp(&b.0));
        let ends: Vec<Plain> = options.iter().map(|option| option.1.clone()).collect();
        let (memory, config, request) =
            (*memory, (self.viewer.config)(problem, config), (self.viewer.request)(problem, request));
        let ways: Vec<(Num, u32, usize)> = self.host.ask(move |host| {
            let py = host.py();
            let question = (memory, to_python(py, &config)?, to_python(py, &request)?, to_tuple(py, &ends)?);
            let ways: Vec<(Bound<PyAny>, u32, usize)> = host.call_method1("serve", question)?.extract()?;
            ways.iter().map(|(chance, memory, option)| Ok((number(chance)?, *memory, *option))).collect()
        })?;
        let way = |(chance, memory, option): (Num, u32, usize)| (chance, (memory, options[option].2.clone()));
        let (chances, ways) = ways.into_iter().map(way).unzip();
        Ok(Step { chances, ways })
    }
}

impl Algorithm<AnyProblem> for Playing {
    fn serve(
        &mut self,
        problem: &AnyProblem,
        config: &AnyValue,
        request: &AnyValue,
        dice: &mut Dice,
    ) -> Result<AnyMove> {
        let question = (self.memory, config.clone(), request.clone());
        let pick = |step: &Step| match step.ways.as_slice() {
            [only] => only.clone(),
            ways => ways[dice.weighted(&step.chances)].clone(),
        };
        let action;
        (self.memory, action) =
            self.function.steps.read(&question, || self.function.ask(problem, &question), pick)?;
        Ok(action)
    }

    fn is_randomized(&self) -> bool {
        self.function.is_randomized
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<AnyProblem>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        key.word(self.memory);
    }
}
