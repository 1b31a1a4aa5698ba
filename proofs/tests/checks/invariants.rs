//! An invariant, along one input and from every position.

use advsearch_model::{Error, Finding, Instance, Num};
use advsearch_proofs::twins::{Explored, Gauge, Invariant, Offline};

use crate::toys::{Paging, Policy, black_box, cache, keyed, ski};

/// LRU misses at most `most` times between two misses of the offline schedule, that at the first included.
fn misses_in_a_row(offline: Offline, most: u32) -> Invariant<Paging> {
    Invariant::remembering(
        cache(Policy::Lru),
        offline,
        |_| Ok(Num::ZERO),
        move |misses, step| {
            *misses = if step.offline_cost.is_zero() { &*misses + step.cost } else { step.cost.clone() };
            Ok(step.gauge.at_most("the count", misses, &most.into()))
        },
    )
}

#[test]
fn it_is_broken_on_a_shortest_input_or_holds_everywhere() {
    let Explored::Holds(_, tally) = misses_in_a_row(Offline::Every, 2).everywhere(&Paging).unwrap() else {
        panic!()
    };
    assert_eq!(tally.inequalities("steps")[0].closest, Some([2.into(), 2.into()]));
    let too_strong = misses_in_a_row(Offline::Every, 1);
    let Explored::Broken(input, how) = too_strong.everywhere(&Paging).unwrap() else { panic!() };
    assert_eq!((input.requests.clone(), how.as_str()), (vec![0, 1, 2, 0], "the count is 2, above 1"));
    let along = too_strong.along(&input, &Gauge::default()).unwrap();
    assert_eq!(along, Finding::Violated("at request 4, the count is 2, above 1".into()));
}

#[test]
fn every_schedule_is_more_than_an_optimal_one() {
    let cheap = |offline| {
        Invariant::remembering(
            cache(Policy::Lru),
            offline,
            |_| Ok(Num::ZERO),
            |paid, step| {
                *paid += step.offline_cost;
                Ok(step.gauge.at_most("the offline cost", paid, &3.into()))
            },
        )
    };
    let along =
        |offline| cheap(offline).along(&Instance::finite(&Paging, vec![0, 1, 2, 0]), &Gauge::default());
    assert_eq!(along(Offline::Optimal), Ok(Finding::Holds));
    assert!(along(Offline::Every).unwrap().is_violated());
}

#[test]
fn memory_is_part_of_a_position() {
    let days = Invariant::remembering(
        keyed(1),
        Offline::Unseen,
        |_| Ok(0),
        |days, _| {
            *days += 1;
            Ok(Finding::require(*days < 50, String::new))
        },
    );
    assert!(matches!(days.everywhere(&ski(2)), Ok(Explored::Broken(input, _)) if input.size() == 50));
}

#[test]
fn nothing_is_proved_of_an_algorithm_without_a_key() {
    let anything = Invariant::new(black_box(|_| 1), Offline::Unseen, |_| Ok(Finding::Holds));
    assert!(matches!(anything.everywhere(&ski(2)), Err(Error::Limit(_))));
}
