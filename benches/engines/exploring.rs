//! Listing the positions of CLOCK and an offline cache, against stateright's breadth-first search.

use std::collections::VecDeque;

use advsearch::problems::paging::{self, Paging};
use advsearch::{Adversary, Limits, Question, Watch};
use advsearch_adversaries::Positions;
use advsearch_model::Arena;
use stateright::{Checker, Model, Property};

use crate::{on_threads, timed_thrice};

/// The same positions as a stateright model, written for this one policy.
struct Clock {
    k: usize,
    pages: u8,
}

#[derive(Clone, Debug, Default, Hash, PartialEq)]
struct State {
    from_hand: VecDeque<(u8, bool)>,
    offline: u32,
}

impl Model for Clock {
    type State = State;
    /// A request, and the offline cache after it.
    type Action = (u8, u32);

    fn init_states(&self) -> Vec<State> {
        vec![State::default()]
    }

    fn actions(&self, state: &State, actions: &mut Vec<(u8, u32)>) {
        for page in 0..self.pages {
            let loaded = state.offline | 1 << page;
            if loaded.count_ones() as usize <= self.k {
                actions.push((page, loaded));
            } else {
                let victims = (0..self.pages).filter(|victim| state.offline >> victim & 1 == 1);
                actions.extend(victims.map(|victim| (page, loaded ^ 1 << victim)));
            }
        }
    }

    fn next_state(&self, state: &State, (page, offline): (u8, u32)) -> Option<State> {
        let mut from_hand = state.from_hand.clone();
        if let Some(slot) = from_hand.iter_mut().find(|slot| slot.0 == page) {
            slot.1 = true;
        } else {
            while from_hand.len() == self.k
                && let Some((spared, true)) = from_hand.pop_front()
            {
                from_hand.push_back((spared, false));
            }
            from_hand.push_back((page, false));
        }
        Some(State { from_hand, offline })
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("it fits", |model: &Clock, state: &State| state.from_hand.len() <= model.k)]
    }
}

pub fn clock_arena(problem: &Paging, symmetric: bool) -> Arena<Paging> {
    Arena::new(problem, &Question::Ratio(paging::clock(), Adversary::Oblivious), symmetric)
        .expect("it is finite")
}

/// The positions of `arena`, as `ratio` lists them.
pub fn positions(arena: &Arena<Paging>) -> Positions<Paging> {
    Positions::of(arena, &Limits::default(), &Watch::default()).ok().flatten().expect("it has a product")
}

pub fn against_stateright() {
    println!(
        "| CLOCK | Threads | States | advsearch, a second | stateright, a second | Times |\n|---|---|---|---|---|---|"
    );
    for (k, pages, threads) in [(3, 10, 1), (3, 10, 2), (4, 7, 1), (4, 7, 2)] {
        let arena = clock_arena(&Paging::new(k).with_pages(pages.into()), false);
        let (states, ours) = on_threads(threads, || timed_thrice(|| positions(&arena).count()));
        let (same, theirs) = timed_thrice(|| {
            Clock { k, pages }.checker().threads(threads).spawn_bfs().join().unique_state_count()
        });
        assert_eq!(states, same);
        let [our_rate, their_rate] = [ours, theirs].map(|seconds| states as f64 / seconds);
        println!(
            "| k={k} pages={pages} | {threads} | {states} | {our_rate:.0} | {their_rate:.0} | {:.1} |",
            theirs / ours
        );
    }
}
