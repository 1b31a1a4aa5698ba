//! The server problem for Z3.

use advsearch_model::sort;

use super::algorithms::phases;
use super::matching::matching_distance;
use super::potential::spread;
use super::{Metric, Place, Server, Servers, Shifts, Variant, tree};
use crate::problems::shared::dispatch::{dispatch, origins};
use crate::problems::shared::drawn_inputs;
use crate::z3::{Formula, Sample, Schedules};
use crate::{Domain, Finding, Num, Result, check_against_offline};

pub(super) fn schedules(problem: &Server, requests: &[u32]) -> Result<Schedules<Server>> {
    let (mut formula, starts) = (Formula::default(), Vec::from_iter(problem.start.iter().copied().map(Some)));
    let (chosen, cost) =
        dispatch(&mut formula, &starts, requests, |_, from, to| problem.metric.between(from, to))?;
    let mut frozen = ("0", problem.start[0]);
    for (choice, &point) in chosen.iter().zip(requests).filter(|_| problem.is_delayed()) {
        let stays = problem.variant == Variant::DelayedA && point == frozen.1;
        formula.require(format!("({} {choice} {})", if stays { "=" } else { "distinct" }, frozen.0));
        frozen = (choice, point);
    }
    let requests = requests.to_vec();
    let decode = move |values: &[Num]| {
        origins(&starts, &requests, values)
            .into_iter()
            .zip(&requests)
            .map(|((_, from), &to)| Shifts::one(from.unwrap_or(to), to))
            .collect()
    };
    Ok(Schedules { formula, cost, decode: Box::new(decode) })
}

pub(super) fn samples(seed: u64) -> Result<Vec<(&'static str, Sample)>> {
    let mut samples = Vec::new();
    for (variant, k) in
        [(Variant::Classic, 2), (Variant::Classic, 3), (Variant::DelayedB, 2), (Variant::DelayedB, 3)]
    {
        let line = Server::new(variant, Metric::line([0, 2, 3, 7, 12].map(Num::from).to_vec())?, 0..k)?;
        let edges = [(0, 4, 1), (1, 4, 2), (4, 5, 1), (5, 2, 3), (5, 3, 2)]
            .map(|(u, v, length)| (u, v, length.into()));
        let forked = Server::new(variant, Metric::tree(edges.to_vec())?, 0..k + 1)?;
        for input in [&line, &forked]
            .into_iter()
            .flat_map(|problem| drawn_inputs(problem, &Domain::default(), seed).into_iter().take(3))
        {
            let mut last = None;
            check_against_offline(&input, &tree(), |step, [from, to], _| {
                // One offline move a step keeps the formula small.
                if last.replace(step.index) != Some(step.index) {
                    let (problem, servers) = (&input.problem, step.before.runs()[0].1.config());
                    samples.extend(of_phases(problem, servers, *step.request, to));
                    samples.extend(
                        (problem.k() == line.k()).then(|| on_the_line(problem, servers, *step.request, from)),
                    );
                }
                Ok(Finding::Holds)
            })?;
        }
    }
    Ok(samples)
}

fn of_phases(
    problem: &Server,
    servers: &Servers,
    point: u32,
    offline: &Servers,
) -> Vec<(&'static str, Sample)> {
    let (metric, frozen) = (problem.metric(), servers.frozen().map(Place::from));
    let matched = |places: &[Place]| {
        let mut sorted = places.to_vec();
        sort::by(&mut sorted, Ord::cmp);
        matching_distance(metric, &sorted, &offline.places())
    };
    let mut before = Vec::from_iter(servers.free().iter().cloned().chain(frozen.clone()));
    let sample = |phase: super::algorithms::Phase| {
        let after = Vec::from_iter(phase.places.into_iter().chain(frozen.clone()));
        let pairs = || before.iter().zip(&after);
        let is_behind = |(still, _): &(&Place, &Place)| {
            pairs().any(|(from, to)| {
                from != to && metric.distance(to, still) + &phase.length > metric.distance(from, still)
            })
        };
        let sample = vec![
            ("k", problem.k().into()),
            ("p", phase.moving.into()),
            ("length", phase.length.clone()),
            ("behind", pairs().filter(|(from, to)| from == to).filter(is_behind).count().into()),
            ("spread", spread(metric, &after) - spread(metric, &before)),
            ("matching", matched(&after) - matched(&before)),
        ];
        before = after;
        ("delayed/theorem-4.1-phases-z3", sample)
    };
    metric.edges().into_iter().flat_map(|tree| phases(tree, servers.free(), point)).map(sample).collect()
}

/// Point 0 is the line's left end, so a place's position is its distance from there.
fn on_the_line(problem: &Server, servers: &Servers, point: u32, offline: &Servers) -> (&'static str, Sample) {
    let position = |place: Place| problem.metric.distance(&0.into(), &place);
    let listed = |servers: &Servers, free: Vec<Place>| {
        servers.frozen().map(Place::from).into_iter().chain(free).map(position)
    };
    let last = problem.metric.edges().and_then(|tree| phases(tree, servers.free(), point).pop());
    let mut sample = vec![("delayed", u32::from(problem.is_delayed()).into()), ("r", position(point.into()))];
    sample.extend(["s1", "s2", "s3"].into_iter().zip(listed(servers, servers.free().to_vec())));
    sample.extend(
        ["t1", "t2", "t3"]
            .into_iter()
            .zip(listed(servers, last.map_or(servers.free().to_vec(), |phase| phase.places))),
    );
    sample.extend(["o1", "o2", "o3"].into_iter().zip(listed(offline, offline.free().to_vec())));
    (if problem.k() == 2 { "delayed/theorem-4.1-line-2-z3" } else { "delayed/theorem-4.1-line-3-z3" }, sample)
}
