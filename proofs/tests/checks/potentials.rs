//! A potential function, on one input and everywhere.

use advsearch_model::{Error, Instance, Num};
use advsearch_proofs::{Everywhere, Potential};

use crate::toys::{Cache, Paging, Policy, cache, num};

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
    assert!(how.contains("as on ["), "{how}");
}
