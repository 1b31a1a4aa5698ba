//! LP and LP2, each built as the paper writes it.

use advsearch_adversaries::LinearProgram;

use super::setting;
use crate::problems::shared::exact_optimum;
use crate::problems::weighted::{WeightedServer, lp_value};
use crate::{Claim, Finding, Instance, Num, Problem, Result, Side, Test};

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    let half = || Num::fraction(1, 2);
    vec![
        Claim::refuted(
            "weighted/lp",
            "As printed, where a move costs half its weight: LP is a relaxation",
            relaxes(half()),
            relaxes(Num::ONE),
        ),
        Claim::holds(
            "weighted/lp-repaired",
            "Where a move costs its weight and time 0 is the start, LP is a relaxation, and equals the compact program",
            relaxes(Num::ONE),
            relaxes(half()),
        ),
        Claim::refuted(
            "weighted/lp2",
            "As printed, with its half and no start: LP2 equals LP",
            equal(true),
            equal(false),
        ),
        Claim::holds(
            "weighted/lp2-repaired",
            "Without the half, and with intervals from time 0 free up to the starting mass, LP2 equals LP",
            equal(false),
            equal(true),
        ),
    ]
}

/// The value, if the solver's answer can be made exact.
fn value(program: &LinearProgram) -> Result<Option<Num>> {
    let near = program.solve()?;
    let upper = program.exact_values(&near).map(|values| program.cost(&values));
    Ok(upper.filter(|upper| program.exact_prices(&near).is_some_and(|(_, lower)| lower == *upper)))
}

/// Adds (1) and (2), and the start if it is `pinned`. `mass` gives the variables that sum to x at a class, point and time.
fn constrain(
    program: &mut LinearProgram,
    input: &Instance<WeightedServer>,
    pinned: bool,
    mass: impl Fn(usize, u32, usize) -> Vec<usize>,
) {
    let (problem, start) = (&input.problem, input.problem.start(Side::Offline));
    let terms = |variables: Vec<usize>, sign: i32| {
        variables.into_iter().map(|variable| (variable, sign.into())).collect()
    };
    for class in 0..problem.class_count() {
        for time in 0..=input.requests.len() {
            let all = (0..problem.points).flat_map(|point| mass(class, point, time)).collect();
            program.at_most(terms(all, 1), problem.servers(Side::Offline, class).into());
        }
        for point in (0..problem.points).filter(|_| pinned && !problem.is_free()) {
            program.equal(terms(mass(class, point, 0), 1), start.mass(class, Some(point)));
        }
    }
    for (&point, time) in input.requests.iter().zip(1..) {
        program.at_most(
            terms((0..problem.class_count()).flat_map(|class| mass(class, point, time)).collect(), -1),
            -Num::ONE,
        );
    }
}

fn lp(input: &Instance<WeightedServer>) -> Result<Option<Num>> {
    let (problem, times, mut program) = (&input.problem, input.requests.len() + 1, LinearProgram::default());
    let x = |class: usize, point: u32, time: usize| {
        (class * problem.points as usize + point as usize) * times + time
    };
    for _ in 0..x(problem.class_count(), 0, 0) {
        program.variable(Num::ZERO);
    }
    for (class, point, time) in
        spots(problem).flat_map(|(class, point)| (1..times).map(move |time| (class, point, time)))
    {
        // With a free start, mass that is never dropped must not arrive for half its weight.
        let weight = &problem.classes[class].weight;
        let halves = if problem.is_free() {
            [weight.clone(), Num::ZERO]
        } else {
            [(); 2].map(|()| weight / Num::from(2))
        };
        let [up, down] = halves.map(|cost| program.variable(cost));
        let terms = [(x(class, point, time), 1), (x(class, point, time - 1), -1), (up, -1), (down, 1)];
        program.equal(terms.map(|(variable, sign)| (variable, sign.into())).to_vec(), Num::ZERO);
    }
    constrain(&mut program, input, true, |class, point, time| vec![x(class, point, time)]);
    value(&program)
}

fn spots(problem: &WeightedServer) -> impl Iterator<Item = (usize, u32)> {
    (0..problem.class_count()).flat_map(|class| (0..problem.points).map(move |point| (class, point)))
}

fn lp2(input: &Instance<WeightedServer>, printed: bool) -> Result<Option<Num>> {
    let (problem, last, mut program) = (&input.problem, input.requests.len(), LinearProgram::default());
    let mut intervals = Vec::new();
    for (class, point) in spots(problem) {
        for times in (0..=last).flat_map(|from| (from..=last).map(move |to| from..=to)) {
            let share = if printed { Num::fraction(1, 2) } else { u32::from(*times.start() > 0).into() };
            intervals.push((class, point, times, program.variable(share * &problem.classes[class].weight)));
        }
    }
    constrain(&mut program, input, !printed, |class, point, time| {
        intervals
            .iter()
            .filter(|y| (y.0, y.1) == (class, point) && y.2.contains(&time))
            .map(|y| y.3)
            .collect()
    });
    value(&program)
}

/// Every sequence of up to four requests on three points that starts with the last point, from a pinned and a free start.
fn small_inputs(
    judge: impl Fn(&Instance<WeightedServer>) -> Result<Finding> + Send + Sync + 'static,
) -> Test<WeightedServer> {
    let sequences = (0..4u32)
        .flat_map(|more| (0..3u32.pow(more)).map(move |code| (0..more).map(move |i| code / 3u32.pow(i) % 3)));
    let inputs = sequences.flat_map(|rest| {
        [setting(3, &[3, 1], &[0, 1]), setting(3, &[3, 1], &[])]
            .map(|p| Instance::finite(&p, [2].into_iter().chain(rest.clone()).collect()))
    });
    Test::cases(inputs, move |input| Ok((input.clone(), judge(input)?)))
}

/// A move costs `share` of its weight.
fn relaxes(share: Num) -> Test<WeightedServer> {
    small_inputs(move |input| {
        let (opt, compact) = (
            &share * exact_optimum(&input.problem, &input.requests)?,
            lp_value(&input.problem, &input.requests)?,
        );
        let judge = |lp: Num| {
            Finding::require(lp <= opt && compact.0 <= lp && lp <= compact.1, || {
                format!("LP is {lp}, and the optimum {opt}")
            })
        };
        Ok(lp(input)?.map_or(Finding::Vacuous, judge))
    })
}

fn equal(printed: bool) -> Test<WeightedServer> {
    small_inputs(move |input| {
        let values = lp(input)?.zip(lp2(input, printed)?);
        Ok(values
            .map_or(Finding::Vacuous, |(lp, lp2)| crate::problems::shared::same(("LP", lp), ("LP2", lp2))))
    })
}
