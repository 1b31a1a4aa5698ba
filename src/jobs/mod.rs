//! All that the command line does, as plain functions with typed results.
//!
//! A job takes a [`Catalogue`](crate::catalogue::Catalogue), its settings, and a [`Monitor`], for which a
//! [`Watch`](crate::Watch) will do. [`report`](crate::report) turns its result into text, JSON or a page.
//!
//! A job returns an error only if it has no result. What goes wrong beside one, such as a file that cannot be saved,
//! is in its [`Outputs`].

mod exact;
mod given;
mod hunt;
mod monitor;
mod outputs;
mod program;
mod question;
mod source;
pub(crate) mod story;
mod target;
mod witness;
mod words;

pub use self::exact::{BestJob, ExactOptions, ExactResult, RatioJob, best, ratio};
pub use self::given::{InputSummary, read};
pub use self::hunt::{Finder, HuntJob, HuntResult, hunt};
pub use self::monitor::{Extent, Monitor};
pub use self::outputs::Outputs;
pub use self::source::Source;
pub use self::witness::WitnessFile;
pub use crate::erased::Listed;
pub use crate::files::trace::{FileFormat, Options as ReadOptions, Reading};
