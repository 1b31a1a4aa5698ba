//! What is saved, and read back in every later release.
#![cfg_attr(not(feature = "jobs"), allow(dead_code))]

pub mod certificate_file;
#[cfg(feature = "jobs")]
pub mod config;
mod form;
#[cfg(feature = "jobs")]
pub mod shard;

pub use self::form::Form;
