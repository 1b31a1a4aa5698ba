//! Reading and writing users' files.

mod lines;
mod out;
mod packing;
mod text;
pub mod trace;

pub use self::out::OutFile;
pub use self::text::Text;

use crate::Error;

/// The fields of a JSON file.
pub fn read_fields(path: &std::path::Path) -> crate::Result<crate::format::Fields> {
    crate::format::Fields::parse(&Text::open(path)?.whole()?)
}

/// An input error that gives the system's reason, without its error number.
pub fn io_error(error: std::io::Error) -> Error {
    let reason = error.to_string();
    Error::input(reason.split(" (os error").next().unwrap_or_default())
}
