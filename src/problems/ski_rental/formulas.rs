//! Ski rental for Z3.

use advsearch_adversaries::candidate_rng;
use rand::Rng;

use super::{Day, Move, SkiRental, break_even};
use crate::problems::shared::costs;
use crate::z3::{Formula, Sample, Schedules, index, literal};
use crate::{Num, Result};

pub(super) fn schedules(problem: &SkiRental, days: &[Day]) -> Result<Schedules<SkiRental>> {
    let (mut formula, days) = (Formula::default(), days.len());
    let rented = formula.choice(days + 1);
    let rents = (0..days).map(|day| Formula::when(format!("(> {rented} {day})"), literal(&problem.rent)));
    let cost =
        Formula::sum(rents.chain([Formula::when(format!("(< {rented} {days})"), literal(&problem.buy))]));
    let decode = move |values: &[Num]| {
        let bought = std::iter::repeat_n(Move::Rent, index(&values[0])).chain([Move::Buy]);
        bought.chain(std::iter::repeat(Move::Use)).take(days).collect()
    };
    Ok(Schedules { formula, cost, decode: Box::new(decode) })
}

pub(super) fn samples(seed: u64) -> Result<Vec<(&'static str, Sample)>> {
    let sample = |index| {
        let rng = &mut candidate_rng(seed, index);
        let (problem, days) = (
            SkiRental::new(Num::fraction(rng.random_range(1..7), 2), rng.random_range(1..20)),
            rng.random_range(0..20),
        );
        let (costs, rented) = (costs(&problem.season(days), &break_even())?, problem.break_even_day() - 1);
        let prices = [
            ("rent", problem.rent),
            ("price", problem.buy),
            ("days", days.into()),
            ("rented", rented.into()),
        ];
        Ok((
            "basics/ski-rental-z3",
            prices.into_iter().chain([("alg", costs.alg), ("opt", costs.opt_upper)]).collect(),
        ))
    };
    (0..60).map(sample).collect()
}
