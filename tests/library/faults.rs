//! An algorithm that breaks the rules is caught, with a small input.

use advsearch::problems::paging::{Cache, Move, Page, Paging, black_box};
use advsearch::{
    Algorithm, Bound, Contender, Dice, Error, Instance, Problem, Result, Search, Side, Verdict, Watch, hunt,
};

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
fn a_hidden_state_is_refuted_up_to_a_stated_constant() {
    let found = attack(false, Bound::bare(3)).unwrap();
    assert!(
        found.verdict == Verdict::Refuted && found.scope.contains("every constant up to"),
        "{}",
        found.scope
    );
    assert_eq!(attack(false, Bound::with_additive(3, 3)).unwrap().verdict, Verdict::Refuted);
}

/// A cache of one page, which reports misses for its first `cold` requests.
fn slow_starter(cold: usize) -> Contender<Paging> {
    black_box(
        |_| (0, None),
        move |(served, held), page| {
            *served += 1;
            held.replace(page) == Some(page) && *served > cold
        },
    )
}

#[test]
fn a_long_warm_up_is_not_taken_for_a_cycle() {
    let start = Instance::finite(&Paging::new(1), Vec::new());
    let found =
        hunt(&start, &slow_starter(900), Some(&Bound::bare(1)), &Search::of(300), &Watch::default()).unwrap();
    assert_eq!(found.verdict, Verdict::Tested, "{}", found.scope);
}

#[test]
fn reports_are_accepted_just_if_some_schedule_has_those_hits() {
    for problem in [
        Paging::new(1),
        Paging::new(2),
        Paging::new(3),
        Paging::new(1).with_bypass(),
        Paging::new(2).with_bypass(),
    ] {
        agree(&problem, problem.start(Side::Online), vec![problem.start(Side::Online)], 6);
    }
}

/// `possible` holds every real cache that has had at least the hits that `reported` was told of.
fn agree(problem: &Paging, reported: Cache, possible: Vec<Cache>, depth: usize) {
    for (page, claim) in
        (0..4).flat_map(|page| [(Page(page), Move::Hit), (Page(page), Move::Miss)]).filter(|_| depth > 0)
    {
        let fitting = possible.iter().filter(|cache| claim == Move::Miss || cache.contains(page));
        let steps = fitting.flat_map(|cache| advsearch_model::lazy_steps(problem, cache, &page).unwrap());
        let next = std::collections::HashSet::<Cache>::from_iter(steps.map(|step| step.1));
        let mut reported = reported.clone();
        assert_eq!(
            problem.apply(&mut reported, &page, &claim).is_ok(),
            !next.is_empty(),
            "{problem:?} {reported:?}"
        );
        if !next.is_empty() {
            agree(problem, reported, next.into_iter().collect(), depth - 1);
        }
    }
}
