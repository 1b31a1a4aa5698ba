//! The built-in problems, and what each one lists: parameters, algorithms, constructions and claims.

mod algorithm;
mod survey;

pub use self::algorithm::{Detail, Details, NamedAlgorithm};
pub use self::survey::{Cell, Job, Survey, Table};
use crate::format::{Fields, Format};
use crate::problems::file_caching::FileCaching;
use crate::problems::reconfig::{PrefixPaging, Reconfig};
use crate::problems::{makespan::Makespan, paging::Paging, server::Server, ski_rental::SkiRental};
use crate::{Claim, Contender, Domain, Error, Instance, Result};

/// Shows `visitor` every built-in problem. A new problem takes one line here.
pub fn visit_problems(visitor: &mut impl Visitor) {
    visitor.visit::<Paging>();
    visitor.visit::<SkiRental>();
    visitor.visit::<Makespan>();
    visitor.visit::<Server>();
    visitor.visit::<FileCaching>();
    visitor.visit::<PrefixPaging>();
    visitor.visit::<Reconfig>();
}

/// Work that is written once for any problem.
pub trait Visitor {
    /// Does the work for `P`.
    fn visit<P: Catalogued>(&mut self);
}

/// Work for one problem, which is chosen by name.
pub trait Task {
    /// What the work gives.
    type Output;

    /// Does the work for `P`.
    fn run<P: Catalogued>(self) -> Result<Self::Output>;
}

/// Does `task` for the problem that is called `name`.
pub fn with_problem<T: Task>(name: &str, task: T) -> Result<T::Output> {
    struct Dispatch<'a, T: Task>(&'a str, Option<T>, Result<T::Output>);

    impl<T: Task> Visitor for Dispatch<'_, T> {
        fn visit<P: Catalogued>(&mut self) {
            if let Some(task) = self.1.take_if(|_| self.0 == P::NAME) {
                self.2 = task.run::<P>();
            }
        }
    }

    let mut dispatch = Dispatch(name, Some(task), Err(Error::unknown("problem", name, problem_names())));
    visit_problems(&mut dispatch);
    dispatch.2
}

/// The name of every built-in problem.
pub fn problem_names() -> Vec<&'static str> {
    struct Collect(Vec<&'static str>);

    impl Visitor for Collect {
        fn visit<P: Catalogued>(&mut self) {
            self.0.push(P::NAME);
        }
    }

    let mut names = Collect(Vec::new());
    visit_problems(&mut names);
    names.0
}

/// Every field that an instance or a witness of `P` may have.
pub fn stored_fields<P: Catalogued>() -> Vec<&'static str> {
    let of_algorithms = algorithms::<P>().into_iter().flat_map(|algorithm| algorithm.parameters);
    let parameters = P::PARAMETERS.iter().chain(of_algorithms).map(|(name, _)| *name);
    parameters.chain(["version", "problem", P::REQUESTS, "cycle", "finding"]).collect()
}

/// A parameter's name and meaning.
pub type Parameter = (&'static str, &'static str);

/// A problem that the command line knows.
pub trait Catalogued: Format {
    /// The problem in a sentence.
    const ABOUT: &'static str;
    /// Its parameters.
    const PARAMETERS: &'static [Parameter];

    /// Its algorithms.
    fn algorithms() -> Vec<NamedAlgorithm<Self>>;

    /// Its named inputs.
    fn constructions() -> Vec<Construction<Self>>;

    /// The statements about it that `check` runs.
    fn claims() -> Vec<Claim<Self>>;

    /// The parameters for a hunt, which varies those that it may and that `fields` leaves out.
    fn open(fields: &Fields) -> Result<(Self, Domain<Self>)> {
        Ok((Self::read(fields)?, Domain::default()))
    }

    /// The experiments on it that `survey` runs.
    fn surveys() -> Vec<Survey> {
        Vec::new()
    }
}

/// The algorithms of `P`, and the one that every problem has.
pub fn algorithms<P: Catalogued>() -> Vec<NamedAlgorithm<P>> {
    P::algorithms().into_iter().chain([crate::certificate::best_algorithm()]).collect()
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

/// The construction of `P` that is called `name`.
pub fn construction<P: Catalogued>(name: &str) -> Result<Construction<P>> {
    let found = P::constructions().into_iter().find(|construction| construction.name == name);
    found.ok_or_else(|| {
        Error::unknown("construction", name, P::constructions().iter().map(|known| known.name))
    })
}

/// The algorithm that the field `algorithm` names, or else the problem's first, as constructions need it.
pub(crate) fn opponent<P: Catalogued>(fields: &Fields) -> Result<Contender<P>> {
    let name = fields.text("algorithm")?.unwrap_or_else(|| P::algorithms()[0].name.into());
    algorithm(&name)?.contender(fields)
}

/// A named input in the catalogue.
#[non_exhaustive]
pub struct Construction<P: Catalogued> {
    /// Its name after `PROBLEM/`.
    pub name: &'static str,
    /// What it is, in a sentence.
    pub about: &'static str,
    /// Parameters beside the problem's.
    pub parameters: &'static [Parameter],
    /// Builds it from the problem's parameters and its own.
    pub build: fn(&Fields) -> Result<Instance<P>>,
}

/// The most requests that a construction writes.
pub(crate) const MAX_CONSTRUCTED: usize = 10_000_000;

/// The parameter that names a construction's opponent.
pub(crate) const OPPONENT: Parameter =
    ("algorithm", "the algorithm to work against (default: the problem's first)");

impl<P: Catalogued> Construction<P> {
    /// A construction that `build` makes from its `parameters`.
    pub fn new(
        name: &'static str,
        about: &'static str,
        parameters: &'static [Parameter],
        build: fn(&Fields) -> Result<Instance<P>>,
    ) -> Self {
        Construction { name, about, parameters, build }
    }

    /// The cruel adversary, which any problem can list.
    pub fn cruel() -> Self {
        const PARAMETERS: &[Parameter] =
            &[OPPONENT, ("length", "the most requests (default: what a hunt uses)")];
        Self::new("cruel", "Always the request that is dearest for the algorithm", PARAMETERS, |fields| {
            let problem = P::read(fields)?;
            let length = fields.whole_or("length", 0..=MAX_CONSTRUCTED, problem.search_hints().length)?;
            check_length(length.max(problem.search_hints().length))?;
            let start = Instance::finite(&problem, Vec::new());
            crate::cruel(start, &opponent(fields)?, &problem.requests().menu(), length, false, &|| false)
        })
    }
}

/// Refuses to build an input of more than [`MAX_CONSTRUCTED`] requests.
pub(crate) fn check_length(length: usize) -> Result<()> {
    if length > MAX_CONSTRUCTED {
        return Err(Error::input(format!(
            "the input would have {length} requests; the most is {MAX_CONSTRUCTED}"
        )));
    }
    Ok(())
}
