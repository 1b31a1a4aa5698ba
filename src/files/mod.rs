//! Reading and writing users' files.

pub mod aligned;
pub mod duration;
mod foreign;
mod json;
mod lines;
pub mod memory;
mod out;
mod packing;
mod text;
pub mod trace;

pub use self::json::parse_fields;
pub use self::out::{OutFile, check_distinct, real_place};
pub use self::text::{Text, with_newlines};

use crate::Error;

/// The fields of a JSON file.
pub fn read_fields(path: &std::path::Path) -> crate::Result<crate::format::Fields> {
    parse_fields(Text::open(path)?.whole()?)
}

/// An input error that gives the system's reason, without its error number.
pub fn io_error(error: std::io::Error) -> Error {
    let reason = error.to_string();
    Error::input(reason.split(" (os error").next().unwrap_or_default())
}
