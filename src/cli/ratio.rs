//! `advsearch ratio` and `advsearch best`: exact ratios, with certificates.

use std::path::PathBuf;

use super::input::{self, Input, split_target};
use super::progress::{Goal, interruptible, showing};
use super::{Report, show};
use crate::catalogue::{self, Catalogued, Task, with_problem};
use crate::files::OutFile;
use crate::format::{Fields, Names};
use crate::witness::Subject;
use crate::{Answer, Attack, Limits, Result, Verdict, best_randomized, certificate, solve};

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
    #[arg(long, value_name = "SIZE", value_parser = super::memory::parse)]
    memory: Option<usize>,
    /// List every state, and not one for each class under renaming
    #[arg(long)]
    no_symmetry: bool,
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
    let mut asked = vec![("certificate", "ratio"), ("algorithm", algorithm), ("adversary", &args.adversary)];
    asked.extend(
        args.against
            .as_deref()
            .map(|name| ("against", name.strip_prefix(&format!("{problem}/")).unwrap_or(name))),
    );
    run(problem, &asked, args.shared, false)
}

pub fn best(args: BestArgs) -> Result<Report> {
    run(&args.problem, &[("certificate", "best")], args.shared, args.randomized)
}

fn run(problem: &str, asked: &[(&str, &str)], shared: Shared, randomized: bool) -> Result<Report> {
    let asked = Fields(asked.iter().map(|&(name, value)| (name.into(), value.into())).collect());
    let input = Input::open(&shared.input)?;
    with_problem(&input.problem(Some(problem))?, Exact { input, shared, asked, randomized })
}

impl Task for Exact {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let Exact { mut input, shared, mut asked, randomized } = self;
        let names = [asked.text("algorithm")?, asked.text("against")?];
        let algorithms =
            names.iter().flatten().map(|name| catalogue::algorithm::<P>(name)).collect::<Result<Vec<_>>>()?;
        let parameters: Vec<_> =
            algorithms.iter().flat_map(|algorithm| algorithm.parameters).copied().collect();
        input.allow::<P>(&parameters, false)?;
        algorithms.iter().for_each(|algorithm| (algorithm.defaults)(&mut input.fields));
        let problem = input.parameters::<P>()?;
        let own = parameters
            .iter()
            .filter_map(|(name, _)| Some((name.to_string(), input.fields.0.get(*name)?.clone())));
        asked.0.extend(own);
        let question = certificate::question::<P>(&Fields(
            input.fields.0.clone().into_iter().chain(asked.0.clone()).collect(),
        ))?;
        let out = shared
            .certificate
            .as_deref()
            .map(|path| OutFile::open(path, input.path.as_deref()))
            .transpose()?;
        let mut limits = Limits::default();
        limits.max_states = shared.max_states.map(|states| states as usize);
        limits.memory = shared.memory.or_else(super::memory::half).unwrap_or(limits.memory);
        limits.symmetry = !shared.no_symmetry;

        let watch = interruptible();
        let answer = showing(watch, Goal { unit: "states", ..Goal::default() }, || match randomized {
            true => best_randomized(&problem, &limits, watch),
            false => solve(&problem, &question, &limits, watch),
        })?;
        let mut report = Report::default();
        report.line(
            "question",
            format!(
                "{}; {}",
                certificate::describe::<P>(&asked, &question, randomized),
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
            (Some((Attack::Input(witness), ratio)), [algorithm, rival @ ..]) => {
                let subject = Subject::new(algorithm, &input.fields);
                let saved = if rival.is_empty() {
                    subject.witness(witness, ratio, None)
                } else {
                    subject.input(witness)
                };
                report.line("witness", show::requests(witness, &Names::default()));
                show::replay_command(&mut report, &format!("{}/{}", P::NAME, algorithm.name), &saved, None);
                report.field("witness", saved);
            }
            (_, []) => {}
            _ => report.field("witness", ()),
        }
        // Bounds that do not meet are worth keeping, but never in the place of an earlier file.
        if let Some(out) =
            out.filter(|out| answer.verdict == Verdict::Proved || !std::path::Path::new(&out.name).exists())
        {
            match out.save(&certificate::write(&problem, &asked, &answer.certificate)) {
                Ok(()) => report.line("saved", &out.name),
                Err(error) => report.complain(&error),
            }
        }
        Ok(report)
    }
}

fn describe<P: Catalogued>(report: &mut Report, answer: &Answer<P>, strict: bool) {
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
