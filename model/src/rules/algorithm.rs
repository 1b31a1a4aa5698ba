//! What an online algorithm is: a state machine that picks moves.

use std::any::Any;

use crate::{Dice, Key, Problem, Result};

/// An online algorithm. It sees one request at a time, and never reports its own cost.
pub trait Algorithm<P: Problem>: Any + Send + Sync {
    /// Picks the move for `request`. The referee owns `config`, and applies the move afterwards.
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        dice: &mut Dice,
    ) -> Result<P::Move>;

    /// Whether `serve` may roll the dice, which must be its only source of chance.
    fn is_randomized(&self) -> bool {
        false
    }

    /// A copy in the same state. Without it, expectations are sampled and no ratio is proved.
    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        None
    }

    /// Writes the state, apart from the configuration, so that equal keys mean equal future behaviour.
    ///
    /// The default marks the state as hidden, and then no cycle can be shown to last for ever.
    fn key(&self, key: &mut Key) {
        key.hide();
    }

    /// Whether renaming the requests only renames the moves, and `key` writes every name with [`Key::name`].
    fn is_symmetric(&self) -> bool {
        false
    }

    /// An illegal move and its request, for the message. One who never wrote the Rust types needs other words.
    #[doc(hidden)]
    fn show_step(&self, _problem: &P, action: &P::Move, request: &P::Request) -> String {
        format!("{action:?} for {request:?}")
    }

    /// Whether it passes requests on to another process, and may send them in batches.
    #[doc(hidden)]
    fn takes_batches(&self) -> bool {
        false
    }

    /// Tells one that takes batches which requests follow those that it has been told of. No answer may depend on it.
    #[doc(hidden)]
    fn announce(&mut self, _requests: &[P::Request]) {}
}
