//! Section 4, on trees, and what section 5 says of the tree algorithm.

use std::ops::RangeInclusive;

use super::{DELAYED, best, is_competitive, on};
use crate::problems::server::Variant::{self, Classic, DelayedA, DelayedB};
use crate::problems::server::potential::audit;
use crate::problems::server::{Metric, Server, greedy, tree, tree_potential};
use crate::problems::shared::{exact_ratio, hair};
use crate::twins::{Claim, Invariant, Offline, Twins};
use crate::{Bound, Finding, Instance, Num, Ratio, Result};

const STAR: &str = r#"{"tree":[[3,0,1],[3,1,1],[3,2,1]]}"#;
const FORKED: &str = r#"{"tree":[[0,4,"1/2"],[1,4,1],[4,5,"1/2"],[5,2,"3/2"],[5,3,1]]}"#;

/// The leaves of a tree with two junctions, as a finite metric.
const LEAVES: &str = "[[0,3,5,4],[3,0,6,5],[5,6,0,5],[4,5,5,0]]";

pub(super) fn claims() -> Vec<Claim<Server>> {
    let embedded =
        DELAYED.into_iter().flat_map(|variant| [on(variant, LEAVES, 3), on(variant, "uniform:5", 3)]);
    vec![
        Claim::holds(
            "delayed/theorem-4.1",
            "The tree algorithm is k-competitive in version (a)",
            is_competitive(trees(DelayedA), tree(), 0),
        ),
        Claim::holds(
            "delayed/theorem-4.1-phases",
            "(2) to (5) hold in every phase, against every offline move",
            inequalities(2..=5),
        ),
        Claim::holds(
            "delayed/theorem-4.1-steps",
            "(6) to (8) hold in every step, against every offline move",
            inequalities(6..=8),
        ),
        Claim::holds(
            "delayed/theorem-4.1-potential",
            "The Coppersmith-Doyle-Raghavan-Snir potential shows the ratio k, in all three variants",
            potential_shows(),
        ),
        Claim::holds(
            "delayed/section-5-tree",
            "The tree algorithm is k-competitive in version (b)",
            is_competitive(trees(DelayedB), tree(), 0),
        ),
        Claim::holds(
            "delayed/lemma-4.2",
            "Leaving out a point never raises the best ratio, in either version",
            submetrics(),
        ),
        Claim::holds(
            "delayed/theorem-4.3",
            "On a metric that fits in a tree, the tree algorithm with imagined servers is k-competitive",
            Twins::algorithms(embedded.collect(), [tree(), greedy()], &|p| Bound::bare(p.k())),
        ),
    ]
}

fn trees(variant: Variant) -> Vec<Server> {
    [("line:0,1,2,3", 3), ("line:0,1,3,7", 3), ("line:0,2,3,4,7", 4), (STAR, 3), (FORKED, 3)]
        .map(|(metric, k)| on(variant, metric, k))
        .to_vec()
}

fn potential_shows() -> Twins<Server> {
    let problems = [Classic, DelayedA, DelayedB].into_iter().flat_map(trees);
    Twins::potentials(problems.collect(), tree(), tree_potential, hair())
}

/// In the twin the offline servers ignore the requests, which the proof does not allow.
fn inequalities(numbers: RangeInclusive<u8>) -> Twins<Server> {
    let both = |settings: [(&str, u32); 2]| {
        DELAYED.into_iter().flat_map(|variant| settings.map(|(metric, k)| on(variant, metric, k))).collect()
    };
    let invariants = [false, true].map(|idle| vec![slacks(numbers.clone(), idle)]);
    Twins::steps(both([("line:0,2,3,4,7", 4), (FORKED, 3)]), 7, invariants.clone())
        .and(Twins::everywhere(both([("line:0,1,3,7", 3), (STAR, 3)]), invariants))
}

fn slacks(numbers: RangeInclusive<u8>, idle: bool) -> Invariant<Server> {
    const NAMES: [&str; 6] = [
        "the slack of (3)",
        "the slack of (4)",
        "the slack of (5)",
        "the slack of (6)",
        "the slack of (7)",
        "the slack of (8)",
    ];
    Invariant::new(tree(), Offline::Every, move |step| {
        let [from, to] = step.offline;
        let offline = [from, if idle { from } else { to }];
        let parts = audit(step.problem, step.before.runs()[0].1.config(), *step.request, offline);
        let judge = |(number, slack): &(u8, Num)| match number {
            2 => Finding::require(slack.is_zero(), || format!("the sides of (2) differ by {slack}")),
            _ => step.gauge.at_least(NAMES[usize::from(number - 3)], slack, &Num::ZERO),
        };
        let slacks = parts.iter().flat_map(|part| &part.slacks);
        Ok(slacks.filter(|slack| numbers.contains(&slack.0)).map(judge).collect())
    })
}

fn without_point(problem: &Server, dropped: u32) -> Result<Server> {
    let kept = || (0..problem.metric.points() as u32).filter(move |point| *point != dropped);
    let rows: Vec<Vec<Num>> =
        kept().map(|a| kept().map(|b| problem.metric.between(a, b)).collect()).collect();
    Server::new(problem.variant, Metric::matrix(rows)?, 0..problem.k() as u32)
}

/// The twin says that it never lowers it.
fn submetrics() -> Twins<Server> {
    let wholes = DELAYED
        .into_iter()
        .flat_map(|variant| ["cycle:5", "line:0,1,2,3,4"].map(|metric| on(variant, metric, 3)));
    let comparisons = [Ratio::le, Ratio::ge];
    let twins = Twins::cases(wholes, comparisons, |compare, problem, _| {
        let whole = exact_ratio(problem, &best())?;
        let judge = |dropped: u32| {
            let part = exact_ratio(&without_point(problem, dropped)?, &best())?;
            Ok(Finding::require(compare(&part, &whole), || {
                format!("the best ratio is {whole}, and {part} without {dropped}")
            }))
        };
        Ok((Instance::finite(problem, Vec::new()), (0..3).map(judge).collect::<Result<_>>()?))
    });
    twins.by_certificates()
}
