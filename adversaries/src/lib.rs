//! The engines that find bad inputs. Each is written once, against the model, and knows no problem by name.

mod archive;
mod cruel;
mod exhaustive;
mod hunt;
mod mutate;
mod shrink;

pub use cruel::cruel;
pub use exhaustive::Sequences;
pub use hunt::{Failure, Hunt, Method, Search, Stop, Witness, hunt};
pub use mutate::{Mutator, candidate_rng};
pub use shrink::shrink;
