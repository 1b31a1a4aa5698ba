//! A potential function, on one input and everywhere.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use advsearch_model::{Error, Instance, Num, Run};
use advsearch_proofs::{Everywhere, Potential};

use crate::toys::{Cache, Paging, Policy, Ski, cache, keyed, num, ski};

/// LRU's potential plus `shift`: the more recent page weighs 2 and the other 1, where the offline cache lacks them.
fn lru(ratio: &str, shift: &str) -> Potential<Paging> {
    let shift = num(shift);
    Potential::new(num(ratio), move |_, run, offline: &Option<Vec<u8>>| {
        let weighed = run.state::<Cache>()?.pages.iter().rev().zip([2, 1]);
        let lacking = weighed.filter(|(page, _)| !offline.as_ref().unwrap().contains(page));
        Ok(lacking.map(|(_, weight)| Num::from(weight)).sum::<Num>() + &shift)
    })
}

#[test]
fn it_must_pay_for_every_step_and_never_be_negative() {
    let (contender, input) = (cache(Policy::Lru), Instance::finite(&Paging, vec![0, 1, 2, 0]));
    for (ratio, shift, shortest) in
        [("2", "0", None), ("2", "5", None), ("1.99", "0", Some(3)), ("2", "-1", Some(1))]
    {
        assert_eq!(lru(ratio, shift).check(&input, &contender).unwrap().is_violated(), shortest.is_some());
        match lru(ratio, shift).check_everywhere(&Paging, &contender, 16).unwrap() {
            Everywhere::Holds { states, additive } => {
                assert_eq!((states, additive, shortest), (16, num(shift), None))
            }
            Everywhere::Broken(input, _) => assert_eq!(Some(input.size()), shortest),
        }
    }
    assert!(matches!(lru("2", "0").check_everywhere(&Paging, &contender, 15), Err(Error::Limit(_))));
}

#[test]
fn it_proves_nothing_about_reports_that_no_cache_could_make() {
    assert!(matches!(
        lru("2", "0").check_everywhere(&Paging, &cache(Policy::Reporting(2)), 99),
        Ok(Everywhere::Holds { .. })
    ));
    let unseen = Potential::new(0, |_, run, _| Ok((3 - run.state::<Cache>()?.pages.len()).into()));
    let Err(Error::Fault(how)) = unseen.check_everywhere(&Paging, &cache(Policy::Reporting(3)), 99) else {
        panic!()
    };
    // No cache of two pages hits on both 0 and 1 after 2.
    assert!(how.contains("as on `0 1 0 2 0 1`"), "{how}");
}

#[test]
fn an_algorithm_that_shows_its_moves_needs_no_lazy_shadow() {
    let (problem, zero) = (Ski { lazily_rents: true, ..ski(2) }, Potential::new(2, |_, _, _| Ok(Num::ZERO)));
    assert!(matches!(zero.check_everywhere(&problem, &keyed(1), 9), Ok(Everywhere::Holds { .. })));
}

#[test]
fn it_may_be_negative_at_neither_end_of_a_step() {
    for values in [[-1, 0], [0, -1]] {
        let potential =
            Potential::new(99, move |_, run: &Run<Ski>, _| Ok(values[usize::from(*run.config())].into()));
        assert!(potential.check(&ski(2).days(1), &keyed(1)).unwrap().is_violated());
    }
}

#[test]
fn it_must_be_a_function_of_the_position() {
    let left = AtomicU64::new(1000);
    let falling = Potential::new(2, move |_, _, _| Ok(left.fetch_sub(1, Relaxed).into()));
    assert!(matches!(falling.check_everywhere(&Paging, &cache(Policy::Lru), 99), Err(Error::Input(_))));
}
