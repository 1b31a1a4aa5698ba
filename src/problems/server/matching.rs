//! The cheapest way to turn one multiset of places into another.

use std::cmp::Ordering;

use super::{Metric, Place};
use crate::Num;

/// The length of a minimum matching between two sorted multisets of one size.
pub(super) fn matching_distance(metric: &Metric, from: &[Place], to: &[Place]) -> Num {
    // Most often one server is out of place, and there is nothing to choose.
    let mut astray = without(from, to);
    if let (Some(only), None) = (astray.next(), astray.next())
        && let Some(goal) = without(to, from).next()
    {
        return metric.distance(only, goal);
    }
    matching(metric, from, to).into_iter().map(|(from, to)| metric.distance(from, to)).sum()
}

/// The pairs of such a matching. Places that both have are left out: by the triangle inequality they can stay.
pub(super) fn matching<'a>(
    metric: &Metric,
    from: &'a [Place],
    to: &'a [Place],
) -> Vec<(&'a Place, &'a Place)> {
    let mut pairs: Vec<_> = without(from, to).zip(without(to, from)).collect();
    let cost = |row: usize, column: usize| metric.distance(pairs[row].0, pairs[column].1);
    match pairs.len() {
        2 if cost(0, 1) + cost(1, 0) < cost(0, 0) + cost(1, 1) => {
            (pairs[0].1, pairs[1].1) = (pairs[1].1, pairs[0].1);
            pairs
        }
        0..=2 => pairs,
        size => {
            assignment(size, cost).into_iter().zip(&pairs).map(|(row, pair)| (pairs[row].0, pair.1)).collect()
        }
    }
}

fn without<'a>(these: &'a [Place], mut those: &'a [Place]) -> impl Iterator<Item = &'a Place> {
    these.iter().filter(move |&place| {
        while let [other, later @ ..] = those {
            match other.cmp(place) {
                Ordering::Less => those = later,
                Ordering::Equal => {
                    those = later;
                    return false;
                }
                Ordering::Greater => break,
            }
        }
        true
    })
}

/// The row of each column in a cheapest assignment, by the Hungarian method. The crates for it need `Copy` costs.
fn assignment(size: usize, cost: impl Fn(usize, usize) -> Num) -> Vec<usize> {
    let mut prices = vec![Num::ZERO; size];
    let mut owners: Vec<Option<usize>> = vec![None; size];
    for row in 0..size {
        // For each column: the cheapest way to free it for `row`, the column before it, and whether that is final.
        let mut ways: Vec<(Num, Option<usize>, bool)> =
            (0..size).map(|column| (cost(row, column) - &prices[column], None, false)).collect();
        let mut column = loop {
            let nearest = (0..size).min_by_key(|&column| (ways[column].2, &ways[column].0)).unwrap_or(0);
            let Some(owner) = owners[nearest] else { break nearest };
            ways[nearest].2 = true;
            let base = &ways[nearest].0 - cost(owner, nearest) + &prices[nearest];
            for (column, way) in ways.iter_mut().enumerate().filter(|(_, way)| !way.2) {
                let through = &base + cost(owner, column) - &prices[column];
                if through < way.0 {
                    *way = (through, Some(nearest), false);
                }
            }
        };
        for (price, way) in prices.iter_mut().zip(&ways).filter(|(_, way)| way.2) {
            *price += &way.0 - &ways[column].0;
        }
        while let Some(before) = ways[column].1 {
            owners[column] = owners[before];
            column = before;
        }
        owners[column] = Some(row);
    }
    owners.into_iter().flatten().collect()
}
