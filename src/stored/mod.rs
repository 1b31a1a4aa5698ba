//! What is saved, and read back in every later release.

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub mod certificate_file;
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod form;
#[cfg(feature = "cli")]
pub mod witness_file;

pub use self::form::Form;
