//! Theorems 9 and 4, and Lemma 10: what the online algorithms cost over whole inputs.

use advsearch_adversaries::{Mutator, candidate_rng};
use rand::Rng;

use super::{Input, setting};
use crate::problems::shared::{exact_optimum, within_bound};
use crate::problems::weighted::flow::Flow;
use crate::problems::weighted::{WeightedServer, fractional, greedy, lp_value, rounded};
use crate::twins::{Claim, Gauge, Twins};
use crate::{BUDGET, Bound, Contender, Finding, Instance, Num, Problem, Result, Side, expected_cost};

const TOLERANCE: f64 = 1e-6;
const POINTS: u32 = 18;

type Algorithm = Contender<WeightedServer>;

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    vec![
        Claim::holds(
            "weighted/theorem-9",
            "The scaled flow costs at most 8l^2 (ln(2l+1) OPT + the first potential) (to 1e-6)",
            on_stretches(fractional(), 12, 1000, |input, algorithm, gauge| {
                theorem_9(input, algorithm, &exact_optimum(&input.problem, &input.requests)?, gauge)
            }),
        ),
        Claim::holds(
            "weighted/theorem-9-lp",
            "The same with the LP's value for OPT (to 1e-6)",
            on_stretches(fractional(), 2, 300, |input, algorithm, gauge| {
                theorem_9(input, algorithm, &lp_value(&input.problem, &input.requests)?.0, gauge)
            }),
        ),
        Claim::holds(
            "weighted/lemma-10",
            "The rounding pays at most 4 times the scaled flow, from its start (to 1e-6)",
            rounding_loss(),
        ),
        Claim::holds(
            "weighted/theorem-4",
            "With 2l times the servers, the rounded flow is within 32 l^2 ln(2l+1), up to a stated constant",
            on_stretches(rounded(), 3, 1500, theorem_4),
        ),
    ]
}

/// The bounds are so generous that only an input on which the optimum rests for long can break them. So each input
/// draws the algorithm's servers to the last points, and then has three stretches of `length` requests. A stretch goes
/// round as many of the first points as the optimum has servers.
///
/// The twin is the greedy algorithm, with as many servers.
fn on_stretches(
    algorithm: Algorithm,
    count: u64,
    length: usize,
    judge: fn(&Input, &Algorithm, &Gauge) -> Result<Finding>,
) -> Twins<WeightedServer> {
    Twins::cases(0..count, [algorithm, greedy()], move |algorithm, &index, gauge| {
        let weights: &[u32] = [&[3, 1][..], &[8, 1], &[2, 1, 1]][index as usize % 3];
        let start = Vec::from_iter(POINTS - weights.len() as u32..POINTS);
        let (problem, rng) = (setting(POINTS, weights, &start), &mut candidate_rng(0, index));
        let mut requests = Vec::from_iter(POINTS - 4 * weights.len() as u32..POINTS);
        let mut lap = Vec::from_iter(0..weights.len() as u32);
        for _ in 0..3 {
            requests.extend(lap.iter().cycle().take(length));
            let moved = rng.random_range(0..lap.len());
            lap[moved] = rng.random_range(0..POINTS / 3);
        }
        let input = Instance::finite(&problem, requests);
        judge(&input, algorithm, gauge).map(|finding| (input, finding))
    })
}

/// Whether an algorithm that moved its lightest server for every request would pay more than `allowed`. If not, the
/// input is no evidence.
fn could_break(input: &Input, allowed: f64) -> bool {
    let lightest =
        input.problem.classes.iter().map(|class| class.weight.to_f64()).fold(f64::INFINITY, f64::min);
    input.requests.len() as f64 * lightest > allowed
}

/// What the referee charges with 2l times the servers, which can be placed at the flow's start for nothing.
fn paid(Instance { problem, requests, .. }: &Input, algorithm: &Contender<WeightedServer>) -> Result<f64> {
    let weights = problem.classes.iter().flat_map(|class| vec![class.weight.clone(); class.start.len()]);
    let mut free = WeightedServer::new(problem.points, &Vec::from_iter(weights), None)?
        .augmented(2 * problem.class_count());
    free.fractional = true;
    Ok(expected_cost(&free, algorithm, requests, BUDGET)?.to_f64())
}

fn theorem_9(input: &Input, algorithm: &Algorithm, opt: &Num, gauge: &Gauge) -> Result<Finding> {
    let classes = input.problem.class_count() as f64;
    let first = Flow::spread(&input.problem).potential(&input.problem.start(Side::Offline));
    let allowed = 8.0 * classes * classes * ((2.0 * classes).ln_1p() * opt.to_f64() + first);
    if !could_break(input, allowed) {
        return Ok(Finding::Vacuous);
    }
    Ok(gauge.at_most_roughly("the cost", paid(input, algorithm)?, allowed, TOLERANCE))
}

fn theorem_4(input: &Input, algorithm: &Algorithm, gauge: &Gauge) -> Result<Finding> {
    let Instance { problem, requests, .. } = input;
    let opt = exact_optimum(problem, requests)?;
    let is_in_reach =
        |bound: &Bound| bound.allows(&opt, false).is_some_and(|most| could_break(input, most.to_f64()));
    let Some(bound) = problem.theorem_9(4).filter(is_in_reach) else { return Ok(Finding::Vacuous) };
    let augmented = problem.clone().augmented(2 * problem.class_count());
    let cost = expected_cost(&augmented, algorithm, requests, BUDGET)?;
    Ok(within_bound(cost, (opt.clone(), opt), &bound, gauge))
}

/// The twin has just under the worst factor that is found. It is so low since a server moves only for a request.
fn rounding_loss() -> Twins<WeightedServer> {
    let settings = [setting(10, &[3, 1], &[]), setting(24, &[9, 3, 1], &[]), setting(16, &[2, 2, 1], &[])];
    let cases = settings.into_iter().flat_map(|problem| (0..12).map(move |seed| (problem.clone(), seed)));
    Twins::cases(cases, [4.0, 0.25], |factor, (problem, seed), gauge| {
        let input =
            Instance::finite(problem, Mutator::new(problem, 150).sequence(&mut candidate_rng(0, *seed)));
        let (cost, allowed) = (paid(&input, &rounded())?, factor * paid(&input, &fractional())?);
        Ok((input, gauge.at_most_roughly("the rounding's cost", cost, allowed, TOLERANCE)))
    })
}
