//! The rules of ski rental, and its optimum.

use std::fmt;

use crate::abilities::{ForOptimum, ForProofs, ForSearch};
use crate::{Num, Optimum, Problem, Requests, SearchHints, Side};

/// The parameters of ski rental.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SkiRental {
    /// The price of one day's rent, above zero.
    pub rent: Num,
    /// The price of buying, above zero.
    pub buy: Num,
}

impl SkiRental {
    /// Ski rental at these prices.
    pub fn new(rent: impl Into<Num>, buy: impl Into<Num>) -> SkiRental {
        SkiRental { rent: rent.into(), buy: buy.into() }
    }

    /// The first day by which renting has cost as much as buying.
    pub(super) fn break_even_day(&self) -> usize {
        (&self.buy / &self.rent).ceil().to_usize().unwrap_or(usize::MAX)
    }

    /// `days` days of skiing.
    pub(super) fn season(&self, days: usize) -> crate::Instance<SkiRental> {
        crate::Instance::finite(self, vec![Day; days])
    }
}

/// One more day of skiing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Day;

/// Messages show it in this form.
impl fmt::Debug for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("day")
    }
}

/// Whether the skier has bought.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Skis {
    /// Not yet.
    None,
    /// For good.
    Owned,
}

/// What the skier does on a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Rent for the day.
    Rent,
    /// Buy.
    Buy,
    /// Use skis that are owned.
    Use,
}

impl Problem for SkiRental {
    type Request = Day;
    type Config = Skis;
    type Move = Move;

    fn start(&self, _: Side) -> Skis {
        Skis::None
    }

    fn apply(&self, skis: &mut Skis, _: &Day, action: &Move) -> Result<Num, String> {
        match (action, *skis) {
            (Move::Rent, _) => Ok(self.rent.clone()),
            (Move::Buy, _) => {
                *skis = Skis::Owned;
                Ok(self.buy.clone())
            }
            (Move::Use, Skis::Owned) => Ok(Num::ZERO),
            (Move::Use, Skis::None) => Err("no skis have been bought".into()),
        }
    }

    fn moves(&self, skis: &Skis, _: &Day) -> Vec<Move> {
        match skis {
            Skis::None => vec![Move::Rent, Move::Buy],
            Skis::Owned => vec![Move::Use],
        }
    }

    fn requests(&self) -> Requests<Day> {
        Requests::All(vec![Day])
    }

    fn is_strict(&self) -> bool {
        true
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum {
        fast_optimum: Self::fast_optimum,
        turns_to_settle: Self::turns_to_settle,
        distance: Self::distance,
        ..ForOptimum::DEFAULT
    };
    const FOR_PROOFS: ForProofs<Self> = ForProofs { dearest_move: Self::dearest_move, ..ForProofs::DEFAULT };
    const FOR_SEARCH: ForSearch<Self> = ForSearch { search_hints: Self::search_hints, ..ForSearch::DEFAULT };
}

/// Its abilities.
impl SkiRental {
    fn fast_optimum(&self, days: &[Day], _: u64) -> Option<Optimum<Move>> {
        let renting = &self.rent * Num::from(days.len());
        if renting <= self.buy {
            return Some(Optimum::exact(renting, vec![Move::Rent; days.len()]));
        }
        let schedule = (0..days.len()).map(|day| if day == 0 { Move::Buy } else { Move::Use });
        Some(Optimum::exact(self.buy.clone(), schedule.collect()))
    }

    fn turns_to_settle(&self, _: &[Day]) -> Option<usize> {
        Some(self.break_even_day().saturating_add(2))
    }

    fn distance(&self, from: &Skis, to: &Skis) -> Option<Num> {
        Some(if (from, to) == (&Skis::None, &Skis::Owned) { self.buy.clone() } else { Num::ZERO })
    }

    fn dearest_move(&self) -> Num {
        self.rent.clone().max(self.buy.clone())
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: self.break_even_day().saturating_mul(2).saturating_add(8), cycles: true }
    }
}
