//! Section 4, on trees, and what section 5 says of the tree algorithm.

use super::{DELAYED, best, on};
use crate::problems::server::Variant::{self, Classic, DelayedA, DelayedB};
use crate::problems::server::potential::audit;
use crate::problems::server::{Metric, Server, greedy, tree, tree_potential};
use crate::problems::shared::exact_ratio;
use crate::{Bound, Claim, Contender, Finding, Instance, Num, Result, Test, check_against_offline};

const STAR: &str = r#"{"tree":[[3,0,1],[3,1,1],[3,2,1]]}"#;
const FORKED: &str = r#"{"tree":[[0,4,"1/2"],[1,4,1],[4,5,"1/2"],[5,2,"3/2"],[5,3,1]]}"#;

/// The leaves of a tree with two junctions, as a finite metric.
const LEAVES: &str = "[[0,3,5,4],[3,0,6,5],[5,6,0,5],[4,5,5,0]]";

pub(super) fn claims() -> Vec<Claim<Server>> {
    let within = |problems, less: usize| {
        Test::competitive(problems, tree(), move |p: &Server| Bound::bare(p.k() - less))
    };
    let embedded =
        || DELAYED.into_iter().flat_map(|variant| [on(variant, LEAVES, 3), on(variant, "uniform:5", 3)]);
    vec![
        Claim::holds(
            "delayed/theorem-4.1",
            "The tree algorithm is k-competitive in version (a)",
            within(trees(DelayedA), 0),
            within(trees(DelayedA), 1),
        ),
        Claim::holds(
            "delayed/theorem-4.1-phases",
            "(2) to (5) hold in every phase, against every offline move",
            inequalities(2..=5, false),
            inequalities(2..=5, true),
        ),
        Claim::holds(
            "delayed/theorem-4.1-steps",
            "(6) to (8) hold in every step, against every offline move",
            inequalities(6..=8, false),
            inequalities(6..=8, true),
        ),
        Claim::holds(
            "delayed/theorem-4.1-potential",
            "The Coppersmith-Doyle-Raghavan-Snir potential shows the ratio k, in all three variants",
            potential_shows(tree()),
            potential_shows(greedy()),
        ),
        Claim::holds(
            "delayed/section-5-tree",
            "The tree algorithm is k-competitive in version (b)",
            within(trees(DelayedB), 0),
            within(trees(DelayedB), 1),
        ),
        Claim::holds(
            "delayed/lemma-4.2",
            "Leaving out a point never raises the best ratio, in either version",
            submetrics(|part, whole| part <= whole),
            submetrics(|part, whole| part >= whole),
        ),
        Claim::holds(
            "delayed/theorem-4.3",
            "On a metric that fits in a tree, the tree algorithm with imagined servers is k-competitive",
            within(embedded().collect(), 0),
            Test::competitive(embedded(), greedy(), |p| Bound::bare(p.k())),
        ),
    ]
}

fn trees(variant: Variant) -> Vec<Server> {
    [("line:0,1,2,3", 3), ("line:0,1,3,7", 3), ("line:0,2,3,4,7", 4), (STAR, 3), (FORKED, 3)]
        .map(|(metric, k)| on(variant, metric, k))
        .to_vec()
}

fn potential_shows(algorithm: Contender<Server>) -> Test<Server> {
    let problems = [Classic, DelayedA, DelayedB].into_iter().flat_map(trees);
    Test::Potentials(
        problems.map(|problem| (problem.clone(), algorithm.clone(), tree_potential(&problem))).collect(),
    )
}

/// With `idle`, the offline servers ignore the requests, which the proof does not allow.
fn inequalities(numbers: std::ops::RangeInclusive<u8>, idle: bool) -> Test<Server> {
    let problems =
        DELAYED.into_iter().flat_map(|variant| [on(variant, "line:0,2,3,4,7", 4), on(variant, FORKED, 3)]);
    Test::for_all(problems, 7, move |input| {
        check_against_offline(input, &tree(), |step, [from, to], _| {
            let offline = [from, if idle { from } else { to }];
            let parts = audit(&input.problem, step.before.runs()[0].1.config(), *step.request, offline);
            let judge = |(number, slack): &(u8, Num)| {
                let holds = slack.is_zero() || *number != 2 && slack.is_positive();
                Finding::require(holds, || format!("({number}) has the slack {slack}"))
            };
            Ok(parts
                .iter()
                .flat_map(|part| &part.slacks)
                .filter(|slack| numbers.contains(&slack.0))
                .map(judge)
                .collect())
        })
    })
}

fn without_point(problem: &Server, dropped: u32) -> Result<Server> {
    let kept = || (0..problem.metric.points() as u32).filter(move |point| *point != dropped);
    let rows: Vec<Vec<Num>> =
        kept().map(|a| kept().map(|b| problem.metric.between(a, b)).collect()).collect();
    Server::new(problem.variant, Metric::matrix(rows)?, 0..problem.k() as u32)
}

fn submetrics(compare: fn(&crate::Ratio, &crate::Ratio) -> bool) -> Test<Server> {
    let wholes = DELAYED
        .into_iter()
        .flat_map(|variant| ["cycle:5", "line:0,1,2,3,4"].map(|metric| on(variant, metric, 3)));
    Test::cases(wholes, move |problem| {
        let whole = exact_ratio(problem, &best())?;
        let judge = |dropped: u32| {
            let part = exact_ratio(&without_point(problem, dropped)?, &best())?;
            Ok(Finding::require(compare(&part, &whole), || {
                format!("the best ratio is {whole}, and {part} without {dropped}")
            }))
        };
        Ok((Instance::finite(problem, Vec::new()), (0..3).map(judge).collect::<Result<_>>()?))
    })
}
