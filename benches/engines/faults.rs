//! Algorithms with faults put in on purpose, and wrappers that hide an algorithm's state from the search.

use advsearch::problems::makespan::{Loads, Machine, Makespan};
use advsearch::problems::paging::{self, Page, Paging};
use advsearch::problems::ski_rental::{Day, Move, SkiRental, Skis};
use advsearch::{Algorithm, Contender, Dice, Num, Problem, Result, Run};

/// An algorithm that is a function of its memory, the configuration and the request.
pub struct Rule<M, F>(pub M, pub F);

impl<P: Problem, M: Send + Sync + 'static, F> Algorithm<P> for Rule<M, F>
where
    F: Fn(&mut M, &P, &P::Config, &P::Request, &mut Dice) -> Result<P::Move> + Send + Sync + 'static,
{
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        dice: &mut Dice,
    ) -> Result<P::Move> {
        self.1(&mut self.0, problem, config, request, dice)
    }
}

/// Plays `inner` for `healthy` requests, and then always makes the first lazy move. Only its moves can be seen.
pub fn tiring<P: Problem>(inner: Contender<P>, healthy: usize) -> Contender<P> {
    let serve = move |(run, served): &mut (Run<P>, usize),
                      problem: &P,
                      config: &P::Config,
                      request: &P::Request,
                      dice: &mut Dice| {
        *served += 1;
        Ok(if *served > healthy {
            problem.moves(config, request).swap_remove(0)
        } else {
            run.serve(problem, request, dice)?.0
        })
    };
    Contender::try_online(move |problem| Ok(Rule((inner.start(problem)?, 0), serve)))
}

/// `inner`, of which only the moves can be seen.
pub fn hidden<P: Problem>(inner: Contender<P>) -> Contender<P> {
    if inner.is_online() { tiring(inner, usize::MAX) } else { inner }
}

/// `inner`, of which only hits and misses can be seen.
pub fn hits_only(inner: Contender<Paging>) -> Contender<Paging> {
    paging::black_box(
        move |k| (Paging::new(k), inner.start(&Paging::new(k)).expect("it starts"), Dice::seeded(0)),
        |(problem, run, dice), page| run.serve(problem, &Page(page), dice).expect("it is legal").1.is_zero(),
    )
}

/// What a cache knows of the page in a slot.
#[derive(Clone, Copy)]
pub struct Slot {
    pub place: usize,
    pub page: u32,
    pub used: u64,
    pub hits: u64,
}

/// What it knows of the input.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    pub page: u32,
    pub time: u64,
    pub misses_in_a_row: u64,
    pub hits_in_a_row: u64,
    pub longest_run_of_hits: u64,
}

/// A cache that evicts the first slot with the least `priority`. With `slot.used` it would be LRU.
pub fn evicting(priority: fn(Slot, Moment) -> u64) -> Contender<Paging> {
    paging::black_box(
        |k| (k, Vec::<Slot>::new(), Moment::default()),
        move |(k, slots, now), page| {
            (now.page, now.time) = (page, now.time + 1);
            if let Some(slot) = slots.iter_mut().find(|slot| slot.page == page) {
                (slot.used, slot.hits) = (now.time, slot.hits + 1);
                (now.misses_in_a_row, now.hits_in_a_row) = (0, now.hits_in_a_row + 1);
                now.longest_run_of_hits = now.longest_run_of_hits.max(now.hits_in_a_row);
                return true;
            }
            (now.misses_in_a_row, now.hits_in_a_row) = (now.misses_in_a_row + 1, 0);
            let loaded = |place| Slot { place, page, used: now.time, hits: 0 };
            match slots.iter().min_by_key(|slot| priority(**slot, *now)).map(|slot| slot.place) {
                Some(place) if slots.len() == *k => slots[place] = loaded(place),
                _ => slots.push(loaded(slots.len())),
            }
            false
        },
    )
}

/// List scheduling that compares what `seen` makes of each load.
pub fn misreading(seen: fn(usize) -> usize) -> Contender<Makespan> {
    let serve = move |_: &mut (), problem: &Makespan, loads: &Loads, _: &Num, _: &mut Dice| {
        let least = (0..problem.m).min_by_key(|&machine| loads.each()[machine].to_usize().map(seen));
        Ok(Machine(least.unwrap_or(0)))
    };
    Contender::online(move |_| Rule((), serve))
}

/// The break-even rule, with its days counted in a byte.
pub fn skier_with_a_byte() -> Contender<SkiRental> {
    let serve = |days: &mut u8, problem: &SkiRental, skis: &Skis, _: &Day, _: &mut Dice| {
        *days = days.wrapping_add(1);
        Ok(match skis {
            Skis::Owned => Move::Use,
            Skis::None if &problem.rent * Num::from(u32::from(*days)) >= problem.buy => Move::Buy,
            Skis::None => Move::Rent,
        })
    };
    Contender::online(move |_| Rule(0, serve))
}
