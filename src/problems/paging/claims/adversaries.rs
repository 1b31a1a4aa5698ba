//! Exact ratios: the three adversaries kept apart, and the best that any algorithm can do.

use crate::problems::paging::{Paging, marking, random};
use crate::{Adversary, Claim, Contender, Goal, Num, Question, Test};

pub(super) fn claims() -> Vec<Claim<Paging>> {
    use Adversary::{AdaptiveOffline, AdaptiveOnline, Oblivious};
    let (k, harmonic): (Value, Value) = (Num::from, Num::harmonic);
    let coupons: Value = |k| Num::from(k) * Num::harmonic(k);
    let against =
        |algorithm: Contender<Paging>, adversary| Goal::Answer(Question::Ratio(algorithm, adversary));
    let best = || Goal::Answer(Question::Best);
    vec![
        Claim::holds(
            "basics/adversary-oblivious",
            "On k+1 pages, Marking's ratio against an oblivious adversary is H_k",
            one_spare_page([against(marking(), Oblivious)], harmonic),
            one_spare_page([against(marking(), AdaptiveOnline)], harmonic),
        ),
        Claim::holds(
            "basics/adversary-adaptive-online",
            "On k+1 pages, an adaptive online adversary forces exactly k on Marking and on Random",
            one_spare_page([against(marking(), AdaptiveOnline), against(random(), AdaptiveOnline)], k),
            one_spare_page([against(random(), AdaptiveOffline)], k),
        ),
        Claim::holds(
            "basics/adversary-adaptive-offline",
            "On k+1 pages, an adaptive offline adversary forces exactly k*H_k on Random",
            one_spare_page([against(random(), AdaptiveOffline)], coupons),
            one_spare_page([against(marking(), AdaptiveOffline)], coupons),
        ),
        Claim::holds(
            "basics/cruel-adversary-best",
            "On k+1 pages, the best deterministic ratio is k",
            one_spare_page([best()], k),
            one_spare_page([Goal::BestRandomized], k),
        ),
        Claim::holds(
            "basics/theorem-6.17-best",
            "On k+1 pages, the best randomized ratio against an oblivious adversary is H_k",
            one_spare_page([Goal::BestRandomized], harmonic),
            one_spare_page([best()], harmonic),
        ),
    ]
}

type Value = fn(usize) -> Num;

fn one_spare_page<const N: usize>(goals: [Goal<Paging>; N], value: Value) -> Test<Paging> {
    let at = |goal: Goal<Paging>| {
        (2..=3).map(move |k| (Paging::new(k).with_pages(k as u32 + 1), goal.clone(), value(k)))
    };
    Test::exactly(goals.into_iter().flat_map(at))
}
