//! `advsearch ratio` and `advsearch best`: exact ratios, with certificates.

use std::path::PathBuf;

use advsearch_adversaries::erased::solve;
use advsearch_adversaries::{Mutator, candidate_rng, check_contract, check_long_runs};
use advsearch_model::erased::{self, AnyProblem, typed_instance};
use advsearch_model::{Arena, is_erratic};

use super::input::{self, Input, split_target};
use super::page::{self, Story};
use super::progress::{Goal, showing};
use super::signals::interruptible;
use super::{Report, exec, export, show};
use crate::catalogue::{self, Catalogued, NamedAlgorithm, Task};
use crate::exec::Program;
use crate::files::{OutFile, check_distinct, memory};
use crate::format::{Fields, Names};
use crate::stored::witness_file::Subject;
use crate::{
    Answer, Attack, Bound, Dice, Error, Instance, Limits, Question, Result, Verdict, abilities,
    stored::certificate_file as certificate,
};

#[derive(clap::Args)]
pub struct RatioArgs {
    /// The algorithm, such as paging/clock
    #[arg(value_name = "PROBLEM/ALG")]
    target: String,
    /// Compare it with this online algorithm, in place of the optimum
    #[arg(long, value_name = "ALG")]
    against: Option<String>,
    /// The adversary of a randomized algorithm
    #[arg(long, value_name = "KIND", default_value = "oblivious",
        value_parser = ["oblivious", "adaptive-online", "adaptive-offline"])]
    adversary: String,

    #[command(flatten)]
    exec: exec::Args,

    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct BestArgs {
    /// The problem, such as paging
    problem: String,
    /// Allow randomized algorithms, against an oblivious adversary
    #[arg(long)]
    randomized: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
struct Shared {
    #[command(flatten)]
    input: input::Args,
    /// Save the certificate here
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The most states [default: 50000000, or 200000 where a state is a distribution or a work function]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_states: Option<u32>,
    /// About the most memory, such as 512M or 2GiB; a bare number is MiB [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = memory::parse)]
    memory: Option<usize>,
    /// List every state, and not one for each class under renaming
    #[arg(long)]
    no_symmetry: bool,

    #[command(flatten)]
    export: export::Args,

    #[command(flatten)]
    page: page::Args,
}

struct Exact {
    input: Input,
    shared: Shared,
    /// The fields of the question, as a certificate holds them.
    asked: Fields,
    randomized: bool,
}

pub fn ratio(args: RatioArgs) -> Result<Report> {
    let (problem, algorithm) = split_target(&args.target);
    let program = args.exec.program();
    let algorithm = exec::algorithm_name(algorithm, program.as_ref())?;
    let mut asked = vec![("certificate", "ratio"), ("algorithm", algorithm), ("adversary", &args.adversary)];
    asked.extend(
        args.against
            .as_deref()
            .map(|name| ("against", name.strip_prefix(&format!("{problem}/")).unwrap_or(name))),
    );
    run(problem, &asked, args.shared, false, program)
}

pub fn best(args: BestArgs) -> Result<Report> {
    run(&args.problem, &[("certificate", "best")], args.shared, args.randomized, None)
}

fn run(
    problem: &str,
    asked: &[(&str, &str)],
    shared: Shared,
    randomized: bool,
    program: Option<Program>,
) -> Result<Report> {
    check_distinct(&[
        ("--certificate", &shared.certificate),
        ("--trace", &shared.export.trace),
        ("--html", &shared.page.html),
    ])?;
    let asked = Fields(asked.iter().map(|&(name, value)| (name.into(), value.into())).collect());
    let mut input = Input::open(&shared.input)?;
    input.program = program;
    input.run(problem, |input| Exact { input, shared, asked, randomized })
}

/// What a result about a user's program rests on.
pub const TRUSTED: &str = "; this rests on the program's report that equal states act alike";

/// Refuses a program that is random, that reports no state, or whose states are seen to leave something out.
fn vet<P: Catalogued>(problem: &P, program: &Program, question: &Question<P>) -> Result<()> {
    let trial = Instance::finite(
        problem,
        (0..8).flat_map(|index| Mutator::new(problem, 32).sequence(&mut candidate_rng(0, index))).collect(),
    );
    if is_erratic(&trial, &program.contender()?, 4)? {
        return Err(Error::Limit(
            "the program answers the same input in different ways; `hunt` samples such a one".into(),
        ));
    }
    let mut run = program.trusted()?.start(problem)?;
    run.serve(problem, &trial.requests[0], &mut Dice::seeded(0))?;
    run.identity(problem)
        .map_err(|_| Error::Limit("`ratio` needs a \"state\" in every reply; `hunt` does without".into()))?;
    check_contract(&Arena::new(problem, question, false)?)
}

/// Refuses a program whose states leave out something that shows only late. A proof about it has so many `states`.
pub fn vet_long_runs<P: Catalogued>(problem: &P, program: &Program, states: usize) -> Result<()> {
    check_long_runs(problem, &program.trusted()?, states)
}

impl Task for Exact {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let Exact { mut input, shared, mut asked, randomized } = self;
        let names = [asked.text("algorithm")?, asked.text("against")?];
        let algorithms = names
            .iter()
            .flatten()
            .map(|name| catalogue::entrant::<P>(name, input.program.as_ref(), true))
            .collect::<Result<Vec<_>>>()?;
        let parameters: Vec<_> =
            algorithms.iter().flat_map(|algorithm| algorithm.parameters).copied().collect();
        input.allow::<P>(&parameters, false)?;
        algorithms.iter().for_each(|algorithm| (algorithm.defaults)(&mut input.fields));
        let problem = input.parameters::<P>()?;
        let own = parameters
            .iter()
            .filter_map(|(name, _)| Some((name.to_string(), input.fields.0.get(*name)?.clone())));
        asked.0.extend(own);
        let question = super::question::question::<P>(
            &Fields(input.fields.0.clone().into_iter().chain(asked.0.clone()).collect()),
            input.program.as_ref(),
        )?;
        let watch = interruptible();
        if let Some(program) = &input.program {
            watch.until(None, || vet(&problem, program, &question))?;
        }
        let out = shared
            .certificate
            .as_deref()
            .map(|path| OutFile::open(path, input.path.as_deref()))
            .transpose()?;
        let (trace, html) =
            (shared.export.open(&problem, input.path.as_deref())?, shared.page.open(input.path.as_deref())?);
        let mut limits = Limits::default();
        limits.max_states = shared.max_states.map(|states| states as usize);
        limits.memory =
            shared.memory.or_else(|| memory::total().map(|total| total / 2)).unwrap_or(limits.memory);
        limits.symmetry = !shared.no_symmetry;

        let any = AnyProblem::new(&problem);
        let goal = if randomized {
            crate::Goal::BestRandomized
        } else {
            crate::Goal::Answer(erased::question(&question))
        };
        let mut answer = showing(watch, Goal { unit: "states", ..Goal::default() }, || {
            solve(&any, &goal, &limits, watch)
        })?;
        if let Some(program) = input.program.as_ref().filter(|_| answer.verdict == Verdict::Proved) {
            watch.until(None, || vet_long_runs(&problem, program, answer.states))?;
        }
        answer.scope.extend(input.program.as_ref().map(|_| TRUSTED));
        let mut report = Report::default();
        report.line(
            "question",
            format!(
                "{}; {}",
                super::question::describe::<P>(&asked, &question, randomized),
                show::parameters(&problem)
            ),
        );
        describe(&mut report, &answer, problem.is_strict());
        if let Some(adversary) = asked.0.get("adversary").cloned().or(randomized.then(|| "oblivious".into()))
        {
            report.field("adversary", adversary);
        }
        match (
            answer.certificate.lower.as_ref().map(|lower| (&lower.attack, &lower.ratio)),
            algorithms.as_slice(),
        ) {
            (Some((Attack::Input(witness), ratio)), [algorithm]) => {
                let witness = &typed_instance::<P>(witness);
                let saved = Subject::new(algorithm, &input.fields).forcing(witness, ratio);
                report.line("witness", show::requests(witness, &Names::default()));
                show::replay_command(&mut report, &saved, None, (algorithm.name, input.program.as_ref()));
                report.field("witness", saved);
            }
            (Some((Attack::Input(witness), _)), [algorithm, rival]) => {
                let witness = &typed_instance::<P>(witness);
                report.line("witness", show::requests(witness, &Names::default()));
                show::add_replay(&mut report, replay_both([algorithm, rival], witness, &input));
                report.field("witness", Subject::new(algorithm, &input.fields).input(witness));
            }
            (_, []) => {}
            _ => report.field("witness", ()),
        }
        // Bounds that do not meet are worth keeping, but never in the place of an earlier file.
        if let Some(out) =
            out.filter(|out| answer.verdict == Verdict::Proved || !std::path::Path::new(&out.name).exists())
        {
            match out.save(&certificate::write(
                &crate::stored::Form::of::<P>(),
                &any,
                &asked,
                &answer.certificate,
            )) {
                Ok(()) => report.line("saved", &out.name),
                Err(error) => report.complain(&error),
            }
        }
        let witness = answer.certificate.lower.as_ref().and_then(|lower| {
            if let Attack::Input(input) = &lower.attack { Some(typed_instance::<P>(input)) } else { None }
        });
        let witness = witness.as_ref();
        export::save(trace, witness, &mut report);
        let bound = answer
            .certificate
            .upper
            .as_ref()
            .map(|upper| Bound::with_additive(&upper.ratio, &upper.additive));
        let story = |algorithm: &NamedAlgorithm<P>| {
            let bound = bound.as_ref().filter(|_| algorithms.len() == 1);
            witness.map(|witness| {
                Story::of(
                    (algorithm, &algorithm.contender(&input.fields)?),
                    witness,
                    &Names::default(),
                    bound,
                )
            })
        };
        page::save(html, if algorithms.is_empty() { "best" } else { "ratio" }, &mut report, || {
            algorithms.iter().filter_map(story).collect()
        });
        Ok(report)
    }
}

/// The command that replays an algorithm and its rival. It takes two if the rival has other resources.
fn replay_both<P: Catalogued>(
    [algorithm, rival]: [&NamedAlgorithm<P>; 2],
    witness: &Instance<P>,
    input: &Input,
) -> String {
    let (program, for_rival) = (
        input.program.as_ref(),
        Instance { problem: abilities::offline_view(&witness.problem), ..witness.clone() },
    );
    let mut own = Subject::new(algorithm, &input.fields).input(witness);
    let rivals = Subject::new(rival, &input.fields).input(&for_rival);
    if for_rival.problem.write() == witness.problem.write() {
        own.extend(rivals);
        return show::command(&own, None, &[algorithm.name, rival.name], program);
    }
    let first = show::command(&own, None, &[algorithm.name], program);
    format!("{first} && {}", show::command(&rivals, None, &[rival.name], program))
}

fn describe(report: &mut Report, answer: &Answer<AnyProblem>, strict: bool) {
    let certificate = &answer.certificate;
    report.verdict(answer.verdict, &answer.scope);
    report.bounds(
        "ratio",
        certificate.ratio_lower(),
        certificate.ratio_upper(),
        if strict { ", strictly" } else { "" },
    );
    match &certificate.upper {
        Some(upper) => report.number("additive", &upper.additive, ""),
        None => report.field("additive", ()),
    }
    report.field("states", answer.states);
    report.field("symmetric", certificate.symmetric);
    report.field("strict", strict);
}
