//! An algorithm of any problem.

use super::problem::erase_moves;
use super::value::typed_all;
use super::{AnyMove, AnyProblem, AnyValue};
use crate::{Algorithm, Contender, Dice, Error, Key, Problem, Result, Run};

/// `contender` for [`AnyProblem`], which must then hold a `P`.
pub fn contender<P: Problem>(contender: &Contender<P>) -> Contender<AnyProblem> {
    let typed = contender.clone();
    let erased = match contender.planner() {
        Some(plan) => Contender::try_offline(move |problem: &AnyProblem, requests| {
            plan(problem.typed(), &typed_all(requests)).map(erase_moves)
        }),
        None => Contender::try_online(move |problem: &AnyProblem| {
            Ok(Erased(typed.start(problem.typed())?.into_algorithm()))
        }),
    };
    let erased = erased.within(super::domain(contender.domain()));
    match contender.rival() {
        Some(rival) => erased.against(self::contender(rival)),
        None => erased,
    }
}

/// A copy of the run of an algorithm that [`contender`] has erased, for code that reads the algorithm's own state.
pub fn typed_run<P: Problem>(run: &Run<AnyProblem>) -> Result<Run<P>> {
    let algorithm = run.state::<Erased<P>>()?.0.fork();
    let algorithm = algorithm.ok_or_else(|| Error::Limit("the algorithm's state cannot be copied".into()))?;
    Ok(Run::at(run.config().typed::<P::Config>().clone(), algorithm))
}

/// The reverse of [`contender`], for an online algorithm that was made for an erased `P`.
pub fn typed_contender<P: Problem>(contender: Contender<AnyProblem>) -> Contender<P> {
    Contender::try_online(move |problem: &P| {
        let problem = AnyProblem::new(problem);
        Ok(Retyped { algorithm: contender.start(&problem)?.into_algorithm(), problem })
    })
}

struct Erased<P: Problem>(Box<dyn Algorithm<P>>);

impl<P: Problem> Algorithm<AnyProblem> for Erased<P> {
    fn serve(
        &mut self,
        problem: &AnyProblem,
        config: &AnyValue,
        request: &AnyValue,
        dice: &mut Dice,
    ) -> Result<AnyMove> {
        self.0.serve(problem.typed(), config.typed(), request.typed(), dice).map(AnyMove::new)
    }

    fn is_randomized(&self) -> bool {
        self.0.is_randomized()
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<AnyProblem>>> {
        Some(Box::new(Erased(self.0.fork()?)))
    }

    fn key(&self, key: &mut Key) {
        self.0.key(key);
    }

    fn is_symmetric(&self) -> bool {
        self.0.is_symmetric()
    }

    fn show_step(&self, problem: &AnyProblem, action: &AnyMove, request: &AnyValue) -> String {
        self.0.show_step(problem.typed(), action.typed(), request.typed())
    }

    fn takes_batches(&self) -> bool {
        self.0.takes_batches()
    }

    fn announce(&mut self, requests: &[AnyValue]) {
        self.0.announce(&typed_all(requests));
    }
}

struct Retyped {
    problem: AnyProblem,
    algorithm: Box<dyn Algorithm<AnyProblem>>,
}

impl<P: Problem> Algorithm<P> for Retyped {
    fn serve(&mut self, _: &P, config: &P::Config, request: &P::Request, dice: &mut Dice) -> Result<P::Move> {
        let (config, request) = (AnyValue::new(config.clone()), AnyValue::new(request.clone()));
        Ok(self.algorithm.serve(&self.problem, &config, &request, dice)?.typed::<P::Move>().clone())
    }

    fn is_randomized(&self) -> bool {
        self.algorithm.is_randomized()
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        Some(Box::new(Retyped { problem: self.problem.clone(), algorithm: self.algorithm.fork()? }))
    }

    fn key(&self, key: &mut Key) {
        self.algorithm.key(key);
    }

    fn is_symmetric(&self) -> bool {
        self.algorithm.is_symmetric()
    }
}
