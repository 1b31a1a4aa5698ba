//! Runs the test of a claim: picks its inputs, shrinks what breaks it, and says what the verdict covers.

mod checked;
mod exact;
mod for_all;
pub mod hunter;
mod settings;

use advsearch_model::{Halt, parallel};

use self::checked::finding;
pub use self::checked::{Checked, Effort};
use self::hunter::Hunter;
use self::settings::{Varied, settings};
use crate::format::Format;
use crate::{Bound, Domain, Error, Finding, Goal, Instance, Question, Ratio, Result, Test, Verdict, Watch};

/// Runs `test`. A limit gives an inconclusive verdict; any other error is returned.
pub fn run<P: Format>(test: &Test<P>, effort: Effort, watch: &Watch) -> Result<Checked<P>> {
    run_with(test, hunter::own, effort, watch)
}

pub fn run_with<P: Format>(
    test: &Test<P>,
    hunter: Hunter<P>,
    effort: Effort,
    watch: &Watch,
) -> Result<Checked<P>> {
    let checked = watch.until(None, || {
        Halt::check()?;
        match test {
            Test::ForAll { problems, domain, length, property } => {
                for_all::run(problems, domain, *length, property, effort)
            }
            Test::Cases(cases) => judge_cases(parallel::map(cases.len(), |index| cases[index]())),
            Test::Competitive(bounds) => exact::competitive(bounds, hunter, effort, watch),
            Test::Potentials(arguments) => exact::potentials(arguments),
            Test::Ratios(goals) => exact::ratios(goals, watch),
        }
    });
    match checked {
        Err(Error::Limit(why)) => Ok(Checked::new(Verdict::Inconclusive, why)),
        other => other,
    }
}

/// What `test` says about one saved input.
pub fn replay<P: Format>(test: &Test<P>, input: &Instance<P>) -> Result<Finding> {
    let covers = |problem: &P, domain: &Domain<P>| {
        Varied::by(domain).are_alike(&problem.write(), &input.problem.write()) && domain.contains(input)
    };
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
                let (case, finding) = case()?;
                if same_setting(&case.problem) && case.requests == input.requests && case.cycle == input.cycle
                {
                    found = found.and(finding);
                }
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

/// An error in any case comes before a violation in another.
fn judge_cases<P: Format>(cases: Vec<Result<(Instance<P>, Finding)>>) -> Result<Checked<P>> {
    let (mut held, mut refuted) = (Vec::new(), None);
    for case in cases {
        match case? {
            (input, Finding::Violated(how)) if refuted.is_none() => {
                refuted = Some(Checked::refuted(input, &how))
            }
            (input, Finding::Holds) => held.push(input.problem.write()),
            _ => {}
        }
    }
    Ok(refuted.unwrap_or_else(|| match held.len() {
        0 => Checked::new(Verdict::Inconclusive, "no input met the hypothesis".into()),
        count => Checked::new(
            Verdict::Tested,
            format!("{count} constructed input{}; {}", if count == 1 { "" } else { "s" }, settings(&held)),
        ),
    }))
}
