//! The examples of each release still compile, and pass their own tests.

#[rustfmt::skip]
#[path = "../released/752d449/programs/caches.rs"]
mod caches;

#[rustfmt::skip]
#[path = "../released/752d449/programs/list_update.rs"]
mod list_update;
