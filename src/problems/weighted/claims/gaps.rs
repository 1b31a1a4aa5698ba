//! Section 2, on the integrality gap.

use super::{Input, augmented_optimum, exactly};
use crate::format::Format;
use crate::problems::shared::exact_optimum;
use crate::problems::weighted::constructions::{Generate, Part, binomial, two_class};
use crate::problems::weighted::{WeightedServer, lp_value};
use crate::twins::{Claim, Gauge, Twins};
use crate::{Error, Finding, Instance, Num, Result};

/// Whether a construction is the printed one: the sound twin's is not.
const PRINTED: [bool; 2] = [false, true];

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    vec![
        Claim::refuted(
            "weighted/two-class",
            "As printed: on the two-class instance the optimum is at least min(W, L), and the LP at most Z",
            two_classes(),
        ),
        Claim::holds("weighted/two-class-repaired", "The same, with laps of all of S", two_classes()),
        Claim::holds(
            "weighted/lemma-5",
            "With 2 or 3 classes and a free start, the fractional solution is feasible and costs at most f(n) M^(l-2)",
            built_solution(),
        ),
        Claim::refuted(
            "weighted/lemma-5-four-classes",
            "As printed: with 4 or 5 classes too, the cost of the proof's solution grows like M^(l-2)",
            growth(),
        )
        .formerly("a bound on that solution with a fixed constant", |input, _| {
            Ok(with_fixed_constant(input))
        }),
        Claim::holds(
            "weighted/lemma-5-repaired",
            "It does if each level below the top repeats M times, and Lemma 6's induction still gives M^(l-1)",
            growth().and(keeps_lower_bound()),
        ),
        Claim::holds(
            "weighted/lemma-6",
            "With l - l/C times the servers, the optimum is still at least M^(l-1)",
            integral_cost(),
        ),
        Claim::holds("weighted/theorem-2", "So the gap is at least M/f(n), and grows without bound", gap()),
    ]
}

fn two_classes() -> Twins<WeightedServer> {
    Twins::cases(
        [(3, 3), (10, 4), (4, 10), (20, 20)],
        PRINTED,
        |&printed, &(weight, laps): &(usize, usize), gauge| {
            let input = two_class(4, weight.into(), laps, printed)?.collect()?;
            let (opt, lp) = (
                exact_optimum(&input.problem, &input.requests)?,
                lp_value(&input.problem, &input.requests)?.1,
            );
            let integral = gauge.at_least("the optimum", &opt, &weight.min(laps).into());
            Ok((input, integral.and(gauge.at_most("the LP", &lp, &binomial(4, 2)))))
        },
    )
}

fn generate(points: usize, classes: usize, shrink: usize, base: usize) -> Generate {
    Generate { points, classes, shrink, base, printed: true }
}

/// f(n) M^(l-2). The function f is what the calls could cost at M = 1.
fn allowed(generate: &Generate) -> Num {
    Generate { base: 1, ..*generate }.solution_cost().1
        * Num::from(generate.base).pow(generate.classes as u32 - 2)
}

/// The twin has one power of M fewer.
fn built_solution() -> Twins<WeightedServer> {
    let cases = [
        generate(4, 2, 2, 16),
        generate(6, 2, 3, 8),
        generate(8, 2, 4, 4),
        generate(8, 2, 2, 4),
        generate(12, 3, 2, 2),
    ];
    Twins::cases(cases, [0, 1], |&less, generate, gauge| {
        let input = generate.stream(1)?.collect()?;
        let (cost, (least, most)) = (solution_cost(&input, generate, Part::Whole)?, generate.solution_cost());
        let counted =
            Finding::require(least <= cost && cost <= most, || format!("the recurrence misses {cost}"));
        let allowed = allowed(generate) / Num::from(generate.base).pow(less);
        Ok((input, counted.and(gauge.at_most("the solution's cost", &cost, &allowed))))
    })
}

fn solution_cost(input: &Input, generate: &Generate, part: Part) -> Result<Num> {
    let solution = generate.solution(part);
    match solution.is_feasible(&input.problem, &input.requests) {
        true => Ok(solution.cost(&input.problem)),
        false => Err(Error::Inconsistent("Lemma 5's solution is not feasible".into())),
    }
}

/// The whole sequence is far too long to write out, so its cost is counted by a recurrence, at three values of M. The
/// witness is an excerpt, on which the solution is built and shows the same growth. It has C = l, as the
/// paper wants. The last case has a smaller C, which keeps five classes quick.
fn growth() -> Twins<WeightedServer> {
    let cases = [generate(256, 4, 4, 2), generate(256, 4, 4, 4), generate(80, 5, 2, 2)];
    Twins::cases(cases, PRINTED, |&printed, generate, gauge| {
        let generate = Generate { printed, ..*generate };
        let (input, before) = excerpt(&generate)?;
        let (_, after) = excerpt(&Generate { base: 2 * generate.base, ..generate })?;
        // A further power of M would double it.
        let written = gauge.at_most(
            "the excerpt's cost over M^(l-2) at twice the M",
            &after,
            &(Num::fraction(3, 2) * &before),
        );
        let finding = match (counted(&generate, gauge), written) {
            (Finding::Violated(how), Finding::Violated(_)) => Finding::Violated(format!(
                "{how}; on this excerpt its cost over M^(l-2) goes from {before} to {after} when M doubles"
            )),
            (counted, written) => counted.and(written),
        };
        Ok((input, finding))
    })
}

/// The excerpt, and what the solution costs on it, over M^(l-2).
fn excerpt(generate: &Generate) -> Result<(Input, Num)> {
    let input = Instance::finite(&generate.problem()?, generate.requests(0, Part::Excerpt));
    let cost = solution_cost(&input, generate, Part::Excerpt)?;
    Ok((input, cost / Num::from(generate.base).pow(generate.classes as u32 - 2)))
}

/// It is violated only if the cost passes f(n) M^(l-2) by a factor that grows with M.
fn counted(generate: &Generate, gauge: &Gauge) -> Finding {
    let shares = [100, 10_000, 1_000_000].map(|base| {
        let generate = Generate { base, ..*generate };
        let ((least, most), allowed) = (generate.solution_cost(), allowed(&generate));
        ((least / &allowed).floor(), most / allowed)
    });
    let [(low, _), (middle, _), (high, _)] = &shares;
    let has_grown = |from: &Num, to: &Num| from.is_positive() && *to > Num::from(10) * from;
    if has_grown(low, middle) && has_grown(middle, high) {
        return Finding::Violated(format!(
            "at M = 10^2, 10^4 and 10^6 the solution costs at least {low}, {middle} and {high} times f(n) M^(l-2)"
        ));
    }
    shares
        .iter()
        .map(|(_, most)| gauge.at_most("the counted cost over f(n) M^(l-2)", most, &Num::ONE))
        .collect()
}

/// The release's witness has no requests, and stands for the whole sequence at its parameters.
fn with_fixed_constant(input: &Input) -> Finding {
    let stored = generate(32, 4, 2, 10);
    let is_stored = stored.problem().is_ok_and(|problem| problem.write() == input.problem.write());
    let factor = (stored.solution_cost().0 / allowed(&stored)).floor();
    match is_stored && input.size() == 0 {
        true => {
            Finding::require(factor <= Num::ONE, || format!("it costs at least {factor} times f(n) M^(l-2)"))
        }
        false => Finding::Vacuous,
    }
}

/// Lemma 6's induction, for the repaired sequence: without the heavier classes, a call at level r costs M^(l-r). The
/// last two levels are solved exactly. Each repeat of a level above costs a move of its class or a call below it.
/// The twin repeats nothing.
fn keeps_lower_bound() -> Twins<WeightedServer> {
    let cases = [generate(12, 3, 2, 4), generate(12, 3, 2, 8), generate(32, 4, 2, 2)];
    Twins::cases(cases, [false, true], |&once, generate, gauge| {
        let repeated = Generate { printed: false, base: if once { 1 } else { generate.base }, ..*generate };
        let level = generate.classes - 2;
        let input = Instance::finite(&generate.problem_from(level)?, repeated.requests(level, Part::Whole));
        let mut least = augmented_optimum(&input, generate.allowed_augment())?;
        let inner =
            gauge.at_least("the optimum of the last two levels", &least, &Num::from(generate.base).pow(2));
        for level in (0..level).rev() {
            least = repeated.repeats(level) * generate.weight(level).min(least);
        }
        let owed = Num::from(generate.base).pow(generate.classes as u32 - 1);
        Ok((input, inner.and(gauge.at_least("the induction's bound", &least, &owed))))
    })
}

/// The augmentation that Lemma 6 allows, and l.
const AUGMENTS: [fn(&Generate) -> Num; 2] = [Generate::allowed_augment, |generate| generate.classes.into()];

fn integral_cost() -> Twins<WeightedServer> {
    let cases = [2, 4, 16].into_iter().flat_map(|m| [generate(4, 2, 2, m), generate(6, 2, 3, m)]);
    Twins::cases(cases, AUGMENTS, |augment, generate, gauge| {
        let input = generate.stream(1)?.collect()?;
        let opt = augmented_optimum(&input, augment(generate))?;
        Ok((input, gauge.at_least("the augmented optimum", &opt, &generate.base.into())))
    })
}

fn gap() -> Twins<WeightedServer> {
    let cases = [generate(4, 2, 2, 8), generate(4, 2, 2, 64), generate(6, 2, 3, 32)];
    Twins::cases(cases, AUGMENTS, |augment, generate, gauge| {
        let input = generate.stream(1)?.collect()?;
        let lp = exactly(lp_value(&input.problem, &input.requests)?)?;
        let gap = augmented_optimum(&input, augment(generate))? / lp;
        Ok((input, gauge.at_least("the gap", &gap, &(Num::from(generate.base) / allowed(generate)))))
    })
}
