//! The statements about ski rental in the `basics` source.

use super::{Day, SkiRental, always_rent, break_even, buy_on, randomized};
use crate::problems::shared::judge_costs;
use crate::{Bound, Claim, Contender, Goal, Instance, Num, Question, Ratio, Test};

pub(super) fn all() -> Vec<Claim<SkiRental>> {
    let nineteen_tenths =
        |day| Test::competitive([example()], buy_on(day), |_| Bound::bare(Num::fraction(19, 10)));
    vec![
        Claim::holds(
            "basics/ski-rental-day-10",
            "With rent 50 and price 500, buying on day 10 is strictly 19/10-competitive",
            nineteen_tenths(10),
            nineteen_tenths(11),
        ),
        Claim::holds(
            "basics/ski-rental-no-better-day",
            "With rent 1 and price B, or 50 and 500, a season that ends on the day of buying forces 2 - rent/price",
            every_day_forces(two_less_share),
            every_day_forces(|_| 2.into()),
        ),
        Claim::holds(
            "basics/ski-rental-always-rent",
            "Always renting has no bounded ratio",
            unbounded(always_rent()),
            unbounded(break_even()),
        ),
        Claim::holds(
            "basics/ski-rental-break-even",
            "With rent 1 and price B, buying on day B is strictly (2 - 1/B)-competitive",
            Test::competitive(prices(), break_even(), |p| Bound::bare(two_less_share(p))),
            Test::competitive(prices(), break_even(), |p| {
                Bound::bare(two_less_share(p) - Num::fraction(1, 100))
            }),
        ),
        Claim::holds(
            "basics/ski-rental-best",
            "With rent 1 and price B, or 50 and 500, the best deterministic ratio is 2 - rent/price",
            Test::exactly(
                prices().chain([example()]).map(|p| best(p, Goal::Answer(Question::Best), two_less_share)),
            ),
            Test::exactly([best(SkiRental::new(1, 2), Goal::BestRandomized, two_less_share)]),
        ),
        Claim::holds(
            "basics/ski-rental-best-randomized",
            "With rent 1 and price B, the best randomized ratio is 1/(1 - (1 - 1/B)^B) (oblivious)",
            Test::exactly(prices().map(|p| best(p, Goal::BestRandomized, |p| randomized_bound(p).ratio))),
            Test::exactly([best(example(), Goal::Answer(Question::Best), |_| Num::fraction(8, 5))]),
        ),
        Claim::holds(
            "basics/ski-rental-randomized",
            "With rent 1 and price B, the randomized rule is strictly 1/(1 - (1 - 1/B)^B)-competitive (oblivious)",
            Test::competitive(prices(), randomized(), randomized_bound),
            Test::competitive(prices(), break_even(), randomized_bound),
        ),
    ]
}

fn best(
    problem: SkiRental,
    goal: Goal<SkiRental>,
    ratio: fn(&SkiRental) -> Num,
) -> (SkiRental, Goal<SkiRental>, Num) {
    let ratio = ratio(&problem);
    (problem, goal, ratio)
}

fn example() -> SkiRental {
    SkiRental::new(50, 500)
}

fn prices() -> impl Iterator<Item = SkiRental> {
    (1..=8).map(|price| SkiRental::new(1, price))
}

fn two_less_share(problem: &SkiRental) -> Num {
    Num::from(2) - &problem.rent / &problem.buy
}

fn randomized_bound(problem: &SkiRental) -> Bound {
    let staying = Num::ONE - Num::ONE / &problem.buy;
    Bound::bare(Num::ONE / (Num::ONE - staying.pow(problem.break_even_day() as u32)))
}

fn every_day_forces(ratio: fn(&SkiRental) -> Num) -> Test<SkiRental> {
    let pairs =
        prices().chain([example()]).flat_map(|problem| (1..=40).map(move |day| (problem.clone(), day)));
    Test::cases(pairs, move |(problem, day): &(SkiRental, usize)| {
        judge_costs(problem.season(*day), &buy_on(*day), |costs| costs.ratio() >= ratio(problem).into())
    })
}

fn unbounded(algorithm: Contender<SkiRental>) -> Test<SkiRental> {
    Test::cases(prices().chain([example()]), move |problem| {
        let for_ever = Instance::endless(problem, Vec::new(), vec![Day]);
        judge_costs(for_ever, &algorithm, |costs| costs.ratio() == Ratio::Infinite)
    })
}
