//! Runs the test of a claim: picks its inputs, shrinks what breaks it, and says what the verdict covers.

mod checked;
mod exact;
mod for_all;
mod settings;

use advsearch_model::{Halt, parallel};

use self::checked::finding;
pub use self::checked::{Checked, Effort};
use self::settings::{Varied, settings};
use crate::format::Format;
use crate::{
    Bound, Contender, Domain, Error, Finding, Goal, Instance, Question, Ratio, Result, Test, Verdict, Watch,
};

/// Runs `test`. A limit gives an inconclusive verdict; any other error is returned.
pub fn run<P: Format>(test: &Test<P>, effort: Effort, watch: &Watch) -> Result<Checked<P>> {
    let checked = watch.until(None, || {
        Halt::check()?;
        match test {
            Test::ForAll { problems, domain, length, property } => {
                for_all::run(problems, domain, *length, property, effort)
            }
            Test::Cases(cases) => {
                let judged = parallel::map(cases.len(), |index| cases[index]());
                judged.into_iter().collect::<Result<_>>().map(judge_cases)
            }
            Test::Competitive(bounds) => exact::competitive(bounds, effort, watch),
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
    match test {
        Test::ForAll { .. } if input.is_endless() => Ok(Finding::Vacuous),
        Test::ForAll { problems, domain, .. } if !problems.iter().any(|problem| covers(problem, domain)) => {
            Ok(Finding::Vacuous)
        }
        Test::ForAll { property, .. } => property(input),
        Test::Cases(cases) => {
            let is_input = |case: &Instance<P>| {
                same_setting(&case.problem) && case.requests == input.requests && case.cycle == input.cycle
            };
            let judge = |(case, finding)| if is_input(&case) { finding } else { Finding::Vacuous };
            cases.iter().map(|case| case().map(judge)).collect()
        }
        Test::Competitive(bounds) => {
            let judge = |(_, contender, bound): &(P, Contender<P>, Bound)| finding(input, contender, bound);
            bounds
                .iter()
                .filter(|(problem, contender, _)| covers(problem, contender.domain()))
                .map(judge)
                .collect()
        }
        Test::Potentials(arguments) => {
            let here = arguments.iter().filter(|(problem, ..)| same_setting(problem));
            here.map(|(_, contender, potential)| potential.check(input, contender)).collect()
        }
        Test::Ratios(goals) => {
            let judge = |(_, goal, _, most): &(P, Goal<P>, Ratio, Ratio)| match (goal, most) {
                (Goal::Answer(Question::Ratio(contender, _)), Ratio::Finite(most)) => {
                    finding(input, contender, &Bound::bare(most))
                }
                _ => Ok(Finding::Vacuous),
            };
            goals.iter().filter(|(problem, ..)| same_setting(problem)).map(judge).collect()
        }
    }
}

fn judge_cases<P: Format>(cases: Vec<(Instance<P>, Finding)>) -> Checked<P> {
    let mut held = Vec::new();
    for (input, finding) in cases {
        match finding {
            Finding::Violated(how) => return Checked::refuted(input, &how),
            Finding::Holds => held.push(input.problem.write()),
            Finding::Vacuous => {}
        }
    }
    match held.len() {
        0 => Checked::new(Verdict::Inconclusive, "no input met the hypothesis".into()),
        count => Checked::new(
            Verdict::Tested,
            format!("{count} constructed input{}; {}", if count == 1 { "" } else { "s" }, settings(&held)),
        ),
    }
}
