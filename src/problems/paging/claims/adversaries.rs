//! Exact ratios: the three adversaries kept apart, and the best that any algorithm can do.

use crate::problems::paging::{Paging, marking, random};
use crate::problems::shared::just;
use crate::twins::{Claim, Twins};
use crate::{Adversary, Contender, Goal, Num, Question};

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
            one_spare_page([against(marking(), Oblivious), against(marking(), AdaptiveOnline)], harmonic),
        ),
        Claim::holds(
            "basics/adversary-adaptive-online",
            "On k+1 pages, an adaptive online adversary forces exactly k on Marking and on Random",
            one_spare_page([against(marking(), AdaptiveOnline), against(marking(), Oblivious)], k)
                .about("Marking")
                .and(
                    one_spare_page(
                        [against(random(), AdaptiveOnline), against(random(), AdaptiveOffline)],
                        k,
                    )
                    .about("Random"),
                ),
        ),
        Claim::holds(
            "basics/adversary-adaptive-offline",
            "On k+1 pages, an adaptive offline adversary forces exactly k*H_k on Random",
            one_spare_page(
                [against(random(), AdaptiveOffline), against(marking(), AdaptiveOffline)],
                coupons,
            ),
        ),
        Claim::holds(
            "basics/cruel-adversary-best",
            "On k+1 pages, the best deterministic ratio is k",
            one_spare_page([best(), Goal::BestRandomized], k),
        ),
        Claim::holds(
            "basics/theorem-6.17-best",
            "On k+1 pages, the best randomized ratio against an oblivious adversary is H_k",
            one_spare_page([Goal::BestRandomized, best()], harmonic),
        ),
    ]
}

type Value = fn(usize) -> Num;

/// The first goal has the ratio `value`, and the second has not.
fn one_spare_page([sound, faulty]: [Goal<Paging>; 2], value: Value) -> Twins<Paging> {
    let problems = (2..=3).map(|k| Paging::new(k).with_pages(k as u32 + 1)).collect();
    Twins::ratios(problems, [&|p| (sound.clone(), just(value(p.k))), &|p| (faulty.clone(), just(value(p.k)))])
}
