//! How the two delayed versions and the classic problem compare: section 1, and the conjectures of section 6.

use super::{best, best_is, general, on};
use crate::problems::server::Variant::{self, Classic, DelayedA, DelayedB};
use crate::problems::server::{Server, emulate, tree};
use crate::problems::shared::{exact_optimum, exact_ratio, same};
use crate::twins::{Claim, Twins};
use crate::{BUDGET, Finding, Instance, expected_cost};

pub(super) fn claims() -> Vec<Claim<Server>> {
    vec![
        Claim::holds(
            "delayed/lemma-1.1",
            "In version (a), the emulation and the optimum pay what they pay in version (b) with repeats deleted",
            emulation(),
        ),
        Claim::holds(
            "delayed/section-1-two-servers",
            "With two servers the delayed problem is 1-competitive",
            best_is(&["uniform:4", "cycle:4", "cycle:5", "line:0,1,3,7"], 2, 1),
        ),
        Claim::holds(
            "delayed/section-6-lower-bound",
            "Conjectured: some tree metric forces k. For k = 3, four evenly spaced points on a line do",
            best_is(&["line:0,1,2,3"], 3, 3),
        ),
        Claim::holds(
            "delayed/section-6-order",
            "Conjectured: the best ratios satisfy C_a <= C_b <= C on every metric",
            ordered(),
        ),
    ]
}

/// The twin leaves the repeats in.
fn emulation() -> Twins<Server> {
    type Shorten = fn(&Server, &[u32]) -> Vec<u32>;
    let shortenings: [Shorten; 2] = [Server::without_repeats, |_, all| all.to_vec()];
    let problems = [on(DelayedA, "uniform:4", 3), on(DelayedA, "line:0,1,3,7", 3)];
    Twins::for_all(problems, 10, shortenings, |shorten, Instance { problem, requests, .. }, _| {
        let (strict, shorter) = (problem.in_variant(DelayedB), shorten(problem, requests));
        let optima = (exact_optimum(problem, requests)?, exact_optimum(&strict, &shorter)?);
        let mut finding = same(("the optimum in (a)", optima.0), ("that in (b)", optima.1));
        for inner in general(2).into_iter().chain([tree()]) {
            let own = expected_cost(&strict, &inner, &shorter, BUDGET)?;
            let emulated = expected_cost(problem, &emulate(inner), requests, BUDGET)?;
            finding = finding.and(same(("the emulation's cost", emulated), ("the algorithm's", own)));
        }
        Ok(finding)
    })
}

/// The twin turns the last two round.
fn ordered() -> Twins<Server> {
    let metrics = ["cycle:5", "uniform:4", "cycle:4", "square:5,7", "line:0,1,2,3", "line:0,1,3,7"];
    let orders: [[Variant; 3]; 2] = [[DelayedA, DelayedB, Classic], [DelayedA, Classic, DelayedB]];
    let twins = Twins::cases(metrics, orders, |order, metric, _| {
        let [a, b, c] = order.map(|variant| exact_ratio(&on(variant, metric, 3), &best()));
        let (a, b, c) = (a?, b?, c?);
        let finding = Finding::require(a <= b && b <= c, || format!("the best ratios are {a}, {b} and {c}"));
        Ok((Instance::finite(&on(order[0], metric, 3), Vec::new()), finding))
    });
    twins.by_certificates()
}
