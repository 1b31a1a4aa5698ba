//! Exact ratios, with certificates.

mod job;
pub(super) mod vetting;

use std::path::Path;

use advsearch_adversaries::erased::check_long_runs;
use advsearch_model::erased::AnyProblem;

pub use self::job::{BestJob, ExactOptions, RatioJob};
use super::given::Given;
use super::monitor::{Extent, Monitor};
use super::outputs::{Outputs, open_trace};
use super::program::{algorithm_name, explained};
use super::question::{self, TRUSTED};
use super::source::split_target;
use super::story::Story;
use super::witness::WitnessFile;
use super::words::{self, replay_command};
use crate::catalogue::Catalogue;
use crate::erased::{Asked, Input, Player};
use crate::exec::Program;
use crate::files::{OutFile, check_distinct};
use crate::format::{Fields, Names};
use crate::stored::certificate_file;
use crate::{Adversary, Attack, Bound, Certificate, Num, Ratio, Result, Verdict};

/// An exact ratio, or bounds on it. Both have been verified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExactResult {
    /// What was asked, in words.
    pub question: String,
    /// `Proved` if the bounds meet, and otherwise `Inconclusive`.
    pub verdict: Verdict,
    /// What the verdict covers, or what stood in the way.
    pub scope: String,
    /// The ratio is at least this.
    pub lower: Ratio,
    /// The ratio is at most this.
    pub upper: Ratio,
    /// The additive constant that goes with a finite `upper`.
    pub additive: Option<Num>,
    /// How many states were listed.
    pub states: usize,
    /// Whether they were listed up to renaming.
    pub is_symmetric: bool,
    /// Whether the problem allows no additive constant.
    pub is_strict: bool,
    /// The input that forces `lower`, if the adversary need not react to the algorithm.
    pub witness: Option<WitnessFile>,
    /// The command that replays it.
    pub replay: Option<String>,
    /// What was saved.
    pub outputs: Outputs,

    pub(crate) adversary: Option<Adversary>,
    /// Whether it is about every algorithm.
    pub(crate) is_best: bool,
}

/// Finds an algorithm's exact competitive ratio.
pub fn ratio(catalogue: &Catalogue, job: &RatioJob, monitor: &dyn Monitor) -> Result<ExactResult> {
    let ((problem, algorithm), program) = (split_target(&job.target), job.program.as_ref());
    let adversary = job.adversary.to_string();
    let mut asking = vec![
        ("certificate", "ratio"),
        ("algorithm", algorithm_name(algorithm, program)?),
        ("adversary", &adversary),
    ];
    if let Some(rival) = &job.against {
        asking.push(("against", rival.strip_prefix(&format!("{problem}/")).unwrap_or(rival)));
    }
    let given = Given::open(catalogue, Some(problem), &job.source)?;
    let result = Posed::new(given, &asking, program).and_then(|posed| posed.answer(&job.options, monitor));
    let result = result.map_err(|error| explained(program, error))?;
    Ok(ExactResult { adversary: Some(job.adversary), ..result })
}

/// Finds the best ratio that any algorithm can have.
pub fn best(catalogue: &Catalogue, job: &BestJob, monitor: &dyn Monitor) -> Result<ExactResult> {
    let given = Given::open(catalogue, Some(&job.problem), &job.source)?;
    let mut posed = Posed::new(given, &[("certificate", "best")], None)?;
    if job.randomized {
        posed.asked = Asked::BestRandomized;
    }
    let result = posed.answer(&job.options, monitor)?;
    Ok(ExactResult { adversary: job.randomized.then_some(Adversary::Oblivious), ..result })
}

/// A question whose parameters have been checked.
struct Posed<'a> {
    given: Given<'a>,
    setting: Input,
    asked: Asked,
    /// The question as a certificate holds it.
    fields: Fields,
    program: Option<&'a Program>,
}

impl<'a> Posed<'a> {
    fn new(mut given: Given<'a>, asking: &[(&str, &str)], program: Option<&'a Program>) -> Result<Posed<'a>> {
        let mut fields = Fields::default().or(asking);
        let (mut algorithms, mut parameters) = (Vec::new(), Vec::new());
        for name in [fields.text("algorithm")?, fields.text("against")?].into_iter().flatten() {
            let algorithm = (given.entry.entrant)(&name, program, true)?;
            parameters.extend(algorithm.listed.parameters);
            algorithms.push(algorithm);
        }
        given.allow(&parameters, false)?;
        for algorithm in &algorithms {
            (algorithm.defaults)(&mut given.fields);
        }
        let setting = given.setting()?;
        for algorithm in &algorithms {
            fields.0.extend(algorithm.listed.values_in(&given.fields));
        }
        let mut all = given.fields.clone();
        all.0.extend(fields.0.clone());
        let asked = question::asked(given.entry, &all, program)?;
        Ok(Posed { given, setting, asked, fields, program })
    }

    fn answer(&self, options: &ExactOptions, monitor: &dyn Monitor) -> Result<ExactResult> {
        let Posed { given, setting, asked, .. } = self;
        let (entry, problem) = (given.entry, setting.erased().problem);
        check_distinct(&[("--certificate", &options.certificate), ("--trace", &options.trace)])?;
        let watch = monitor.interruptible();
        if let Some(program) = self.program {
            watch.until(None, || vetting::vet(entry, program, setting, asked))?;
        }
        let out = OutFile::open_if(&options.certificate, given.path())?;
        let trace = open_trace(&options.trace, given, setting)?;
        let extent = Extent { unit: "states", ..Extent::default() };
        let answer = monitor.showing(watch, extent, || asked.solve(setting, &options.limits, watch))?;
        if let Some(program) = self.program.filter(|_| answer.verdict == Verdict::Proved) {
            let trusted = vetting::player(entry, program, true)?.erased();
            watch.until(None, || check_long_runs(&problem, &trusted, answer.states))?;
        }

        let (certificate, mut outputs) = (&answer.certificate, Outputs::default());
        // Bounds that do not meet are worth keeping, but never in the place of an earlier file.
        if let Some(out) =
            out.filter(|out| answer.verdict == Verdict::Proved || !Path::new(&out.name).exists())
        {
            outputs.save(out, &certificate_file::write(&entry.form, &problem, &self.fields, certificate));
        }
        let input = match certificate.lower.as_ref().map(|lower| &lower.attack) {
            Some(Attack::Input(input)) => Some(setting.retyped(input)),
            _ => None,
        };
        outputs.save_trace(trace, input.as_ref());
        if let Some(input) = input.as_ref().filter(|_| options.illustrate) {
            outputs.stories = monitor.afterwards(|| self.stories(input, certificate));
        }
        let (witness, replay) =
            input.and_then(|input| self.witness(&input, &certificate.ratio_lower())).unzip();
        Ok(ExactResult {
            question: format!(
                "{}; {}",
                question::describe(entry.name(), asked),
                words::parameters(setting, &[])
            ),
            verdict: answer.verdict,
            scope: answer.scope.clone() + self.program.map_or("", |_| TRUSTED),
            lower: certificate.ratio_lower(),
            upper: certificate.ratio_upper(),
            additive: certificate.upper.as_ref().map(|upper| upper.additive.clone()),
            states: answer.states,
            is_symmetric: certificate.symmetric,
            is_strict: setting.is_strict(),
            witness,
            replay,
            outputs,
            adversary: None,
            is_best: matches!(asked, Asked::Best | Asked::BestRandomized),
        })
    }

    /// The file for an input that forces `ratio`, and the command that replays it.
    fn witness(&self, input: &Input, ratio: &Ratio) -> Option<(WitnessFile, String)> {
        match &self.asked {
            Asked::Ratio(player, _) => {
                let file = WitnessFile::forcing(player, input, ratio);
                let replay =
                    replay_command(self.given.catalogue, &file.fields, None, &[player.name()], self.program);
                Some((file, replay))
            }
            Asked::Relative(player, rival) => {
                Some((WitnessFile::of(player, input), self.replay_both(player, rival, input)))
            }
            Asked::Best | Asked::BestRandomized => None,
        }
    }

    /// The command that replays an algorithm and its rival. It takes two if the rival has other resources.
    fn replay_both(&self, player: &Player, rival: &Player, input: &Input) -> String {
        let command = |fields: &_, names: &[&str]| {
            replay_command(self.given.catalogue, fields, None, names, self.program)
        };
        let for_rival = input.offline_view();
        let (mut own, rivals) =
            (WitnessFile::of(player, input).fields, WitnessFile::of(rival, &for_rival).fields);
        if for_rival.parameters() == input.parameters() {
            own.extend(rivals);
            return command(&own, &[player.name(), rival.name()]);
        }
        format!("{} && {}", command(&own, &[player.name()]), command(&rivals, &[rival.name()]))
    }

    fn stories(&self, input: &Input, certificate: &Certificate<AnyProblem>) -> Vec<Result<Story>> {
        let story =
            |player, bound: Option<Bound>| Story::of(player, input, &Names::default(), bound.as_ref());
        match &self.asked {
            Asked::Ratio(player, _) => {
                let upper = certificate.upper.as_ref();
                vec![story(player, upper.map(|upper| Bound::with_additive(&upper.ratio, &upper.additive)))]
            }
            Asked::Relative(player, rival) => vec![story(player, None), story(rival, None)],
            Asked::Best | Asked::BestRandomized => Vec::new(),
        }
    }
}
