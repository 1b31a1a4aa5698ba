//! The weighted server problem for Z3.

use advsearch_model::lazy_steps;

use super::flow::Flow;
use super::scale_round::{as_solution, scale, scale_round};
use super::solution::Solution;
use super::{Fleet, Shift, WeightedServer};
use crate::problems::shared::dispatch::{dispatch, origins};
use crate::problems::shared::drawn_inputs;
use crate::z3::{Formula, Sample, Schedules};
use crate::{Domain, Instance, Num, Problem, Result, Side};

pub(super) fn schedules(problem: &WeightedServer, requests: &[u32]) -> Result<Schedules<WeightedServer>> {
    let servers = problem
        .classes
        .iter()
        .enumerate()
        .flat_map(|(index, class)| class.start.iter().map(move |start| (index, *start)));
    let ((classes, starts), mut formula): ((Vec<_>, Vec<_>), _) = (servers.unzip(), Formula::default());
    let price = |server: usize, from, to| {
        if from == to { Num::ZERO } else { problem.classes[classes[server]].weight.clone() }
    };
    let ((_, cost), requests) = (dispatch(&mut formula, &starts, requests, price)?, requests.to_vec());
    let decode = move |values: &[Num]| {
        let moves = origins(&starts, &requests, values).into_iter().zip(&requests);
        moves
            .map(
                |((server, from), &to)| {
                    if from == Some(to) { Vec::new() } else { Shift::one(classes[server], from, to) }
                },
            )
            .collect()
    };
    Ok(Schedules { formula, cost, decode: Box::new(decode) })
}

pub(super) fn samples(seed: u64) -> Result<Vec<(&'static str, Sample)>> {
    let mut samples = Vec::new();
    for weights in [&[2, 1][..], &[9, 3, 1, 1]] {
        let problem = WeightedServer::new(
            14,
            &Vec::from_iter(weights.iter().map(|&w| Num::from(w))),
            Some(&vec![0; weights.len()]),
        )?;
        for input in drawn_inputs(&problem, &Domain::default(), seed) {
            let (mut flow, mut offline) = (Flow::spread(&problem), problem.start(Side::Offline));
            for (time, point) in input.requests.iter().enumerate() {
                let mut steps = lazy_steps(&problem, &offline, point)?;
                offline = steps.swap_remove(time % steps.len()).1;
                samples.extend(
                    rates(&problem, &flow, *point, &offline)
                        .into_iter()
                        .map(|sample| ("weighted/equation-19-z3", sample)),
                );
                flow.serve(*point);
            }
            samples.extend(levels(&input, &super::claims::any_solution(&input)).into_iter().take(30));
        }
    }
    Ok(samples)
}

/// The rates in the middle of a flow, measured over a short time, for each class that the offline side does not use.
fn rates(problem: &WeightedServer, flow: &Flow, point: u32, offline: &Fleet) -> Vec<Sample> {
    const INSTANT: f64 = 1e-6;
    let (count, time, mut now) = (problem.class_count(), flow.duration(point).0, flow.clone());
    now.advance(point, time / 2.0);
    let mut next = now.clone();
    let cost = next.advance(point, INSTANT).into_iter().fold(0.0, f64::max) / INSTANT;
    let exact = |value: f64| Num::round(value, 1 << 40);
    let rate = |class: usize, at: u32| {
        let lack = |flow: &Flow| 1.0 + flow.delta - flow.mass(class, at);
        if offline.mass(class, Some(at)).is_zero() {
            flow.weights[class] * (lack(&now) / lack(&next)).ln() / INSTANT
        } else {
            0.0
        }
    };
    let fall = |class: usize| exact(-now.donors(class, point).map(|held| rate(class, held.0)).sum::<f64>());
    let (size, donors) = (
        |class| Num::from(problem.servers(Side::Offline, class)),
        |class| Num::from(now.donors(class, point).count()),
    );
    let steady =
        (0..count).all(|class| next.donors(class, point).count() == now.donors(class, point).count());
    let Some(used) =
        (0..count).find(|&class| offline.mass(class, Some(point)).is_positive() && time > 1e-3 && steady)
    else {
        return Vec::new();
    };
    let sample = |class: usize| {
        let own = [
            ("k", size(class)),
            ("donors", donors(class)),
            ("mass", exact(now.mass(class, point))),
            ("fall", fall(class)),
        ];
        let theirs =
            [("k2", size(used)), ("donors2", donors(used)), ("fall2", fall(used)), ("cost", exact(cost))];
        let rest = [
            ("l", count.into()),
            ("delta", Num::fraction(1, 2 * count)),
            ("rise", exact(rate(class, point))),
        ];
        own.into_iter().chain(theirs).chain(rest).collect()
    };
    (0..count).filter(|&class| class != used).map(sample).collect()
}

/// How stage I follows each class's mass at each requested point.
fn levels(
    Instance { problem, requests, .. }: &Instance<WeightedServer>,
    solution: &Solution,
) -> Vec<(&'static str, Sample)> {
    let rounded =
        as_solution(&scale_round(problem, solution, &problem.epsilon, requests.len() + 1, usize::MAX));
    let (scale, classes, mut samples) =
        (scale(problem, &problem.epsilon), 0..problem.class_count(), Vec::new());
    for ((&point, time), class) in
        requests.iter().zip(1..).flat_map(|request| classes.clone().map(move |class| (request, class)))
    {
        let (mass, level) = (
            |class, time| &scale * solution.mass(class, point, time),
            |class, time| rounded.mass(class, point, time),
        );
        let step = vec![
            ("gap", &problem.epsilon / Num::from(2)),
            ("mass2", mass(class, time)),
            ("level", level(class, time - 1)),
            ("level2", level(class, time)),
        ];
        let (cover, whole) = (
            classes.clone().map(|class| mass(class, time)).sum(),
            classes.clone().map(|class| level(class, time)).sum(),
        );
        samples.push((
            "weighted/lemma-8-z3",
            [
                &step[..],
                &[
                    ("mass", mass(class, time - 1)),
                    ("l", classes.len().into()),
                    ("cover", cover),
                    ("whole", whole),
                ],
            ]
            .concat(),
        ));
        samples.push(("weighted/lemma-7-repaired-z3", step));
    }
    samples
}
