//! An algorithm that breaks the rules is caught, with a small input.

use advsearch::problems::paging::{Cache, Move, Page, Paging};
use advsearch::{Algorithm, Bound, Contender, Dice, Error, Instance, Result, Search, Verdict, Watch, hunt};

/// Evicts the lowest page, and keeps its state to itself. A cheat never evicts.
struct Lowest {
    cheats: bool,
}

impl Algorithm<Paging> for Lowest {
    fn serve(&mut self, _: &Paging, cache: &Cache, page: &Page, _: &mut Dice) -> Result<Move> {
        Ok(match cache.pages().next() {
            _ if cache.contains(*page) => Move::Stay,
            Some(lowest) if cache.is_full() && !self.cheats => Move::Replace(lowest),
            _ => Move::Load,
        })
    }
}

fn attack(
    cheats: bool,
    claim: Bound,
) -> std::result::Result<advsearch::Hunt<Paging>, advsearch::Failure<Paging>> {
    let start = Instance::finite(&Paging::new(3), Vec::new());
    hunt(
        &start,
        &Contender::online(move |_| Lowest { cheats }),
        Some(&claim),
        &Search::of(5000),
        &Watch::default(),
    )
}

#[test]
fn an_illegal_move_comes_with_a_shortest_input() {
    let failure = attack(true, Bound::bare(3)).unwrap_err();
    assert!(matches!(failure.error, Error::Fault(_)));
    assert_eq!(failure.input.unwrap().requests, [0, 1, 2, 3].map(Page));
}

#[test]
fn a_hidden_state_never_passes_a_bare_ratio() {
    assert_ne!(attack(false, Bound::bare(3)).unwrap().verdict, Verdict::Tested);
    assert_eq!(attack(false, Bound::with_additive(3, 3)).unwrap().verdict, Verdict::Refuted);
}
