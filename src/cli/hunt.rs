//! `advsearch hunt`: searches for the worst input, and saves it.

use std::path::PathBuf;
use std::time::Duration;

use advsearch_adversaries::first_setting;

use super::input::{self, Input, split_target};
use super::progress::{Goal, interruptible, showing};
use super::report::readable;
use super::{Report, show};
use crate::catalogue::{self, Catalogued, NamedAlgorithm, Task, with_problem};
use crate::files::OutFile;
use crate::format::Names;
use crate::smt::{self, Z3};
use crate::witness::Subject;
use crate::{
    Bound, Contender, Domain, Error, Failure, Hunt, Instance, Method, Result, Search, Stop, Watch, Witness,
    hunt,
};

const SMT_LENGTH: usize = 6;
const DEFAULT_EVALS: u64 = 200_000;
const DEFAULT_TIME: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Args {
    /// The algorithm to attack, such as paging/lru
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    #[command(flatten)]
    input: input::Args,
    /// The bound to test: a ratio such as `k`, or `k*opt + 4` [default: the catalogue's, if any]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    claim: Option<String>,
    /// How long to search, such as 30s or 5m [default: 10s, or no limit with --evals]
    #[arg(long, value_parser = parse_time)]
    time: Option<Duration>,
    /// How many inputs to try [default: 200000, or no limit with --time]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evals: Option<u64>,
    /// The seed of all random choices
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Save the worst input here
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Begin with this construction, built against the algorithm
    #[arg(long, value_name = "NAME")]
    start: Option<String>,

    /// How to find inputs
    #[arg(long, value_enum, default_value_t = Finder::Guided)]
    method: Finder,
    /// The most requests in an input, an opening or a cycle [default: from the parameters, or 6 for Z3]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    length: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Finder {
    /// Short inputs and the cruel adversary, and then mutations of the worst so far
    Guided,
    /// Every input up to --length
    Exhaustive,
    /// Always the request that is dearest right now
    Cruel,
    /// Z3, over all real sizes or costs, up to --length
    Smt,
}

/// Reads a duration. A bare number is seconds.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "expected a time above zero, such as 500ms, 30s or 5m".into())
}

pub fn run(args: Args) -> Result<Report> {
    let input = Input::open(&args.input)?;
    with_problem(&input.problem(Some(split_target(&args.target).0))?, Hunting { args, input })
}

impl Args {
    fn search(&self) -> Search {
        let (evals, time) = match (self.evals, self.time) {
            (None, None) => (DEFAULT_EVALS, Some(DEFAULT_TIME)),
            (evals, time) => (evals.unwrap_or(u64::MAX), time),
        };
        let mut search = Search::of(evals);
        (search.time, search.seed, search.length) =
            (time, self.seed, self.length.map(|length| length as usize));
        search.method = match self.method {
            Finder::Guided | Finder::Smt => Method::Guided,
            Finder::Exhaustive => Method::Exhaustive,
            Finder::Cruel => Method::Cruel,
        };
        search
    }
}

struct Hunting {
    args: Args,
    input: Input,
}

impl Task for Hunting {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let Hunting { args, mut input } = self;
        let name = split_target(&args.target).1;
        let construction = args
            .start
            .as_deref()
            .map(|start| catalogue::construction::<P>(start.rsplit('/').next().unwrap_or(start)));
        let construction = construction.transpose()?;
        let extra = construction.as_ref().map_or(&[][..], |construction| construction.parameters);
        let (algorithm, contender) = input.algorithm::<P>(name, extra, construction.is_none())?;
        let (start, open) = match construction {
            Some(construction) => {
                (construction.build(&input.fields.or(&[("algorithm", name)]))?, Domain::default())
            }
            None if input.has_requests::<P>() => (input.instance()?.0, Domain::default()),
            None => {
                let (problem, open) = P::open(&input.fields).map_err(|error| input.in_fields(error))?;
                (Instance::finite(&problem, Vec::new()), open)
            }
        };
        let (claim, contender) = claim(&args, &algorithm, &start, contender.within(open))?;
        let problem = &start.problem;
        let out = args.out.as_deref().map(|path| OutFile::open(path, input.path.as_deref())).transpose()?;
        let subject = Subject::new(&algorithm, &input.fields);
        let strict = contender.is_judged_strictly(problem);

        let mut report = Report::default();
        report.line(
            "hunt",
            format!("{} {}", args.target, show::parameters_within(problem, contender.domain())),
        );
        if let Some(claim) = &claim {
            let origin = if args.claim.is_none() { " (the catalogue's)" } else { "" };
            report.line("claim", format!("{}{origin}", inequality(&claim.read_as(strict))));
            report.field("claim", claim.to_string());
        }
        if contender.start(problem).is_ok_and(|run| run.algorithm().is_randomized()) {
            report.line("adversary", "oblivious; costs are exact expectations");
            report.field("adversary", "oblivious");
        }
        let (watch, search) = (interruptible(), args.search());
        let goal = Goal { unit: "inputs", total: Some(search.evals), time: search.time };
        let hunted = showing(watch, goal, || match args.method {
            Finder::Smt => Ok(by_z3(&args, &algorithm, problem, &contender, claim.as_ref(), watch)?),
            _ => hunt(&start, &contender, claim.as_ref(), &search, watch),
        });
        let found = match hunted {
            Ok(found) => found,
            Err(Failure { error, input: None }) => return Err(error),
            Err(Failure { error, input: Some(input) }) => {
                report.complain(&error);
                report.line("input", show::requests(&input, &Names::default()));
                report.field("witness", subject.input(&input));
                return Ok(report);
            }
        };
        report.verdict(found.verdict, &found.scope);
        report.field("evals", found.evals);
        report.field("seed", search.seed);
        let Some(worst) = &found.worst else { return Ok(report) };
        describe(&mut report, worst, strict, !contender.domain().knobs().is_empty());

        let witness = subject.witness(
            &worst.instance,
            &worst.costs.ratio(),
            claim.as_ref().map(|c| (c, found.verdict)),
        );
        // An interrupted search may have run for hours, so its input is kept even if no file was asked for.
        let rescue = || (found.stop == Stop::Interrupted).then(|| OutFile::unused("advsearch-witness"));
        let saved =
            out.map(Ok).or_else(rescue).map(|out| out.and_then(|out| out.save(&witness).map(|()| out.name)));
        let file = saved.transpose().unwrap_or_else(|error| {
            report.complain(&error);
            None
        });
        if let Some(file) = &file {
            report.line("saved", file);
            report.field("saved", file.as_str());
        }
        show::replay_command(&mut report, &args.target, &witness, file.as_deref());
        report.field("witness", witness);
        Ok(report)
    }
}

/// The bound to test, and the algorithm within that bound's hypothesis.
fn claim<P: Catalogued>(
    args: &Args,
    algorithm: &NamedAlgorithm<P>,
    start: &Instance<P>,
    contender: Contender<P>,
) -> Result<(Option<Bound>, Contender<P>)> {
    if let Some(text) = &args.claim {
        let mut variables = start.problem.variables();
        variables.retain(|(name, _)| !contender.domain().varies(name));
        return Ok((Some(Bound::parse(text, &variables).map_err(|error| error.at("--claim"))?), contender));
    }
    let bound = algorithm.bound;
    let hypothesis = (algorithm.hypothesis)().assuming(move |problem| bound(problem).is_some());
    let assumed = contender.clone().within(hypothesis.clone());
    Ok(match first_setting(assumed.domain(), &start.problem) {
        Ok(problem) if hypothesis.contains(&Instance { problem: problem.clone(), ..start.clone() }) => {
            let claim = bound(&problem);
            (
                claim.clone(),
                assumed.within(Domain::default().assuming(move |problem| bound(problem) == claim)),
            )
        }
        _ => (None, contender),
    })
}

fn by_z3<P: Catalogued>(
    args: &Args,
    algorithm: &NamedAlgorithm<P>,
    problem: &P,
    contender: &Contender<P>,
    claim: Option<&Bound>,
    watch: &Watch,
) -> Result<Hunt<P>> {
    let contest = algorithm
        .contest
        .ok_or_else(|| Error::input("--method smt takes makespan/list, makespan/lpt and file-caching/lll"))?;
    let length = args.length.map_or(SMT_LENGTH, |length| length as usize);
    smt::check_size(&[length; 3])?;
    let (contest, mut z3) = (contest(problem, length)?, Z3::find()?);
    z3.patience = args.time.unwrap_or(z3.patience);
    smt::hunt(&z3, (contest, length), contender, claim, watch)
}

fn inequality(claim: &Bound) -> String {
    match claim.additive {
        Some(_) => format!("alg <= {claim}"),
        None => format!("alg <= {claim}*opt + some constant"),
    }
}

fn describe<P: Catalogued>(
    report: &mut Report,
    Witness { instance, costs }: &Witness<P>,
    strict: bool,
    varied: bool,
) {
    let (alg, opt) = (readable(&costs.alg.clone().into()), &costs.opt_upper);
    let opt = if costs.opt_lower == *opt { opt.to_string() } else { format!("at most {opt}") };
    let scope = match (costs.per_turn, strict) {
        (true, _) => " on each turn of the cycle",
        (false, true) => "",
        (false, false) => " on a finite input, which says nothing about the long run",
    };
    report.line("ratio", format!("{}: {alg} against {opt}{scope}", readable(&costs.ratio())));
    report.field("ratio", costs.ratio().to_string());
    if varied {
        report.line("setting", show::parameters(&instance.problem));
    }
    report.line("witness", show::requests(instance, &Names::default()));
}
