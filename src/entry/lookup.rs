//! Finds a problem's algorithm by its name.

use super::best::best_algorithm;
use super::{Catalogued, NamedAlgorithm};
use crate::exec::Program;
use crate::format::Fields;
use crate::{Contender, Error, Result};

/// The algorithms of `P`, and the one that every problem has.
pub fn algorithms<P: Catalogued>() -> Vec<NamedAlgorithm<P>> {
    P::algorithms().into_iter().chain([best_algorithm()]).collect()
}

/// The algorithm of `P` that is called `name`.
pub fn algorithm<P: Catalogued>(name: &str) -> Result<NamedAlgorithm<P>> {
    let names: Vec<&str> = algorithms::<P>().iter().map(|algorithm| algorithm.name).collect();
    if name.is_empty() {
        return Err(Error::input(format!(
            "name an algorithm, as in {}/{}: {}",
            P::NAME,
            names[0],
            names.join(", ")
        )));
    }
    let found = algorithms::<P>().into_iter().find(|algorithm| algorithm.name == name);
    found.ok_or_else(|| Error::unknown(&format!("{} algorithm", P::NAME), name, names))
}

/// The name of the algorithm that is a user's program.
pub(crate) const EXEC: &str = "exec";

/// The same, or the user's `program` if the name is [`EXEC`]. A file never says which program to run.
pub(crate) fn entrant<P: Catalogued>(
    name: &str,
    program: Option<&Program>,
    trusted: bool,
) -> Result<NamedAlgorithm<P>> {
    match program {
        _ if name != EXEC => algorithm(name),
        Some(program) => {
            let contender = if trusted { program.trusted() } else { program.contender() };
            Ok(NamedAlgorithm::new(EXEC, "A program of the user's", contender?))
        }
        None => Err(Error::input("this is about a program of your own: name it with --exec CMD")),
    }
}

/// The algorithm that the field `algorithm` names, or else the problem's first, as constructions need it.
pub(crate) fn opponent<P: Catalogued>(fields: &Fields) -> Result<Contender<P>> {
    let name = fields.text("algorithm")?.unwrap_or_else(|| algorithms::<P>()[0].name.into());
    algorithm(&name)?.contender(fields)
}
