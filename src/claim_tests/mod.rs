//! Runs the test of a claim: picks its inputs, shrinks what breaks it, and says what the verdict covers.

mod cases;
mod checked;
mod exact;
mod for_all;
pub mod hunter;
mod settings;
#[cfg(feature = "jobs")]
pub mod twinned;

use advsearch_model::Halt;
use advsearch_model::erased::{self, AnyProblem, typed_instance};

pub use self::checked::{Checked, Effort};
use self::checked::{Detail, Found, Trial, finding};
use self::hunter::Hunter;
use self::settings::Varied;
use crate::format::Format;
use crate::{Bound, Domain, Error, Finding, Goal, Instance, Question, Ratio, Result, Test, Verdict, Watch};

/// Runs `test`. A limit gives an inconclusive verdict; any other error is returned.
pub fn run<P: Format>(test: &Test<P>, effort: Effort, watch: &Watch) -> Result<Checked<P>> {
    let trial = Trial::of::<P>(effort, Detail::Witness, watch);
    within_limits(watch, &|| run_plain(test, hunter::shared, trial)).map(Found::typed)
}

/// Tests `property` on the inputs of one problem whose type is not known. The scope leaves its parameters out.
#[cfg(feature = "jobs")]
pub(crate) fn run_for_all(
    problem: &AnyProblem,
    length: usize,
    property: &(dyn Fn(&Instance<AnyProblem>) -> Result<Finding> + Sync),
    effort: Effort,
    watch: &Watch,
) -> Result<Found> {
    let trial = Trial { effort, detail: Detail::Witness, watch, write: |_| Vec::new() };
    let (problems, property) = (std::slice::from_ref(problem), |input: &_, _: &_| property(input));
    within_limits(watch, &|| for_all::run(problems, &Domain::default(), length, &property, trial))
}

fn within_limits(watch: &Watch, run: &dyn Fn() -> Result<Found>) -> Result<Found> {
    match watch.until(None, || Halt::check().and_then(|()| run())) {
        Err(Error::Limit(why)) => Ok(Found::new(Verdict::Inconclusive, why)),
        other => other,
    }
}

fn run_plain<P: Format>(test: &Test<P>, hunter: Hunter<P>, trial: Trial) -> Result<Found> {
    match test {
        Test::ForAll { problems, domain, length, property } => {
            let property = |input: &_, _: &_| property(&typed_instance(input));
            for_all::run(&erase_each(problems), &erased::domain(domain), *length, &property, trial)
        }
        Test::Cases(cases) => {
            let build = |index: usize, _: &_| cases[index]().map(erase_case);
            cases::run(cases.len(), &build, false, trial)
        }
        Test::Competitive(bounds) => exact::competitive(bounds, hunter, trial),
        Test::Potentials(arguments) => exact::potentials(arguments, trial),
        Test::Ratios(goals) => exact::ratios(goals, trial),
    }
}

fn erase_each<P: Format>(problems: &[P]) -> Vec<AnyProblem> {
    problems.iter().map(AnyProblem::new).collect()
}

fn erase_case<P: Format>((input, finding): (Instance<P>, Finding)) -> (Instance<AnyProblem>, Finding) {
    (erased::instance(&input), finding)
}

/// What `test` says about one saved input.
pub fn replay<P: Format>(test: &Test<P>, input: &Instance<P>) -> Result<Finding> {
    let covers = |problem: &P, domain: &Domain<P>| covers(problem, domain, input);
    let same_setting = |problem: &P| covers(problem, &Domain::default());
    let mut found = Finding::Vacuous;
    match test {
        Test::ForAll { problems, domain, property, .. } => {
            if !input.is_endless() && problems.iter().any(|problem| covers(problem, domain)) {
                found = property(input)?;
            }
        }
        Test::Cases(cases) => {
            for case in cases {
                found = found.and(if_same(case()?, input));
            }
        }
        Test::Competitive(bounds) => {
            for (problem, contender, bound) in bounds {
                if covers(problem, contender.domain()) {
                    found = found.and(finding(input, contender, bound)?);
                }
            }
        }
        Test::Potentials(arguments) => {
            for (problem, contender, potential) in arguments {
                if same_setting(problem) {
                    found = found.and(potential.check(input, contender)?);
                }
            }
        }
        Test::Ratios(goals) => {
            for (problem, goal, _, most) in goals {
                if let (Goal::Answer(Question::Ratio(contender, _)), Ratio::Finite(most)) = (goal, most)
                    && same_setting(problem)
                {
                    found = found.and(finding(input, contender, &Bound::bare(most))?);
                }
            }
        }
    }
    Ok(found)
}

/// Whether `input` is one of those that `domain` allows at `problem`.
fn covers<P: Format>(problem: &P, domain: &Domain<P>, input: &Instance<P>) -> bool {
    Varied::by(domain).are_alike(&problem.write(), &input.problem.write()) && domain.contains(input)
}

/// The finding about a case, if that case is `input`.
fn if_same<P: Format>((case, finding): (Instance<P>, Finding), input: &Instance<P>) -> Finding {
    let is_same = case.requests == input.requests && case.cycle == input.cycle;
    if is_same && case.problem.write() == input.problem.write() { finding } else { Finding::Vacuous }
}
