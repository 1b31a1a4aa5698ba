//! The server algorithms.

mod emulate;
mod lazy;
mod paging;
mod tree;

pub use self::emulate::emulate;
pub use self::lazy::{greedy, lru};
pub use self::paging::{from_delayed, from_paging};
pub use self::tree::tree;
pub(super) use self::tree::{Phase, phases};
