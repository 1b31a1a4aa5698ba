//! The statements about ski rental in the `basics` source.

use super::{Day, SkiRental, always_rent, break_even, buy_on, randomized};
use crate::problems::shared::{forces, hair, judge_costs, just};
use crate::twins::{Claim, Twins};
use crate::{Bound, Goal, Instance, Num, Question, Ratio};

pub(super) fn all() -> Vec<Claim<SkiRental>> {
    let best = || Goal::Answer(Question::Best);
    vec![
        Claim::holds(
            "basics/ski-rental-day-10",
            "With rent 50 and price 500, buying on day 10 is strictly 19/10-competitive",
            Twins::algorithms(vec![example()], [buy_on(10), buy_on(11)], &|_| {
                Bound::bare(Num::fraction(19, 10))
            }),
        ),
        Claim::holds(
            "basics/ski-rental-no-better-day",
            "With rent 1 and price B, or 50 and 500, a season that ends on the day of buying forces 2 - rent/price",
            every_day_forces(),
        ),
        Claim::holds("basics/ski-rental-always-rent", "Always renting has no bounded ratio", unbounded()),
        Claim::holds(
            "basics/ski-rental-break-even",
            "With rent 1 and price B, buying on day B is strictly (2 - 1/B)-competitive",
            Twins::bounds(
                prices(),
                break_even(),
                [&|p| Bound::bare(two_less_share(p)), &|p| Bound::bare(two_less_share(p) - hair())],
            ),
        ),
        Claim::holds(
            "basics/ski-rental-best",
            "With rent 1 and price B, or 50 and 500, the best deterministic ratio is 2 - rent/price",
            Twins::ratios(
                with_example(),
                [&|p| (best(), just(two_less_share(p))), &|p| {
                    (Goal::BestRandomized, just(two_less_share(p)))
                }],
            ),
        ),
        Claim::holds(
            "basics/ski-rental-best-randomized",
            "With rent 1 and price B, the best randomized ratio is 1/(1 - (1 - 1/B)^B) (oblivious)",
            Twins::ratios(
                prices(),
                [&|p| (Goal::BestRandomized, just(randomized_ratio(p))), &|p| {
                    (best(), just(randomized_ratio(p)))
                }],
            ),
        ),
        Claim::holds(
            "basics/ski-rental-randomized",
            "With rent 1 and price B, the randomized rule is strictly 1/(1 - (1 - 1/B)^B)-competitive (oblivious)",
            Twins::algorithms(prices(), [randomized(), break_even()], &|p| Bound::bare(randomized_ratio(p))),
        ),
    ]
}

fn example() -> SkiRental {
    SkiRental::new(50, 500)
}

fn prices() -> Vec<SkiRental> {
    (1..=8).map(|price| SkiRental::new(1, price)).collect()
}

fn with_example() -> Vec<SkiRental> {
    [prices(), vec![example()]].concat()
}

fn two_less_share(problem: &SkiRental) -> Num {
    Num::from(2) - &problem.rent / &problem.buy
}

fn randomized_ratio(problem: &SkiRental) -> Num {
    let staying = Num::ONE - Num::ONE / &problem.buy;
    Num::ONE / (Num::ONE - staying.pow(problem.break_even_day() as u32))
}

fn every_day_forces() -> Twins<SkiRental> {
    let pairs =
        with_example().into_iter().flat_map(|problem| (1..=40).map(move |day| (problem.clone(), day)));
    Twins::cases(pairs, [Num::ZERO, hair()], |extra, (problem, day), gauge| {
        forces(problem.season(*day), &buy_on(*day), &(two_less_share(problem) + extra), gauge)
    })
}

fn unbounded() -> Twins<SkiRental> {
    Twins::cases(with_example(), [always_rent(), break_even()], |algorithm, problem, _| {
        let for_ever = Instance::endless(problem, Vec::new(), vec![Day]);
        judge_costs(for_ever, algorithm, |costs| costs.ratio() == Ratio::Infinite)
    })
}
