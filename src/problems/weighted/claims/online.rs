//! Section 4.1, on the steps of the online flow. It is in floats, so its inequalities are checked to a tolerance.

use rustc_hash::FxHashSet;

use super::{Input, setting};
use crate::format::Format;
use crate::problems::weighted::flow::Flow;
use crate::problems::weighted::{Fleet, WeightedServer};
use crate::twins::{Claim, Gauge, Offline, Twins};
use crate::{Finding, Instance, Num, Problem, Result, Side};

const TOLERANCE: f64 = 1e-9;

/// The flow before any request.
type Start = fn(&WeightedServer) -> Flow;
const STARTS: [Start; 2] = [Flow::spread, integral];

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    let (printed, sharp): (Lipschitz, Lipschitz) = (|delta| (1.0 / delta).ln_1p(), f64::ln_1p);
    let lowered: Lipschitz = |delta| 0.9 * delta.ln_1p();
    let step = |factors| {
        each_input(factors, |&factor, input, gauge| {
            equation_19(input, Flow::spread(&input.problem), factor, gauge)
        })
    };
    // A spread start needs 12 points for three light servers. The release wrote the witness on 4.
    let crowded =
        [12, 4].map(|points| Instance::finite(&setting(points, &[2, 1, 1, 1], &[0, 0, 1, 2]), vec![3]));
    // The optimum moves its heavy server for the first request.
    let heavy_first = Instance::finite(&setting(5, &[2, 1], &[0, 1]), vec![4, 1, 4, 1]);
    vec![
        Claim::holds(
            "weighted/equation-18",
            "From the spread start, (13), (15) and (18) hold after every request (to 1e-9)",
            each_input(STARTS, |start, input, gauge| Ok(invariants(input, start(&input.problem), gauge))),
        ),
        Claim::holds(
            "weighted/equation-19",
            "(19) holds against every offline move (to 1e-9)",
            step([printed, lowered]),
        ),
        Claim::holds(
            "weighted/equation-19-sharp",
            "It holds with ln(1 + 1/(2l)) too, which gives a ratio below 4l (to 1e-9)",
            step([sharp, lowered]),
        ),
        Claim::refuted(
            "weighted/equation-19-integral-start",
            "As printed, from any start: (19) holds",
            Twins::cases(crowded, STARTS, move |start, input, gauge| {
                Ok((input.clone(), equation_19(input, start(&input.problem), printed, gauge)?))
            }),
        ),
        Claim::holds(
            "weighted/equation-20",
            "Each class pays at a rate of at most 1 + delta (to 1e-9)",
            each_input([1.0, 0.0], |share, input, gauge| {
                rates(input, Offline::Every, &|at| {
                    below(gauge, "the rate of cost", at.cost, 1.0 + share * 0.5 / at.classes)
                })
            }),
        ),
        Claim::refuted(
            "weighted/potential-rise",
            "As printed: the potential rises at a rate of at most l - 1",
            Twins::cases([heavy_first], [false, true], |printed, input, gauge| {
                Ok((input.clone(), rise(printed, input, gauge)?))
            }),
        )
        .formerly("that bound against a schedule that need not be optimal", |input, gauge| {
            let is_stored =
                input.problem.write() == setting(5, &[2, 1], &[0, 1]).write() && input.requests == [4];
            if is_stored {
                rates(input, Offline::Every, &|at| rise_alone(at, gauge))
            } else {
                Ok(Finding::Vacuous)
            }
        }),
        Claim::holds(
            "weighted/potential-rise-repaired",
            "Its rise and its fall together stay below -1/3 (to 1e-9)",
            each_input([false, true], rise),
        ),
    ]
}

/// The factor of the offline cost in (19), from delta.
type Lipschitz = fn(f64) -> f64;

fn below(gauge: &Gauge, name: &'static str, value: f64, most: f64) -> Finding {
    gauge.at_most_roughly(name, value, most, TOLERANCE)
}

fn each_input<V: Send + Sync + 'static>(
    variants: [V; 2],
    judge: fn(&V, &Input, &Gauge) -> Result<Finding>,
) -> Twins<WeightedServer> {
    Twins::for_all([setting(5, &[2, 1], &[0, 1]), setting(7, &[9, 3, 1], &[0, 1, 2])], 6, variants, judge)
}

/// The flow that starts with whole servers, which must be on different points within a class.
fn integral(problem: &WeightedServer) -> Flow {
    let masses =
        problem.classes.iter().map(|class| class.start.iter().flatten().map(|&point| (point, 1.0)).collect());
    Flow { masses: masses.collect(), ..Flow::spread(problem) }
}

fn invariants(Instance { problem, requests, .. }: &Input, mut flow: Flow, gauge: &Gauge) -> Finding {
    let mut finding = Finding::Vacuous;
    for &point in requests {
        let (serving, _) = flow.serve(point);
        finding =
            finding.and(below(gauge, "what the request lacks", flow.delta - flow.mass(serving, point), 0.0));
        for (class, masses) in flow.masses.iter().enumerate() {
            let servers = problem.servers(Side::Offline, class) as f64;
            finding = finding
                .and(below(
                    gauge,
                    "the error in the total mass",
                    (masses.iter().map(|held| held.1).sum::<f64>() - servers).abs(),
                    0.0,
                ))
                .and(below(gauge, "a mass", masses.iter().map(|held| held.1).fold(0.0, f64::max), flow.delta))
                .and(below(
                    gauge,
                    "2l k_j - 1",
                    servers / flow.delta - 1.0,
                    flow.donors(class, point).count() as f64,
                ));
        }
    }
    finding
}

/// Shows `judge` each request with the flow before it, and each offline move with its cost.
fn each_move(
    input: &Input,
    mut flow: Flow,
    offline: Offline,
    judge: impl Fn(&Flow, u32, &[(Fleet, Fleet, Num)]) -> Finding,
) -> Result<Finding> {
    let (mut reachable, mut finding) =
        (FxHashSet::from_iter([input.problem.start(Side::Offline)]), Finding::Vacuous);
    let planned = offline.plan(input)?;
    for (time, &point) in input.requests.iter().enumerate() {
        let mut moves = Vec::new();
        for from in reachable {
            let steps = offline.steps(&input.problem, &from, &point, planned.get(time))?;
            moves.extend(steps.into_iter().map(|(cost, to)| (from.clone(), to, cost)));
        }
        finding = finding.and(judge(&flow, point, &moves));
        reachable = moves.into_iter().map(|step| step.1).collect();
        flow.serve(point);
    }
    Ok(finding)
}

fn equation_19(input: &Input, flow: Flow, lipschitz: Lipschitz, gauge: &Gauge) -> Result<Finding> {
    each_move(input, flow, Offline::Every, |before, point, moves| {
        let mut after = before.clone();
        let (_, cost) = after.serve(point);
        let judge = |(from, to, paid): &(Fleet, Fleet, Num)| {
            let left = cost * before.delta / 2.0 + after.potential(to) - before.potential(from);
            below(gauge, "the left side of (19)", left, lipschitz(before.delta) * paid.to_f64())
        };
        moves.iter().map(judge).collect()
    })
}

/// The derivatives at one instant of the flow.
struct Rates {
    classes: f64,
    /// The highest of the classes' costs.
    cost: f64,
    rise: f64,
    fall: f64,
}

/// As `printed`, the bound on the potential's rise alone, against an optimal schedule as in the paper. Otherwise that
/// on its rise and fall together, against every schedule.
fn rise(&printed: &bool, input: &Input, gauge: &Gauge) -> Result<Finding> {
    match printed {
        true => rates(input, Offline::Optimal, &|at| rise_alone(at, gauge)),
        false => rates(input, Offline::Every, &|at| {
            below(gauge, "its rise less its fall", at.rise - at.fall, -1.0 / 3.0)
        }),
    }
}

fn rise_alone(at: &Rates, gauge: &Gauge) -> Finding {
    below(gauge, "the potential's rise", at.rise, at.classes - 1.0)
}

/// Judges the rates at the end of each flow, in its middle and at its start.
fn rates(input: &Input, offline: Offline, judge: &dyn Fn(&Rates) -> Finding) -> Result<Finding> {
    each_move(input, Flow::spread(&input.problem), offline, |before, point, moves| {
        let (time, _) = before.duration(point);
        let instant = |share: f64| {
            let mut flow = before.clone();
            flow.advance(point, share * time);
            moves.iter().map(|(_, offline, _)| judge(&rates_at(&flow, point, offline))).collect::<Finding>()
        };
        [1.0, 0.5, 0.0].into_iter().filter(|_| time > 0.0).map(instant).collect()
    })
}

fn rates_at(flow: &Flow, point: u32, offline: &Fleet) -> Rates {
    let mut rates = Rates { classes: flow.masses.len() as f64, cost: 0.0, rise: 0.0, fall: 0.0 };
    for class in 0..flow.masses.len() {
        let (donors, lacks) = (flow.donors(class, point), |at: u32| offline.mass(class, Some(at)).is_zero());
        let count = donors.clone().count() as f64;
        let cost = donors.clone().map(|held| 1.0 + flow.delta - held.1).sum::<f64>() / count;
        rates.cost = rates.cost.max(cost);
        rates.rise += if lacks(point) { cost / (1.0 + flow.delta - flow.mass(class, point)) } else { 0.0 };
        rates.fall += donors.filter(|held| lacks(held.0)).count() as f64 / count;
    }
    rates
}
