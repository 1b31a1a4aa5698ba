//! How work fails, is watched, is stopped and is shared among threads.

pub mod error;
pub mod halt;
pub mod parallel;
pub mod sort;
pub mod watch;
