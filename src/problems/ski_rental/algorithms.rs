//! The ski rental algorithms. Each is a chance of buying for every day.

use std::sync::Arc;

use super::{Day, Move, SkiRental, Skis};
use crate::{Algorithm, Contender, Dice, Error, Key, Num, Result};

/// The longest break-even time for which the randomized rule's exact chances are worked out.
const MAX_RANDOMIZED_DAYS: usize = 1000;

/// Rent until day `day`, counted from 1, and buy then.
pub fn buy_on(day: usize) -> Contender<SkiRental> {
    Contender::online(move |_| Skier::new(Plan::BuyOn(day)))
}

/// Buy on the day when the rent paid, that day's included, would reach the price.
///
/// With rent 1 and a whole price B, it is strictly (2 - 1/B)-competitive, and no deterministic rule is better.
pub fn break_even() -> Contender<SkiRental> {
    Contender::online(|problem: &SkiRental| Skier::new(Plan::BuyOn(problem.break_even_day())))
}

/// Never buy.
pub fn always_rent() -> Contender<SkiRental> {
    Contender::online(|_| Skier::new(Plan::Never))
}

/// The best randomized rule against an oblivious adversary: buy with the chances that make the expected ratio the
/// same after any number of days. For a price of B whole rents, that ratio is 1/(1 - (1 - 1/B)^B).
pub fn randomized() -> Contender<SkiRental> {
    // The chances are long fractions, and a search starts the algorithm at the same prices over and over.
    let last: std::sync::Mutex<Option<(SkiRental, Arc<[Num]>)>> = Default::default();
    Contender::try_online(move |problem: &SkiRental| {
        let mut last = last.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let chances = match &*last {
            Some((known, chances)) if known == problem => chances,
            _ => &last.insert((problem.clone(), chances(problem)?.into())).1,
        };
        Ok(Skier::new(Plan::Chances(chances.clone())))
    })
}

/// The ratio of [`randomized`]. With B the price in rents, n its floor and g = (B/(B-1))^n, it is Bg/(Bg - n).
pub(super) fn randomized_ratio(problem: &SkiRental) -> Result<Num> {
    if problem.break_even_day() > MAX_RANDOMIZED_DAYS {
        return Err(Error::input(format!(
            "the randomized rule needs buy/rent of at most {MAX_RANDOMIZED_DAYS}"
        )));
    }
    let price = &problem.buy / &problem.rent;
    if price <= Num::ONE {
        return Ok(Num::ONE);
    }
    let whole = price.floor();
    let scaled = &price * (&price / (&price - Num::ONE)).pow(whole.to_usize().unwrap_or(0) as u32);
    Ok(&scaled / (&scaled - whole))
}

/// The chance of buying on each day before the break-even day, given that no earlier day was chosen.
fn chances(problem: &SkiRental) -> Result<Vec<Num>> {
    let excess = randomized_ratio(problem)? - Num::ONE;
    let price = &problem.buy / &problem.rent;
    // Keeping the ratio level makes the chance of owning skis after t days excess * ((B/(B-1))^t - 1).
    let mut owning = Num::ZERO;
    let chance = |_| {
        let buying = (&owning + &excess) / (&price - Num::ONE);
        let chance = &buying / (Num::ONE - &owning);
        owning += buying;
        chance
    };
    Ok((1..problem.break_even_day()).map(chance).collect())
}

#[derive(Clone)]
enum Plan {
    Never,
    BuyOn(usize),
    /// A chance for each of the first days, and certainty after them.
    Chances(Arc<[Num]>),
}

#[derive(Clone)]
struct Skier {
    plan: Plan,
    /// The days rented so far, or 0 once that no longer matters, which keeps the states few.
    rented: usize,
}

impl Skier {
    fn new(plan: Plan) -> Skier {
        Skier { plan, rented: 0 }
    }
}

impl Algorithm<SkiRental> for Skier {
    fn serve(&mut self, _: &SkiRental, skis: &Skis, _: &Day, dice: &mut Dice) -> Result<Move> {
        let buys = match &self.plan {
            _ if *skis == Skis::Owned => return Ok(Move::Use),
            Plan::Never => return Ok(Move::Rent),
            Plan::BuyOn(day) => self.rented + 1 >= *day,
            Plan::Chances(chances) => chances.get(self.rented).is_none_or(|chance| dice.chance(chance)),
        };
        self.rented = if buys { 0 } else { self.rented + 1 };
        Ok(if buys { Move::Buy } else { Move::Rent })
    }

    fn is_randomized(&self) -> bool {
        matches!(self.plan, Plan::Chances(_))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<SkiRental>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        key.word(self.rented as u64);
    }
}
