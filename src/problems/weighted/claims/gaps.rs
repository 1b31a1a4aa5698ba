//! Section 2, on the integrality gap, and appendix A, on hardness.

use super::exactly;
use crate::problems::shared::exact_optimum;
use crate::problems::weighted::constructions::{Generate, binomial, two_class, vertex_cover};
use crate::problems::weighted::{WeightedServer, lp_value};
use crate::{Claim, Finding, Instance, Num, Result, Test};

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    vec![
        Claim::refuted(
            "weighted/two-class",
            "As printed: on the two-class instance the optimum is at least min(W, L), and the LP at most Z",
            two_classes(true),
            two_classes(false),
        ),
        Claim::holds(
            "weighted/two-class-repaired",
            "The same, with laps of all of S",
            two_classes(false),
            two_classes(true),
        ),
        Claim::holds(
            "weighted/lemma-5",
            "With 2 or 3 classes and a free start, the fractional solution is feasible and costs at most f(n) M^(l-2)",
            built_solution(0),
            built_solution(1),
        ),
        Claim::refuted(
            "weighted/lemma-5-four-classes",
            "As printed: it does so with 4 or 5 classes too",
            counted_solution(true),
            counted_solution(false),
        ),
        Claim::holds(
            "weighted/lemma-5-repaired",
            "It does, if each level below the top repeats M times",
            counted_solution(false),
            counted_solution(true),
        ),
        Claim::holds(
            "weighted/lemma-6",
            "With l - l/C times the servers, the optimum is still at least M^(l-1)",
            integral_cost(Generate::allowed_augment),
            integral_cost(|generate| generate.classes.into()),
        ),
        Claim::holds(
            "weighted/theorem-2",
            "So the gap is at least M/f(n), and grows without bound",
            gap(Generate::allowed_augment),
            gap(|generate| generate.classes.into()),
        ),
        Claim::holds(
            "weighted/claim-11",
            "If t vertices cover the graph, the optimum is at most 2mW",
            reduction(|cover| cover, 1, |opt, m, w| opt <= 2 * m * w),
            reduction(|cover| cover - 1, 1, |opt, m, w| opt <= 2 * m * w),
        ),
        Claim::holds(
            "weighted/claim-12",
            "If every cover has more than ct vertices, the optimum with c < 2 times the servers is at least W^2",
            reduction(|cover| (2 * cover - 1) / 3, 3, |opt, _, w| opt >= w * w),
            reduction(|cover| cover, 3, |opt, _, w| opt >= w * w),
        ),
        Claim::holds(
            "weighted/theorem-1",
            "So for W > 2m, the optimum tells whether t vertices cover the graph, by a factor of W/(2m)",
            separates(1),
            separates(8),
        ),
    ]
}

fn two_classes(printed: bool) -> Test<WeightedServer> {
    Test::cases([(3, 3), (10, 4), (4, 10), (20, 20)], move |&(weight, laps): &(usize, usize)| {
        let input = two_class(4, weight.into(), laps, printed)?.collect()?;
        let (opt, lp) =
            (exact_optimum(&input.problem, &input.requests)?, lp_value(&input.problem, &input.requests)?.1);
        let holds = opt >= weight.min(laps).into() && lp <= binomial(4, 2);
        Ok((
            input,
            Finding::require(holds, || format!("with {laps} laps the optimum is {opt}, and the LP {lp}")),
        ))
    })
}

fn generate(points: usize, classes: usize, shrink: usize, base: usize) -> Generate {
    Generate { points, classes, shrink, base, printed: true }
}

/// f(n) M^(l-2), over M to the power `less`. The function f is what the calls could cost at M = 1.
fn allowed(generate: &Generate, less: u32) -> Num {
    let base = Num::from(generate.base);
    Generate { base: 1, ..*generate }.solution_cost().1 * base.pow(generate.classes as u32 - 2)
        / base.pow(less)
}

fn built_solution(less: u32) -> Test<WeightedServer> {
    let cases = [
        generate(4, 2, 2, 16),
        generate(6, 2, 3, 8),
        generate(8, 2, 4, 4),
        generate(8, 2, 2, 4),
        generate(12, 3, 2, 2),
    ];
    Test::cases(cases, move |generate| {
        let (input, solution, (least, most)) =
            (generate.stream(1)?.collect()?, generate.solution(), generate.solution_cost());
        let cost = solution.cost(&input.problem);
        let holds = solution.is_feasible(&input.problem, &input.requests)
            && least <= cost
            && cost <= most.min(allowed(generate, less));
        Ok((input, Finding::require(holds, || format!("the solution costs {cost}"))))
    })
}

/// These inputs are far too long to write out, so the witness holds only the parameters.
fn counted_solution(printed: bool) -> Test<WeightedServer> {
    Test::cases(
        [generate(32, 4, 2, 10), generate(32, 4, 2, 1000), generate(80, 5, 2, 1000)],
        move |generate| {
            let generate = Generate { printed, ..*generate };
            let ((least, most), allowed) = (generate.solution_cost(), allowed(&generate, 0));
            let finding = match least <= allowed && most > allowed {
                true => Finding::Vacuous,
                false => Finding::require(most <= allowed, || {
                    format!("it costs at least {} times f(n) M^(l-2)", (least / &allowed).floor())
                }),
            };
            Ok((Instance::finite(&generate.problem()?, Vec::new()), finding))
        },
    )
}

fn augmented_optimum(input: &Instance<WeightedServer>, augment: Num) -> Result<Num> {
    exact_optimum(&input.problem.clone().augmented(augment).for_all_augmented(), &input.requests)
}

fn integral_cost(augment: fn(&Generate) -> Num) -> Test<WeightedServer> {
    Test::cases(
        [2, 4, 16].into_iter().flat_map(|m| [generate(4, 2, 2, m), generate(6, 2, 3, m)]),
        move |generate| {
            let input = generate.stream(1)?.collect()?;
            let opt = augmented_optimum(&input, augment(generate))?;
            Ok((
                input,
                Finding::require(opt >= generate.base.into(), || format!("the augmented optimum is {opt}")),
            ))
        },
    )
}

fn gap(augment: fn(&Generate) -> Num) -> Test<WeightedServer> {
    Test::cases([generate(4, 2, 2, 8), generate(4, 2, 2, 64), generate(6, 2, 3, 32)], move |generate| {
        let input = generate.stream(1)?.collect()?;
        let gap = augmented_optimum(&input, augment(generate))?
            / exactly(lp_value(&input.problem, &input.requests)?)?;
        Ok((
            input,
            Finding::require(gap >= Num::from(generate.base) / allowed(generate, 0), || {
                format!("the gap is {gap}")
            }),
        ))
    })
}

/// A triangle, a path, a square and the complete graph on four vertices.
const GRAPHS: [&[(u32, u32)]; 4] = [
    &[(1, 2), (2, 3), (1, 3)],
    &[(1, 2), (2, 3), (3, 4)],
    &[(1, 2), (2, 3), (3, 4), (4, 1)],
    &[(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)],
];

fn least_cover(edges: &[(u32, u32)]) -> usize {
    let covers = (0..32u32).filter(|set| edges.iter().all(|(u, v)| (set >> u | set >> v) & 1 == 1));
    covers.map(|set| set.count_ones() as usize).min().unwrap_or(0)
}

/// `heavy` gives t from the least cover. The augmentation is `halves` halves, or none.
fn reduction(
    heavy: fn(usize) -> usize,
    halves: u32,
    holds: fn(usize, usize, usize) -> bool,
) -> Test<WeightedServer> {
    let cases = GRAPHS.into_iter().flat_map(|edges| [2, 3, 8].map(|weight| (edges, weight)));
    Test::cases(cases, move |&(edges, weight)| {
        let input = vertex_cover(edges.to_vec(), heavy(least_cover(edges)), weight)?.collect()?;
        let opt = augmented_optimum(&input, Num::fraction(halves, 2).max(Num::ONE))?;
        let holds = opt.to_usize().is_some_and(|opt| holds(opt, edges.len(), weight));
        Ok((input, Finding::require(holds, || format!("the optimum is {opt}"))))
    })
}

fn separates(factor: usize) -> Test<WeightedServer> {
    Test::cases(GRAPHS, move |edges| {
        let (weight, cover) = (2 * edges.len() + 1, least_cover(edges));
        let (yes, no) = (
            vertex_cover(edges.to_vec(), cover, weight)?.collect()?,
            vertex_cover(edges.to_vec(), cover - 1, weight)?.collect()?,
        );
        let ratio = augmented_optimum(&no, Num::fraction(2 * cover - 1, 2 * cover - 2))?
            / augmented_optimum(&yes, Num::ONE)?;
        let holds = ratio >= Num::fraction(factor * weight, 2 * edges.len());
        Ok((no, Finding::require(holds, || format!("the two optima differ by a factor of {ratio}"))))
    })
}
