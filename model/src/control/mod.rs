//! How work fails, is watched and is stopped.

pub mod error;
pub mod halt;
pub mod watch;
