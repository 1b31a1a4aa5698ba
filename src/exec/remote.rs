//! A run of a user's program, as an algorithm.

use std::any::Any;
use std::sync::Arc;

use super::dialogue::{Dialogue, Pool, Script};
use crate::format::{Format, Names, write_problem};
use crate::{Algorithm, Dice, Key, Result, Run, quote};

/// One run of a program. A copy is only its history, which is played again when a process must be brought there.
#[derive(Clone)]
pub(super) struct Remote<P: Format> {
    dialogue: Dialogue,
    /// Those that have been served, and then those that have been announced.
    requests: Vec<P::Request>,
    served: usize,
}

impl<P: Format> Remote<P> {
    pub fn new(pool: Arc<Pool>, is_trusted: bool) -> Self {
        Remote { dialogue: Dialogue::new(pool, is_trusted), requests: Vec::new(), served: 0 }
    }
}

/// What the program behind `run` last gave as its state, in JSON. There is none before the first request.
pub(crate) fn reported_state<P: Format>(run: &Run<P>) -> Option<&str> {
    let algorithm: &dyn Any = run.algorithm();
    algorithm.downcast_ref::<Remote<P>>()?.dialogue.state.as_deref()
}

impl<P: Format> Algorithm<P> for Remote<P> {
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        dice: &mut Dice,
    ) -> Result<P::Move> {
        if self.requests.get(self.served).is_some_and(|announced| announced != request) {
            self.requests.truncate(self.served);
            self.dialogue.retract();
        }
        if self.requests.len() == self.served {
            self.requests.push(request.clone());
        }
        let script = Script {
            setting: &|| (write_problem(problem), problem.briefing()),
            served: self.served,
            known: self.requests.len(),
            request: &|place| problem.write_request(&self.requests[place], &Names::default()),
            reply: P::REPLY,
        };
        let mut action = None;
        self.dialogue.advance(&script, dice, &mut |reply| {
            action = Some(problem.read_move(config, request, reply)?);
            Ok(())
        })?;
        self.served += 1;
        Ok(action.expect("a dialogue advances only when its reply has been read"))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        self.dialogue.is_trusted.then(|| Box::new(self.clone()) as _)
    }

    fn key(&self, key: &mut Key) {
        match &self.dialogue.state {
            Some(state) => key.value(state),
            None if self.dialogue.is_trusted && self.served == 0 => {}
            None => key.hide(),
        }
    }

    fn show_step(&self, problem: &P, action: &P::Move, request: &P::Request) -> String {
        // A program is sent numbers, and never the names of a trace.
        let names = Names::default();
        let [action, request] = [problem.show_move(action, &names), problem.show_request(request, &names)];
        format!("{} for {}", quote(&action), quote(&request))
    }

    fn takes_batches(&self) -> bool {
        self.dialogue.takes_batches()
    }

    fn announce(&mut self, requests: &[P::Request]) {
        self.requests.extend_from_slice(requests);
    }
}
