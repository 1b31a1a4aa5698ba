//! Finds a problem's algorithm by its name.

use super::best::best_algorithm;
use super::{Catalogued, NamedAlgorithm};
use crate::format::Fields;
use crate::{Contender, Error, Result};

/// The algorithms of `P`, and the one that every problem has.
pub fn algorithms<P: Catalogued>() -> Vec<NamedAlgorithm<P>> {
    let mut all = P::algorithms();
    all.push(best_algorithm());
    all
}

/// The algorithm of `P` that is called `name`.
pub fn algorithm<P: Catalogued>(name: &str) -> Result<NamedAlgorithm<P>> {
    let mut others = Vec::new();
    for algorithm in algorithms::<P>() {
        if algorithm.name == name {
            return Ok(algorithm);
        }
        others.push(algorithm.name);
    }
    Err(no_such_algorithm(P::NAME, name, &others))
}

fn no_such_algorithm(problem: &str, name: &str, known: &[&str]) -> Error {
    match name {
        "" => Error::input(format!("name an algorithm, as in {problem}/{}: {}", known[0], known.join(", "))),
        _ => Error::unknown(&format!("{problem} algorithm"), name, known.iter().copied()),
    }
}

/// The algorithm that the field `algorithm` names, or else the problem's first, as constructions need it.
pub(crate) fn opponent<P: Catalogued>(fields: &Fields) -> Result<Contender<P>> {
    let name = fields.text("algorithm")?.unwrap_or_else(|| algorithms::<P>()[0].name.into());
    algorithm(&name)?.contender(fields)
}
