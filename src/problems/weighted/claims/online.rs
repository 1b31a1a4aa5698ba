//! Section 4, on the online algorithm. The flow is in floats, so its inequalities are checked to a tolerance.

use advsearch_adversaries::{Mutator, candidate_rng};
use advsearch_model::lazy_steps;
use rustc_hash::FxHashSet;

use super::setting;
use crate::problems::shared::exact_optimum;
use crate::problems::weighted::flow::Flow;
use crate::problems::weighted::{Fleet, WeightedServer, fractional, lp_value, rounded};
use crate::{
    BUDGET, Bound, Claim, Contender, Finding, Instance, Num, Problem, Result, Side, Test, expected_cost,
};

const TOLERANCE: f64 = 1e-9;

type Input = Instance<WeightedServer>;

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    let (printed, sharp): (Lipschitz, Lipschitz) = (|delta| (1.0 / delta).ln_1p(), f64::ln_1p);
    let step =
        |lipschitz| each_input(move |input| equation_19(input, Flow::spread(&input.problem), lipschitz));
    let f2 = move |start: fn(&WeightedServer) -> Flow| {
        Test::cases([Instance::finite(&setting(4, &[2, 1, 1, 1], &[0, 0, 1, 2]), vec![3])], move |input| {
            Ok((input.clone(), equation_19(input, start(&input.problem), printed)?))
        })
    };
    let f1 = |judge: fn(&Rates) -> Finding| {
        Test::cases([Instance::finite(&setting(5, &[2, 1], &[0, 1]), vec![4])], move |input| {
            Ok((input.clone(), rates(input, judge)?))
        })
    };
    let rise: fn(&Rates) -> Finding = |at| below("the potential's rise", at.rise, at.classes - 1.0);
    let both: fn(&Rates) -> Finding = |at| below("its rise less its fall", at.rise - at.fall, -1.0 / 3.0);
    vec![
        Claim::holds(
            "weighted/equation-18",
            "From the spread start, (13), (15) and (18) hold after every request (to 1e-9)",
            each_input(|input| Ok(invariants(input, Flow::spread(&input.problem)))),
            each_input(|input| Ok(invariants(input, integral(&input.problem)))),
        ),
        Claim::holds(
            "weighted/equation-19",
            "(19) holds against every offline move (to 1e-9)",
            step(printed),
            step(|_| 0.01),
        ),
        Claim::holds(
            "weighted/equation-19-sharp",
            "It holds with ln(1 + 1/(2l)) too, which gives a ratio below 4l (to 1e-9)",
            step(sharp),
            step(|delta| 0.9 * delta.ln_1p()),
        ),
        Claim::refuted(
            "weighted/equation-19-integral-start",
            "As printed, from any start: (19) holds",
            f2(integral),
            f2(Flow::spread),
        ),
        Claim::holds(
            "weighted/equation-20",
            "Each class pays at a rate of at most 1 + delta (to 1e-9)",
            each_input(|input| rates(input, |at| below("the rate of cost", at.cost, 1.0 + 0.5 / at.classes))),
            each_input(|input| rates(input, |at| below("the rate of cost", at.cost, 1.0))),
        ),
        Claim::refuted(
            "weighted/potential-rise",
            "As printed: the potential rises at a rate of at most l - 1",
            f1(rise),
            f1(both),
        ),
        Claim::holds(
            "weighted/potential-rise-repaired",
            "Its rise and its fall together stay below -1/3 (to 1e-9)",
            each_input(move |input| rates(input, both)),
            f1(rise),
        ),
        Claim::holds(
            "weighted/theorem-9",
            "The scaled flow costs at most 8l^2 (ln(2l+1) OPT + the first potential) (to 1e-6)",
            each_input(|input| theorem_9(input, &exact_optimum(&input.problem, &input.requests)?, 1.0)),
            each_input(|input| theorem_9(input, &exact_optimum(&input.problem, &input.requests)?, 0.01)),
        ),
        Claim::holds(
            "weighted/theorem-9-lp",
            "The same with the LP's value for OPT (to 1e-6)",
            against_lp(1.0),
            against_lp(0.01),
        ),
        Claim::holds(
            "weighted/lemma-10",
            "The rounding pays at most 4 times the scaled flow, from its start (to 1e-6)",
            rounding_loss(4.0),
            rounding_loss(0.1),
        ),
        Claim::holds(
            "weighted/theorem-4",
            "With 2l times the servers, the rounded flow is within 32 l^2 ln(2l+1), up to a stated constant",
            theorem_4(|problem| problem.theorem_9(4)),
            theorem_4(|_| None),
        ),
    ]
}

/// The factor of the offline cost in (19), from delta.
type Lipschitz = fn(f64) -> f64;

fn below(what: &str, value: f64, most: f64) -> Finding {
    Finding::require(value <= most + TOLERANCE, || format!("{what} is {value:.6}, above {most:.6}"))
}

fn each_input(judge: impl Fn(&Input) -> Result<Finding> + Send + Sync + 'static) -> Test<WeightedServer> {
    Test::for_all([setting(5, &[2, 1], &[0, 1]), setting(7, &[9, 3, 1], &[0, 1, 2])], 6, judge)
}

/// The flow that starts with whole servers, which must be on different points within a class.
fn integral(problem: &WeightedServer) -> Flow {
    let masses =
        problem.classes.iter().map(|class| class.start.iter().flatten().map(|&point| (point, 1.0)).collect());
    Flow { masses: masses.collect(), ..Flow::spread(problem) }
}

fn invariants(Instance { problem, requests, .. }: &Input, mut flow: Flow) -> Finding {
    let mut finding = Finding::Vacuous;
    for &point in requests {
        let (serving, _) = flow.serve(point);
        finding = finding.and(below("what the request lacks", flow.delta - flow.mass(serving, point), 0.0));
        for (class, masses) in flow.masses.iter().enumerate() {
            let servers = problem.servers(Side::Offline, class) as f64;
            finding = finding
                .and(below(
                    "the error in the total mass",
                    (masses.iter().map(|held| held.1).sum::<f64>() - servers).abs(),
                    0.0,
                ))
                .and(below("a mass", masses.iter().map(|held| held.1).fold(0.0, f64::max), flow.delta))
                .and(below(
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
    judge: impl Fn(&Flow, u32, &[(Fleet, Fleet, Num)]) -> Finding,
) -> Result<Finding> {
    let (mut reachable, mut finding) =
        (FxHashSet::from_iter([input.problem.start(Side::Offline)]), Finding::Vacuous);
    for &point in &input.requests {
        let mut moves = Vec::new();
        for from in reachable {
            moves.extend(
                lazy_steps(&input.problem, &from, &point)?
                    .into_iter()
                    .map(|(cost, to)| (from.clone(), to, cost)),
            );
        }
        finding = finding.and(judge(&flow, point, &moves));
        reachable = moves.into_iter().map(|step| step.1).collect();
        flow.serve(point);
    }
    Ok(finding)
}

fn equation_19(input: &Input, flow: Flow, lipschitz: Lipschitz) -> Result<Finding> {
    each_move(input, flow, |before, point, moves| {
        let mut after = before.clone();
        let (_, cost) = after.serve(point);
        let judge = |(from, to, paid): &(Fleet, Fleet, Num)| {
            let left = cost * before.delta / 2.0 + after.potential(to) - before.potential(from);
            below("the left side of (19)", left, lipschitz(before.delta) * paid.to_f64())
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

/// Judges the rates at the end of each flow, in its middle and at its start.
fn rates(input: &Input, judge: impl Fn(&Rates) -> Finding) -> Result<Finding> {
    each_move(input, Flow::spread(&input.problem), |before, point, moves| {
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

/// What the referee charges with 2l times the servers, which can be placed at the flow's start for nothing.
fn paid(Instance { problem, requests, .. }: &Input, algorithm: &Contender<WeightedServer>) -> Result<f64> {
    let weights = problem.classes.iter().flat_map(|class| vec![class.weight.clone(); class.start.len()]);
    let mut free = WeightedServer::new(problem.points, &Vec::from_iter(weights), None)?
        .augmented(2 * problem.class_count());
    free.fractional = true;
    Ok(expected_cost(&free, algorithm, requests, BUDGET)?.to_f64())
}

/// The bound is multiplied by `share`.
fn theorem_9(input: &Input, opt: &Num, share: f64) -> Result<Finding> {
    let (classes, first) = (
        input.problem.class_count() as f64,
        Flow::spread(&input.problem).potential(&input.problem.start(Side::Offline)),
    );
    let allowed = share * 8.0 * classes * classes * ((2.0 * classes).ln_1p() * opt.to_f64() + first);
    Ok(below("the scaled flow's cost", paid(input, &fractional())?, allowed + 1e-6))
}

/// Laps of ever more points, long enough for the ratio to outweigh the first potential.
fn against_lp(share: f64) -> Test<WeightedServer> {
    Test::cases((2..=8).flat_map(|lap| [(lap, 2), (lap, 30)]), move |&(lap, weight): &(u32, u32)| {
        let input = Instance::finite(
            &setting(8, &[weight, 1], &[0, 1]),
            (0..200).map(|time| 7 - time % lap).collect(),
        );
        theorem_9(&input, &lp_value(&input.problem, &input.requests)?.0, share)
            .map(|finding| (input, finding))
    })
}

fn rounding_loss(factor: f64) -> Test<WeightedServer> {
    let settings = [setting(10, &[3, 1], &[]), setting(24, &[9, 3, 1], &[]), setting(16, &[2, 2, 1], &[])];
    Test::cases(
        settings.into_iter().flat_map(|problem| (0..12).map(move |seed| (problem.clone(), seed))),
        move |(problem, seed)| {
            let input =
                Instance::finite(problem, Mutator::new(problem, 150).sequence(&mut candidate_rng(0, *seed)));
            let finding = below(
                "the rounding's cost",
                paid(&input, &rounded())?,
                factor * paid(&input, &fractional())? + 1e-6,
            );
            Ok((input, finding))
        },
    )
}

fn theorem_4(bound: fn(&WeightedServer) -> Option<Bound>) -> Test<WeightedServer> {
    Test::for_all([setting(9, &[3, 1], &[0, 1]).augmented(4)], 16, move |input| {
        let costs = crate::problems::shared::costs(input, &rounded())?;
        crate::judge::Measured::from(costs)
            .finding(&bound(&input.problem).unwrap_or(Bound::with_additive(1, 0)))
    })
}
