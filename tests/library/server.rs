//! The server problem's rules, optimum and work functions.

use std::collections::HashSet;

use advsearch::problems::server::{self, Metric, Place, Server, Shifts, Variant};
use advsearch::{BUDGET, Key, Num, Problem, Side, WorkFunction, abilities, expected_cost, schedule_cost};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::optima::assert_agrees;
use crate::seeded;

const VARIANTS: &[Variant] = &[Variant::Classic, Variant::DelayedA, Variant::DelayedB];

/// A tree in which each vertex hangs from an earlier one.
fn tree(links: &[(u32, u32)]) -> Metric {
    Metric::tree(
        links.iter().zip(1..).map(|(&(up, length), v)| (up % v, v, Num::fraction(length, 2))).collect(),
    )
    .unwrap()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_flow_agrees_with_the_dynamic_program(
        variant in select(VARIANTS),
        kind in 0..3,
        links in vec((0..5u32, 1..9u32), 4),
        start in vec(0..5u32, 2..5),
        requests in vec(0..5u32, 0..20),
    ) {
        let metric = [Metric::uniform(5), Metric::cycle(5), tree(&links)].into_iter().nth(kind as usize).unwrap();
        assert_agrees(&Server::new(variant, metric, start).unwrap(), &requests);
    }

    #[test]
    fn imagined_servers_never_cost_more_than_real_ones(
        variant in select(VARIANTS),
        links in vec((0..9u32, 1..5u32), 8),
        kept in Just(Vec::from_iter(0..9u32)).prop_shuffle(),
        requests in vec(0..5u32, 0..20),
    ) {
        let whole = Server::new(variant, tree(&links), kept[..3].to_vec()).unwrap();
        let rows = kept[..5].iter().map(|&a| kept[..5].iter().map(|&b| whole.metric().between(a, b)).collect());
        let part = Server::new(variant, Metric::matrix(rows.collect()).unwrap(), 0..3).unwrap();
        let in_whole: Vec<u32> = requests.iter().map(|&point| kept[point as usize]).collect();
        let lazy = expected_cost(&part, &server::tree(), &requests, BUDGET).unwrap();
        prop_assert!(lazy <= expected_cost(&whole, &server::tree(), &in_whole, BUDGET).unwrap());
    }
}

#[test]
fn the_referee_knows_who_is_frozen() {
    let cost = |variant, point, shifts| {
        let problem =
            Server::new(variant, Metric::line(vec![0.into(), 4.into(), 9.into()]).unwrap(), [0, 1]).unwrap();
        schedule_cost(&problem, Side::Online, &[point], &[shifts]).ok()
    };
    assert_eq!(cost(Variant::Classic, 2, Shifts::one(0, 2)), Some(9.into()));
    assert_eq!(cost(Variant::DelayedA, 2, Shifts::one(0, 2)), None);
    assert_eq!(cost(Variant::DelayedA, 0, Shifts::default()), Some(0.into()));
    assert_eq!(cost(Variant::DelayedB, 0, Shifts::default()), None);
    assert_eq!(cost(Variant::DelayedB, 0, Shifts::one(1, 0)), Some(4.into()));
    let inside = |up: u32| Shifts(vec![(0.into(), Place { point: 1, up: up.into() })]);
    assert_eq!(cost(Variant::Classic, 1, inside(1)), Some(3.into()));
    assert_eq!(cost(Variant::Classic, 1, inside(5)), None);
}

/// The counts are those of kibrq/k-server-bench.
#[test]
fn work_functions_on_a_cycle_are_as_many_as_published() {
    for (k, points, count) in [(3, 6u32, 350), (3, 8, 5240), (4, 6, 1001), (4, 8, 32650)] {
        let at =
            |start: Vec<u32>| Server::new(Variant::Classic, Metric::cycle(points as usize), start).unwrap();
        let problem = at(vec![0; k]);
        let starts = (0..points.pow(k as u32))
            .map(|code| (0..k as u32).map(|i| code / points.pow(i) % points).collect());
        let mut waiting: Vec<_> =
            starts.map(|start| WorkFunction::at(at(start).start(Side::Offline))).collect();
        let mut seen = HashSet::new();
        while let Some(work) = waiting.pop() {
            if seen.insert(Key::of(|key| work.key(&problem, key)).bytes()) {
                waiting.extend((0..points).map(|point| work.after(&problem, &point).unwrap().1));
            }
        }
        assert_eq!(seen.len(), count);
    }
}

fn least_matching(metric: &Metric, from: &[u32], to: &[u32], taken: u32) -> Num {
    let Some((&first, rest)) = from.split_first() else { return Num::ZERO };
    let free = (0..to.len()).filter(|index| taken >> index & 1 == 0);
    free.map(|index| metric.between(first, to[index]) + least_matching(metric, rest, to, taken | 1 << index))
        .min()
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_distance_is_a_minimum_matching(links in vec((0..20u32, 1..9u32), 19), pairs in vec((0..20u32, 0..20u32), 1..7)) {
        let (from, to): (Vec<u32>, Vec<u32>) = pairs.into_iter().unzip();
        let [a, b] = [&from, &to].map(|start| Server::new(Variant::Classic, tree(&links), start.clone()).unwrap());
        let distance = abilities::distance(&a, &a.start(Side::Offline), &b.start(Side::Offline));
        prop_assert_eq!(distance, Some(least_matching(a.metric(), &from, &to, 0)));
    }
}
