//! The built-in problems, and what each one lists: parameters, algorithms, constructions and claims.

mod algorithm;
mod construction;
mod picture;
mod survey;

pub use self::algorithm::{Contests, Detail, Details, NamedAlgorithm};
pub use self::construction::Construction;
pub(crate) use self::construction::{MAX_CONSTRUCTED, OPPONENT, Source, Stream, check_length};
pub use self::picture::{Map, Picture};
pub use self::survey::{Cell, Job, Survey, Table};
use crate::exec::Program;
use crate::format::{Fields, Format, Names, plain_text};
use crate::problems::file_caching::FileCaching;
use crate::problems::reconfig::{PrefixPaging, Reconfig};
use crate::problems::threaded::ThreadedCaching;
use crate::problems::weighted::WeightedServer;
use crate::problems::{makespan::Makespan, paging::Paging, server::Server, ski_rental::SkiRental};
use crate::smt::{Sample, Schedules};
use crate::{Claim, Contender, Domain, Error, Instance, Num, Optimum, Problem, Result};

/// Shows `visitor` every built-in problem. A new problem takes one line here.
pub fn visit_problems(visitor: &mut impl Visitor) {
    visitor.visit::<Paging>();
    visitor.visit::<SkiRental>();
    visitor.visit::<Makespan>();
    visitor.visit::<Server>();
    visitor.visit::<FileCaching>();
    visitor.visit::<PrefixPaging>();
    visitor.visit::<Reconfig>();
    visitor.visit::<WeightedServer>();
    visitor.visit::<ThreadedCaching>();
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

/// A file format of one problem's own.
#[derive(Clone, Copy)]
pub struct TextFormat {
    /// Its name for `--format`.
    pub flag: &'static str,
    /// Its name in a sentence.
    pub about: &'static str,
    /// Whether a file that starts with this text is in it.
    pub fits: fn(&str) -> bool,
    /// Turns a file into fields, and adds to the notices for the user.
    pub read: fn(&str, &mut Vec<String>) -> Result<Fields>,
}

/// The usual headings of a trace's column of ids.
const ID_COLUMNS: &[&str] = &[
    "id",
    "obj_id",
    "object_id",
    "key",
    "lbn",
    "page",
    "page_id",
    "block",
    "address",
    "request",
    "requests",
    "point",
    "file",
    "url",
];

/// A way to solve an input: its name, what it gives, and the function, which takes a budget.
/// It returns no schedule if its value is not the cost of one.
pub type Solver<P> =
    (&'static str, &'static str, fn(&Instance<P>, u64) -> Result<Optimum<<P as Problem>::Move>>);

/// A problem that the command line knows.
pub trait Catalogued: Format {
    /// The problem in a sentence.
    const ABOUT: &'static str;
    /// Its parameters.
    const PARAMETERS: &'static [Parameter];

    /// The parameter that one replay may take several values of.
    const SIZE: Option<&str> = None;
    /// Whether the sizes and costs in a trace matter.
    const SIZED: bool = false;
    /// The usual headings of the column that holds a trace's requests.
    const COLUMNS: &[&str] = ID_COLUMNS;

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

    /// Its offline schedules for `requests`, the epilogue included, as a formula for Z3.
    fn schedules(&self, _requests: &[Self::Request]) -> Result<Schedules<Self>> {
        Err(Error::Limit(format!("{} has no formula", Self::NAME)))
    }

    /// Real steps of its algorithms, drawn from `seed`, each with the id of the Z3 proof that must describe it.
    fn samples(_seed: u64) -> Result<Vec<(&'static str, Sample)>> {
        Ok(Vec::new())
    }

    /// Other ways to solve an input, for `opt --method`.
    fn methods() -> Vec<Solver<Self>> {
        Vec::new()
    }

    /// If `opt` is about other resources than the optimum's, those parameters and the words for them.
    fn for_opt(&self) -> Option<(Self, &'static str)> {
        None
    }

    /// The file formats of its own.
    fn text_formats() -> Vec<TextFormat> {
        Vec::new()
    }

    /// The same with the size and the cost of each name in a trace, if it is [`SIZED`](Self::SIZED).
    fn with_objects(self, _objects: Vec<(u64, Num)>, _names: Names) -> Self {
        self
    }

    /// The same with the parameters in `fields`, keeping whatever came from a trace.
    fn resized(&self, fields: &Fields) -> Result<Self> {
        Self::read(fields)
    }

    /// A request as a line of a plain trace, under the header that all its lines share. Not every problem has one.
    fn trace_line(&self, _time: usize, request: &Self::Request) -> Option<(&'static str, String)> {
        let value = self.write_request(request, &Names::default());
        (Self::REQUESTS == "requests" && !value.is_array()).then(|| ("", plain_text(&value)))
    }

    /// A configuration for a report.
    fn picture(&self, config: &Self::Config, names: &Names) -> Picture {
        Picture::Text(self.show_config(config, names))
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
