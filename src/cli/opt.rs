//! `advsearch opt`: the optimum of one input, with its schedule.

use std::path::Path;

use advsearch_model::{offline_rate, with_epilogue};

use super::input::{self, Input};
use super::progress::waiting;
use super::replay::{BOUNDS, cut};
use super::table::table;
use super::{Report, show};
use crate::catalogue::{Catalogued, Solver, Task, problem_names, with_problem};
use crate::files::memory;
use crate::smt::{self, Z3};
use crate::{BUDGET, Error, Result, Watch, dynamic_program, optimum};

/// How much of a schedule is printed unless all of it is asked for.
const SHOWN_MOVES: usize = 40;
/// About how much memory a move takes once it is written out.
const MOVE_BYTES: usize = 150;

#[derive(clap::Args)]
#[command(override_usage = "advsearch opt [OPTIONS] [PROBLEM] [FILE|KEY=VALUE]...")]
pub struct Args {
    #[command(flatten)]
    input: input::Args,
    /// How to find it: auto (the problem's fastest), dp (the generic dynamic program), smt (Z3), or one that `list` shows
    #[arg(long, default_value = "auto")]
    method: String,

    /// Print the whole schedule, however long
    #[arg(long)]
    steps: bool,
    /// End a cycle after so many turns [default: never; the cost is then for one turn]
    #[arg(long, value_name = "N")]
    turns: Option<usize>,
    /// The most steps of work. Past them the answer is a pair of bounds, or inconclusive
    #[arg(long, value_name = "N", default_value_t = BUDGET)]
    budget: u64,
}

fn solver<P: Catalogued>(name: &str) -> Result<Solver<P>> {
    let general: [Solver<P>; 3] = [
        ("auto", "", |input, budget| optimum(&input.problem, &input.requests, budget)),
        ("dp", "", |input, budget| dynamic_program(&input.problem, &input.requests, budget)),
        ("smt", "", |input, _| {
            smt::optimum(&Z3::find()?, &input.problem, &input.requests, &Watch::default())
        }),
    ];
    let all: Vec<_> = general.into_iter().chain(P::methods()).collect();
    let found = all.iter().find(|solver| solver.0 == name).copied();
    found.ok_or_else(|| {
        Error::unknown(&format!("{} method", P::NAME), name, all.iter().map(|solver| solver.0))
    })
}

pub fn run(mut args: Args, json: bool) -> Result<Report> {
    let words = &mut args.input.words;
    let files = words.iter().filter(|word| !word.to_string_lossy().contains('=')).count();
    let names_problem = |word: &str| {
        let is_bare = !word.contains(['=', '.', '/']) && word != "-" && !Path::new(word).exists();
        problem_names().contains(&word) && (files > 1 || !Path::new(word).is_file())
            || is_bare && words.len() > 1
    };
    let named =
        words.first().and_then(|word| word.to_str()).filter(|word| names_problem(word)).map(String::from);
    words.drain(..usize::from(named.is_some()));
    let input = Input::open(&args.input)?;
    with_problem(&input.problem(named.as_deref())?, Opt { args, input, json })
}

struct Opt {
    args: Args,
    input: Input,
    json: bool,
}

impl Task for Opt {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let Opt { args, mut input, .. } = self;
        input.allow::<P>(&[], true)?;
        let (instance, names) = waiting("reading", || input.instance::<P>())?;
        let (mut instance, (method, about, solve)) = (cut(instance, args.turns)?, solver::<P>(&args.method)?);
        let mut report = Report::default();
        show::input(&mut report, &instance, input.reading.as_ref(), None);
        report.field("method", method);
        if !about.is_empty() {
            report.line("method", about);
        }
        if let Some((problem, resources)) = instance.problem.for_opt() {
            instance.problem = problem;
            report.line("resources", resources);
            report.field("resources", resources);
        }
        let problem = &instance.problem;
        report.field("per_turn", instance.is_endless());
        if instance.is_endless() {
            if args.method != "auto" {
                return Err(Error::input("--method needs a finite input: end the cycle with --turns N"));
            }
            let (lower, upper) = offline_rate(&instance, args.budget)?;
            report.bounds("opt", lower, upper, " a turn, in the long run");
            return Ok(report);
        }
        let best = waiting("solving", || solve(&instance, args.budget))?;
        let ran_out = !best.is_exact() && !best.schedule.is_empty();
        let note = if ran_out { BOUNDS } else { "" };
        report.bounds("opt", best.lower, best.upper, note);
        let requests = with_epilogue(problem, &instance.requests);
        let steps = requests.iter().zip(&best.schedule).filter(|(request, _)| !problem.is_setup(request));
        let count = steps.clone().count();
        let shown = if args.steps { count } else { count.min(SHOWN_MOVES) };
        let listed = if self.json { count } else { shown };
        let bytes = listed * if args.steps { 4 * MOVE_BYTES } else { MOVE_BYTES };
        if let Err(error) = memory::afford(bytes, "printing the whole schedule") {
            report.complain(&error);
            return Ok(report);
        }
        let written = steps.take(listed);
        let (requests, moves): (Vec<_>, Vec<_>) =
            written.map(|(request, action)| (request, problem.show_move(action, &names))).unzip();
        let row = |step: usize| {
            vec![(step + 1).to_string(), problem.show_request(requests[step], &names), moves[step].clone()]
        };
        report.text +=
            &format!("\n{}", table(&["step", "request", "move"], &Vec::from_iter((0..shown).map(row))));
        if shown < count {
            report.text += &format!("... and {} more; --steps prints them all\n", count - shown);
        }
        report.field("schedule", moves);
        Ok(report)
    }
}
