//! `advsearch hunt`: searches for the worst input, and saves it.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use advsearch_adversaries::{Journal, hunt_with};
use clap::ValueEnum;
use serde_json::{Value, json};

use super::checkpoint::Checkpoint;
use super::input::{self, Input, split_target};
use super::progress::{Goal, showing};
use super::quarry::{Quarry, last_moment};
use super::report::readable;
use super::signals::interruptible;
use super::{Report, exec, export, page, shard, show};
use crate::catalogue::{Catalogued, Task};
use crate::exec::Program;
use crate::files::{OutFile, check_distinct};
use crate::format::{Names, write_problem};
use crate::smt::{self, Z3};
use crate::{
    Basis, Bound, Error, Failure, Hunt, Method, Num, Ratio, Result, Search, Shard, Stop, Verdict, Watch,
    Witness, hunt,
};

const SMT_LENGTH: usize = 6;
const DEFAULT_EVALS: u64 = 200_000;
const DEFAULT_TIME: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Args {
    /// The algorithm to attack, such as paging/lru; with --exec, the problem alone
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

    /// Stop at the first input that refutes the claim
    #[arg(long)]
    fail_fast: bool,

    /// Save progress to this file as it goes, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,

    /// Do part I of N. --evals is then for all parts together, and --out saves this part's result for `merge`
    #[arg(long, value_name = "I/N", value_parser = shard::parse)]
    shard: Option<Shard>,

    #[command(flatten)]
    exec: exec::Args,

    #[command(flatten)]
    export: export::Args,

    #[command(flatten)]
    page: page::Args,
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
    if args.method == Finder::Smt && (args.shard.is_some() || args.checkpoint.is_some()) {
        return Err(Error::input("--method smt takes neither --shard nor --checkpoint"));
    }
    check_distinct(&[
        ("--out", &args.out),
        ("--checkpoint", &args.checkpoint),
        ("--trace", &args.export.trace),
        ("--html", &args.page.html),
    ])?;
    let mut input = Input::with_program(&args.input, &args.exec)?;
    if args.time.is_none() {
        input.program = input.program.as_ref().map(Program::outlasting_deadlines);
    }
    input.run(split_target(&args.target).0, |input| Hunting { args: &args, input })
}

impl Args {
    fn search(&self) -> Search {
        let (evals, time) = match (self.evals, self.time) {
            (None, None) => (DEFAULT_EVALS, Some(DEFAULT_TIME)),
            (evals, time) => (evals.unwrap_or(u64::MAX), time),
        };
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let mut search = Search::of(shard.share(evals).max(1));
        (search.shard, search.until_refuted) = (shard, self.fail_fast);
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

struct Hunting<'a> {
    args: &'a Args,
    input: Input,
}

impl Task for Hunting<'_> {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let Hunting { args, mut input } = self;
        let quarry = Quarry::<P>::new(
            &mut input,
            split_target(&args.target).1,
            args.start.as_deref(),
            args.claim.as_deref(),
        )?;
        let mut out =
            args.out.as_deref().map(|path| OutFile::open(path, input.path.as_deref())).transpose()?;
        let trace = args.export.open(&quarry.start.problem, input.path.as_deref())?;
        let (html, mut worst) = (args.page.open(input.path.as_deref())?, None);
        let mut report = heading(args, &quarry);
        let shard_out = out.take_if(|_| args.shard.is_some());
        let deadline = last_moment(&args.search());
        match search(args, &quarry, &mut report) {
            Ok(found) => {
                worst = found.worst.as_ref().map(|worst| worst.instance.clone());
                conclude(&mut report, args, &quarry, found, out);
            }
            Err(Failure { error, input: None }) => return Err(error),
            Err(Failure { error, input: Some(input) }) => {
                report.complain(&quarry.explain(error, &input, deadline));
                report.line("input", show::requests(&input, &Names::default()));
                let witness = quarry.subject.input(&input);
                show::replay_command(
                    &mut report,
                    &witness,
                    None,
                    (quarry.algorithm.name, quarry.program.as_ref()),
                );
                report.field("witness", witness);
            }
        }
        export::save(trace, worst.as_ref(), &mut report);
        page::save(html, "hunt", &mut report, || Vec::from_iter(worst.map(|input| quarry.story(&input))));
        if let Some(part) = args.shard {
            shard::label(&mut report, part, job(args, &quarry), shard_out);
        }
        Ok(report)
    }
}

/// The settings that a checkpoint or the shards of one hunt must share.
fn job<P: Catalogued>(args: &Args, quarry: &Quarry<P>) -> Value {
    let Quarry { start, contender, claim, .. } = quarry;
    let mut fixed = write_problem(&start.problem);
    fixed.retain(|name, _| !contender.domain().varies(name));
    fixed.extend(quarry.subject.parameters.clone());
    json!({
        "algorithm": quarry.algorithm.name,
        "exec": quarry.program.as_ref().map(|program| program.command()),
        "parameters": fixed,
        "claim": claim.as_ref().map(Bound::to_string),
        "strict": quarry.is_strict() || claim.as_ref().is_some_and(|claim| claim.additive == Some(Num::ZERO)),
        "method": args.method.to_possible_value().map(|method| method.get_name().to_string()),
        "length": args.length,
        "seed": args.seed.to_string(),
    })
}

fn heading<P: Catalogued>(args: &Args, quarry: &Quarry<P>) -> Report {
    let (problem, contender, mut report) = (&quarry.start.problem, &quarry.contender, Report::default());
    report.line("hunt", format!("{} {}", args.target, show::parameters_within(problem, contender.domain())));
    if let Some(claim) = &quarry.claim {
        let origin = if args.claim.is_none() { " (the catalogue's)" } else { "" };
        report.line("claim", format!("{}{origin}", inequality(&claim.read_as(quarry.is_strict()))));
        report.field("claim", claim.to_string());
    }
    if contender.start(problem).is_ok_and(|run| run.algorithm().is_randomized()) {
        report.line("adversary", "oblivious");
        report.field("adversary", "oblivious");
    }
    report
}

fn search<P: Catalogued>(
    args: &Args,
    quarry: &Quarry<P>,
    report: &mut Report,
) -> Result<Hunt<P>, Failure<P>> {
    let (mut job, search) = (job(args, quarry), args.search());
    job["shard"] = format!("{}/{}", search.shard.index(), search.shard.count()).into();
    let checkpoint = args.checkpoint.as_deref().map(|path| Checkpoint::open(path, job)).transpose()?;
    let resume = checkpoint.as_ref().map(Checkpoint::progress).transpose()?.flatten();
    if resume.is_some() {
        report.line("resumed", "from the checkpoint");
        report.field("resumed", true);
    }
    // The hunt goes on when a save fails, since the next one may not, and its result is worth more than the file.
    let last_save = Mutex::new(Ok(()));
    let save = |progress: &_| {
        let saved = checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.save(progress));
        let mut last_save = last_save.lock().unwrap_or_else(PoisonError::into_inner);
        if let (Ok(()), Err(error)) = (&*last_save, &saved) {
            super::notice(&format!("{error}; the hunt goes on"));
        }
        *last_save = saved;
        Ok(())
    };
    let journal = Journal { resume, save: checkpoint.as_ref().map(|_| &save as _) };
    let watch = interruptible();
    let found =
        showing(watch, Goal { unit: "inputs", total: Some(search.evals), time: search.time }, || match args
            .method
        {
            Finder::Smt => Ok(by_z3(args, quarry, watch)?),
            _ => hunt_with(&quarry.start, &quarry.contender, quarry.claim.as_ref(), &search, watch, journal),
        });
    report.attempt(last_save.into_inner().ok());
    found
}

fn conclude<P: Catalogued>(
    report: &mut Report,
    args: &Args,
    quarry: &Quarry<P>,
    found: Hunt<P>,
    out: Option<OutFile>,
) {
    report.verdict(found.verdict, &found.scope);
    report.field("evals", found.evals);
    report.field("seed", args.seed);
    if let Some((length, inputs)) = found.exhausted {
        report.field("exhausted", json!({"length": length, "inputs": inputs}));
    }
    let Some(worst) = &found.worst else { return };
    describe(report, worst, quarry.is_strict(), !quarry.contender.domain().knobs().is_empty());
    let witness = quarry.witness(worst, found.verdict);
    let save = |out: Result<OutFile>, report: &mut Report| {
        let saved = out.and_then(|out| out.save(&witness).map(|()| out.name));
        saved.inspect_err(|error| report.complain(error)).ok()
    };
    let mut file = out.and_then(|out| save(Ok(out), report));
    // A search may have run for hours. If it was interrupted or a save failed, its input is kept even unasked.
    let is_at_risk =
        found.stop == Stop::Interrupted && args.checkpoint.is_none() || !report.complaints.is_empty();
    if file.is_none() && is_at_risk {
        file = save(OutFile::unused("advsearch-witness"), report);
    }
    if let Some(file) = &file {
        report.line("saved", file);
        report.field("saved", file.as_str());
    }
    show::replay_command(report, &witness, file.as_deref(), (quarry.algorithm.name, quarry.program.as_ref()));
    report.field("witness", witness);
}

fn by_z3<P: Catalogued>(args: &Args, quarry: &Quarry<P>, watch: &Watch) -> Result<Hunt<P>> {
    let is_fixed = quarry.contender.domain().knobs().is_empty();
    let contest = quarry.algorithm.fixed_contest.filter(|_| is_fixed).or(quarry.algorithm.contest);
    let contest = contest
        .ok_or_else(|| Error::input("--method smt takes makespan/list, makespan/lpt and file-caching/lll"))?;
    let length = args.length.map_or(SMT_LENGTH, |length| length as usize);
    crate::z3::check_size(&[length; 3])?;
    let (contest, mut z3) = (contest(&quarry.start.problem, length)?, Z3::find()?);
    z3.patience = args.time.unwrap_or(z3.patience);
    let deadline = args.time.and_then(|time| Instant::now().checked_add(time));
    let Quarry { start, contender, claim, .. } = quarry;
    // An input that was given comes first here too. It may be longer than those that Z3 covers.
    if start.size() > 0 && claim.is_some() {
        let mut first = Search::of(1);
        first.time = args.time;
        let given = hunt(start, contender, claim.as_ref(), &first, watch).map_err(|failure| failure.error)?;
        if given.verdict != Verdict::Tested {
            return Ok(given);
        }
    }
    watch.until(deadline, || smt::hunt(&z3, (contest, length), contender, claim.as_ref(), watch))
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
    let is_sampled = matches!(costs.basis, Basis::Sampled { .. });
    let shown = |value: Ratio| match value {
        Ratio::Finite(value) if is_sampled => format!("about {:.4}", value.to_f64()),
        exact => readable(&exact),
    };
    let (alg, opt) = (shown(costs.alg.clone().into()), &costs.opt_upper);
    let opt = if costs.opt_lower == *opt { opt.to_string() } else { format!("at most {opt}") };
    let scope = match (costs.per_turn, strict) {
        (true, _) => " on each turn of the cycle",
        (false, true) => "",
        (false, false) => " on a finite input, which says nothing about the long run",
    };
    let basis = report.basis(&costs.basis);
    report.line("ratio", format!("{}: {alg} against {opt}{scope}{basis}", shown(costs.ratio())));
    report.field("ratio", costs.ratio().to_string());
    if varied {
        report.line("setting", show::parameters(&instance.problem));
    }
    report.line("witness", show::requests(instance, &Names::default()));
}
