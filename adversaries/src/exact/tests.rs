//! The solvers against brute force on random small graphs.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// For each state its actions, each with its `opt` and its arcs as target and `alg`.
type Sketch = Vec<Vec<(u32, Vec<(usize, u32)>)>>;

fn sketches(states: usize, arcs: usize) -> impl Strategy<Value = Sketch> {
    vec(vec((0..3u32, vec((0..states, 0..4u32), 1..=arcs)), 1..=3), states)
}

fn graph(sketch: &Sketch, unit: &Num) -> Graph {
    let mut graph = Graph::default();
    for actions in sketch {
        graph.add_state(actions.iter().flat_map(|(opt, arcs)| {
            arcs.iter().enumerate().map(|(index, &(target, alg))| {
                let (weight, last) = (Num::fraction(1, arcs.len()), index + 1 == arcs.len());
                (target, Label { weight, alg: unit * Num::from(alg), opt: unit * Num::from(*opt), last })
            })
        }));
    }
    graph
}

fn ratio(alg: Num, opt: Num) -> Ratio {
    if alg.is_zero() { alg.into() } else { Ratio::of(&alg, &opt) }
}

/// The ratio of every simple cycle that goes on from `path`, whose steps are (state, alg, opt).
fn cycles(sketch: &Sketch, path: &mut Vec<(usize, u32, u32)>, state: usize) -> Vec<Ratio> {
    if let Some(first) = path.iter().position(|step| step.0 == state) {
        let (alg, opt) = path[first..].iter().fold((0, 0), |sum, step| (sum.0 + step.1, sum.1 + step.2));
        return vec![ratio(alg.into(), opt.into())];
    }
    let mut found = Vec::new();
    for (opt, arcs) in &sketch[state] {
        for &(target, alg) in arcs {
            path.push((state, alg, *opt));
            found.extend(cycles(sketch, path, target));
            path.pop();
        }
    }
    found
}

/// Every way to keep one action in each state.
fn policies(sketch: &Sketch) -> Vec<Sketch> {
    sketch.iter().fold(vec![Vec::new()], |starts, actions| {
        let extend = |start: &Sketch| {
            actions
                .iter()
                .map(|action| [start.clone(), vec![vec![action.clone()]]].concat())
                .collect::<Vec<_>>()
        };
        starts.iter().flat_map(extend).collect()
    })
}

/// The long-run ratio from `start` by running the chain in floats, made lazy so that it converges.
fn simulated(policy: &Sketch, start: usize) -> f64 {
    let mut mass: Vec<f64> = (0..policy.len()).map(|state| f64::from(state == start)).collect();
    let (mut alg, mut opt) = (0.0, 0.0);
    for _ in 0..2000 {
        let mut next: Vec<f64> = mass.iter().map(|mass| mass / 2.0).collect();
        (alg, opt) = (0.0, 0.0);
        for (actions, mass) in policy.iter().zip(&mass) {
            let (cost, arcs) = &actions[0];
            opt += mass * f64::from(*cost);
            for &(target, paid) in arcs {
                next[target] += mass / 2.0 / arcs.len() as f64;
                alg += mass * f64::from(paid) / arcs.len() as f64;
            }
        }
        mass = next;
    }
    if alg < 1e-9 {
        0.0
    } else if opt < 1e-9 {
        f64::INFINITY
    } else {
        alg / opt
    }
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_cycle_ratio_is_that_of_the_best_simple_cycle(sketch in sketches(7, 1), huge: bool) {
        let best = (0..sketch.len()).flat_map(|state| cycles(&sketch, &mut Vec::new(), state)).max().unwrap();
        let unit = if huge { Num::from(10).pow(30) } else { Num::fraction(1, 3) };
        prop_assert_eq!(max_cycle_ratio(&graph(&sketch, &unit)), best);
    }

    #[test]
    fn the_game_is_worth_the_best_reply_to_the_best_policy(sketch in sketches(5, 3)) {
        let reply = |policy: &Sketch| cycles(policy, &mut Vec::new(), 0).into_iter().min().unwrap();
        let value = policies(&sketch).iter().map(reply).max().unwrap();
        prop_assert_eq!(game::solve(&graph(&sketch, &Num::ONE), &|| false).ratio, value);
    }

    #[test]
    fn the_decision_process_is_worth_its_best_policy(sketch in sketches(3, 3)) {
        let policies = policies(&sketch);
        let value = policies.iter().flat_map(|policy| (0..3).map(|start| simulated(policy, start))).fold(0.0, f64::max);
        match mdp::solve(&graph(&sketch, &Num::ONE), &|| false).ratio {
            Ratio::Finite(ratio) => prop_assert!((ratio.to_f64() - value).abs() < 1e-6, "{} {}", ratio, value),
            Ratio::Infinite => prop_assert_eq!(value, f64::INFINITY),
        }
    }
}
