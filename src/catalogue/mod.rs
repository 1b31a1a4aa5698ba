//! The problems, and what each one lists: parameters, algorithms, constructions and claims.

mod builtin;
#[cfg(feature = "jobs")]
mod entries;
#[cfg(feature = "jobs")]
mod flaws;

pub use self::builtin::{Task, Visitor, problem_names, visit_problems, with_problem};
#[cfg(feature = "jobs")]
pub use self::entries::Catalogue;
#[cfg(feature = "jobs")]
pub(crate) use self::flaws::each_once;
pub use crate::entry::{
    Catalogued, Cell, Construction, Contests, Detail, Details, Feature, ForCommands, ForFiles, ForPotentials,
    ForZ3, Job, Map, NamedAlgorithm, Parameter, Picture, Solver, Survey, Table, TextFormat, algorithm,
    algorithms, construction, stored_fields,
};
#[cfg(feature = "jobs")]
#[doc(hidden)]
pub use crate::erased::Viewer;
