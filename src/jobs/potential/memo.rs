//! Asks a program once about each state and request, however many offline configurations that state meets.

use std::sync::{Arc, Mutex, PoisonError};

use advsearch_model::erased::{AnyMove, AnyProblem, AnyValue};
use rustc_hash::FxHashMap;

use crate::{Algorithm, Contender, Dice, Key, Result, Run};

type Answers = FxHashMap<(Vec<u8>, AnyValue), (AnyMove, Arc<Run<AnyProblem>>)>;

#[derive(Clone)]
struct Memo {
    /// The first run that came to this state.
    run: Arc<Run<AnyProblem>>,
    answers: Arc<Mutex<Answers>>,
}

/// `contender`, which must be deterministic, with its answers remembered.
pub(super) fn remembered(contender: Contender<AnyProblem>) -> Contender<AnyProblem> {
    // A search for a lower bound may try other parameters.
    let by_setting = Mutex::<FxHashMap<String, Arc<Mutex<Answers>>>>::default();
    Contender::try_online(move |problem| {
        let run = contender.start(problem)?.into();
        let mut by_setting = by_setting.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(Memo { run, answers: by_setting.entry(format!("{problem:?}")).or_default().clone() })
    })
}

/// The run that answers for `run`, which is itself unless it is [`remembered`].
pub(super) fn behind(run: &Run<AnyProblem>) -> &Run<AnyProblem> {
    let algorithm: &dyn std::any::Any = run.algorithm();
    algorithm.downcast_ref::<Memo>().map_or(run, |memo| &memo.run)
}

impl Algorithm<AnyProblem> for Memo {
    fn serve(
        &mut self,
        problem: &AnyProblem,
        _: &AnyValue,
        request: &AnyValue,
        dice: &mut Dice,
    ) -> Result<AnyMove> {
        let answers = || self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        let question = (self.run.identity(problem)?, request.clone());
        let known = answers().get(&question).cloned();
        let (action, run) = match known {
            Some(answer) => answer,
            None => {
                let mut run = self.run.fork()?;
                let answer = (run.serve(problem, request, dice)?.0, Arc::new(run));
                answers().insert(question, answer.clone());
                answer
            }
        };
        self.run = run;
        Ok(action)
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<AnyProblem>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.run.algorithm().key(key);
    }

    fn show_step(&self, problem: &AnyProblem, action: &AnyMove, request: &AnyValue) -> String {
        self.run.algorithm().show_step(problem, action, request)
    }
}
