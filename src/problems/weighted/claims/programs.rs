//! LP and LP2, each built as the paper writes it.

use advsearch_adversaries::LinearProgram;

use super::{Input, setting};
use crate::problems::shared::{exact_optimum, same};
use crate::problems::weighted::{WeightedServer, lp_value};
use crate::twins::{Claim, Gauge, Twins};
use crate::{Finding, Instance, Num, Problem, Result, Side};

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    vec![
        Claim::refuted(
            "weighted/lp",
            "As printed, where a move costs half its weight and the LP may start anywhere: LP is a relaxation",
            relaxes(),
        )
        .formerly("that an LP with a pinned start is a relaxation if a move costs half its weight", |input, gauge| {
            is_below_half(input, true, gauge)
        }),
        Claim::holds(
            "weighted/lp-repaired",
            "Where a move costs its weight, LP is a relaxation even with time 0 pinned to the start, and then equals the \
             compact program",
            relaxes(),
        ),
        Claim::refuted("weighted/lp2", "As printed, with its half, and neither pinned to a start: LP2 equals LP", equal())
            .formerly("that LP2 as printed equals an LP with a pinned start", |input, _| {
                Ok(are_equal(lp(input, true)?, lp2(input, true)?))
            }),
        Claim::holds(
            "weighted/lp2-repaired",
            "Without the half, and with intervals from time 0 free up to the starting mass, LP2 equals LP",
            equal(),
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
    input: &Input,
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

fn lp(input: &Input, pinned: bool) -> Result<Option<Num>> {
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
    constrain(&mut program, input, pinned, |class, point, time| vec![x(class, point, time)]);
    value(&program)
}

fn spots(problem: &WeightedServer) -> impl Iterator<Item = (usize, u32)> {
    (0..problem.class_count()).flat_map(|class| (0..problem.points).map(move |point| (class, point)))
}

fn lp2(input: &Input, printed: bool) -> Result<Option<Num>> {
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

/// Every sequence of up to four requests on three points that starts with the last point, and then longer laps, from a
/// pinned and a free start. `judge` is told whether to take the programs as printed.
fn small_inputs(judge: fn(&Input, bool, &Gauge) -> Result<Finding>) -> Twins<WeightedServer> {
    let short = (0..4u32).flat_map(|more| {
        let digits = move |code: u32| (0..more).map(move |i| code / 3u32.pow(i) % 3);
        (0..3u32.pow(more)).map(move |code| Vec::from_iter([2].into_iter().chain(digits(code))))
    });
    let laps = (5..=12).map(|length| Vec::from_iter((0..length).map(|time| time % 3)));
    let inputs = short.chain(laps).flat_map(|requests| {
        [setting(3, &[3, 1], &[0, 1]), setting(3, &[3, 1], &[])]
            .map(|p| Instance::finite(&p, requests.clone()))
    });
    Twins::cases(inputs, [false, true], move |&printed, input, gauge| {
        Ok((input.clone(), judge(input, printed, gauge)?))
    })
}

fn relaxes() -> Twins<WeightedServer> {
    small_inputs(|input, printed, gauge| {
        if printed {
            return is_below_half(input, false, gauge);
        }
        let Some(lp) = lp(input, true)? else { return Ok(Finding::Vacuous) };
        let (least, most) = lp_value(&input.problem, &input.requests)?;
        let compact =
            Finding::require(least <= lp && lp <= most, || format!("LP is {lp}, and the compact one {most}"));
        Ok(gauge.at_most("LP", &lp, &exact_optimum(&input.problem, &input.requests)?).and(compact))
    })
}

/// Whether LP is at most the optimum in which a move costs half its weight. The paper's servers have a start.
fn is_below_half(input: &Input, pinned: bool, gauge: &Gauge) -> Result<Finding> {
    let half = exact_optimum(&input.problem, &input.requests)? / Num::from(2);
    let value = if input.problem.is_free() { None } else { lp(input, pinned)? };
    Ok(value.map_or(Finding::Vacuous, |lp| gauge.at_most("LP", &lp, &half)))
}

fn equal() -> Twins<WeightedServer> {
    small_inputs(|input, printed, _| {
        let (first, second) = (lp(input, !printed)?, lp2(input, printed)?);
        // As printed, LP2 pays for its first intervals. That can explain a higher value, so only a lower one counts.
        let is_excused = printed && (input.problem.is_free() || second > first);
        Ok(if is_excused { Finding::Vacuous } else { are_equal(first, second) })
    })
}

fn are_equal(lp: Option<Num>, lp2: Option<Num>) -> Finding {
    lp.zip(lp2).map_or(Finding::Vacuous, |(lp, lp2)| same(("LP", lp), ("LP2", lp2)))
}
