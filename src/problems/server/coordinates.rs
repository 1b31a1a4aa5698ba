//! A metric that is given as points with coordinates, and a norm.

use serde_json::Value;

use super::Metric;
use crate::format::{Fields, read_list, read_number, read_positive};
use crate::{Error, Num, Result, counted};

const MAX_DIMENSIONS: usize = 100;
/// Below this a float is within a few units of a square root.
const MAX_SQUARE: f64 = 1e30;

#[derive(Clone, Copy, PartialEq)]
enum Norm {
    Manhattan,
    Euclidean,
    Chebyshev,
}

const NORMS: [(Norm, &str); 6] = [
    (Norm::Manhattan, "manhattan"),
    (Norm::Euclidean, "euclidean"),
    (Norm::Chebyshev, "chebyshev"),
    (Norm::Manhattan, "l1"),
    (Norm::Euclidean, "l2"),
    (Norm::Chebyshev, "linf"),
];

/// Reads `{"points": [[x, y], ...], "norm": NAME}` with at most `most_points`. With `round_up`, each distance is raised
/// to a multiple of that, which keeps the triangle inequality.
pub(super) fn read(value: &Value, most_points: usize) -> Result<Metric> {
    let fields = Fields::from_value(value.clone())?;
    fields.allow_only(&["points", "norm", "round_up"])?;
    let points =
        fields.required("points", |points| read_list(points, |point| read_list(point, read_number)))?;
    let unnamed = || Error::input("give a `norm`: manhattan, euclidean or chebyshev");
    let norm = fields.choice("norm", &NORMS)?.ok_or_else(unnamed)?;
    let step = fields.optional("round_up", read_positive)?;
    check_shape(&points, most_points)?;
    let mut rows = vec![vec![Num::ZERO; points.len()]; points.len()];
    for (a, b) in (0..points.len()).flat_map(|a| (a + 1..points.len()).map(move |b| (a, b))) {
        let at_fault = |error: Error| error.at(format!("points {a} and {b}"));
        rows[a][b] = distance(norm, &points[a], &points[b], step.as_ref()).map_err(at_fault)?;
        rows[b][a] = rows[a][b].clone();
    }
    Ok(Metric::of_norm(rows))
}

fn check_shape(points: &[Vec<Num>], most_points: usize) -> Result<()> {
    let dimensions = points.first().map_or(0, Vec::len);
    if points.len() > most_points || !(1..=MAX_DIMENSIONS).contains(&dimensions) {
        return Err(Error::input(format!(
            "give 1 to {most_points} points, with 1 to {MAX_DIMENSIONS} coordinates each"
        )));
    }
    match points.iter().position(|point| point.len() != dimensions) {
        Some(odd) => Err(Error::input(format!(
            "point 0 has {}, and point {odd} has {}",
            counted(dimensions as u64, "coordinate"),
            points[odd].len()
        ))),
        None => Ok(()),
    }
}

fn distance(norm: Norm, from: &[Num], to: &[Num], step: Option<&Num>) -> Result<Num> {
    if from == to {
        return Err(Error::input("they are at the same position"));
    }
    let gaps = Vec::from_iter(from.iter().zip(to).map(|(from, to)| (from - to).abs()));
    let exact = match norm {
        Norm::Manhattan => gaps.into_iter().sum(),
        Norm::Chebyshev => gaps.into_iter().max().unwrap_or_default(),
        Norm::Euclidean => return euclidean(&gaps, step),
    };
    Ok(step.map(|step| (&exact / step).ceil() * step.clone()).unwrap_or(exact))
}

fn euclidean(gaps: &[Num], step: Option<&Num>) -> Result<Num> {
    // A rational root is a whole number of the gaps' common unit.
    let unit = step.cloned().unwrap_or_else(|| Num::ONE / Num::common_denominator(gaps));
    let square: Num = gaps.iter().map(|gap| (gap / &unit).pow(2)).sum();
    if square.to_f64() > MAX_SQUARE {
        return Err(Error::input("their distance has over 15 digits: give a larger `round_up`"));
    }
    let mut root = Num::round((square.to_f64().sqrt() - 2.0).max(0.0), 1);
    while root.pow(2) < square {
        root += Num::ONE;
    }
    match step.is_some() || root.pow(2) == square {
        true => Ok(root * unit),
        false => Err(Error::input(
            "their distance is irrational, and costs are exact: add \"round_up\": 0.001 to raise each to a multiple of that",
        )),
    }
}
