//! All that the command line does, as plain functions with typed results.
//!
//! A job takes a [`Catalogue`](crate::catalogue::Catalogue), its settings, and a [`Monitor`], for which a
//! [`Watch`](crate::Watch) will do. [`report`](crate::report) turns its result into text, JSON or a page.
//!
//! A job returns an error only if it has no result. What goes wrong beside one, such as a file that cannot be saved,
//! is in its [`Outputs`].

mod given;
mod monitor;
mod outputs;
mod program;
mod source;
pub(crate) mod story;
mod witness;
mod words;

pub use self::given::{InputSummary, read};
pub use self::monitor::{Extent, Monitor};
pub use self::outputs::Outputs;
pub use self::source::Source;
pub use self::witness::WitnessFile;
pub use crate::erased::Listed;
pub use crate::files::trace::{FileFormat, Options as ReadOptions, Reading};
