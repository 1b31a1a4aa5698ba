//! The result of a [job](crate::jobs) as text, JSON, CSV, JUnit XML or a page.
//!
//! [`Report::from`] takes any result, or the [`Error`](crate::Error) of a job that has none.

mod content;
mod exact;
mod exit;
mod field;
#[cfg(feature = "cli")]
mod files;
mod hunt;
mod page;
pub mod schema;
mod table;

pub use self::content::Report;
pub use self::exit::Exit;
