//! The optimum of one input, with its schedule.

use super::given::{Given, InputSummary, cut};
use super::monitor::Monitor;
use super::source::Source;
use crate::catalogue::Catalogue;
use crate::erased::Listed;
use crate::files::memory;
use crate::{BUDGET, Error, Num, Result};

/// How much of a schedule the table has unless all of it is asked for.
const SHOWN_STEPS: usize = 40;
/// About how much memory a move takes once it is written out.
const MOVE_BYTES: usize = 150;

/// The settings of [`opt`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OptJob {
    /// The problem's name, unless the file says it.
    pub problem: Option<String>,
    /// The input.
    pub source: Source,
    /// `auto` for the problem's fastest, `dp` for the generic dynamic program, `smt` for Z3, or one of the problem's own.
    pub method: String,
    /// After how many turns a cycle ends. Without it, the cost is for one turn.
    pub turns: Option<usize>,
    /// The most steps of work. Past them the answer is a pair of bounds, or a limit.
    pub budget: u64,
    /// Whether the result has every move, and not only those of the text's table. The default is true.
    pub whole_schedule: bool,
    /// Whether that table has every step, and not only the first 40.
    pub whole_table: bool,
}

impl OptJob {
    /// By the problem's fastest method.
    pub fn new(problem: Option<&str>, source: Source) -> OptJob {
        OptJob {
            problem: problem.map(String::from),
            source,
            method: "auto".into(),
            turns: None,
            budget: BUDGET,
            whole_schedule: true,
            whole_table: false,
        }
    }
}

/// The optimum of one input, or bounds on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OptResult {
    /// What was read.
    pub input: InputSummary,
    /// The optimum is at least this. For an input with a cycle, both bounds are for one turn.
    pub lower: Num,
    /// The optimum is at most this.
    pub upper: Num,
    /// The moves that cost `upper`, in words, unless they would not fit in memory. A cycle has none.
    pub schedule: Result<Vec<String>>,

    pub(crate) method: Listed,
    /// The resources that it is about, if they are not the optimum's.
    pub(crate) resources: Option<&'static str>,
    /// Whether the bounds are apart because the budget ran out.
    pub(crate) ran_out: bool,
    /// The requests of the table.
    pub(crate) requests: Vec<String>,
    /// How many steps there are in all.
    pub(crate) length: usize,
}

/// Finds the optimum of one input.
pub fn opt(catalogue: &Catalogue, job: &OptJob, monitor: &dyn Monitor) -> Result<OptResult> {
    let mut given = Given::open(catalogue, job.problem.as_deref(), &job.source)?;
    given.allow(&[], true)?;
    let (input, names) = monitor.waiting("reading", || given.input())?;
    let (input, method) = (cut(input, job.turns)?, (given.entry.method)(&job.method)?);
    let summary = given.summary(&input, &[]);
    let (input, resources) = input.for_opt().map_or((input, None), |(input, words)| (input, Some(words)));
    let bounded = |(lower, upper)| OptResult {
        input: summary,
        lower,
        upper,
        schedule: Ok(Vec::new()),
        method,
        resources,
        ran_out: false,
        requests: Vec::new(),
        length: 0,
    };
    if input.is_endless() {
        return match method.name {
            "auto" => input.offline_rate(job.budget).map(bounded),
            _ => Err(Error::input("--method needs a finite input: end the cycle with --turns N")),
        };
    }
    let solved = monitor.waiting("solving", || input.solve(method.name, job.budget))?;
    let length = solved.schedule.length();
    let shown = if job.whole_table { length } else { length.min(SHOWN_STEPS) };
    let listed = if job.whole_schedule { length } else { shown };
    let bytes = listed * if job.whole_table { 4 * MOVE_BYTES } else { MOVE_BYTES };
    let schedule =
        memory::afford(bytes, "printing the whole schedule").map(|()| solved.schedule.moves(listed, &names));
    let requests = solved.schedule.requests(if schedule.is_ok() { shown } else { 0 }, &names);
    Ok(OptResult {
        schedule,
        ran_out: solved.ran_out,
        requests,
        length,
        ..bounded((solved.lower, solved.upper))
    })
}
