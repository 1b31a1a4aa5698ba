//! Section 3, on the offline rounding; the scaling of section 1.1; and the conjecture of section 5.

use std::hash::BuildHasher;

use rand::{Rng, SeedableRng};

use super::{at_most, setting};
use crate::problems::shared::exact_optimum;
use crate::problems::weighted::offline::{round, safe_epsilon, schedule, theorem_3_servers};
use crate::problems::weighted::scale_round::{Stay, as_solution, cost, scale, scale_round};
use crate::problems::weighted::solution::Solution;
use crate::problems::weighted::{WeightedServer, lp_round, lp_scale, lp_value};
use crate::{
    BUDGET, Claim, Contender, Error, Finding, Instance, Num, Result, Side, Test, expected_cost, schedule_cost,
};

type Input = Instance<WeightedServer>;

pub(super) fn claims() -> Vec<Claim<WeightedServer>> {
    let plain = || each_solution(|input, x| Ok(sandwich(input, x, &stage_one(input, x, usize::MAX))));
    let capped = || {
        each_solution(|input, x| Ok(sandwich(input, x, &stage_one(input, x, input.problem.class_count()))))
    };
    let gaps = || each_solution(|input, x| Ok(sandwich(input, x, &gaps(input, x))));
    let with_less = |epsilon: &Num| Num::from(2) * epsilon / (Num::from(3) + epsilon);
    let (same, repaired): (Epsilon, Epsilon) = (|p| p.epsilon.clone(), safe_epsilon);
    vec![
        Claim::refuted(
            "weighted/algorithm-2",
            "As printed, with intervals from DOWN to UP: Lemma 7 holds",
            gaps(),
            plain(),
        ),
        Claim::holds(
            "weighted/algorithm-2-repaired",
            "With intervals from UP to DOWN, closed at T+1, it does",
            plain(),
            gaps(),
        ),
        Claim::refuted(
            "weighted/lemma-7",
            "As printed, with levels up to l: scaled - 1 < rounded < scaled + e/2",
            capped(),
            plain(),
        ),
        Claim::holds("weighted/lemma-7-repaired", "With no cap on the levels, it holds", plain(), capped()),
        Claim::holds(
            "weighted/lemma-8-i",
            "Stage I raises the cost of any feasible solution by a factor of at most (1 + 4/e)l",
            stage_one_cost(|p| (Num::ONE + Num::from(4) / &p.epsilon) * Num::from(p.class_count())),
            stage_one_cost(|p| p.class_count().into()),
        ),
        Claim::holds("weighted/lemma-8-ii", "It covers every request l times", covering(1), covering(2)),
        Claim::refuted(
            "weighted/lemma-8-iii",
            "As printed: it uses at most (2+e)l k_j servers",
            Test::cases([()], |()| {
                e1().map(|(input, x)| {
                    (input.clone(), packing(&input, &x, &input.problem.epsilon, printed_count))
                })
            }),
            each_solution(move |input, x| {
                Ok(packing(input, x, &with_less(&input.problem.epsilon), printed_count))
            }),
        ),
        Claim::holds(
            "weighted/lemma-8-iii-repaired",
            "It uses at most l k_j (4+e)/(2-e), and at most the printed number if it runs with 2e/(3+e)",
            each_solution(move |input, x| {
                let epsilon = &input.problem.epsilon;
                let true_count = |e: &Num| (Num::from(4) + e) / (Num::from(2) - e);
                Ok(packing(input, x, epsilon, true_count).and(packing(
                    input,
                    x,
                    &with_less(epsilon),
                    printed_count,
                )))
            }),
            Test::cases([()], |()| {
                e1().map(|(input, x)| {
                    (input.clone(), packing(&input, &x, &input.problem.epsilon, printed_count))
                })
            }),
        ),
        Claim::holds(
            "weighted/theorem-3",
            "On the LP's optimum, real servers, 2(1+e)l times as many, cost at most 1 + 4/e times the LP",
            against_lp(lp_round(), theorem_3_servers, |p| Num::ONE + Num::from(4) / &p.epsilon),
            against_lp(lp_round(), theorem_3_servers, |_| Num::fraction(1, 2)),
        ),
        Claim::refuted(
            "weighted/theorem-3-servers",
            "As its proof has it: from any feasible solution, both stages keep to that many servers",
            on_e2(same),
            on_e2(repaired),
        ),
        Claim::holds(
            "weighted/theorem-3-repaired",
            "Run with e' = min(e, 4e/(3+2e)), they do, and cost at most 1 + 4/e' times the solution",
            each_solution(move |input, x| both_stages(input, x, repaired)),
            on_e2(same),
        ),
        Claim::holds(
            "weighted/section-1.1",
            "Scaling the LP by l gives an l-approximation with l times the servers",
            against_lp(lp_scale(), |p| p.class_count().into(), |p| p.class_count().into()),
            against_lp(lp_scale(), |p| p.class_count().into(), |_| Num::fraction(1, 2)),
        ),
        Claim::holds(
            "weighted/section-5-gap",
            "Conjectured: with l times the servers, the integral optimum is at most the LP",
            augmented_gap(Num::ONE),
            augmented_gap(Num::fraction(1, 2)),
        ),
    ]
}

type Epsilon = fn(&WeightedServer) -> Num;

fn with_epsilon(mut problem: WeightedServer, numerator: u32, denominator: u32) -> WeightedServer {
    problem.epsilon = Num::fraction(numerator, denominator);
    problem
}

/// A feasible solution that the input determines, in twentieths: mass drifts at random, and then covers the request.
pub(in crate::problems::weighted) fn any_solution(Instance { problem, requests, .. }: &Input) -> Solution {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(rustc_hash::FxBuildHasher.hash_one(requests));
    let (mut solution, points) = (Solution::default(), problem.points as usize);
    let mut masses = vec![vec![0u32; points]; problem.class_count()];
    for (class, masses) in problem.classes.iter().zip(&mut masses) {
        for start in class.start.iter().cycle().take(20 * class.start.len()) {
            masses[start.map_or_else(|| rng.random_range(0..points), |point| point as usize)] += 1;
        }
    }
    for (request, time) in
        [None].into_iter().chain(requests.iter().map(|&point| Some(point as usize))).zip(0..)
    {
        let mut drift = if request.is_some() { rng.random_range(0..30) } else { 0 };
        while drift > 0
            || request.is_some_and(|point| masses.iter().map(|class| class[point]).sum::<u32>() < 20)
        {
            let (class, from) = (rng.random_range(0..masses.len()), rng.random_range(0..points));
            let to = request.filter(|_| drift == 0).unwrap_or_else(|| rng.random_range(0..points));
            let moved = masses[class][from].min(1);
            masses[class][from] -= moved;
            masses[class][to] += moved;
            drift -= u32::from(drift > 0);
        }
        for (class, masses) in masses.iter().enumerate() {
            masses
                .iter()
                .zip(0..)
                .for_each(|(&mass, point)| solution.set(class, point, time, Num::fraction(mass, 20)));
        }
    }
    solution
}

fn each_solution(
    judge: impl Fn(&Input, &Solution) -> Result<Finding> + Send + Sync + 'static,
) -> Test<WeightedServer> {
    let problems = [
        with_epsilon(setting(5, &[3, 1], &[0, 0]), 9, 10),
        with_epsilon(setting(6, &[9, 3, 1, 1], &[]), 1, 4),
    ];
    Test::for_all(problems, 8, move |input| match any_solution(input) {
        solution if solution.is_feasible(&input.problem, &input.requests) => judge(input, &solution),
        _ => Err(Error::Inconsistent("a solution that was made to be feasible is not".into())),
    })
}

fn stage_one(input: &Input, solution: &Solution, cap: usize) -> Vec<Stay> {
    scale_round(&input.problem, solution, &input.problem.epsilon, input.requests.len() + 1, cap)
}

/// What Algorithm 2 records as printed: for each stay, the time since the last one at its point ended.
fn gaps(input: &Input, solution: &Solution) -> Vec<Stay> {
    let stays = stage_one(input, solution, usize::MAX);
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

fn sandwich(Instance { problem, requests, .. }: &Input, solution: &Solution, stays: &[Stay]) -> Finding {
    let (rounded, scale) = (as_solution(stays), scale(problem, &problem.epsilon));
    let judge = |(&(class, point), time): (&(usize, u32), usize)| {
        let (scaled, whole) = (&scale * solution.mass(class, point, time), rounded.mass(class, point, time));
        let holds = &scaled - Num::ONE < whole && whole < &scaled + &problem.epsilon / Num::from(2);
        Finding::require(holds, || format!("a mass scales to {scaled} and rounds to {whole}"))
    };
    solution.0.keys().flat_map(|spot| (0..=requests.len()).map(move |time| (spot, time))).map(judge).collect()
}

fn stage_one_cost(factor: fn(&WeightedServer) -> Num) -> Test<WeightedServer> {
    each_solution(move |input, solution| {
        let (before, after) =
            (solution.cost(&input.problem), cost(&input.problem, &stage_one(input, solution, usize::MAX)));
        Ok(Finding::require(after <= factor(&input.problem) * &before, || {
            format!("the cost goes from {before} to {after}")
        }))
    })
}

fn covering(factor: usize) -> Test<WeightedServer> {
    each_solution(move |input, solution| {
        let least =
            as_solution(&stage_one(input, solution, usize::MAX)).least_cover(&input.problem, &input.requests);
        let needed = Num::from(factor * input.problem.class_count());
        Ok(least.map_or(Finding::Vacuous, |least| {
            Finding::require(least >= needed, || format!("a request is covered {least} times"))
        }))
    })
}

fn printed_count(epsilon: &Num) -> Num {
    Num::from(2) + epsilon
}

/// Whether `stays` ever use more than `factor` times the servers of a class.
fn within_servers(problem: &WeightedServer, stays: &[Stay], factor: &Num) -> Finding {
    let whole = as_solution(stays);
    let judge = |class: usize| {
        let (used, allowed) = (whole.peak(class), factor * Num::from(problem.servers(Side::Offline, class)));
        Finding::require(used <= allowed, || {
            format!("{used} servers of one class are in use, above {allowed}")
        })
    };
    (0..problem.class_count()).map(judge).collect()
}

/// Stage I runs with `epsilon`, and `count` turns the problem's own into the servers allowed for each of l k_j.
fn packing(
    Instance { problem, requests, .. }: &Input,
    solution: &Solution,
    epsilon: &Num,
    count: fn(&Num) -> Num,
) -> Finding {
    let stays = scale_round(problem, solution, epsilon, requests.len() + 1, usize::MAX);
    within_servers(problem, &stays, &(count(&problem.epsilon) * Num::from(problem.class_count())))
}

fn feasible(input: Input, solution: Solution) -> Result<(Input, Solution)> {
    match solution.is_feasible(&input.problem, &input.requests) {
        true => Ok((input, solution)),
        false => Err(Error::Inconsistent("a counterexample is not feasible".into())),
    }
}

/// The heavy server stays on the request, and the light mass gathers there a little.
fn e1() -> Result<(Input, Solution)> {
    let input = Instance::finite(&with_epsilon(setting(4, &[2, 1], &[]), 4, 9), vec![0]);
    let mut solution = Solution::default();
    solution.set(0, 0, 0, Num::ONE);
    for point in 0..4 {
        solution.set(1, point, 0, Num::fraction(1, 4));
        solution.set(1, point, 1, Num::fraction(9, if point == 0 { 20 } else { 50 }));
    }
    feasible(input, solution)
}

/// The heavy server follows the requests, and a small bump of light mass follows it.
fn on_e2(epsilon: Epsilon) -> Test<WeightedServer> {
    Test::cases([()], move |()| {
        let input = Instance::finite(
            &with_epsilon(setting(8, &[2, 1], &[0, 0]), 9, 10),
            (0..16).map(|time| time % 8).collect(),
        );
        let mut solution = Solution::starting(&input.problem);
        for (&request, time) in input.requests.iter().zip(1..) {
            for point in 0..8 {
                solution.set(0, point, time, u32::from(point == request).into());
                solution.set(1, point, time, Num::fraction(if point == request { 17 } else { 9 }, 80));
            }
        }
        let (input, solution) = feasible(input, solution)?;
        both_stages(&input, &solution, epsilon).map(|finding| (input, finding))
    })
}

fn both_stages(
    Instance { problem, requests, .. }: &Input,
    solution: &Solution,
    epsilon: Epsilon,
) -> Result<Finding> {
    let (stays, servers) =
        (round(problem, requests, solution, &epsilon(problem))?, theorem_3_servers(problem));
    if let violated @ Finding::Violated(_) = within_servers(problem, &stays, &servers) {
        return Ok(violated);
    }
    let augmented = problem.clone().augmented(servers);
    let paid = schedule_cost(&augmented, Side::Online, requests, &schedule(&augmented, requests, stays)?)
        .map_err(Error::Fault)?;
    let allowed = (Num::ONE + Num::from(4) / epsilon(problem)) * solution.cost(problem);
    Ok(Finding::require(paid <= allowed, || format!("the servers pay {paid}, above {allowed}")))
}

/// Fixed random inputs, since each takes a linear program.
fn drawn_inputs(judge: impl Fn(&Input) -> Result<Finding> + Send + Sync + 'static) -> Test<WeightedServer> {
    let problems = [
        setting(8, &[4, 1], &[0, 0]),
        setting(14, &[3, 1], &[]),
        with_epsilon(setting(7, &[9, 3, 1], &[0, 1, 2]), 1, 5),
    ];
    Test::cases(
        problems.into_iter().flat_map(|problem| (0..30).map(move |seed| (problem.clone(), seed))),
        move |(problem, seed)| {
            let requests = advsearch_adversaries::Mutator::new(problem, 24)
                .sequence(&mut advsearch_adversaries::candidate_rng(0, *seed));
            let input = Instance::finite(problem, requests);
            judge(&input).map(|finding| (input, finding))
        },
    )
}

fn against_lp(
    algorithm: Contender<WeightedServer>,
    servers: Epsilon,
    factor: Epsilon,
) -> Test<WeightedServer> {
    drawn_inputs(move |Instance { problem, requests, .. }| {
        let paid = expected_cost(&problem.clone().augmented(servers(problem)), &algorithm, requests, BUDGET)?;
        Ok(at_most(&paid, &factor(problem), &lp_value(problem, requests)?))
    })
}

fn augmented_gap(factor: Num) -> Test<WeightedServer> {
    drawn_inputs(move |Instance { problem, requests, .. }| {
        if problem.points > 8 || problem.class_count() > 2 {
            return Ok(Finding::Vacuous);
        }
        let opt =
            exact_optimum(&problem.clone().augmented(problem.class_count()).for_all_augmented(), requests)?;
        Ok(at_most(&opt, &factor, &lp_value(problem, requests)?))
    })
}
