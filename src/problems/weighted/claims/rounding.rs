//! Section 3, on the offline rounding; the scaling of section 1.1; and the conjecture of section 5.

use advsearch_adversaries::{Mutator, candidate_rng};

use super::solutions::{any_solution, bump, feasible, gathering, with_epsilon};
use super::{Input, augmented_optimum, setting};
use crate::problems::shared::{hair, within_bound};
use crate::problems::weighted::offline::{round, safe_epsilon, schedule, theorem_3_servers};
use crate::problems::weighted::scale_round::{Stay, as_solution, cost, scale, scale_round};
use crate::problems::weighted::solution::Solution;
use crate::problems::weighted::{WeightedServer, lp_round, lp_scale, lp_value};
use crate::twins::{Claim, Gauge, Twins};
use crate::{
    BUDGET, Bound, Contender, Error, Finding, Instance, Num, Result, Side, expected_cost, schedule_cost,
};

/// A number that depends on the parameters. Where a twin's is a plain number, it is just under the worst that is found.
type Factor = fn(&WeightedServer) -> Num;

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    let classes: Factor = |problem| problem.class_count().into();
    vec![
        Claim::refuted(
            "weighted/algorithm-2",
            "As printed, with intervals from DOWN to UP: Lemma 7 holds",
            lemma_7(gaps),
        ),
        Claim::holds(
            "weighted/algorithm-2-repaired",
            "With intervals from UP to DOWN, closed at T+1, it does",
            lemma_7(gaps),
        ),
        Claim::refuted(
            "weighted/lemma-7",
            "As printed, with levels up to l: scaled - 1 < rounded < scaled + e/2",
            lemma_7(capped),
        ),
        Claim::holds("weighted/lemma-7-repaired", "With no cap on the levels, it holds", lemma_7(capped)),
        Claim::holds(
            "weighted/lemma-8-i",
            "Stage I raises the cost of any feasible solution by a factor of at most (1 + 4/e)l",
            stage_one_cost(),
        ),
        Claim::holds("weighted/lemma-8-ii", "It covers every request l times", covering()),
        Claim::refuted(
            "weighted/lemma-8-iii",
            "As printed: it uses at most (2+e)l k_j servers",
            packs_gathering(),
        ),
        Claim::holds(
            "weighted/lemma-8-iii-repaired",
            "It uses at most l k_j (4+e)/(2-e), and at most the printed number if it runs with 2e/(3+e)",
            packs_any().and(packs_gathering()),
        ),
        Claim::holds(
            "weighted/theorem-3",
            "On the LP's optimum, real servers, 2(1+e)l times as many, cost at most 1 + 4/e times the LP",
            against_lp(
                lp_round(),
                theorem_3_servers,
                [|p| Num::ONE + Num::from(4) / &p.epsilon, |_| Num::ONE - hair()],
            ),
        ),
        Claim::refuted(
            "weighted/theorem-3-servers",
            "As its proof has it: from any feasible solution, both stages keep to that many servers",
            rounds_bump(),
        ),
        Claim::holds(
            "weighted/theorem-3-repaired",
            "Run with e' = min(e, 4e/(3+2e)), they do, and cost at most 1 + 4/e' times the solution",
            rounds_any().and(rounds_bump()),
        ),
        Claim::holds(
            "weighted/section-1.1",
            "Scaling the LP by l gives an l-approximation with l times the servers",
            against_lp(lp_scale(), classes, [classes, |_| Num::ONE - hair()]),
        ),
        Claim::holds(
            "weighted/section-5-gap",
            "Conjectured: with l times the servers, the integral optimum is at most the LP",
            augmented_gap(),
        ),
    ]
}

fn each_solution<V: Send + Sync + 'static>(
    variants: [V; 2],
    judge: fn(&V, &Input, &Solution, &Gauge) -> Result<Finding>,
) -> Twins<WeightedServer> {
    let problems = [
        with_epsilon(setting(5, &[3, 1], &[0, 0]), 9, 10),
        with_epsilon(setting(6, &[9, 3, 1, 1], &[]), 1, 4),
    ];
    Twins::for_all(problems, 8, variants, move |variant, input, gauge| {
        let (input, solution) = feasible(input.clone(), any_solution(input))?;
        judge(variant, &input, &solution, gauge)
    })
}

type StageOne = fn(&Input, &Solution) -> Vec<Stay>;

fn stage_one(input: &Input, solution: &Solution) -> Vec<Stay> {
    scale_round(&input.problem, solution, &input.problem.epsilon, input.requests.len() + 1, usize::MAX)
}

/// With levels up to l, as printed.
fn capped(Instance { problem, requests, .. }: &Input, solution: &Solution) -> Vec<Stay> {
    scale_round(problem, solution, &problem.epsilon, requests.len() + 1, problem.class_count())
}

/// What Algorithm 2 records as printed: for each stay, the time since the last one at its point ended.
fn gaps(input: &Input, solution: &Solution) -> Vec<Stay> {
    let stays = stage_one(input, solution);
    let gap = |stay: &Stay| {
        let ends = stays
            .iter()
            .filter(|other| (other.class, other.point) == (stay.class, stay.point))
            .map(|other| other.times.end);
        Stay {
            times: ends.filter(|&end| end <= stay.times.start).max().unwrap_or(0)..stay.times.start,
            ..stay.clone()
        }
    };
    stays.iter().map(gap).collect()
}

fn lemma_7(printed: StageOne) -> Twins<WeightedServer> {
    let roundings = [stage_one, printed];
    each_solution(roundings, |rounding, input, solution, gauge| {
        let Instance { problem, requests, .. } = input;
        let (rounded, scale) = (as_solution(&rounding(input, solution)), scale(problem, &problem.epsilon));
        let gap = &problem.epsilon / Num::from(2);
        let judge = |(&(class, point), time): (&(usize, u32), usize)| {
            let (scaled, whole) =
                (&scale * solution.mass(class, point, time), rounded.mass(class, point, time));
            let (loss, gain) = (&scaled - &whole, &whole - &scaled);
            gauge.note("what rounding takes off", &loss, &Num::ONE);
            gauge.note("what it adds", &gain, &gap);
            Finding::require(loss < Num::ONE && gain < gap, || {
                format!("a mass scales to {scaled} and rounds to {whole}")
            })
        };
        Ok(solution
            .0
            .keys()
            .flat_map(|spot| (0..=requests.len()).map(move |time| (spot, time)))
            .map(judge)
            .collect())
    })
}

fn stage_one_cost() -> Twins<WeightedServer> {
    let factors: [Factor; 2] = [|p| Num::ONE + Num::from(4) / &p.epsilon, |_| Num::fraction(19, 10)];
    each_solution(factors, |factor, input, solution, gauge| {
        let problem = &input.problem;
        let allowed = factor(problem) * Num::from(problem.class_count()) * solution.cost(problem);
        Ok(gauge.at_most("the cost after stage I", &cost(problem, &stage_one(input, solution)), &allowed))
    })
}

/// The twin has it covered 2l times, which the scaled mass does and the rounded one need not.
fn covering() -> Twins<WeightedServer> {
    each_solution([1, 2], |factor: &usize, input, solution, gauge| {
        let least = as_solution(&stage_one(input, solution)).least_cover(&input.problem, &input.requests);
        let needed = Num::from(factor * input.problem.class_count());
        Ok(least.map_or(Finding::Vacuous, |least| gauge.at_least("a request's cover", &least, &needed)))
    })
}

/// Whether `stays` ever use more than `factor` times the servers of a class.
fn within_servers(problem: &WeightedServer, stays: &[Stay], factor: &Num, gauge: &Gauge) -> Finding {
    let whole = as_solution(stays);
    let judge = |class: usize| {
        let allowed = factor * Num::from(problem.servers(Side::Offline, class));
        gauge.at_most("the number of one class's servers in use", &whole.peak(class), &allowed)
    };
    (0..problem.class_count()).map(judge).collect()
}

/// With the problem's e, stage I keeps to `count` servers for each of l k_j. With 2e/(3+e) it keeps to the printed 2+e.
fn packing(count: &Factor, input: &Input, solution: &Solution, gauge: &Gauge) -> Result<Finding> {
    let (problem, e) = (&input.problem, &input.problem.epsilon);
    let judge = |(epsilon, count): (Num, Num)| {
        let stays = scale_round(problem, solution, &epsilon, input.requests.len() + 1, usize::MAX);
        within_servers(problem, &stays, &(count * Num::from(problem.class_count())), gauge)
    };
    let less = Num::from(2) * e / (Num::from(3) + e);
    Ok([(e.clone(), count(problem)), (less, printed_count(problem))].into_iter().map(judge).collect())
}

fn true_count(problem: &WeightedServer) -> Num {
    (Num::from(4) + &problem.epsilon) / (Num::from(2) - &problem.epsilon)
}

fn printed_count(problem: &WeightedServer) -> Num {
    Num::from(2) + &problem.epsilon
}

fn packs_any() -> Twins<WeightedServer> {
    each_solution([true_count as Factor, |_| Num::fraction(19, 10)], packing)
}

fn packs_gathering() -> Twins<WeightedServer> {
    Twins::cases([()], [true_count as Factor, printed_count], |count, (), gauge| {
        let (input, solution) = gathering()?;
        packing(count, &input, &solution, gauge).map(|finding| (input, finding))
    })
}

/// The epsilon that both stages run with, and how many times the servers they may use.
struct Rounding {
    epsilon: Factor,
    servers: Factor,
}

const REPAIRED: Rounding = Rounding { epsilon: safe_epsilon, servers: theorem_3_servers };

fn rounds_any() -> Twins<WeightedServer> {
    let lowered = Rounding { servers: |p| Num::from(2 * p.class_count()) - hair(), ..REPAIRED };
    each_solution([REPAIRED, lowered], both_stages)
}

fn rounds_bump() -> Twins<WeightedServer> {
    let printed = Rounding { epsilon: |p| p.epsilon.clone(), ..REPAIRED };
    Twins::cases([()], [REPAIRED, printed], |rounding, (), gauge| {
        let (input, solution) = bump()?;
        both_stages(rounding, &input, &solution, gauge).map(|finding| (input, finding))
    })
}

fn both_stages(
    rounding: &Rounding,
    Instance { problem, requests, .. }: &Input,
    solution: &Solution,
    gauge: &Gauge,
) -> Result<Finding> {
    let (epsilon, servers) = ((rounding.epsilon)(problem), (rounding.servers)(problem));
    let stays = round(problem, requests, solution, &epsilon)?;
    if let violated @ Finding::Violated(_) = within_servers(problem, &stays, &servers, gauge) {
        return Ok(violated);
    }
    let augmented = problem.clone().augmented(servers);
    let paid = schedule_cost(&augmented, Side::Online, requests, &schedule(&augmented, requests, stays)?)
        .map_err(Error::Fault)?;
    Ok(gauge.at_most(
        "the servers' cost",
        &paid,
        &((Num::ONE + Num::from(4) / epsilon) * solution.cost(problem)),
    ))
}

/// Fixed random inputs, since each takes a linear program.
fn drawn_inputs(
    factors: [Factor; 2],
    judge: impl Fn(Num, &Input, &Gauge) -> Result<Finding> + Send + Sync + 'static,
) -> Twins<WeightedServer> {
    let problems = [
        setting(8, &[4, 1], &[0, 0]),
        setting(14, &[3, 1], &[]),
        with_epsilon(setting(7, &[9, 3, 1], &[0, 1, 2]), 1, 5),
    ];
    let cases = problems.into_iter().flat_map(|problem| (0..30).map(move |seed| (problem.clone(), seed)));
    Twins::cases(cases, factors, move |factor, (problem, seed), gauge| {
        let input =
            Instance::finite(problem, Mutator::new(problem, 24).sequence(&mut candidate_rng(0, *seed)));
        judge(factor(problem), &input, gauge).map(|finding| (input, finding))
    })
}

fn against_lp(
    algorithm: Contender<WeightedServer>,
    servers: Factor,
    factors: [Factor; 2],
) -> Twins<WeightedServer> {
    drawn_inputs(factors, move |factor, Instance { problem, requests, .. }, gauge| {
        let paid = expected_cost(&problem.clone().augmented(servers(problem)), &algorithm, requests, BUDGET)?;
        Ok(within_bound(paid, lp_value(problem, requests)?, &Bound::with_additive(factor, 0), gauge))
    })
}

fn augmented_gap() -> Twins<WeightedServer> {
    drawn_inputs([|_| Num::ONE, |_| Num::ONE - hair()], |factor, input, gauge| {
        let Instance { problem, requests, .. } = input;
        if problem.points > 8 || problem.class_count() > 2 {
            return Ok(Finding::Vacuous);
        }
        let opt = augmented_optimum(input, problem.class_count().into())?;
        Ok(within_bound(opt, lp_value(problem, requests)?, &Bound::with_additive(factor, 0), gauge))
    })
}
