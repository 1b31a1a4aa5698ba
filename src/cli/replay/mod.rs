//! `advsearch replay`: one input, and one or more algorithms at one or more sizes against the optimum.

mod compare;
mod costs;
mod stretch;

use std::path::PathBuf;

use serde_json::Value;

pub use self::costs::BOUNDS;
use super::input::{self, Input, split_target};
use super::page::{self, Story};
use super::progress::waiting;
use super::walk::Walk;
use super::{Report, exec, export, show, steps};
use crate::catalogue::{self, Catalogued, EXEC, NamedAlgorithm, Task, check_length};
use crate::files::{OutFile, check_distinct};
use crate::format::{Fields, Names, read_list};
use crate::stored::witness_file::Subject;
use crate::{BUDGET, Bound, Contender, Error, Estimate, Instance, Problem, Result};

const MAX_SIZES: usize = 1000;
/// How many turns of a cycle `--steps` shows.
const SHOWN_TURNS: usize = 3;

#[derive(clap::Args)]
pub struct Args {
    /// The algorithm to run, such as paging/lru, or several, as in paging/lru,arc
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    #[command(flatten)]
    input: input::Args,
    /// Show each move, its cost and the potential
    #[arg(long)]
    steps: bool,
    /// End a cycle after so many turns [default: never; costs are then for one turn]
    #[arg(long, value_name = "N")]
    turns: Option<usize>,
    /// A bound to test on this input, such as `k*opt + 4`
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    claim: Option<String>,
    /// How many runs to sample, where a randomized algorithm's expectation is too large to find exactly
    #[arg(long, value_name = "N", default_value_t = 30,
        value_parser = clap::value_parser!(u32).range(Estimate::MIN_RUNS as i64..=10_000_000))]
    runs: u32,
    /// The seed of sampled runs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The most steps of work on an optimum or an expectation
    #[arg(long, value_name = "N", default_value_t = BUDGET)]
    budget: u64,

    /// Print the table of results, or of --steps, as CSV
    #[arg(long)]
    csv: bool,

    /// Find the stretch where the algorithm loses most to the optimum, and shrink it to a witness
    #[arg(long)]
    worst_stretch: bool,

    /// How many requests that stretch has [default: a hundredth of the input, or more for a large cache]
    #[arg(long, value_name = "N", requires = "worst_stretch")]
    window: Option<std::num::NonZeroUsize>,

    /// Save that witness here
    #[arg(long, value_name = "FILE", requires = "worst_stretch")]
    out: Option<PathBuf>,

    #[command(flatten)]
    exec: exec::Args,

    #[command(flatten)]
    export: export::Args,

    #[command(flatten)]
    page: page::Args,
}

pub fn run(args: Args) -> Result<Report> {
    check_distinct(&[("--out", &args.out), ("--trace", &args.export.trace), ("--html", &args.page.html)])?;
    let problem = split_target(&args.target).0.to_string();
    Input::with_program(&args.input, &args.exec)?.run(&problem, |input| Replay { args, input })
}

struct Replay {
    args: Args,
    input: Input,
}

/// One algorithm at one setting of the parameters.
struct Entrant<P: Catalogued> {
    algorithm: NamedAlgorithm<P>,
    contender: Contender<P>,
    problem: P,
    claim: Option<Bound>,
    subject: Subject,
}

/// The input, and for each size, the entrant of each algorithm.
struct Field<P: Catalogued> {
    instance: Instance<P>,
    names: Names,
    heats: Vec<Vec<Entrant<P>>>,
}

impl Replay {
    fn algorithms<P: Catalogued>(&self) -> Result<Vec<NamedAlgorithm<P>>> {
        let (program, typed) = (self.input.program.as_ref(), split_target(&self.args.target).1);
        let names = typed.split(',').map(|name| name.strip_prefix(&format!("{}/", P::NAME)).unwrap_or(name));
        let names =
            names.filter(|name| program.is_none() || !["", EXEC].contains(name)).chain(program.map(|_| EXEC));
        names.map(|name| catalogue::entrant(name, program, false)).collect()
    }

    /// The values of the size, if there are several.
    fn sizes<P: Catalogued>(&self) -> Result<Vec<Option<(&'static str, Value)>>> {
        let is_list =
            |value: &&Value| value.is_array() || value.as_str().is_some_and(|text| text.contains(','));
        let Some((name, list)) =
            P::SIZE.and_then(|name| Some((name, self.input.fields.0.get(name).filter(is_list)?)))
        else {
            return Ok(vec![None]);
        };
        let sizes = read_list(list, |size| Ok(Some((name, size.clone()))))?;
        if (1..=MAX_SIZES).contains(&sizes.len()) {
            Ok(sizes)
        } else {
            Err(Error::input(format!("`{name}` takes from 1 to {MAX_SIZES} values")))
        }
    }

    /// Checks every algorithm and size, and only then reads the input, once.
    fn field<P: Catalogued>(&mut self) -> Result<Field<P>> {
        let parameters = Vec::from_iter(
            self.algorithms::<P>()?.iter().flat_map(|algorithm| algorithm.parameters).copied(),
        );
        self.input.allow::<P>(&parameters, true)?;
        let sizes = self.sizes::<P>()?;
        let mut plans = Vec::new();
        for size in sizes {
            self.input.fields.0.extend(size.map(|(name, value)| (name.into(), value)));
            let plan = |algorithm: NamedAlgorithm<P>| {
                let mut fields: Fields = self.input.fields.clone();
                (algorithm.defaults)(&mut fields);
                let contender = P::read(&fields)
                    .and_then(|_| algorithm.contender(&fields))
                    .map_err(|error| self.input.in_fields(error))?;
                Ok((algorithm, contender, fields))
            };
            plans.push(self.algorithms()?.into_iter().map(plan).collect::<Result<Vec<_>>>()?);
        }
        let (instance, names) = waiting("reading", || self.input.instance::<P>())?;
        let mut instance = cut(instance, self.args.turns)?;
        let enter = |(algorithm, contender, fields): (NamedAlgorithm<P>, Contender<P>, Fields)| {
            let problem = instance.problem.resized(&fields)?;
            let claim =
                self.args.claim.as_deref().map(|text| {
                    Bound::parse(text, &problem.variables()).map_err(|error| error.at("--claim"))
                });
            let claim = claim.transpose()?.map(|claim| claim.read_as(contender.is_judged_strictly(&problem)));
            Ok(Entrant { subject: Subject::new(&algorithm, &fields), algorithm, contender, problem, claim })
        };
        let heats: Vec<Vec<_>> =
            plans.into_iter().map(|heat| heat.into_iter().map(enter).collect()).collect::<Result<_>>()?;
        instance.problem = heats[0][0].problem.clone();
        Ok(Field { instance, names, heats })
    }
}

impl Task for Replay {
    type Output = Report;

    fn run<P: Catalogued>(mut self) -> Result<Report> {
        let read = self.input.path.clone();
        let out = self.args.out.as_deref().map(|path| OutFile::open(path, read.as_deref())).transpose()?;
        let html = self.args.page.open(read.as_deref())?;
        let Field { instance, names, heats } = self.field::<P>()?;
        let (args, first, is_single) = (&self.args, &heats[0][0], heats.len() * heats[0].len() == 1);
        let trace = args.export.open(&instance.problem, read.as_deref())?;
        if !is_single && (args.steps || args.worst_stretch) {
            return Err(Error::input("--steps and --worst-stretch take one algorithm at one size"));
        }
        let mut report = Report::default();
        if args.steps {
            let shown = cut(instance.clone(), Some(SHOWN_TURNS))?;
            let potential =
                (first.algorithm.potential)(&first.problem).map(|potential| (potential, usize::MAX));
            let walk =
                Walk { potential, details: first.algorithm.details, ..first.walk(&shown.requests, args) };
            steps::add(&mut report, &walk, &names, args.csv)?;
        }
        let varied = P::SIZE.filter(|_| heats.len() > 1);
        show::input(&mut report, &instance, self.input.reading.as_ref(), varied);
        let results = waiting("replaying", || costs::measure_all(&instance, &heats, args))?;
        compare::add(&mut report, results, P::SIZE, instance.requests.len(), args.csv && !args.steps);
        let witness = args
            .worst_stretch
            .then(|| waiting("shrinking", || stretch::add(&mut report, &instance, first, args, out)));
        let witness = witness.transpose()?.flatten();
        export::save(trace, if args.worst_stretch { witness.as_ref() } else { Some(&instance) }, &mut report);
        let stories = || {
            let (bound, plain) =
                (first.claim.clone().or((first.algorithm.bound)(&first.problem)), Names::default());
            let inputs = is_single
                .then_some((&instance, &names))
                .into_iter()
                .chain(witness.iter().map(|witness| (witness, &plain)));
            inputs
                .map(|(input, names)| {
                    Story::of((&first.algorithm, &first.contender), input, names, bound.as_ref())
                })
                .collect()
        };
        page::save(html, "replay", &mut report, stories);
        Ok(report)
    }
}

impl<P: Catalogued> Entrant<P> {
    fn walk<'a>(&'a self, requests: &'a [P::Request], args: &Args) -> Walk<'a, P> {
        Walk {
            problem: &self.problem,
            requests,
            contender: &self.contender,
            potential: None,
            details: None,
            seed: args.seed,
            budget: args.budget,
        }
    }
}

/// `instance` with its cycle ended after `turns` turns, if they are given.
pub fn cut<P: Problem>(instance: Instance<P>, turns: Option<usize>) -> Result<Instance<P>> {
    let Some(turns) = turns.filter(|_| instance.is_endless()) else { return Ok(instance) };
    check_length(turns.saturating_mul(instance.cycle.len()))?;
    Ok(Instance::finite(&instance.problem, instance.unrolled(turns)))
}
