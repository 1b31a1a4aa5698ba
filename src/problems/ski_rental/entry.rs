//! Ski rental's written form and its entry in the catalogue.

use serde_json::Value;

use super::{Day, Move, SkiRental, Skis, algorithms, claims, formulas};
use crate::entry::{Catalogued, ForCommands, ForZ3, NamedAlgorithm, Parameter};
use crate::format::{Fields, Format, Names, Plain, number_value, read_positive, read_whole};
use crate::{Bound, Error, Num, Result};

const MAX_DAYS: usize = 100_000_000;

impl Format for SkiRental {
    const NAME: &'static str = "ski-rental";
    const REPLY: &'static str = r#"{"move":"rent"}"#;
    const REQUESTS: &'static str = "days";

    fn read(fields: &Fields) -> Result<SkiRental> {
        Ok(SkiRental::new(fields.required("rent", read_positive)?, fields.required("buy", read_positive)?))
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        vec![("rent", number_value(&self.rent)), ("buy", number_value(&self.buy))]
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<Day> {
        if value == "day" {
            Ok(Day)
        } else {
            Err(Error::input("the only request is `day`; give a count as days=N"))
        }
    }

    fn write_request(&self, _: &Day, _: &Names) -> Value {
        "day".into()
    }

    fn read_move(&self, skis: &Skis, _: &Day, reply: &Fields) -> Result<Move> {
        reply.allow_only(&["move"])?;
        let chosen = reply.choice("move", &[(Move::Rent, "rent"), (Move::Buy, "buy"), (Move::Use, "use")])?;
        chosen
            .or((*skis == Skis::Owned).then_some(Move::Use))
            .ok_or_else(|| Error::input("`move` is missing"))
    }

    fn show_move(&self, action: &Move, _: &Names) -> String {
        format!("{action:?}").to_lowercase()
    }

    fn show_config(&self, skis: &Skis, _: &Names) -> String {
        if *skis == Skis::Owned { "owns" } else { "rents" }.into()
    }

    fn read_requests(&self, value: &Value, _: &mut Names) -> Result<Vec<Day>> {
        Ok(vec![Day; read_whole(value, 0..=MAX_DAYS)?])
    }

    fn write_requests(&self, days: &[Day], _: &Names) -> Value {
        days.len().into()
    }
}

impl Catalogued for SkiRental {
    const ABOUT: &'static str = "Rent each day or buy once, not knowing how many days there will be";
    const PARAMETERS: &'static [Parameter] =
        &[("rent", "the price of a day"), ("buy", "the price of buying")];

    fn algorithms() -> Vec<NamedAlgorithm<SkiRental>> {
        let named = NamedAlgorithm::<SkiRental>::new;
        vec![
            named(
                "break-even",
                "Buy on the day when the rent would reach the price",
                algorithms::break_even(),
            )
            .bounded_by(|p| {
                let rented = &p.rent * ((&p.buy / &p.rent).ceil() - Num::ONE);
                Some(Bound::bare(Num::ONE + rented / &p.buy))
            }),
            NamedAlgorithm::with_parameters(
                "buy-on",
                "Rent until a given day, and buy then",
                &[("day", "the day to buy on, counted from 1")],
                |fields| Ok(algorithms::buy_on(fields.whole("day", 1..=MAX_DAYS)?)),
            ),
            named("always-rent", "Never buy", algorithms::always_rent()),
            named("randomized", "Buy on a random day, with the best chances", algorithms::randomized())
                .bounded_by(|p| algorithms::randomized_ratio(p).ok().map(Bound::bare)),
        ]
    }

    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: |_, skis| Plain::Flag(*skis == Skis::Owned),
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
    const FOR_Z3: ForZ3<Self> = ForZ3 {
        schedules: formulas::schedules,
        theorems: &["basics/ski-rental-z3"],
        samples: formulas::samples,
        ..ForZ3::DEFAULT
    };
}
