//! Users' potentials, bounds with a constant, and the contract behind symmetry.

use advsearch::check::{self, Effort};
use advsearch::problems::paging::{self, Cache, Move, Page, Paging};
use advsearch::*;

#[test]
fn a_potential_is_checked_on_every_pair_and_broken_by_a_shortest_input() {
    let problem = Paging::new(3);
    let mut potential = paging::lru_potential(&problem);
    let check =
        |potential: &Potential<Paging>| potential.check_everywhere(&problem, &paging::lru(), 1000).unwrap();
    assert!(matches!(check(&potential), Everywhere::Holds { states: 7, .. }));
    potential.ratio = Num::fraction(29, 10);
    let Everywhere::Broken(input, _) = check(&potential) else { panic!("a false ratio passed") };
    assert_eq!(input.requests, [0, 1, 2, 3].map(Page));
}

#[test]
fn the_least_constant_is_proved_and_a_smaller_one_refuted() {
    let verdict = |additive: Num| {
        let problem = Paging::new(3).with_pages(3);
        let test = Test::competitive([problem], paging::lru(), |_| {
            Bound::with_additive(Num::fraction(1, 2), &additive)
        });
        check::run(&test, Effort { seed: 0, evals: 100 }, &Watch::default()).unwrap().verdict
    };
    assert_eq!(
        (verdict(Num::fraction(3, 2)), verdict(Num::fraction(149, 100))),
        (Verdict::Proved, Verdict::Refuted)
    );
}

/// Evicts the lowest page, which no renaming respects.
#[derive(Clone)]
struct Lowest {
    says_symmetric: bool,
}

impl Algorithm<Paging> for Lowest {
    fn serve(&mut self, _: &Paging, cache: &Cache, page: &Page, _: &mut Dice) -> Result<Move> {
        Ok(match cache.pages().next() {
            _ if cache.contains(*page) => Move::Stay,
            Some(lowest) if cache.is_full() => Move::Replace(lowest),
            _ => Move::Load,
        })
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Paging>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, _: &mut Key) {}

    fn is_symmetric(&self) -> bool {
        self.says_symmetric
    }
}

#[test]
fn a_false_claim_of_symmetry_is_caught() {
    let ratio = |says_symmetric| {
        let question =
            Question::Ratio(Contender::online(move |_| Lowest { says_symmetric }), Adversary::Oblivious);
        solve(&Paging::new(2).with_pages(4), &question, &Limits::default(), &Watch::default())
    };
    assert_eq!(ratio(false).unwrap().certificate.ratio_lower(), Ratio::Infinite);
    assert!(matches!(ratio(true), Err(Error::Fault(cause)) if cause.contains("not symmetric")));
}
